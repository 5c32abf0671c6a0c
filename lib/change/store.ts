// Puts checked values in place, in a way that can be taken back.
import { contextFor, type Context } from '../check/context.js';
import { applyRule, missingValue } from '../check/rule.js';
import { Refusal } from '../errors/refusal.js';
import type { Field } from '../model/model.js';
import { isLive, nodeOf, ownNode, type Node } from '../model/node.js';
import { EXTRAS, fieldsOf, isBuilt, MODEL, peek, poke, SELF, type State } from '../model/state.js';
import { underWay } from '../model/under-way.js';
import { isContainer, replaceItems } from '../values/containers.js';
import { addKey, removeKey } from '../values/key-order.js';
import { isObject, setOwn } from '../values/kinds.js';
import { followTwins, passGuards } from './moves.js';
import { link } from './owners.js';
import { onUndo } from './undo.js';

/** Undoing is the same step the other way round, so it agrees with whatever is tracked by then. */
function put(state: State, field: Field, value: unknown, shares: boolean, rank?: number): number | undefined {
  if (!field.nests) return poke(state, field, value, rank);
  const holder = { state, field, link: undefined };
  link(holder, undefined, [peek(state, field)], -1, shares);
  poke(state, field, value);
  link(holder, undefined, [value], 1, shares);
  return undefined;
}

/** Fills a field's slot. */
export function store(state: State, field: Field, value: unknown, context?: Context): unknown {
  const previous = peek(state, field);
  const rank = put(state, field, value, context?.shares ?? true);
  onUndo(state, () => put(state, field, previous, true, rank));
  if (context?.origins && field.guarded)
    passGuards({ state, field, link: undefined }, undefined, value, context.origins);
  if (state[EXTRAS]?.hasTwins) followTwins(previous);
  return value;
}

/** One step of change to a container: from `key` on in an array, and otherwise at that key. */
export interface Swap {
  key: unknown;
  removed: readonly unknown[];
  added: readonly unknown[];
  /** Where a key that comes back stood. */
  rank?: number;
}

export function swap(node: Node, { key, removed, added, rank }: Swap, shares: boolean): number | undefined {
  const { raw } = node;
  const linked = node.field.nests && (removed.some(isObject) || added.some(isObject)) && isLive(node);
  if (linked) link(node, key, removed, -1, shares);
  if (!node.holdsInstances)
    for (const value of removed) if (isContainer(value)) nodeOf(value, node, key).removed = true;
  const stored = raw instanceof Set ? (removed.length > 0 ? removed : added)[0] : key;
  let gone: number | undefined;
  if (Array.isArray(raw)) replaceItems(raw, key as number, removed.length, added);
  else if (added.length === 0) gone = removeKey(raw, stored);
  else addKey(raw, stored, added[0], rank);
  for (let offset = 0; offset < added.length; offset++) {
    const value = added[offset];
    const at = offset ? (key as number) + offset : key;
    const inner = isObject(value) && !node.holdsInstances && ownNode(value);
    if (inner) Object.assign(inner, { removed: false, key: at });
    // A sealed guard's target has its keys, and is what gets printed.
    if (node.fixed && !(raw instanceof Map || raw instanceof Set)) setOwn(node.target!, at as string, value);
  }
  if (linked) link(node, key, added, 1, shares);
  const { extras } = node;
  if (extras?.past)
    extras.past = extras.past.next = { key: stored, removed, added: added.length, rank: gone, next: undefined };
  node.edits++;
  return gone;
}

/** Changes a container's entries. */
export function storeEntries(node: Node, step: Swap, context?: Context): void {
  const { key, removed, added } = step;
  const rank = swap(node, step, context?.shares ?? true);
  onUndo(node.state, () => swap(node, { key, removed: added, added: removed, rank }, true));
  if (context?.origins)
    for (const [offset, value] of added.entries())
      passGuards(node, offset ? (key as number) + offset : key, value, context.origins);
  if (node.state[EXTRAS]?.hasTwins) removed.forEach(followTwins);
}

/** Throws a refusal as the class's error; returns anything else. */
export function orThrow(state: State, result: unknown): unknown {
  if (!(result instanceof Refusal)) return result;
  if (state[MODEL].settings.isHolder) for (const problem of result.problems) problem.path = problem.path.slice(1);
  throw result.toError(state[MODEL].name);
}

/** What a field's slot holds. A field that construction has not come to, or that is younger than the instance, gets its first value here. */
export function slotValue(state: State, field: Field): unknown {
  const value = peek(state, field);
  if (value !== undefined) return value;
  if (underWay.filling?.state === state) return underWay.filling.read(field);
  if (!field.late || field.slot < 0 || field.home !== 'instance') return value;
  // The instance may have kept a key of this name, which the field takes over if its rule allows.
  const kept = state[EXTRAS]?.kept?.get(field.name);
  const adopted = kept === undefined ? undefined : applyRule(state, field, kept, contextFor('new', state));
  if (kept !== undefined) store(state, state[MODEL].keptField(field.name), undefined);
  if (adopted !== undefined && !(adopted instanceof Refusal)) return store(state, field, adopted);
  if (field.missing === 'absent') return undefined;
  return store(state, field, orThrow(state, missingValue(state, field, contextFor('new', state))));
}

/** A field's value if it is state: not built, not absent, and not a handler's business. */
export function stateValue(state: State, field: Field): unknown {
  const value = field.home === 'handler' ? undefined : slotValue(state, field);
  return isBuilt(field, value) ? undefined : value;
}

/** An instance's whole state, write-only values included, in declaration order. The values are not guarded. */
export function stateEntries(state: State): [Field, unknown][] {
  state[MODEL].storage.checkInstance?.(state[MODEL], state[SELF]);
  const entries: [Field, unknown][] = [];
  for (const field of fieldsOf(state)) {
    const value = stateValue(state, field);
    if (value !== undefined) entries.push([field, value]);
  }
  return entries;
}

/** Whether a field shows in keys, JSON and inspection. */
export function isShown(field: Field): boolean {
  return field.access !== 'wo' && field.origin !== 'slot' && field.home !== 'handler';
}
