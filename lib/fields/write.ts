// The one way to write a field. Traps, accessors, generated methods and operations all end here.
import { change, changePrimitive } from '../change/change.js';
import { fieldEffect, report } from '../change/effects.js';
import { trackIfGrown } from '../change/owners.js';
import { orThrow, slotValue, store } from '../change/store.js';
import { onUndo } from '../change/undo.js';
import { contextFor, writeContext, type Manner } from '../check/context.js';
import { applyRule, missingValue } from '../check/rule.js';
import { keepStack, ValidationError } from '../errors/errors.js';
import { gather, Refusal, refusalOf } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { exposeField } from '../model/expose.js';
import type { Field } from '../model/model.js';
import { unguarded } from '../model/node.js';
import { Built, EXTRAS, extrasOf, held, mayBeHeard, MODEL, peek, SELF, type State } from '../model/state.js';
import { underWay, type Context, type Dispatch, type Effect } from '../model/under-way.js';
import { checkWrite } from '../protection/access.js';
import { isFunction, isObject, isThenable } from '../values/kinds.js';
import { unboxed } from '../values/outputs.js';
import { bitOf, UNDEFINED } from '../values/primitives.js';
import { dispatch } from './dispatch.js';
import { noteOriginal } from './lost-writes.js';
import { promiseOf, readInherited, readSlot } from './read.js';

/**
 * The value that a write of `given` would store: `undefined` asks for a reset. Throws if the rule refuses, but in a
 * transaction a required field may have no value for now, and the refusal is returned.
 */
function valueFor(state: State, field: Field, given: unknown, context: Context): unknown {
  if (given === '' && context.mode === 'restore' && field.missing === 'blank') return given;
  if (given !== undefined) return orThrow(state, applyRule(state, field, given, context));
  // A default is read as the constructor reads it, so that a reset gives what construction gave.
  const value = missingValue(state, field, Object.assign(contextFor('new', state), { waits: context.waits }));
  context.shares = true;
  context.lenient = context.waits;
  return context.waits && field.missing === 'required' ? value : orThrow(state, value);
}

function leftBy({ waits, lenient }: Context): Effect['left'] {
  return lenient ? 'type' : waits ? 'constraints' : undefined;
}

function holdsAlready(state: State, field: Field, given: unknown): boolean {
  slotValue(state, field);
  return given !== undefined && Object.is(field.guarded ? unguarded(given) : given, unboxed(held(state, field)));
}

function setPromise(state: State, field: Field, promise?: Promise<unknown>): void {
  const promises = (extrasOf(state).promises ??= new Map());
  const before = promises.get(field.name);
  onUndo(state, () => promises.set(field.name, before));
  promises.set(field.name, promise && { promise });
}

/** Lets an async field read as a promise until its value arrives. That is then written, or refused, as any other is. */
export function writeOnArrival(state: State, field: Field, source: PromiseLike<unknown>, manner?: Manner): void {
  /** A later write may have overtaken it. */
  const arrive = (): boolean => promiseOf(state, field) === promise && state[EXTRAS]!.promises!.delete(field.name);
  const fromHere = keepStack();
  const promise: Promise<unknown> = Promise.resolve(source).then(
    (value) => {
      if (!arrive()) return value;
      fromHere(() => change(() => writeSlot(state, field, value, undefined, manner)));
      return readSlot(state, field);
    },
    (error: unknown) => {
      arrive();
      throw error;
    },
  );
  setPromise(state, field, promise);
}

/**
 * Checks a value and puts it in the instance's own storage. Call it inside `change`. `served` is the dispatch that
 * brought the value here, if a group's handler is storing what it was given.
 */
