// The one way to write inside a field. Each write to a container is described as an edit, and all edits are judged here.
import { change } from '../change/change.js';
import { remember } from '../change/earlier.js';
import { fieldEffect, report } from '../change/effects.js';
import { trackIfGrown } from '../change/owners.js';
import { orThrow, store, storeEntries, type Swap } from '../change/store.js';
import { onUndo } from '../change/undo.js';
import { writeContext, type Context, type Manner } from '../check/context.js';
import { refusalAt } from '../check/rule.js';
import { standingAt, UNBOUND } from '../check/standing.js';
import { checkAbsence, checkIncoming, checkValue, unknownKey, verify } from '../check/type.js';
import { expected, gather, Refusal } from '../errors/refusal.js';
import { exposeEntry, guardOf } from '../model/expose.js';
import { isLive, unguarded, type Node, type Standing } from '../model/node.js';
import { keyIn, misuse, pathKey, pathTo, placeOf } from '../model/paths.js';
import { Built, mayBeHeard, MODEL, peek } from '../model/state.js';
import { underWay, type Effect } from '../model/under-way.js';
import { checkWrite } from '../protection/access.js';
import { entryType } from '../schema/entries.js';
import { anyType } from '../schema/type.js';
import { hasKey, isSameData, valueAt } from '../values/containers.js';
import { ranksOf } from '../values/key-order.js';
import { isObject, isPlainObject } from '../values/kinds.js';
import { boxIn, unboxed } from '../values/outputs.js';
import { noteOriginal } from './lost-writes.js';

/** A swap whose `added` values are as the user gave them. */
export interface Edit extends Swap {
  /** Exactly one key is set or removed, and no other entry moves. */
  single: boolean;
  /** For each added value, whether it is one of the removed ones, which stays as it is. */
  stays?: boolean[];
  /** A stored value is decoded once more. */
  again?: boolean;
}

function checkEntry(
  { type, decisive }: Standing,
  key: unknown,
  value: unknown,
  context: Context,
  depth: number,
): unknown {
  if (decisive && type.kind === 'object') {
    const property = type.properties.get(key as string);
    if (!property && type.exact) return unknownKey(type, key as string);
    if (property?.optional && value === undefined) return checkAbsence(property, context, depth);
  }
  if (decisive && type.kind === 'record' && type.keys) {
    // io-ts, which copies by assignment, could not read this key back.
    const refusal = key === '__proto__' ? expected(type.keys.name, key) : verify(type.keys, key, context.state);
    if (refusal) return refusal;
  }
  const result = checkIncoming(entryType(type, key), value, context, depth);
  if (!(result instanceof Refusal)) return result;
  // A hole can wait. And the value may move the container to another branch of its union, which only the whole can tell.
  const waits = context.lenient && value === undefined && type.kind !== 'record';
  return waits || !decisive ? checkValue(anyType, value, context, depth) : result;
}

/** What a declared key holds once it is deleted, if anything. To io-ts, one that admits `undefined` is still a key. */
function leftBehind({ type, decisive }: Standing, key: unknown, context: Context, depth: number): unknown[] | Refusal {
  const property = type.kind === 'object' && type.properties.get(key as string);
  if (!property) return [];
  const result = checkAbsence(property, context, depth);
  if (!(result instanceof Refusal)) return result === undefined && property.optional ? [] : [result];
  context.lenient = context.waits;
  return decisive && !context.waits ? result.under(pathKey(key)) : [];
}

function checkEntries(node: Node, standing: Standing, { key, added, stays }: Edit, context: Context): unknown[] {
  let depth = 2;
  for (let above = node.parent; above; above = above.parent) depth++;
  const outcome = added.length === 0 ? leftBehind(standing, key, context, depth) : [];
  let refusal = outcome instanceof Refusal ? outcome : undefined;
  const values = outcome as unknown[];
  for (let offset = 0; offset < added.length && !refusal?.fatal; offset++) {
    const at = offset ? (key as number) + offset : key;
    const result = stays?.[offset] ? added[offset] : checkEntry(standing, at, added[offset], context, depth);
    if (result instanceof Refusal) refusal = gather(refusal, result.under(pathKey(at)));
    else values.push(result);
  }
  if (refusal) orThrow(node.state, refusalAt(node.field, refusal, pathTo(node)));
  return values;
}

function isSame(removed: readonly unknown[], added: readonly unknown[]): boolean {
  if (removed.length !== added.length) return false;
  for (let index = 0; index < added.length; index++)
    if (!Object.is(removed[index], added[index]) && !Object.is(unboxed(removed[index]), unguarded(added[index])))
      return false;
  return true;
}

