// The one way to write a field. Traps, accessors, generated methods and operations all end here.
import { ValidationError } from '../errors/errors.js';
import { gather, refusalOf, type Refusal } from '../errors/refusal.js';
import { isFunction, isObject, isThenable } from '../values/kinds.js';
import { checkWrite } from '../protection/access.js';
import { admit, admitMissing } from '../check/rule.js';
import { mayBeHeard } from '../change/announce.js';
import { commit, report } from '../change/commit.js';
import { dispatch, type Dispatch } from './dispatch.js';
import { intakeFor, type Intake } from '../check/context.js';
import { isJournalling, onUndo } from '../change/journal.js';
import type { Field } from '../model/model.js';
import { exposeField, unguarded } from '../model/nodes.js';
import { trackIfHeard } from '../change/owners.js';
import { promiseOf, readInherited, readSlot } from './read.js';
import { Built, EXTRAS, extrasOf, held, MODEL, peek, SELF, type State } from '../model/state.js';
import { orThrow, slotValue, store } from '../change/store.js';

/** The value that a write of `given` would store: `undefined` asks for a reset. Throws if the rule refuses. */
function admitWrite(state: State, field: Field, given: unknown, intake: Intake, transforms: boolean): unknown {
  // A default is read as the constructor reads it, so that a reset gives what construction gave.
  if (given === undefined) return orThrow(state, admitMissing(state, field, intakeFor('new', state, field)));
  return orThrow(state, admit(state, field, given, intake, 1, transforms));
}

function holdsAlready(state: State, field: Field, given: unknown): boolean {
  slotValue(state, field);
  return given !== undefined && Object.is(field.guarded ? unguarded(given) : given, held(state, field));
}

function setPromise(state: State, field: Field, promise?: Promise<unknown>): void {
  const promises = (extrasOf(state).promises ??= new Map());
  const before = promises.get(field.name);
  onUndo(state, () => promises.set(field.name, before));
  promises.set(field.name, promise && { promise });
}

/** Lets an async field read as a promise until its value arrives. That is then written, or refused, as any other is. */
export function writeOnArrival(state: State, field: Field, source: PromiseLike<unknown>): void {
  /** A later write may have overtaken it. */
  const arrive = (): boolean => promiseOf(state, field) === promise && state[EXTRAS]!.promises!.delete(field.name);
  const promise: Promise<unknown> = Promise.resolve(source).then(
    (value) => {
      if (!arrive()) return value;
      commit(() => writeSlot(state, field, value));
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
 * Checks a value and puts it in the instance's own storage. Call it inside `commit`. `served` is the dispatch that
 * brought the value here, if a group's handler is storing what the gate gave it.
 */
export function writeSlot(state: State, field: Field, given: unknown, served?: Dispatch): void {
  if (field.rule.async) {
    if (!isThenable(given)) setPromise(state, field);
    else return given === promiseOf(state, field) ? undefined : writeOnArrival(state, field, given);
  }
  trackIfHeard(state);
  const same = holdsAlready(state, field, given);
  const before = peek(state, field);
  if (same && !(before instanceof Built)) return;
  const intake = served?.intake ? { ...served.intake, decoded: true } : intakeFor('assign', state, field);
  const checked = served && !isObject(given) && Object.is(given, served.args[1]);
  const previous = held(state, field);
  // Assigning a built value makes it state, as it is.
  const admitted = same ? previous : checked ? given : admitWrite(state, field, given, intake, !served);
  if (Object.is(admitted, peek(state, field))) return;

  const inherited = field.home === 'inherited' ? [readInherited(state, field)] : undefined;
  const stored = store(state, field, admitted, intake);
  inherited?.unshift(readInherited(state, field));
  if (field.slot < 0) state[MODEL].storage.showKept?.(state[SELF], field);
  // The gate reports a custom group's write itself, wherever the handler stores it.
  if (served && field.home === 'handler') return;
  const values = (): unknown[] => inherited ?? [exposeField(state, field, stored), exposeField(state, field, previous)];
  // Neither dropping a cache nor keeping it is a change that anyone can see.
  const unseen = before instanceof Built && (stored === undefined || (same && field.lazy));
  report({ state, field, values: unseen ? undefined : values });
}

/** Checks a value and hands it to the field's group. Call it inside `commit`. */
function writeToGroup(state: State, field: Field, given: unknown, joined: boolean): void {
  const intake = intakeFor('assign', state, field);
  if (field.home !== 'handler') {
    if (holdsAlready(state, field, given)) return;
    // The value that it inherits has been through `transform` already.
    intake.decoded = field.home === 'inherited' && Object.is(given, readInherited(state, field));
    dispatch(state, field, intake, admitWrite(state, field, given, intake, !intake.decoded));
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
  const value = admitWrite(state, field, given, intake, true);
  dispatch(state, field, intake, value);
  if (known) onUndo(state, () => giveBack(state, field, previous));
  report({ state, field, values: () => [value, previous] });
}

function giveBack(state: State, field: Field, previous: unknown): void {
  try {
    dispatch(state, field, intakeFor('assign', state, field), previous);
  } catch {
    // The rest must still be undone, and the error that started this is the one to report.
  }
}

/** `joined`: it is part of a larger change, whose refusal would take it back. */
function apply(state: State, field: Field, given: unknown, joined: boolean): void {
  if (field.rule.group === undefined) writeSlot(state, field, given);
  else writeToGroup(state, field, given, joined);
}

/** Writes one field for the library's caller. `undefined` resets it. */
export function writeField(state: State, field: Field, given: unknown): void {
  checkWrite(state, field);
  const joined = isJournalling();
  commit(() => apply(state, field, given, joined));
}

/** Writes several fields as one change. Every refused value is reported, in one error with what was `found` before. */
export function writeFields(state: State, writes: [Field, unknown][], found?: Refusal): void {
  for (const [field] of writes) checkWrite(state, field);
  const joined = isJournalling() || writes.length > 1 || !!found;
  commit(() => {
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
