// Lets a write inside a nested instance reach the instances that hold it.
import { entriesOf, isContainer } from '../values/containers.js';
import { isObject } from '../values/kinds.js';
import { onUndo } from './journal.js';
import type { Field } from './model.js';
import { nodeOf, type Node } from './nodes.js';
import { Built, EXTRAS, extrasOf, findState, MODEL, peek, unfinished, type Holder, type State } from './state.js';

function count(child: State, holder: Holder, key: unknown, step: number): void {
  const extras = extrasOf(child);
  const owners = (extras.owners ??= new Map());
  const weak = (holder.weak ??= new WeakRef(holder));
  const total = (owners.get(weak)?.count ?? 0) + step;
  if (total > 0) owners.set(weak, { count: total, key });
  else owners.delete(weak);
  if (owners.size < extras.sweepAt) return;
  for (const each of owners.keys()) if (!each.deref()) owners.delete(each);
  extras.sweepAt = 2 * owners.size + 8;
}

/** Tells each instance in a value that it has entered a holder (`step` 1), or left it (-1). */
function walk(holder: Holder, key: unknown, value: unknown, step: number): void {
  if (!isObject(value)) return;
  if (isContainer(value)) {
    const node = nodeOf(value, holder, holder.raw && (holder as Node), key);
    for (const [innerKey, entry] of entriesOf(node.raw)) walk(node, innerKey, entry, step);
    return;
  }
  const child = findState(value);
  if (!child) return;
  count(child, holder, key, step);
  onUndo(holder.state, () => count(child, holder, key, -step));
  if (step > 0) track(child);
}

/** Reports that a value has entered or left a container of a field. */
export function linkEntry(node: Node, key: unknown, value: unknown, step: number): void {
  if (node.field.nests && node.state[EXTRAS]?.anchors) walk(node, key, value, step);
}

/** Reports that a value has entered or left a field. */
export function linkField(state: State, field: Field, value: unknown, step: number): void {
  const anchors = state[EXTRAS]?.anchors;
  if (!anchors || !field.nests || !isObject(value)) return;
  if (!anchors.has(field.name)) anchors.set(field.name, { state, field });
  walk(anchors.get(field.name)!, undefined, value instanceof Built ? value.value : value, step);
}

/** The instances whose fields are still to be linked. A queue, since instances can form a very long chain. */
let waiting: State[] | undefined;

/** From now on, the instances inside this one report their writes to it. */
export function track(state: State): void {
  if (waiting) return void waiting.push(state);
  waiting = [state];
  try {
    for (const next of waiting) {
      const extras = extrasOf(next);
      // An instance that may yet be refused must not bind the instances that it was given.
      if (extras.anchors || unfinished.includes(next)) continue;
      extras.anchors = new Map();
      onUndo(next, () => (extras.anchors = undefined));
      for (const field of next[MODEL].fields) linkField(next, field, peek(next, field), 1);
    }
  } finally {
    waiting = undefined;
  }
}

/** Starts tracking if anything would hear of a nested write. An owner with no such thing pays nothing. */
export function trackIfHeard(state: State): void {
  const extras = state[EXTRAS];
  if (!extras?.anchors && (state[MODEL].listens || extras?.listeners || extras?.owners?.size)) track(state);
}
