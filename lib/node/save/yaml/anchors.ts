// What each anchor holds at the point that the new text has reached. An alias stays only if that is what it must read as.
import { isEqual } from '../data.js';
import { readFragment } from '../fragment.js';
import { membersOf, resolve, scalarValue, type YamlNode } from './tree.js';

/** What a scalar's text reads as under a node's tag. A handle that a %TAG line declares is like any program's own. */
export function readTagged({ tag }: YamlNode, text: string): unknown {
  return readFragment('yaml', `${tag?.source.replace(/^![\w-]+!/, '!') ?? ''} ${text}`);
}

/** What a node reads as. This is for those that have no place in the data: a key, and the value of a merge key. */
export function dataIn(written: YamlNode): unknown {
  const node = resolve(written);
  if (node.kind === 'seq') return node.entries.map(({ value }) => dataIn(value));
  if (node.kind === 'map')
    return Object.fromEntries(Array.from(membersOf(node), ([key, value]) => [key, dataIn(value)]));
  const text = node.block || node.source.includes('\n') ? JSON.stringify(scalarValue(node)) : node.source;
  const value = readTagged(node, text);
  return value === undefined ? scalarValue(node) : value;
}

export class Anchors {
  readonly #values = new Map<string, unknown>();

  /** Call as a node's anchor is written. */
  define({ anchor }: YamlNode, value: unknown): void {
    if (anchor) this.#values.set(anchor.source.slice(1), value);
  }

  /** Whether the node is an alias that reads as this value here. */
  gives(node: YamlNode | undefined, value: unknown): node is YamlNode {
    return node?.kind === 'alias' && isEqual(this.#values.get(node.source.slice(1)), value);
  }

  /** What a merge key's value reads as here. An anchor of it may be gone, or no longer hold a map. */
  merged(node: YamlNode): unknown {
    if (node.kind === 'seq') return node.entries.map(({ value }) => this.merged(value));
    return node.kind === 'alias' ? this.#values.get(node.source.slice(1)) : dataIn(node);
  }
}
