// Carries out a plan on one document of a YAML text.
import type { Source } from '../../source.js';
import { hasEntries } from '../data.js';
import { Brackets, type Item } from '../layout/brackets.js';
import { writeLines, type Row } from '../layout/lines.js';
import { lineStart, reindent, spliced, type Splice } from '../layout/text.js';
import { entriesOf, type Entry, type Plan } from '../plan.js';
import { Anchors, dataIn } from './anchors.js';
import { blockEndOf, closeBlocks, needsLastNewline } from './block-ends.js';
import { FreshYaml, type Piece, type Slot } from './fresh.js';
import { chosenQuote, modelIn, type Model } from './model.js';
import { replaceValue } from './replace.js';
import { rowsOf } from './rows.js';
import { findEntry, resolve, scalarValue, yamlTree } from './tree.js';
import type { BlockEntry, YamlEntry, YamlNode, YamlTree } from './tree.js';

/** Whether a plan is carried out inside a collection's text, and not by replacing it. */
function goesInside({ kind }: YamlNode, { changed, entries }: Plan): boolean {
  return (kind === 'map' || kind === 'seq') && (!changed || !!entries);
}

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
    let near = 0;
    const rows = Array.from(rowsOf(node, plan, this.#anchors), ({ index, entry, replaces }): Row => {
      if (index !== undefined) return { index, text: this.#blockEntry(node, entries[(near = index)], entry) };
      const comments = replaces === undefined ? '' : this.#commentsOf(entries[replaces], node.column);
      return { text: comments + this.#newEntry(entry, node.column, modelIn(node, near, entry)) };
    });
    const old = entries.map(({ lines }) => lines);
    return writeLines(this.text, old, rows);
  }

  #newBlock(plan: Plan, column: number): string {
    return entriesOf(plan).reduce((lines, entry) => `${lines}\n${this.#newEntry(entry, column, {})}`, '');
  }

  /** For a block in this column or, with none, for brackets. One that has come from a block brings all its text. */
  #newEntry(entry: Entry, column: number | undefined, model: Model): string {
    const [holder, old] = findEntry(this.tree.top, entry.donor) ?? [];
    if (!holder?.block || column === undefined) {
      return this.#fresh.entry(entry, column, old ? { like: old.value, own: true } : model);
    }
    const text = this.#blockEntry(holder, old as BlockEntry, { ...entry, from: entry.donor!.at(-1), changed: false });
    return reindent(`\n${text}`, ' '.repeat(holder.column), ' '.repeat(column)).slice(1);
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
    const fresh = (): Piece => this.#fresh.value(plan, slot, { like: node, own: true });
    if (!goesInside(node, plan)) return replaceValue(text, old, fresh(), slot);
    if (node.block) {
      const lines = this.#block(node, plan).slice(0, -1);
      if (!hasEntries(plan.value)) return replaceValue(text, old, { ...fresh(), below: lines && `\n${lines}` }, slot);
      const { start } = (node.entries[0] as BlockEntry).lines;
      if (start > mark) return text.slice(mark, start) + lines;
      // The first entry shares the line of a dash, which its comments cannot.
      return /^\s*#/.test(lines) ? `\n${lines}` : text.slice(mark, node.start) + lines.trimStart();
    }
    const opensUp = node.end - node.start === 2 && plan.entries?.some(({ value, donor }) => donor ?? hasEntries(value));
    if (!opensUp) return text.slice(mark, node.start) + this.#flow(node, plan) + text.slice(node.end, old.lines.end);
    const below = this.#newBlock(plan, this.#fresh.columnUnder(slot, node.kind === 'seq'));
    return replaceValue(text, old, { head: node.tag?.source ?? '', below, nested: true }, slot);
  }

  /** The comments that an entry owns, as lines to put above another. */
  #commentsOf({ start, end, lines }: BlockEntry, column: number): string {
    const comment = this.text.slice(end, lines.end).trim();
    return this.text.slice(lines.start, lineStart(this.text, start)) + (comment && `${' '.repeat(column)}${comment}\n`);
  }

  #flow(node: YamlNode, plan: Plan): string {
    let near = 0;
    const items = Array.from(rowsOf(node, plan, this.#anchors), ({ index, entry }): Item => {
      if (index !== undefined) return { index, text: this.#flowEntry(node.entries[(near = index)], entry) };
      return { text: this.#newEntry(entry, undefined, modelIn(node, near, entry)) };
    });
    const habits = { step: ' '.repeat(this.#fresh.step), space: ' ', padding: node.kind === 'map' ? ' ' : '' };
    if (node.start !== node.entries[0]?.start) return new Brackets(this.text, node, habits).write(items);
    // The map in `[a: 1]` has no brackets until it needs them.
    const pairs = items.map(({ text }) => text).join(', ');
    return items.length === 1 ? pairs : `{${pairs}}`;
  }

  #flowEntry(old: YamlEntry, entry: Entry): string {
    const { text } = this;
    const { value: node, key, mark } = old;
    const label = this.#label(old, entry, true);
    const start = mark ?? key?.end ?? old.start;
    if (this.#stands(node, entry)) return label + text.slice(start, old.end);
    if (goesInside(node, entry)) return label + text.slice(start, node.start) + this.#flow(node, entry);
    const { head } = this.#fresh.value(entry, {}, { like: node, own: true });
    const first = Math.min(node.anchor?.offset ?? node.start, node.tag?.offset ?? node.start);
    const space = text.slice(start, first) || (!key ? '' : mark === undefined ? ': ' : ' ');
    return `${label}${space}${node.anchor ? `${node.anchor.source} ` : ''}${head}`;
  }
}

export function editYaml(source: Source, plan: Plan, document: number, endsInNewline: boolean): string {
  const tree = yamlTree(source, document);
  const written = new YamlEditor(source.text, tree ?? { steps: {} }, endsInNewline).write(plan);
  const didWithout = tree && needsLastNewline(`${blockEndOf(tree.top, source.text.length - 1)}\n`);
  // A file that had no last newline has one taken off.
  return closeBlocks(written) + (!endsInNewline && !didWithout && needsLastNewline(written) ? '\n' : '');
}
