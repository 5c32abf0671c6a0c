// What can be done to any instance. These are functions, so that none can collide with a field's name.
import { enter } from './errors/entry.js';
import { MakeClassError } from './errors/errors.js';
import { expected, Refusal } from './errors/refusal.js';
import { show } from './errors/show.js';
import { decodeData } from './instance/decode.js';
import { cloneInstance } from './instance/clone.js';
import { recordOf } from './instance/argument.js';
import { copying } from './change/undo.js';
import { encodeSubject, stateBehind, subjectOf } from './instance/subject.js';
import { findField, updateSubject } from './instance/update.js';
import { Node } from './model/node.js';
import type { Snapshot, SnapshotOptions } from './typing/changes.js';
import { equalStates } from './instance/equals.js';
import { writeFields } from './fields/write.js';
import { modelOf, type Field } from './model/model.js';
import { listen, type Change } from './change/announce.js';
import { watcher } from './change/watch.js';
import { hasValue } from './fields/read.js';
import { findState, MODEL, stateOf, type State } from './model/state.js';
import { orThrow } from './change/store.js';
import { notAField } from './check/undeclared.js';
import { doesRole, roles } from './schema/registry.js';
import type { Clone, Does, Has, Reset, Restore, Update } from './typing/api.js';
import { underWay, within } from './model/under-way.js';
import { Place } from './schema/place.js';
import { MADE_CLASS } from './schema/schema.js';
import { isFunction, isObject, isString, type Dictionary } from './values/kinds.js';

/** A name that code spells out is a mistake if it is no field, whatever `unknown` says of data. */
function namedField(state: State, name: unknown): Field {
  if (!isString(name)) throw new MakeClassError(`expected a field's name, got ${show(name)}`);
  return findField(state, name) ?? (orThrow(state, notAField(state[MODEL], name)) as never);
}

/**
 * Makes several writes as one. Invariants are checked at the end, and all take effect or none does.
 *
 * @example update(booking, { from: 10, to: 12 });
 */
export const update = ((instance: unknown, patch: unknown) =>
  enter(update, () => {
    updateSubject(subjectOf(instance), patch);
    return instance;
  })) as Update;

/**
 * Resets fields, as one change: each goes back to its default, to absent, or to unbuilt.
 *
 * @example reset(account, 'color', 'tags');
 */
export const reset = ((instance: unknown, ...names: unknown[]) =>
  enter(reset, () => {
    const state = stateOf(instance);
    writeFields(
      state,
      names.map((name) => [namedField(state, name), undefined]),
    );
    return instance;
  })) as Reset;

/** Whether a field holds a value other than `undefined` or `null`. It never runs a builder. */
export const has = ((instance: unknown, name: unknown) =>
  enter(has, () => {
    const state = stateOf(instance);
    return hasValue(state, namedField(state, name));
  })) as Has;

/**
 * An independent copy, with write-only and protected values and without built ones. The patch is taken as the
 * constructor takes its argument.
 *
 * @example const twin = clone(account, { id: 2 });
 */
export const clone = ((instance: unknown, patch: unknown = {}) =>
  enter(clone, () => {
    const state = stateOf(instance);
    return cloneInstance(state, recordOf(state, patch));
  })) as Clone;

/** Whether two values are instances of the same class with the same state, write-only values included. */
export function equals(a: unknown, b: unknown): boolean {
  const [first, second] = [findState(a), findState(b)];
  return !!first && !!second && enter(equals, () => equalStates(first, second));
}

/** Runs `work` with the option `classes`, or with none. */
function withClasses<T>(options: { classes?: unknown } | undefined, work: () => T): T {
  const byName = options?.classes as Dictionary | undefined;
  if (byName === undefined) return underWay.classes ? within('classes', undefined, work) : work();
  const place = new Place('classes');
  place.expect(byName, ['an object of classes by name', (value) => isObject(value) && !Array.isArray(value)]);
  for (const [name, type] of Object.entries(byName)) place.at(name).expect(type, MADE_CLASS);
  return within('classes', { byName, declared: new Map() }, work);
}

/**
 * The instance's state as plain encoded data, fit for JSON and `structuredClone`. Write-only values are left out
 * unless `writeOnly` is true. With `classes`, a nested instance of a subclass gets its name there as `$class`.
 *
 * @example restore(Account, snapshot(account, { writeOnly: true }));
 */
export const snapshot = ((instance: unknown, options: SnapshotOptions = {}) =>
  enter(snapshot, () =>
    withClasses(options, () => encodeSubject(subjectOf(instance), options.writeOnly === true ? 'secrets' : 'snapshot')),
  )) as Snapshot;

/** An instance from one's own snapshot. It is checked, but may hold what only the class could have written. */
export const restore = ((type: unknown, data: unknown, options?: SnapshotOptions) =>
  enter(restore, () => {
    const model = modelOf(type);
    const result = findState(data)
      ? expected('a snapshot', data)
      : withClasses(options, () => copying(() => decodeData(model, data, 'restore')));
    if (result instanceof Refusal) throw result.toError(model.name);
    return result;
  })) as Restore;

/**
 * Calls the listener after each change, at any depth. Returns the function that stops it.
 *
 * @example const stop = watch(order, ({ path, value }) => console.log(path, value));
 */
export function watch(instance: object, listener: (change: Change) => void): () => void {
  return enter(watch, () => {
    const subject = subjectOf(instance);
    if (!isFunction(listener)) throw new MakeClassError(`expected a function, got ${show(listener)}`);
    return listen(stateBehind(subject), watcher(listener, subject instanceof Node ? subject : undefined));
  });
}

/** Whether an instance, or a class, has taken in a role. */
export const does = ((value: unknown, role: object) =>
  enter(does, () => {
    if (!roles.has(role)) throw new MakeClassError(`expected a role from makeRole, got ${show(role)}`);
    return doesRole(value, role);
  })) as Does;
