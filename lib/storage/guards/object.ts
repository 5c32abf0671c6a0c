// The guard of a plain object.
import { enter } from '../../errors/entry.js';
import { deleteProperty, setDirectly, setProperty } from '../../fields/keys.js';
import { defaultAt } from '../../fields/nested-defaults.js';
import { setQuickly } from '../../fields/quick.js';
import { exposeEntry } from '../../model/expose.js';
import { nodeBehind, type Node } from '../../model/node.js';
import { answer, BEHIND } from '../../model/state.js';
import type { Dictionary } from '../../values/kinds.js';
import { commonTraps, isForGuard, makeGuard, printing, setOther } from './traps.js';

function get(target: object, key: string | symbol): unknown {
  const node = nodeBehind(target);
  const value = (node.raw as Dictionary)[key as string];
  if (typeof key !== 'string') return key === BEHIND ? answer(node) : value;
  if (value === undefined) return defaultAt(node, key);
  return typeof value === 'object' && Object.hasOwn(node.raw, key) ? exposeEntry(node, key, value) : value;
}

function set(target: object, key: string | symbol, value: unknown, receiver: unknown): boolean {
  const node = nodeBehind(target);
  if (typeof key !== 'string' || !isForGuard(node, receiver)) return setOther(target, key, value, receiver);
  if (!setQuickly(node, key, value) && !setDirectly(set, node, key, value)) write(node, key, value);
  return true;
}

function write(node: Node, key: string, value: unknown): void {
  enter(set, () => setProperty(node, key, value));
}

const handler = { ...commonTraps({ set: setProperty, remove: deleteProperty }), get, set };

// oxlint-disable-next-line typescript/no-extraneous-class
class ObjectTarget {}
printing(ObjectTarget.prototype);

export function objectGuard(node: Node): object {
  return makeGuard(node, new ObjectTarget(), handler);
}
