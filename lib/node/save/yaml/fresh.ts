// New YAML text, in the style of the text around it.
import { typeOf as jsonTypeOf } from '../../../json-schema/json.js';
import { isObject, isString } from '../../../values/kinds.js';
import { hasEntries, isEqual, type Key } from '../data.js';
import { lineEnd, matchAt } from '../layout/text.js';
import { entriesOf, type Entry, type Plan } from '../plan.js';
import { dataIn, readTagged, type Anchors } from './anchors.js';
import { blockEnd } from './block-ends.js';
import { chosenQuote, quoteOf, type Model } from './model.js';
import { areBareDates, blockScalar, isPlain, quoted, simpleText } from './scalars.js';
import { membersOf, resolve, type YamlNode, type YamlTree } from './tree.js';

/** Where a value goes: after a key or a dash in this column or, with none, between brackets. */
export interface Slot {
  column?: number;
  dash?: boolean;
}

/** A value's text: what goes on the line of its key, and the lines below that, each after its `\n`. */
export interface Piece {
  head: string;
  below: string;
  /** Whether the lines below are entries. */
  nested?: boolean;
}

const LONGEST_IMPLICIT_KEY = 1000;

const typeOf = (value: unknown): string => jsonTypeOf(value).replace('integer', 'number');

/** `key:` or `-`, then a value. Entries start on the line of a dash. */
export function attach(label: string, { head, below, nested }: Piece, dash: boolean): string {
  return dash && nested && !head ? label + below.slice(label.length + 1) : label + (head && ` ${head}`) + below;
}

export class FreshYaml {
  readonly step: number;

  constructor(
    private readonly text: string,
    private readonly tree: Omit<YamlTree, 'top'>,
    private readonly anchors: Anchors,
    /** Where a file has no last `\n`, a block scalar that ended it would lose its own. */
    private readonly endsInNewline: boolean,
  ) {
    this.step = tree.steps.map ?? (tree.steps.seq || 2);
  }

  key(key: Key, inFlow: boolean, quote?: string): string {
    const name = String(key);
    return !quote && isPlain(name, inFlow) ? name : quoted(name, quote ?? this.tree.quote ?? '"');
  }

  /** A whole entry of a block whose entries are in this column or, with none, of brackets. */
  entry(entry: Entry, column: number | undefined, model: Model): string {
    const dash = typeof entry.key === 'number';
    const piece = this.value(entry, { column, dash }, model);
    if (dash && column === undefined) return piece.head;
    const indent = ' '.repeat(column ?? 0);
    // Another reader may take a bare `80` or `on` for something other than text, so a copy leaves it bare.
    const isCopy = model.own && model.like?.key?.source === entry.key && /^[\w.-]+$/.test(entry.key);
    const key = dash || isCopy ? String(entry.key) : this.key(entry.key, column === undefined, model.keyQuote);
    const explicit = key.length > LONGEST_IMPLICIT_KEY ? `? ${key}${column === undefined ? ' ' : `\n${indent}`}` : key;
    return attach(indent + (dash ? '-' : `${explicit}:`), piece, dash);
  }

  value(plan: Plan, slot: Slot, model: Model): Piece {
    const { value } = plan;
    if (model.own && this.anchors.gives(model.like, value)) return { head: model.like.source, below: '' };
    const like = model.like && resolve(model.like);
    const piece = isObject(value)
      ? this.#collection(plan, slot, { ...model, like })
      : this.#scalar(plan, slot, { ...model, like });
    const tag = model.own && like?.tag && this.#suits(like, value, piece) ? like.tag.source : '';
    return { ...piece, head: `${tag} ${piece.head}`.trim() };
  }

  /** The column of the entries of a new block. */
  columnUnder({ column = 0, dash }: Slot, isList: boolean): number {
    const { steps } = this.tree;
    return column + (dash ? Math.max(steps.dash ?? 2, 2) : isList ? (steps.seq ?? this.step) : this.step);
  }

