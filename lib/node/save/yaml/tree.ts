// One YAML document's nodes, with the offsets that editing needs.
import { CST } from 'yaml';
import type { Path } from '../../../errors/show.js';
import { growth } from '../../../limits.js';
import { yamlTokens } from '../../formats/yaml-nodes.js';
import type { Source } from '../../source.js';
import { afterHeader, commentsAbove, commentsBelow, type Lines } from '../layout/lines.js';
import { lineEnd, lineStart, matchAt, type Span } from '../layout/text.js';

/** It starts after its anchor and its tag. */
export interface YamlNode extends Span {
  kind: 'map' | 'seq' | 'scalar' | 'alias' | 'empty';
  /** A collection without brackets, or a scalar under `|` or `>`. */
  block: boolean;
  /** A scalar's or an alias's text; of a block scalar, only its header. */
  source: string;
  token?: CST.Token;
  anchor?: CST.SourceToken;
  tag?: CST.SourceToken;
  entries: YamlEntry[];
  /** For a map's value: its key. */
  key?: YamlNode;
  /** For an alias: its anchor's node. */
  target?: YamlNode;
  /** Whether an anchor or an alias is in it, so that a change elsewhere may bear on its text. */
  linked: boolean;
  /** For a block collection, the column of its entries; for a block scalar, that of its lines. */
  column: number;
}

export interface YamlEntry extends Span {
  key?: YamlNode;
  /** The key as the data has it. An item has none, and nor has the merge key. */
  name?: string;
  /** The offset after its `:` or `-`, if it has one. */
  mark?: number;
  value: YamlNode;
}

export interface BlockEntry extends YamlEntry {
  lines: Lines;
}

export interface YamlTree {
  top: YamlNode;
  /** How far the file indents a map under a key, a list under a key, and what follows a dash. */
  steps: { map?: number; seq?: number; dash?: number };
  /** The first quote that it uses. */
  quote?: string;
}

const ENTRY_STARTS = new Set(['anchor', 'tag', 'explicit-key-ind', 'seq-item-ind', 'map-value-ind']);

export function scalarValue(node: YamlNode): string {
  const plain = node.token?.type === 'scalar' && !node.source.includes('\n');
  return plain ? node.source : (CST.resolveAsScalar(node.token, false, () => {})?.value ?? '');
}

export function resolve(node: YamlNode): YamlNode {
  return node.target ?? node;
}

/** The maps, or the aliases of maps, that a merge key takes in. */
export function mergeSources({ value }: YamlEntry): YamlNode[] {
  const given = resolve(value);
  return given.kind === 'seq' ? given.entries.map((item) => item.value) : [value];
}

const members = new WeakMap<YamlNode, Map<unknown, YamlNode>>();

/** A collection's values by key or index, merged ones too. */
export function membersOf(node: YamlNode): Map<unknown, YamlNode> {
  let found = members.get(node);
  if (found) return found;
  members.set(node, (found = new Map()));
  for (const [index, entry] of node.entries.entries()) {
    if (node.kind === 'seq' || entry.name !== undefined) found.set(entry.name ?? index, entry.value);
    else {
      for (const source of mergeSources(entry)) {
        for (const [name, value] of membersOf(resolve(source))) if (!found.has(name)) found.set(name, value);
      }
    }
  }
  return found;
}

/** The entry that is written at a path, and its collection. One that an alias or a merge key brings is not. */
export function findEntry(
  top: YamlNode | undefined,
  path: Path = [],
): [holder: YamlNode, entry: YamlEntry] | undefined {
  let found: [YamlNode, YamlEntry] | undefined;
  for (const step of path) {
    const holder = found?.[1].value ?? top!;
    const entry = typeof step === 'number' ? holder.entries[step] : holder.entries.find(({ name }) => name === step);
    if (!entry) return undefined;
    found = [holder, entry];
  }
  return found;
}

class TreeBuilder {
  readonly steps: YamlTree['steps'] = {};
  quote?: string;
  readonly #anchors = new Map<string, YamlNode>();

  constructor(private readonly text: string) {}

