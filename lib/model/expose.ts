// Stored values as a reader may have them: a guard for a container, and anything else as it is.
import { isContainer } from '../values/containers.js';
import { isObject } from '../values/kinds.js';
import { unboxed } from '../values/outputs.js';
import { weaken } from './links.js';
import type { Field } from './model.js';
import { Node, ownNode } from './node.js';
import { EXTRAS, MODEL, type Holder, type State } from './state.js';
import { underWay } from './under-way.js';

export function guardOf(node: Node): object {
  return node.guard ?? node.state[MODEL].storage.guard(node);
}

/** The reader may keep an instance or a Date, and drop its owner. A rule only looks. */
function handOut(holder: Holder | undefined, value: object): unknown {
  const link = holder?.link;
  if (link && !link.weak && !underWay.judging) weaken(link);
  return unboxed(value);
}

export function exposeField(state: State, field: Field, value: unknown): unknown {
  if (!isObject(value) || !field.guarded) return unboxed(value);
  const isInstance = field.type!.kind === 'made';
  const node = !isInstance && ownNode(value);
  if (node) return guardOf(node);
  return !isInstance && isContainer(value)
    ? guardOf(new Node(value, { state, field, link: undefined }, undefined))
    : handOut(state[EXTRAS]?.tracked?.[field.slot], value);
}

/** `key` is where the value stands now, if that is known. */
export function exposeEntry(parent: Node, key: unknown, value: unknown): unknown {
  if (!isObject(value)) return value;
  if (parent.holdsInstances) return handOut(parent, value);
  const node = ownNode(value);
  if (!node) return isContainer(value) ? guardOf(new Node(value, parent, key)) : handOut(parent, value);
  if (key !== undefined) node.key = key;
  return guardOf(node);
}