  #suits(old: YamlNode, value: unknown, { head }: Piece): boolean {
    if (old.kind === 'map' || old.kind === 'seq')
      return isObject(value) && old.kind === (Array.isArray(value) ? 'seq' : 'map');
    // What a program's own tag makes of another type, nobody can tell.
    if (typeOf(dataIn(old)) !== typeOf(value)) return false;
    return isString(value) || isEqual(readTagged(old, head), value);
  }

  #collection(plan: Plan, slot: Slot, { like, own, quote, keyQuote: outer }: Model): Piece {
    const isList = Array.isArray(plan.value);
    const [open, close] = isList ? '[]' : '{}';
    if (!hasEntries(plan.value)) return { head: open + close, below: '' };
    const model = like?.kind === (isList ? 'seq' : 'map') && like.entries.length > 0 ? like : undefined;
    const inFlow = slot.column === undefined || model?.block === false;
    const column = inFlow ? undefined : this.columnUnder(slot, isList);
    const keyQuote = model?.kind === 'map' ? chosenQuote([model.entries[0].key]) : inFlow ? outer : undefined;
    const members = model && membersOf(model);
    const entries = entriesOf(plan).map((entry) => {
      const neighbour = members?.get(entry.from ?? entry.key) ?? (isList ? members?.get(0) : undefined);
      const inner = { like: neighbour, own: own && !!model && entry.from !== undefined, quote, keyQuote };
      return this.entry(entry, column, inner);
    });
    if (!inFlow) return { head: '', below: `\n${entries.join('\n')}`, nested: true };
    const padding = (model && !model.block ? this.text[model.start + 1] === ' ' : !isList) ? ' ' : '';
    return { head: open + padding + entries.join(', ') + padding + close, below: '' };
  }

  #scalar({ value, changed }: Plan, slot: Slot, model: Model): Piece {
    const { like, own } = model;
    const inFlow = slot.column === undefined;
    const written = like?.kind === 'scalar' && !like.block && !like.source.includes('\n') ? like.source : undefined;
    const copied = own && !changed && written !== undefined && !(inFlow && /^[^"'].*[,[\]{}]/.test(written));
    if (copied || (value === null && written === '~')) return { head: written, below: '' };
    if (!isString(value)) return { head: simpleText(value), below: '' };
    const block = inFlow ? undefined : this.#block(value, slot.column!, model);
    if (block) return block;
    const quote = own && like?.kind === 'scalar' && !like.block ? quoteOf(like) : (chosenQuote([like]) ?? model.quote);
    const isTagged = own && like?.tag?.source === '!!str' && /^\w[\w.]*$/.test(value);
    const bare = !quote && (isTagged || isPlain(value, inFlow) || areBareDates(written ?? '', value));
    return { head: bare ? value : quoted(value, quote ?? quoteOf(like) ?? this.tree.quote ?? '"'), below: '' };
  }

  #block(text: string, outer: number, { like, own }: Model): Piece | undefined {
    const old = own && like?.kind === 'scalar' && like.block ? like : undefined;
    const wanted =
      text.includes('\n') && !(own && quoteOf(like) === '"') && (this.endsInNewline || !text.endsWith('\n'));
    if (!old && !wanted) return undefined;
    const lines = old ? this.text.slice(lineEnd(this.text, old.start), old.end).split('\n') : [];
    const column = old && old.column > outer && lines.some((line) => line.trim()) ? old.column : outer + this.step;
    const longest = lines.reduce((most, line) => Math.max(most, line.length - column), 0);
    const written = blockScalar(text, {
      column,
      step: column - outer,
      width: old?.source.startsWith('>') ? (lines.length > 2 ? longest : Math.max(longest, text.length)) : undefined,
      mayKeep: !!old && !matchAt(/\n[ \t]*\n/y, this.text, old.end),
    });
    return written && { head: written[0], below: `\n${written[1]}${blockEnd(written[0], column)}` };
  }
}
