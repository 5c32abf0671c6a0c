// The pairs and sections of a TOML text as they are being changed, and the text that they make in the end.
// Each has a rank: its old index, or that of the one it follows. Those of one rank stay in the order that they came in.
import type { Token } from '../../formats/toml-outline.js';
import { Brackets } from '../layout/brackets.js';
import { afterHeader, commentsAbove, commentsBelow, writeLines, type Lines, type Row } from '../layout/lines.js';
import { indentAt, lineEnd, lineStart, spliced, type Span, type Splice } from '../layout/text.js';
import type { Pair, Section, Table, TomlTree, TomlValue } from './tree.js';

/** The comments that a pair or a header owns: whole lines above it, and the rest of its own line. */
export interface Notes {
  above: string;
  beside: string;
}

export interface RankedSection {
  section: Section;
  rank: number;
}

interface NewPair {
  rank: number;
  key: string;
  value: string;
  notes?: Notes;
}

function endOf(key: Token[]): number {
  const { offset, text } = key.at(-1)!;
  return offset + text.length;
}

export function byRank<Item extends { rank: number }>(items: Item[]): Item[] {
  return items.sort((a, b) => a.rank - b.rank);
}

export class TomlDraft {
  readonly #splices = new Map<Pair | Section, Splice[]>();
  /** `undefined` for a pair that has gone. */
  readonly #ranks = new Map<Pair, number | undefined>();
  readonly #added = new Map<Section, NewPair[]>();
  /** The header's lines, for each new section. */
  readonly #headers = new Map<Section, string>();
  readonly #touched = new Set<Section>();
  readonly #brackets = new Map<TomlValue, Brackets>();
  readonly #headerEnd: number;

  constructor(
    readonly text: string,
    readonly tree: TomlTree,
  ) {
    this.#headerEnd = afterHeader(text, 0);
  }

  /** Changes part of a pair, or of a section's header. */
  splice(where: Pair | Section, splice: Splice): void {
    this.#splices.set(where, [...(this.#splices.get(where) ?? []), splice]);
    this.#touched.add('section' in where ? where.section : where);
  }

  /** Writes a name in the place of some parts of a key. */
  respell(owner: Pair | Section, parts: Token[], name: string): void {
    this.splice(owner, { start: parts[0].offset, end: endOf(parts), text: name });
  }

  /** Moves a pair or, without a rank, removes it. */
  rank(pair: Pair, rank?: number): void {
    this.#ranks.set(pair, rank);
    this.#touched.add(pair.section);
  }

  addPair(section: Section, pair: NewPair): void {
    if (!this.#added.get(section)?.push(pair)) this.#added.set(section, [pair]);
    this.#touched.add(section);
  }

  addSection(header: string, notes?: Notes): Section {
    const section = { pairs: [] };
    this.#headers.set(section, (notes?.above ?? '') + header + (notes?.beside ?? ''));
    return section;
  }

  /** A pair of an inline table has none. */
  notesOf(owner: Pair | Section): Notes | undefined {
    const { text } = this;
    const isPair = 'section' in owner;
    if (isPair && owner.section.index === undefined) return undefined;
    const first = isPair ? this.#linesOf(owner).start : this.#startOf(owner);
    const above = text.slice(first, lineStart(text, (isPair ? owner : owner.header!).start));
    const end = isPair ? owner.end : endOf(owner.header!.key);
    return { above, beside: text.slice(end, lineEnd(text, end)).replace(/^\s*\]+/, '') };
  }

  /** The comments of a pair, or all those of a table as lines to put above it. */
  notesIn({ value, pairs, sections }: Table): Notes {
    const owners = [...pairs, ...sections.flatMap((section) => [section, ...section.pairs])];
    const all = owners.flatMap((owner) => this.notesOf(owner) ?? []);
    const lines = all.map(({ above, beside }) => above + (beside.trim() && `${beside.trim()}\n`));
    return (value && all[0]) ?? { above: lines.join(''), beside: '' };
  }

  brackets(value: TomlValue): Brackets {
    const entries = value.items ?? value.table!.section!.pairs;
    const habits = { step: '  ', space: ' ', padding: value.items ? '' : ' ' };
    if (!this.#brackets.has(value)) this.#brackets.set(value, new Brackets(this.text, { ...value, entries }, habits));
    return this.#brackets.get(value)!;
  }

  /** An inline table's text. */
  inline(value: TomlValue): string {
    const section = value.table!.section!;
    const rows = this.#rows(
      section,
      (pair) => pair,
      ({ key, value: text }, near) => key + this.#equals(near, key) + text,
    );
    return this.brackets(value).write(rows);
  }