export function editEffect(
  node: Node,
  { key, single, removed, added }: Edit,
  values: Effect['values'],
  left?: 'type',
): Effect {
  const { state, field } = node;
  return {
    state,
    field,
    node,
    key,
    single,
    removed: removed.length,
    added: added.length,
    inside: undefined,
    cause: undefined,
    values,
    left,
    path: undefined,
  };
}

/** Once something writes into a built value or a default, that is state. */
export function keep(node: Node): void {
  const { state, field, parent, extras } = node;
  if (parent) keep(parent);
  else trackIfGrown(state);
  if (extras?.unstored) {
    const edit = { key: node.key, removed: [], added: [node.raw], single: true };
    onUndo(state, () => {
      extras.unstored = true;
      node.removed = false;
    });
    extras.unstored = false;
    storeEntries(parent!, edit);
    report(editEffect(parent!, edit, undefined));
  }
  const slot = parent ? undefined : peek(state, field);
  if (!(slot instanceof Built)) return;
  store(state, field, slot.value);
  report(fieldEffect(state, field));
}

/** Lets a search find a stored value by the object that it was made from. */
function noteCopies(node: Node, { key, added, stays }: Edit, values: unknown[]): void {
  for (let offset = 0; offset < added.length; offset++) {
    const given = added[offset];
    if (!isObject(given) || given === values[offset] || stays?.[offset]) continue;
    if (!isPlainObject(node.raw)) ((node.extras ??= {}).copies ??= new WeakMap()).set(given, values[offset]);
    noteOriginal(node.field, given, values[offset], () =>
      placeOf(node, pathKey(offset ? (key as number) + offset : key)),
    );
  }
}

/** The values for an edit's announcement. Call it before the edit is stored. */
export function valuesOf(node: Node, { single, removed }: Edit, values: unknown[]): () => unknown[] {
  if (single) return () => [exposeEntry(node, undefined, values[0]), exposeEntry(node, undefined, removed[0])];
  const before = mayBeHeard(node.state) ? remember(node) : undefined;
  return () => [guardOf(node), before?.()];
}

/** Checks an edit and makes it. Call it inside `editing`. */
export function applyEdit(node: Node, edit: Edit, manner?: Manner): void {
  const { state, field, edits } = node;
  const { key, removed, single } = edit;
  if (!edit.again && isSame(removed, edit.added)) return;
  // A container that has left its field is bound by no rule.
  const live = isLive(node);
  if (!live) node.forgetType();
  const standing = live ? standingAt(node) : UNBOUND;
  const context = writeContext(state, field, manner);
  const added = checkEntries(node, standing, edit, context);
  if (node.edits !== edits || live !== isLive(node))
    throw misuse(node, 'was changed while a write to it was being checked');
  if (isSame(removed, added) || (edit.again && isSameData(removed, added))) return;
  // A new member may have become one that is there.
  if (node.raw instanceof Set && added.length > 0 && node.raw.has(boxIn(node.raw, added[0]))) return;
  if (live) keep(node);
  // With ranks, a constraint on an object's size need not count its keys.
  if (
    removed.length === 0 &&
    (field.checks.length > 0 || !standing.free || state[MODEL].data) &&
    isPlainObject(node.raw)
  )
    ranksOf(node.raw);
  const checked = { key, removed, added, single };
  const values = valuesOf(node, checked, added);
  storeEntries(node, checked, context);
  if (!manner) noteCopies(node, edit, added);
  if (context.waits && !standing.decisive && !standing.lasting && !edit.again)
    underWay.lastSteps.push(() => decodeForBranch(node, checked, standing, manner));
  if (live) report(editEffect(node, checked, values, context.lenient ? 'type' : undefined));
}

/** A value was decoded for the branch that its union was in at the write, and the transaction may end in another. */
function decodeForBranch(node: Node, { key, added }: Edit, { type }: Standing, manner?: Manner): void {
  if (!isLive(node) || node.raw instanceof Set || standingAt(node).type === type) return;
  for (const [offset, value] of added.entries()) {
    const at = keyIn(node.raw, value, offset ? (key as number) + offset : key);
    if (!hasKey(node.raw, at) || valueAt(node.raw, at) !== value) continue;
    const edit = { key: at, removed: [value], added: [value], single: true, again: true };
    applyEdit(node, edit, { ...manner, decoded: true, transforms: false });
  }
}

/** Runs `work`, which makes edits to a container, as one change by the library's caller. */
export function editing<T>(node: Node, work: () => T, manner?: Manner): T {
  if (isLive(node)) checkWrite(node.state, node.field, manner?.mode === 'restore');
  return change(work);
}
