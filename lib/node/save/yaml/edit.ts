// Carries out a plan on one document of a YAML text.
import type { Path } from '../../../errors/show.js';
import { isObject } from '../../../values/kinds.js';
import type { Source } from '../../source.js';
import { hasEntries } from '../data.js';
import { Brackets, type Item } from '../layout/brackets.js';
import { writeLines, type Row } from '../layout/lines.js';
import { lineEnd, lineStart, matchAt, reindent, spliced, type Splice } from '../layout/text.js';
import { entriesOf, type Entry, type Plan } from '../plan.js';
import { Anchors, dataIn } from './anchors.js';
import { blockEndOf, closeBlocks, needsLastNewline } from './block-ends.js';
import { attach, chosenQuote, FreshYaml, type Model, type Piece, type Slot } from './fresh.js';
import { rowsOf, type YamlRow } from './rows.js';
import {
  membersOf,
  scalarValue,
  resolve,
  yamlTree,
  type BlockEntry,
  type YamlEntry,
  type YamlNode,
  type YamlTree,
} from './tree.js';

/** How many entries on each side of a new one are asked for their style. */
const NEIGHBOURS = 3;

const isBlockCollection = ({ block, kind }: YamlNode): boolean => block && kind !== 'scalar';

class YamlEditor {
  readonly #anchors = new Anchors();
  readonly #fresh: FreshYaml;

  constructor(
    private readonly text: string,
    private readonly tree: Partial<YamlTree> & Pick<YamlTree, 'steps'>,
    endsInNewline: boolean,
  ) {
    this.#fresh = new FreshYaml(text, tree, this.#anchors, endsInNewline);
  }

  /** The whole text. */
  write(plan: Plan): string {
    const { text } = this;
    const { top } = this.tree;
    const empty = Array.isArray(plan.value) ? '[]' : '{}';
    if (!top) return `${text}${this.#newBlock(plan, 0).slice(1) || empty}\n`;
    if (top.block) {
      const start = (top.entries[0] as BlockEntry).lines.start;
      const lines = this.#block(top, plan) + (hasEntries(plan.value) ? '' : `${empty}\n`);
      return text.slice(0, start) + lines + text.slice(top.end + 1);
    }
    const opensUp = top.start === lineStart(text, top.start) && /^..\n$/.test(text.slice(top.start, top.end + 1));
    return (
      text.slice(0, top.start) +
      (opensUp ? this.#newBlock(plan, 0).slice(1) : this.#flow(top, plan)) +
      text.slice(top.end)
    );
  }

  /** A block collection's lines, with the last `\n`. Its first line is blank up to its first entry. */
  #block(node: YamlNode, plan: Plan): string {
    const entries = node.entries as BlockEntry[];
    const rows = this.#rows(node, plan, ({ index, entry, replaces }, model, keyQuote): Row => {
      if (index !== undefined) return { index, text: this.#blockEntry(node, entries[index], entry) };
      const text = this.#movedBlock(entry, node.column) ?? this.#fresh.entry(entry, node.column, model(), keyQuote());
      return { text: (replaces === undefined ? '' : this.#commentsOf(entries[replaces], node.column)) + text };
    });
    return writeLines(
      this.text,
      entries.map(({ lines }) => lines),
      rows,
    );
  }

  #newBlock(plan: Plan, column: number): string {
    const lines = entriesOf(plan).map(
      (entry) => this.#movedBlock(entry, column) ?? this.#fresh.entry(entry, column, this.#donorModel(entry) ?? {}),
    );
    return lines.map((each) => `\n${each}`).join('');
  }