export function writeSlot(state: State, field: Field, given: unknown, served?: Dispatch, manner?: Manner): void {
  if (field.rule.async) {
    if (!isThenable(given)) setPromise(state, field);
    else return given === promiseOf(state, field) ? undefined : writeOnArrival(state, field, given);
  }
  trackIfGrown(state);
  const same = holdsAlready(state, field, given);
  const before = peek(state, field);
  if (same && !(before instanceof Built)) return;
  const context = served?.context
    ? { ...served.context, decoded: true, transforms: false }
    : writeContext(state, field, manner);
  const checked = served && !isObject(given) && Object.is(given, served.args[1]);
  const previous = held(state, field);
  // Assigning a built value makes it state, as it is.
  const outcome = same ? previous : checked ? served.stored : valueFor(state, field, given, context);
  const stored = outcome instanceof Refusal ? undefined : outcome;
  if (Object.is(stored, peek(state, field))) return;

  const inherited = field.home === 'inherited' ? [readInherited(state, field)] : undefined;
  store(state, field, stored, context);
  if (isObject(given) && given !== stored && !same && !served && !manner)
    noteOriginal(field, given, stored, () => showPath([field.name], state[MODEL].name));
  inherited?.unshift(readInherited(state, field));
  if (field.slot < 0) state[MODEL].storage.showKept?.(state[SELF], field);
  // A custom group's write is reported by `writeToGroup`, wherever the handler stores it.
  if (served && field.home === 'handler') return;
  const values = (): unknown[] => inherited ?? [exposeField(state, field, stored), exposeField(state, field, previous)];
  // Neither dropping a cache nor keeping it is a change that anyone can see.
  const unseen = before instanceof Built && (stored === undefined || (same && field.lazy));
  report(
    fieldEffect(state, field, unseen ? undefined : values, outcome instanceof Refusal ? outcome : leftBy(context)),
  );
}

/** Checks a value and hands it to the field's group. Call it inside `change`. */
function writeToGroup(state: State, field: Field, given: unknown, joined: boolean, manner?: Manner): void {
  const context = writeContext(state, field, manner);
  if (field.home !== 'handler') {
    if (holdsAlready(state, field, given)) return;
    // The value that it inherits has been through `transform` already.
    if (field.home === 'inherited' && Object.is(given, readInherited(state, field)))
      Object.assign(context, { decoded: true, transforms: false });
    dispatch(state, field, context, valueFor(state, field, given, context));
    return;
  }
  const { invariants, dependents } = state[MODEL];
  // The handler's storage is not ours, so it is read only if the old value could matter.
  const matters =
    joined ||
    invariants.length > 0 ||
    field.rule.trigger ||
    field.rule.transform ||
    dependents.has(field.name) ||
    mayBeHeard(state);
  const known = matters && isFunction(Reflect.get(state[SELF], field.handlers![0]));
  const previous = known ? dispatch(state, field) : undefined;
  if (known && given !== undefined && Object.is(given, previous)) return;
  const value = valueFor(state, field, given, context);
  dispatch(state, field, context, value);
  if (known) onUndo(state, () => dispatch(state, field, contextFor('assign', state), previous));
  report(fieldEffect(state, field, () => [unboxed(value), previous], leftBy(context)));
}

/** Whether a write is the commonest of all: a primitive that needs no check takes the place of another. */
export function replacesPrimitive(state: State, field: Field, value: unknown): boolean {
  return !!(field.mask & bitOf(value) && field.slot >= 0 && bitOf(state[field.slot]) & ~UNDEFINED);
}

/** Such a write, with none of the steps that it does not need. */
function replacePrimitive(state: State, field: Field, value: unknown): void {
  const previous = state[field.slot];
  if (Object.is(previous, value)) return;
  changePrimitive(
    fieldEffect(state, field, () => [value, previous]),
    state,
    field.slot,
    value,
    () => {
      trackIfGrown(state);
      return () => (state[field.slot] = previous);
    },
  );
}

/** `joined`: it is part of a larger change, whose refusal would take it back. */
function apply(state: State, field: Field, given: unknown, joined: boolean, manner?: Manner): void {
  if (field.rule.group === undefined) writeSlot(state, field, given, undefined, manner);
  else writeToGroup(state, field, given, joined, manner);
}

/** Writes one field for the library's caller. `undefined` resets it. */
export function writeField(state: State, field: Field, given: unknown, manner?: Manner): void {
  checkWrite(state, field, manner?.mode === 'restore');
  if (replacesPrimitive(state, field, given)) return replacePrimitive(state, field, given);
  const joined = underWay.depth > 0;
  change(() => apply(state, field, given, joined, manner));
}

/** Writes several fields as one change. Every refused value is reported, in one error with what was `found` before. */
export function writeFields(state: State, writes: [Field, unknown][], found?: Refusal): void {
  for (const [field] of writes) checkWrite(state, field);
  const joined = underWay.depth > 0 || writes.length > 1 || !!found;
  change(() => {
    let refusal = found;
    for (const [field, given] of writes) {
      try {
        apply(state, field, given, joined);
      } catch (error) {
        if (!(error instanceof ValidationError)) throw error;
        refusal = gather(refusal, refusalOf(error));
      }
    }
    orThrow(state, refusal);
  });
}
