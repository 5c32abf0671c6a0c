// YAML documents as plain data.
import { isAlias, isMap, isScalar, isSeq, type Alias, type Pair, type ParsedNode, type YAMLMap } from 'yaml';
import { show, type Path } from '../../errors/show.js';
import { MAX_DEPTH } from '../../limits.js';
import { setOwn } from '../../values/kinds.js';
import { heapWatch } from '../heap.js';
import { TOO_DEEP, type Parsed, type Part, type Source } from '../source.js';
import { MAX_BYTES } from '../text.js';
import { duplicateKey, exactInteger } from './entries.js';
import { yamlNodes } from './yaml-nodes.js';
import { applyTag } from './yaml-tags.js';

type Entry = Pair<ParsedNode, ParsedNode | null>;
type Value = Exclude<ParsedNode, Alias.Parsed>;

const MAX_ALIASED_VALUES = 1_000_000;
const ALIAS_BLOW_UP = `aliases expand past the limit of ${MAX_ALIASED_VALUES.toLocaleString('en')} values or 64 MiB`;

/** What aliases have added to a file so far, over all its documents. */
interface Expansion {
  values: number;
  characters: number;
}

function isMerge({ key }: Entry): boolean {
  return isScalar(key) && key.type === 'PLAIN' && key.source === '<<';
}

/**
 * Turns one document's nodes into a tree of plain data. The library's `toJS` shares an anchor's value among its
 * aliases, refuses a hundred honest aliases, and takes quadratic time over keys and anchors.
 */
class YamlDocument implements Parsed {
  readonly data: unknown;
  readonly #watch: () => void;
  readonly #anchors = new Map<string, Value>();
  readonly #targets = new Map<Alias, Value>();
  readonly #entries = new Map<YAMLMap, Map<string, Entry>>();

  constructor(
    private readonly source: Source,
    private readonly root: ParsedNode,
    private readonly version: string,
    private readonly expansion: Expansion,
  ) {
    this.#watch = heapWatch(source.file);
    this.#link(root, new Set());
    this.data = this.#convert(root, 0);
  }

  locate(path: Path, part: Part): ReturnType<Parsed['locate']> {
    let at: Record<Part, ParsedNode> = { key: this.root, value: this.root };
    for (const step of path) {
      const parent = this.#resolve(at.value);
      const entry = isMap(parent) ? this.#entries.get(parent)?.get(String(step)) : undefined;
      const key = isSeq(parent) ? parent.items[Number(step)] : entry?.key;
      if (!key) return this.source.position(at.value.range[0]);
      at = { key, value: entry?.value ?? key };
    }
    return this.source.position(at[part].range[0]);
  }

  /** Finds, in the order of the text, each alias's anchor and each map's entries. */
  #link(node: ParsedNode | null, open: Set<Value>): void {
    if (!node) return;
    this.#watch();
    if (isAlias(node)) {
      const target = this.#anchors.get(node.source);
      if (!target)
        throw this.#error(
          node,
          `no anchor ${show(node.source)} comes before this alias; quote a text that starts with *`,
        );
      if (open.has(target)) throw this.#error(node, 'this alias is inside its own anchor, so the data is cyclic');
      this.#targets.set(node, target);
      return;
    }
    const misfit = applyTag(node, this.version);
    if (misfit) throw this.#error(node, misfit);
    if (node.anchor) this.#anchors.set(node.anchor, node);
    if (isScalar(node)) return;
    open.add(node);
    if (isSeq(node)) for (const item of node.items) this.#link(item, open);
    else for (const { key, value } of node.items) for (const half of [key, value]) this.#link(half, open);
    open.delete(node);
    if (isMap(node)) this.#entries.set(node, this.#entriesOf(node));
  }

  /** A map's own keys win over merged ones, and an earlier merged map wins over a later one. */
  #entriesOf(map: YAMLMap.Parsed): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const ownKeys = new Set<string>();
    for (const entry of map.items) {
      this.#watch();
      if (isMerge(entry)) {
        for (const [key, merged] of this.#merged(entry)) if (!entries.has(key)) entries.set(key, merged);
        continue;
      }
      const key = this.#resolve(entry.key);
      if (!isScalar(key))
        throw this.#error(entry.key, 'a key must be text, not a list or a map; quote a text that starts with { or [');
      // As written, so that the key 3.10 does not become "3.1".
      if (ownKeys.has(key.source)) throw this.#error(entry.key, duplicateKey(key.source));
      ownKeys.add(key.source);
      entries.set(key.source, entry);
    }
    return entries;
  }

  *#merged({ key, value }: Entry): Iterable<[string, Entry]> {
    const given = this.#resolve(value ?? key);
    for (const item of isSeq(given) ? given.items : [given]) {
      const map = this.#resolve(item);
      const entries = isMap(map) && this.#entries.get(map);
      if (!entries) throw this.#error(key, 'the merge key << takes a map, or a list of maps');
      this.#spend(key, entries.size || 1, 0);
      yield* entries;
    }
  }

  /** `via` is the alias or merging map through which `node` is being copied, if any. */
  #convert(written: ParsedNode | null, depth: number, via?: ParsedNode): unknown {
    this.#watch();
    if (!written) return null;
    if (isAlias(written)) via ??= written;
    const node = this.#resolve(written);
    if (via) this.#spend(via, 1, isScalar(node) ? node.source.length : 0);
    if (isScalar(node)) return typeof node.value === 'bigint' ? exactInteger(node.value) : node.value;
    if (depth >= MAX_DEPTH) throw this.#error(via ?? node, TOO_DEEP);
    if (isSeq(node)) return node.items.map((item) => this.#convert(item, depth + 1, via));
    const object = {};
    const inner = via ?? (node.items.some(isMerge) ? node : undefined);
    for (const [key, { value }] of this.#entries.get(node) ?? []) {
      if (inner) this.#spend(inner, 0, key.length);
      setOwn(object, key, this.#convert(value, depth + 1, inner));
    }
    return object;
  }

  #resolve(node: ParsedNode): Value {
    // `#link` has recorded every alias that can be reached from here.
    return isAlias(node) ? this.#targets.get(node)! : node;
  }

  #spend(at: ParsedNode, values: number, characters: number): void {
    this.expansion.values += values;
    this.expansion.characters += characters;
    if (this.expansion.values > MAX_ALIASED_VALUES || this.expansion.characters > MAX_BYTES) {
      throw this.#error(at, ALIAS_BLOW_UP);
    }
  }

  #error(node: ParsedNode, reason: string): Error {
    return this.source.error(node.range[0], reason);
  }
}

/** YAML 1.2 with merge keys: each document that has any content. */
export function* parseYaml(source: Source): Iterable<Parsed> {
  const expansion = { values: 0, characters: 0 };
  for (const { contents, directives } of yamlNodes(source)) {
    if (!contents || (contents.range[0] === contents.range[1] && !contents.tag)) continue;
    yield new YamlDocument(source, contents, directives.yaml.version, expansion);
  }
}