  #rows<Written>(
    node: YamlNode,
    plan: Plan,
    write: (row: YamlRow, model: () => Model, keyQuote: () => string | undefined) => Written,
  ): Written[] {
    let near = 0;
    const neighbours = (): YamlEntry[] => node.entries.slice(Math.max(near - NEIGHBOURS, 0), near + NEIGHBOURS + 1);
    const modelOf = (entry: Entry): Model => {
      if (entry.from !== undefined) return { like: membersOf(node).get(entry.from), own: true };
      const values = neighbours().map(({ value }) => value);
      const kind = !isObject(entry.value) ? undefined : Array.isArray(entry.value) ? 'seq' : 'map';
      const nearest = node.entries[near]?.value;
      const like = kind
        ? [...values, nearest].findLast((each) => each?.kind === kind)
        : node.kind === 'seq'
          ? nearest
          : undefined;
      return this.#donorModel(entry) ?? { like, quote: chosenQuote(values) };
    };
    return Array.from(rowsOf(node, plan, this.#anchors), (row) => {
      near = row.index ?? near;
      return write(
        row,
        () => modelOf(row.entry),
        () => chosenQuote(neighbours().map(({ key }) => key)),
      );
    });
  }

  #blockEntry(holder: YamlNode, old: BlockEntry, entry: Entry): string {
    const { text } = this;
    const indent = ' '.repeat(holder.column);
    const lead = text.slice(old.lines.start, lineStart(text, old.start)) + indent;
    const label = lead + this.#label(old, entry, false);
    const value = this.#blockValue(old, entry, { column: holder.column, dash: holder.kind === 'seq' });
    if (value === undefined) return label + text.slice(old.mark ?? old.end, old.lines.end) + blockEndOf(old.value);
    return old.mark === undefined ? `${label}\n${indent}:${value}` : label + value;
  }

  /** An entry's text up to its value. */
  #label(old: YamlEntry, { key: name, from }: Entry, inFlow: boolean): string {
    const { key } = old;
    const splices: Splice[] = [];
    const renamed = name !== from && from !== undefined;
    if (key?.anchor) this.#anchors.define(key, renamed ? name : dataIn(key));
    if (key && (renamed || (key.target && !this.#anchors.gives(key, dataIn(key))))) {
      const text = this.#fresh.key(renamed ? name : scalarValue(resolve(key)), inFlow, chosenQuote([key]));
      splices.push({ start: key.start, end: key.end, text });
    }
    return spliced(this.text, { start: old.start, end: old.mark ?? key?.end ?? old.start }, splices);
  }

  /** Whether a node's text serves as it is, with no need to look inside. */
  #stands(node: YamlNode, plan: Plan): boolean {
    this.#anchors.define(node, plan.value);
    if (node.kind === 'alias') return this.#anchors.gives(node, plan.value);
    return !plan.changed && (!node.linked || node.entries.length === 0);
  }

  /** What follows an entry's `:` or `-`, to the end of its last line, unless that stays as it is. */
  #blockValue(old: BlockEntry, plan: Plan, slot: Slot): string | undefined {
    const { text } = this;
    const { value: node, mark = old.end } = old;
    if (this.#stands(node, plan)) return undefined;
    const inPlace = (node.kind === 'map' || node.kind === 'seq') && (!plan.changed || plan.entries);
    if (inPlace && node.block) {
      const lines = this.#block(node, plan).slice(0, -1);
      if (!hasEntries(plan.value))
        return this.#replace(
          old,
          { head: this.#fresh.value(plan, slot, { like: node, own: true }).head, below: lines && `\n${lines}` },
          slot,
        );
      const { start } = (node.entries[0] as BlockEntry).lines;
      if (start > mark) return text.slice(mark, start) + lines;
      // The first entry shares the line of a dash, which its comments cannot.
      return /^\s*#/.test(lines) ? `\n${lines}` : text.slice(mark, node.start) + lines.trimStart();
    }
    const opensUp = node.end - node.start === 2 && plan.entries?.some(({ value, donor }) => donor ?? hasEntries(value));
    if (inPlace && opensUp) {
      const below = this.#newBlock(plan, this.#fresh.columnUnder(slot, node.kind === 'seq'));
      return this.#replace(old, { head: node.tag?.source ?? '', below, nested: true }, slot);
    }
    if (inPlace) return text.slice(mark, node.start) + this.#flow(node, plan) + text.slice(node.end, old.lines.end);
    return this.#replace(old, this.#fresh.value(plan, slot, { like: node, own: true }), slot);
  }

  /** Puts another value in an entry, among the old one's anchor and comments. */
  #replace(
    { value: node, mark: colon, end, lines }: BlockEntry,
    piece: Piece,
    { column = 0, dash = false }: Slot,
  ): string {
    const { text } = this;
    const mark = colon ?? end;
    const wasNested = isBlockCollection(node);
    const start = wasNested ? Math.max((node.entries[0] as BlockEntry).lines.start - 1, mark) : node.start;
    const props = [node.anchor, node.tag].flatMap((token) =>
      token
        ? { start: token.offset, end: token.offset + matchAt(/\S+[ \t]*/y, text, token.offset).length, text: '' }
        : [],
    );
    const before = spliced(text, { start: mark, end: start }, props);
    const after = wasNested
      ? ''
      : text.slice(
          node.block ? node.start + node.source.length : node.end,
          node.block ? lineEnd(text, node.start) : lines.end,
        );
    const head = `${node.anchor?.source ?? ''} ${piece.head}`.trim();
    if (!wasNested && !piece.nested) return (before || ' ') + head + after + piece.below;
    const [first, ...rest] = (wasNested ? before : before.trimEnd() + after).split('\n');
    const comment = first.trim() && (/^\s/.test(first) ? first : ` ${first}`);
    const others = rest.map((line) => `\n${line}`).join('');
    if (!piece.nested) return ` ${head}${comment}${piece.below}${others}`;
    if (comment || others) return (head && ` ${head}`) + comment + others + piece.below;
    return attach(' '.repeat(column + 1), { ...piece, head }, dash && !/^\s*#/.test(piece.below)).slice(column + 1);
  }

  /** The comments that an entry owns, as lines to put above another. */
  #commentsOf({ start, end, lines }: BlockEntry, column: number): string {
    const comment = this.text.slice(end, lines.end).trim();
    return this.text.slice(lines.start, lineStart(this.text, start)) + (comment && `${' '.repeat(column)}${comment}\n`);
  }

  #brackets(node: YamlNode): Brackets {
    const padding = node.kind === 'map' ? ' ' : '';
    return new Brackets(this.text, node, { step: ' '.repeat(this.#fresh.step), space: ' ', padding });
  }

  #flow(node: YamlNode, plan: Plan): string {
    const items = this.#rows(node, plan, ({ index, entry }, model, keyQuote): Item => {
      if (index !== undefined) return { index, text: this.#flowEntry(node.entries[index], entry) };
      return { text: this.#fresh.entry(entry, undefined, model(), keyQuote()) };
    });
    if (node.start !== node.entries[0]?.start) return this.#brackets(node).write(items);
    const pairs = items.map(({ text }) => text).join(', ');
    return items.length === 1 ? pairs : `{${pairs}}`;
  }

  #flowEntry(old: YamlEntry, entry: Entry): string {
    const { text } = this;
    const { value: node, key, mark } = old;
    const label = this.#label(old, entry, true);
    const start = mark ?? key?.end ?? old.start;
    if (this.#stands(node, entry)) return label + text.slice(start, old.end);
    const inPlace = (node.kind === 'map' || node.kind === 'seq') && (!entry.changed || entry.entries);
    if (inPlace) return label + text.slice(start, node.start) + this.#flow(node, entry);
    const { head } = this.#fresh.value(entry, {}, { like: node, own: true });
    const first = Math.min(node.anchor?.offset ?? node.start, node.tag?.offset ?? node.start);
    const space = text.slice(start, first) || (!key ? '' : mark === undefined ? ': ' : ' ');
    return `${label}${space}${node.anchor ? `${node.anchor.source} ` : ''}${head}`;
  }

  #find(path: Path | undefined): [holder: YamlNode, entry: YamlEntry] | undefined {
    let found: [YamlNode, YamlEntry] | undefined;
    for (const step of path ?? []) {
      const holder = found?.[1].value ?? this.tree.top!;
      const entry = typeof step === 'number' ? holder.entries[step] : holder.entries.find(({ name }) => name === step);
      if (!entry) return undefined;
      found = [holder, entry];
    }
    return found;
  }

  #donorModel({ donor }: Entry): Model | undefined {
    const found = this.#find(donor);
    return found && { like: found[1].value, own: true };
  }

  /** An entry that has come from another block, with all its text. */
  #movedBlock(entry: Entry, column: number): string | undefined {
    const [holder, old] = this.#find(entry.donor) ?? [];
    if (!holder?.block) return undefined;
    const text = this.#blockEntry(holder, old as BlockEntry, { ...entry, from: entry.donor!.at(-1), changed: false });
    return reindent(`\n${text}`, ' '.repeat(holder.column), ' '.repeat(column)).slice(1);
  }
}

export function editYaml(source: Source, plan: Plan, document: number, endsInNewline: boolean): string {
  const tree = yamlTree(source, document);
  const written = new YamlEditor(source.text, tree ?? { steps: {} }, endsInNewline).write(plan);
  const didWithout = tree && needsLastNewline(`${blockEndOf(tree.top, source.text.length - 1)}\n`);
  // A file that had no last newline has one taken off.
  return closeBlocks(written) + (!endsInNewline && !didWithout && needsLastNewline(written) ? '\n' : '');
}
