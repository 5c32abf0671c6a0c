// Lets a write inside a nested instance reach the instances that hold it.
import { entriesOf, isContainer } from '../values/containers.js';
import { isObject } from '../values/kinds.js';
import { onUndo } from './journal.js';
import type { Field } from '../model/model.js';
import { nodeOf, type Node } from '../model/nodes.js';
import {
  Built,
  EXTRAS,
  extrasOf,
  findState,
  MODEL,
  peek,
  unfinished,
  type Holder,
  type State,
} from '../model/state.js';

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

function holdsInstance(value: unknown): boolean {
  if (!isObject(value)) return false;
  if (!isContainer(value)) return value instanceof Built ? holdsInstance(value.value) : findState(value) !== undefined;
  if (Array.isArray(value)) return value.some(holdsInstance);
  if (value instanceof Map || value instanceof Set) return [...value.values()].some(holdsInstance);
  for (const key in value)
    if (Object.prototype.hasOwnProperty.call(value, key) && holdsInstance(value[key])) return true;
  return false;
}

function link(state: State, holder: () => Holder, key: unknown, value: unknown, step: number): void {
  const tracking = state[EXTRAS]?.anchors !== undefined;
  if (!(tracking || (step > 0 && state[MODEL].listens)) || !holdsInstance(value)) return;
  // Tracking starts with the first instance that enters, and links whatever is in place by then.
  if (tracking) walk(holder(), key, value instanceof Built ? value.value : value, step);
  else track(state);
}

/** Reports that values have entered a container of a field, or are about to leave it. */
export function linkEntries(node: Node, entries: [unknown, unknown][], step: number): void {
  if (!node.field.nests) return;
  const tracking = node.state[EXTRAS]?.anchors;
  for (const [key, value] of entries) {
    if (node.state[EXTRAS]?.anchors === tracking) link(node.state, () => node, key, value, step);
  }
}

/** Reports that a value has entered a field, or is about to leave it. */
export function linkField(state: State, field: Field, value: unknown, step: number): void {
  const anchor = (): Holder => {
    const anchors = state[EXTRAS]!.anchors!;
    if (!anchors.has(field.name)) anchors.set(field.name, { state, field });
    return anchors.get(field.name)!;
  };
  if (field.nests && isObject(value)) link(state, anchor, undefined, value, step);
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

/**
 * Starts tracking if anything would hear of a nested write. An owner with no such thing pays nothing. `whole`: its
 * values did not come in through `linkField`.
 */
export function trackIfHeard(state: State, whole = state[MODEL].grown): void {
  const extras = state[EXTRAS];
  const model = state[MODEL];
  if (extras?.anchors) return;
  const heard = extras?.listeners || extras?.owners?.size;
  if (
    heard ||
    (whole && model.listens && model.fields.some((field) => field.nests && holdsInstance(peek(state, field))))
  )
    track(state);
}
