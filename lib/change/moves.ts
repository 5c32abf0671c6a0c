// Every value is copied on its way in. These functions let an element that only moved within its field keep its
// identity all the same: its old container takes over the checked copy's contents, and its place.
import { entriesOf, isContainer, refill, type Container } from '../values/containers.js';
import type { Intake } from '../check/context.js';
import { onUndo } from './journal.js';
import { findNode, isLive, nodeOf, type Node } from '../model/nodes.js';
import type { Holder } from '../model/state.js';

function reparent(node: Node, parent: Node | undefined, key: unknown): void {
  const before = { parent: node.parent, key: node.key, plainType: node.plainType };
  onUndo(node.state, () => Object.assign(node, before));
  node.parent = parent;
  node.key = key;
  node.plainType = undefined;
}

/** Cuts the containers among these values loose from their parent. */
export function release(parent: Node, entries: Iterable<[unknown, unknown]>): void {
  for (const [key, value] of entries) {
    const node = isContainer(value) ? nodeOf(value, parent, parent, key) : undefined;
    if (node?.parent === parent) reparent(node, undefined, key);
  }
}

/** If the change is taken back, the guards that were handed out for these new values must not seem to be in place. */
export function releaseOnUndo(parent: Node, entries: [unknown, unknown][]): void {
  onUndo(parent.state, () => {
    for (const [, value] of entries) {
      const node = findNode(value);
      if (node?.parent === parent) node.parent = undefined;
    }
  });
}

/** Gives a copy's place to the container that it was made from. Call it after what is replaced has been released. */
export type Settle = (value: unknown, parent: Node | undefined, key: unknown) => unknown;

export function settler(holder: Holder, { origins }: Intake): Settle {
  if (!origins) return (value) => value;
  // A container that is still in place elsewhere stays there, and one that is wanted twice moves once.
  const free = new Set([...origins.values()].filter((node) => !isLive(node) && Object.isExtensible(node.raw)));
  for (let above = holder.raw && (holder as Node | undefined); above; above = above.parent) free.delete(above);

  const settle: Settle = (value, parent, key) => {
    if (!isContainer(value)) return value;
    const origin = origins.get(value);
    const node = origin && free.delete(origin) ? origin : nodeOf(value, holder, parent, key);
    const before = [...entriesOf(node.raw)];
    const raw: Container = node.raw;
    reparent(node, parent, key);
    release(node, before);
    const after = Array.from(entriesOf(value), ([innerKey, entry]): [unknown, unknown] => [
      innerKey,
      settle(entry, node, innerKey),
    ]);
    onUndo(node.state, () => refill(raw, before));
    refill(raw, after);
    releaseOnUndo(node, after);
    return raw;
  };
  return settle;
}
