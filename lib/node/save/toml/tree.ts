// A TOML text twice over: as it is written (sections of pairs), and as the tables that those make.
import type { Path } from '../../../errors/show.js';
import { growth } from '../../../limits.js';
import { walkToml, type Token } from '../../formats/toml-outline.js';
import { nameOf } from '../../formats/toml-places.js';
import { heapWatch } from '../../heap.js';
import type { Source } from '../../source.js';
import type { Span } from '../layout/text.js';

/** What follows an `=`, or an item of an array. */
export interface TomlValue extends Span {
  items?: TomlValue[];
  /** For an inline table. */
  table?: Table;
}

export interface Pair extends Span {
  key: Token[];
  value: TomlValue;
  section: Section;
  index: number;
}

/** A run of pairs: those under a header, those before the first header, or those of an inline table. */
export interface Section {
  header?: { start: number; key: Token[] };
  pairs: Pair[];
  /** Its place in the text. An inline table has none. */
  index?: number;
}

/** What a key stands for: a value, a table or a list of tables. Its text may be spread all over the file. */
export class Table {
  value?: TomlValue;
  elements?: Table[];
  /** The section that is its own. A table made by dotted keys, or only by its children's headers, has none. */
  section?: Section;
  /** Each part of a key that names it. */
  readonly mentions: Token[] = [];
  /** The pairs in a section above that make it, and the sections that are it or lie under it. */
  readonly pairs: Pair[] = [];
  readonly sections: Section[] = [];
  #children?: Map<string, Table>;
  #pairsRead = 0;

  constructor(section?: Section) {
    this.section = section;
    if (section) this.sections.push(section);
  }

  get children(): Map<string, Table> | undefined {
    this.#readPairs();
    return this.#children;
  }

  /** Only when asked, since most tables are never looked into. */
  #readPairs(): void {
    while (this.#pairsRead < (this.section?.pairs.length ?? 0)) {
      const pair = this.section!.pairs[this.#pairsRead++];
      const tables: Table[] = [];
      for (const part of pair.key) tables.push((tables.at(-1) ?? this).#named(part));
      for (const table of tables) table.pairs.push(pair);
      tables.at(-1)!.value = pair.value;
    }
  }

  /** The child that a part of a header names. */
  enter(part: Token): Table {
    this.#readPairs();
    return this.#named(part);
  }

  #named(part: Token): Table {
    const name = nameOf(part);
    const child = (this.#children ??= new Map<string, Table>()).get(name) ?? new Table();
    this.#children.set(name, child);
    child.mentions.push(part);
    growth.watch?.(1);
    return child;
  }
}

export interface TomlTree {
  top: Table;
  /** The first has no header. */
  sections: Section[];
}

/** Whether it is written under headers alone, and so not as pairs. */
export function hasHeaders({ pairs }: Table): boolean {
  return pairs.length === 0;
}

/** What stands at a path, if one is given: a key's or an element's table, or an item of an inline list. */
export function findAt({ top }: TomlTree, path?: Path): { table?: Table; value?: TomlValue; list?: TomlValue } {
  let found: ReturnType<typeof findAt> = path ? { table: top } : {};
  for (const step of path ?? []) {
    const { table: holder, value } = found;
    const table = typeof step === 'number' ? holder?.elements?.[step] : (value?.table ?? holder)?.children?.get(step);
    found = table ? { table, value: table.value } : { list: value, value: value?.items?.[Number(step)] };
  }
  return found;
}

/** The tree of a text that the reader has accepted. */
export function tomlTree(source: Source): TomlTree {
  const sections: Section[] = [{ pairs: [], index: 0 }];
  const top = new Table(sections[0]);
  const open: { value: TomlValue; pair?: Pair }[] = [];
  const watch = heapWatch(source.file);
  let current = top;
  walkToml(source, {
    onHeader(brackets, key) {
      const section = { header: { start: brackets.offset, key }, pairs: [], index: sections.length };
      sections.push(section);
      current = top;
      for (const [depth, part] of key.entries()) {
        (current = current.enter(part)).sections.push(section);
        if (depth === key.length - 1 && brackets.text === '[[') (current.elements ??= []).push(new Table());
        if (current.elements) (current = current.elements.at(-1)!).sections.push(section);
      }
      current.section = section;
      watch();
    },
    onValue({ offset, text }, key) {
      const value: TomlValue = { start: offset, end: offset + text.length };
      const holder = open.at(-1)?.value;
      let pair: Pair | undefined;
      if (holder?.items) holder.items.push(value);
      else {
        const section = (holder?.table ?? current).section!;
        pair = { start: key[0].offset, end: value.end, key, value, section, index: section.pairs.length };
        section.pairs.push(pair);
      }
      if (text === '[') value.items = [];
      if (text === '{') value.table = new Table({ pairs: [] });
      if (value.items ?? value.table) open.push({ value, pair });
      watch();
    },
    onClose({ offset }) {
      const { value, pair } = open.pop()!;
      (pair ?? value).end = value.end = offset + 1;
    },
  });
  return { top, sections };
}
