// The way from a path in TOML data to its line and column.
import { parse } from 'smol-toml';
import type { Parsed, Source } from '../source.js';
import { locator, Skips, type Offsets, type Places } from './locator.js';
import { walkToml, type Token } from './toml-outline.js';

type Table = Map<string, Offsets>;

/** The name that one part of a key spells. */
export function nameOf({ text }: Token): string {
  return /^["']/.test(text) ? Object.keys(parse(`${text}=0`))[0] : text;
}

/** A table may be written in many pieces, so it is known by the offset of the first key or header that names it. */
class TomlPlaces {
  readonly #tables = new Map<number, Places>();
  readonly #skips: Skips;
  #top?: Places;

  constructor(private readonly source: Source) {
    this.#skips = new Skips(source.file);
  }

  top(): Places {
    return (this.#top ??= this.#read(new Map()));
  }

  inside(offset: number): Places | undefined {
    const first = this.source.text[offset];
    return (
      this.#tables.get(offset) ??
      (first === '[' || first === '{' ? this.#read(first === '[' ? [] : new Map(), offset) : undefined)
    );
  }

  #read(places: Places, inline?: number): Places {
    let current = places;
    const onHeader = (brackets: Token, key: Token[]): void => {
      this.#skips.step(places);
      const { value } = this.#entry(places as Table, key); // Only the top of the text has headers.
      const list = brackets.text === '[[' ? this.#at<number[]>(value, []) : undefined;
      list?.push(brackets.offset);
      current = this.#at<Table>(list ? brackets.offset : value, new Map());
    };
    const onValue = ({ offset }: Token, key: Token[], depth: number): void => {
      this.#skips.step(current);
      if (depth !== (inline === undefined ? 0 : 1)) return;
      if (Array.isArray(current)) current.push(offset);
      else if (key.length > 0) this.#entry(current, key).value = offset;
    };
    walkToml(this.source, { onHeader, onValue, skips: this.#skips }, inline);
    return places;
  }

  /** The entry that a dotted key names. On the way, a list of tables stands for its latest. */
  #entry(start: Table, key: Token[]): Offsets {
    let table = start;
    for (let index = 0; ; index++) {
      const name = nameOf(key[index]);
      const entry = table.get(name) ?? { key: key[index].offset, value: key[index].offset };
      table.set(name, entry);
      if (index === key.length - 1) return entry;
      const inner = this.#tables.get(entry.value);
      table = this.#at<Table>(Array.isArray(inner) ? inner[inner.length - 1] : entry.value, new Map());
    }
  }

  #at<Kind extends Places>(offset: number, empty: Kind): Kind {
    if (!this.#tables.has(offset)) this.#tables.set(offset, empty);
    return this.#tables.get(offset) as Kind; // The parser has refused a key that is of two kinds.
  }
}

/** The `locate` of a text that the parser has accepted. */
export function tomlLocator(source: Source): Parsed['locate'] {
  const places = new TomlPlaces(source);
  // Before the text, because a table that starts it has offset 0.
  return locator(source, -1, (offset) => (offset < 0 ? places.top() : places.inside(offset)));
}
