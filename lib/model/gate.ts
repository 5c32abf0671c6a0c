// The one way to write a field. Traps, accessors, generated methods and operations all end here.
import { ValidationError } from '../errors/errors.js';
import { gather, refusalOf, type Refusal } from '../errors/refusal.js';
import { isFunction, isObject } from '../values/kinds.js';
import { bitOf } from '../values/primitives.js';
import { checkWrite } from './access.js';
import { admit, admitMissing } from './admit.js';
import { clock } from './clock.js';
import { commit, report } from './commit.js';
import { dispatch } from './dispatch.js';
import { intakeFor } from './intake.js';
import { onUndo } from './journal.js';
import { pending } from './lazy.js';
import type { Field } from './model.js';
import { exposeField, unguarded } from './nodes.js';
import { trackIfHeard } from './owners.js';
import { isInScope } from './protection.js';
import { Built, EXTRAS, held, MODEL, peek, SELF, type State } from './state.js';
import { orThrow, slotValue, store } from './store.js';

/** The value that a write of `given` would store: `undefined` asks for a reset. Throws if the rule refuses. */
export function admitWrite(state: State, field: Field, given: unknown, intake = intakeFor('assign', state, field), transforms = true): unknown {
  // A default is read as the constructor reads it, so that a reset gives what construction gave.
  if (given === undefined) return orThrow(state, admitMissing(state, field, intakeFor('new', state, field)));
  return orThrow(state, admit(state, field, given, intake, 1, transforms));
}

function holdsAlready(state: State, field: Field, given: unknown): boolean {
  const slot = slotValue(state, field);
  if (slot instanceof Built && given === slot.promise) return given !== undefined;
  return given !== undefined && Object.is(field.guarded ? unguarded(given) : given, held(state, field));
}

/** Checks a value and puts it in the instance's own storage. Call it inside `commit`. */
export function writeSlot(state: State, field: Field, given: unknown, transforms = true, decoded = false): void {
  trackIfHeard(state);
  const same = holdsAlready(state, field, given);
  const before = peek(state, field);
  const previous = held(state, field);
  if (same && (!(before instanceof Built) || given === before.promise)) return;
  const intake = intakeFor('assign', state, field);
  intake.decoded = decoded;
  let admitted: unknown;
  // Assigning a built value makes it state, as it is.
  if (same) admitted = previous;
  else if (field.rule.async && isObject(given) && isFunction(Reflect.get(given, 'then'))) admitted = pending(state, field, given, true);
  else admitted = admitWrite(state, field, given, intake, transforms);
  if (Object.is(admitted, peek(state, field))) return;
  const stored = store(state, field, admitted, intake);
  if (field.slot < 0) state[MODEL].settings.storage.showKept?.(state[SELF], field.name);
  // Neither dropping a cache nor keeping it is a change that anyone can see.
  const unseen = before instanceof Built && (stored === undefined || (same && field.lazy));
  const values = (): [unknown, unknown] => [
    stored instanceof Built ? stored.promise : exposeField(state, field, stored),
    exposeField(state, field, previous),
  ];
  report({ state, field, values: unseen ? undefined : values });
}

/** Checks a value and hands it to the field's group. Call it inside `commit`. */
function writeToGroup(state: State, field: Field, given: unknown, joined: boolean): void {
  if (field.home !== 'handler') {
    if (!holdsAlready(state, field, given)) dispatch(state, field, given === undefined ? given : admitWrite(state, field, given));
    return;
  }
  const value = admitWrite(state, field, given);
  // The handler's storage is not ours, so it is read only if the old value could be needed.
  const { invariants, dependents } = state[MODEL];
  const needed = invariants.length > 0 || field.rule.trigger || dependents.has(field.name) || state[EXTRAS] || joined;
  const readable = needed && isFunction(Reflect.get(state[SELF], `get_${field.rule.group}`));
  const previous = readable ? dispatch(state, field) : undefined;
  const ownStorage = state[MODEL].byKey.get(field.key) === field;
  dispatch(state, field, value);
  if (readable && ownStorage) onUndo(state, () => dispatch(state, field, previous));
  if (!readable || !Object.is(value, previous)) report({ state, field, values: () => [value, previous] });
}

/** `joined`: other writes follow, and their refusal would take this one back. */
function apply(state: State, field: Field, given: unknown, joined = false): void {
  if (field.rule.group === undefined) writeSlot(state, field, given);
  else writeToGroup(state, field, given, joined);
}

/** Writes one field for the library's caller. `undefined` resets it. */
export function writeField(state: State, field: Field, given: unknown): void {
  checkWrite(state, field);
  commit(() => apply(state, field, given));
}

/**
 * Stores a primitive whose kind is all that its rule asks about, when nothing else depends on the write. Returns
 * false, having done nothing, when the write must go through `writeField`.
 */
export function writeQuickly(state: State, field: Field, value: unknown): boolean {
  const model = state[MODEL];
  const { slot } = field;
  if (model.revision !== clock.quick || state[EXTRAS] !== undefined) return false;
  const bit = bitOf(value);
  if (!(model.openMasks[slot] & bit) && !(model.ownMasks[slot] & bit && isInScope(model, field.owner))) return false;
  state[slot] = value;
  return true;
}

/** Writes several fields as one change. Every refused value is reported, in one error. */
export function writeFields(state: State, writes: [Field, unknown][]): void {
  for (const [field] of writes) checkWrite(state, field);
  commit(() => {
    let refusal: Refusal | undefined;
    for (const [field, given] of writes) {
      try {
        apply(state, field, given, writes.length > 1);
      } catch (error) {
        if (!(error instanceof ValidationError)) throw error;
        refusal = gather(refusal, refusalOf(error));
      }
    }
    orThrow(state, refusal);
  });
}