  /** `before` has its anchor and its tag; `floor` is where the lines start that it may own. */
  node(token: CST.Token | null | undefined, before: CST.SourceToken[], column: number, floor?: number): YamlNode {
    growth.watch?.(1);
    const [anchor, tag] = ['anchor', 'tag'].map((type) => before.find((each) => each.type === type));
    const last = before.findLast(({ type }) => ENTRY_STARTS.has(type));
    const after = last ? last.offset + last.source.length : 0;
    const start = token?.offset ?? after;
    const node: YamlNode = {
      kind: 'empty',
      block: false,
      source: '',
      start,
      end: start,
      anchor,
      tag,
      entries: [],
      linked: !!anchor,
      column,
    };
    if (anchor) this.#anchors.set(anchor.source.slice(1), node);
    if (CST.isCollection(token)) this.#collection(node, token, floor ?? lineEnd(this.text, after) + 1);
    else if (token?.type === 'block-scalar') this.#blockScalar(node, token);
    else if (token && 'source' in token && token.source) {
      Object.assign(node, { kind: 'scalar', token, source: token.source, end: start + token.source.length });
      if (token.type.endsWith('quoted-scalar')) this.quote ??= token.source[0];
      if (token.type === 'alias') {
        Object.assign(node, { kind: 'alias', linked: true, target: this.#anchors.get(token.source.slice(1)) });
      }
    }
    return node;
  }

  #blockScalar(node: YamlNode, token: CST.BlockScalar): void {
    const { source } = token.props[0] as CST.SourceToken;
    const stated = Number(/\d/.exec(source)?.[0]);
    const column = stated ? node.column + stated : (/^ *(?=[^ \n])/m.exec(token.source)?.[0].length ?? node.column + 1);
    const end = lineEnd(this.text, lineEnd(this.text, node.start) + token.source.length);
    Object.assign(node, { kind: 'scalar', block: true, token, source, end, column });
  }

  #collection(node: YamlNode, token: CST.BlockMap | CST.BlockSequence | CST.FlowCollection, floor: number): void {
    const block = token.type !== 'flow-collection';
    const keyed = block ? token.type === 'block-map' : token.start.source === '{';
    Object.assign(node, { kind: keyed ? 'map' : 'seq', block });
    for (const item of token.items as CST.CollectionItem[]) {
      const { start, key, sep = [], value } = item;
      const isStart = ({ type }: CST.SourceToken): boolean => ENTRY_STARTS.has(type);
      const first = start.find(isStart) ?? key ?? sep.find(isStart) ?? value;
      if (!first) continue;
      if (block && node.entries.length === 0) {
        Object.assign(node, { start: first.offset, column: first.offset - lineStart(this.text, first.offset) });
      }
      const entry = keyed || item.sep ? this.#pair(item, first.offset, node) : this.#item(item, first.offset, node);
      node.linked ||= entry.value.linked || !!entry.key?.linked;
      if (block) floor = this.#addLines(entry, node, floor);
      if (keyed || !item.sep) node.entries.push(entry);
      else {
        // `[a: 1]` is a map with no brackets of its own.
        const span = { start: entry.start, end: entry.end };
        node.entries.push({
          ...span,
          value: { ...this.node(null, [], 0), ...span, kind: 'map', entries: [entry], linked: node.linked },
        });
      }
    }
    node.end = block ? (node.entries.at(-1) as BlockEntry).lines.tail : token.end[0].offset + 1;
  }

  #item({ start: before, value: token }: CST.CollectionItem, start: number, holder: YamlNode): YamlEntry {
    const value = this.node(token, before, holder.column);
    return { start, end: value.end, mark: holder.block ? start + 1 : undefined, value };
  }

  #pair(
    { start: before, key: keyToken, sep = [], value: token }: CST.CollectionItem,
    start: number,
    holder: YamlNode,
  ): YamlEntry {
    const key = this.node(keyToken, before, holder.column);
    if (key.kind === 'empty') key.start = key.end = Math.max(key.end, start);
    const colon = sep.find(({ type }) => type === 'map-value-ind');
    const value = this.node(token, sep, holder.column);
    if (value.kind === 'empty') value.start = value.end = Math.max(value.end, key.end);
    value.key = key;
    const name = key.source === '<<' ? undefined : scalarValue(resolve(key));
    return { start, end: value.end, key, name, mark: colon && colon.offset + 1, value };
  }

  /** Gives the offset of the next line. */
  #addLines(entry: YamlEntry, holder: YamlNode, floor: number): number {
    const { text } = this;
    const { value } = entry;
    const end = lineEnd(text, entry.end);
    const lines = {
      start: commentsAbove(text, entry.start, floor),
      end,
      tail: commentsBelow(text, end, holder.column + 1),
    };
    Object.assign(entry, { lines });
    if (value.block && value.kind !== 'scalar') {
      this.steps[holder.kind === 'seq' ? 'dash' : (value.kind as 'map' | 'seq')] ??= value.column - holder.column;
    }
    return lines.tail + 1;
  }
}

/** The document of this number, among those that the reader counts. A text of comments alone has none. */
export function yamlTree(source: Source, number: number): YamlTree | undefined {
  const { text } = source;
  let passed = 0;
  for (const token of yamlTokens(source)) {
    if (token.type !== 'document') continue;
    const isEmpty = !token.value || ('source' in token.value && token.value.type === 'scalar' && !token.value.source);
    if ((isEmpty && !token.start.some(({ type }) => type === 'tag')) || passed++ < number) continue;
    const marker = token.start.find(({ type }) => type === 'doc-start');
    const start = marker
      ? lineEnd(text, marker.offset) + 1
      : matchAt(/(?:[^]*\n\.\.\..*\n)?/y, text.slice(0, token.offset), 0).length;
    const builder = new TreeBuilder(text);
    const top = builder.node(token.value, token.start, -1, afterHeader(text, start));
    return { top, steps: builder.steps, quote: builder.quote };
  }
  return undefined;
}