  /** The whole text, with these sections. */
  write(ranked: RankedSection[]): string {
    const { text } = this;
    const [top, ...headed] = this.tree.sections;
    const old = top.pairs.length > 0 ? [top, ...headed] : headed;
    const spans = old.map((section) => ({ start: this.#startOf(section), end: this.#endOf(section) }));
    const lines = spans.map(({ start, end }, at): Lines => {
      const tail = commentsBelow(text, end);
      return { start, end, tail: tail < (spans[at + 1]?.start ?? Infinity) ? tail : end };
    });
    const indexes = new Map(old.map((section, index) => [section, index]));
    const rows = ranked.map(({ section }): Row => {
      const index = indexes.get(section);
      const stands = index !== undefined && !this.#touched.has(section);
      return { index, text: stands ? text.slice(lines[index].start, lines[index].end) : this.#section(section) };
    });
    const written = writeLines(
      text,
      lines,
      rows.filter((row) => row.text),
      true,
    );
    return text.slice(0, lines[0]?.start) + written + text.slice((lines.at(-1)?.tail ?? text.length) + 1);
  }

  /** The offset of the line after what is written before a pair or a header. */
  #floor(section: Section, pairsBefore: number): number {
    const last = section.pairs[pairsBefore - 1]?.end ?? section.header?.start;
    return last === undefined ? this.#headerEnd : lineEnd(this.text, last) + 1;
  }

  #linesOf({ start, end, section, index }: Pair): Lines {
    const last = lineEnd(this.text, end);
    return { start: commentsAbove(this.text, start, this.#floor(section, index)), end: last, tail: last };
  }

  #startOf({ header, pairs, index }: Section): number {
    if (!header) return this.#linesOf(pairs[0]).start;
    const previous = this.tree.sections[index! - 1];
    return commentsAbove(this.text, header.start, this.#floor(previous, previous.pairs.length));
  }

  #endOf(section: Section): number {
    return this.#floor(section, section.pairs.length) - 1;
  }

  #section(section: Section): string {
    const { text } = this;
    const { header, pairs } = section;
    const lines = pairs.map((pair) => this.#linesOf(pair));
    const model =
      pairs.length > 0 || section.index === 0
        ? undefined
        : this.tree.sections.findLast((each) => each.header && each.pairs[0])?.pairs[0];
    const rows = this.#rows(
      section,
      ({ index }) => lines[index],
      ({ key, value, notes }, near) => {
        const indent = (near ?? model) ? indentAt(text, (near ?? model)!.start) : '';
        return (notes?.above ?? '') + indent + key + this.#equals(near, key) + value + (notes?.beside ?? '');
      },
    );
    const body = writeLines(text, lines, rows);
    if (!header) return `${this.#headers.has(section) ? `${this.#headers.get(section)}\n` : ''}${body}`.slice(0, -1);
    const head = { start: this.#startOf(section), end: lines[0]?.start ?? this.#endOf(section) + 1 };
    const written = spliced(text, head, this.#splices.get(section) ?? []) + body;
    return body ? written.slice(0, -1) : written.replace(/\n\s*$/, '');
  }

  #rows(
    section: Section,
    spanOf: (pair: Pair) => Span,
    write: (pair: NewPair, near: Pair | undefined) => string,
  ): Row[] {
    const kept = section.pairs.flatMap((pair) => {
      const rank = this.#ranks.has(pair) ? this.#ranks.get(pair) : pair.index;
      return rank === undefined
        ? []
        : { rank, index: pair.index, text: spliced(this.text, spanOf(pair), this.#splices.get(pair) ?? []) };
    });
    const added = (this.#added.get(section) ?? []).map((pair) => ({
      rank: pair.rank,
      text: write(pair, section.pairs[Math.max(Math.floor(pair.rank), 0)]),
    }));
    return byRank([...kept, ...added]);
  }

  /** The `=` of a new pair, spaced as its neighbour's is, and in line with it if the neighbours are in line. */
  #equals(near: Pair | undefined, key: string): string {
    if (!near) return ' = ';
    const widthOf = ({ start, value }: Pair): number => value.start - start;
    const written = this.text.slice(endOf(near.key), near.value.start);
    const tight = written.replace(/\s+/g, ' ');
    const around = near.section.pairs
      .slice(Math.max(near.index - 2, 0), near.index + 3)
      .filter((pair) => widthOf(pair) === widthOf(near));
    const aligned = around.some(({ start, value }) => / {2}= ?$/.test(this.text.slice(start, value.start)));
    return aligned ? tight.padStart(widthOf(near) - key.length) : tight;
  }
}
