// Reads a field.
import { slotValue } from '../change/store.js';
import { runChecks } from '../check/constraints.js';
import { verify } from '../check/type.js';
import { showPath } from '../errors/show.js';
import { warnOnce } from '../errors/warn.js';
import { exposeField } from '../model/expose.js';
import type { Field } from '../model/model.js';
import { Built, classStateOf, EXTRAS, extrasOf, held, isBuilt, MODEL, peek, SELF, type State } from '../model/state.js';
import { underWay } from '../model/under-way.js';
import { checkRead } from '../protection/access.js';
import type { Dictionary } from '../values/kinds.js';
import { unboxed } from '../values/outputs.js';
import { dispatch, inheritingGetters } from './dispatch.js';
import { build } from './lazy.js';

/** The nearest level that has a value: the instance, its class, then each parent. `lookUp` gives a level's own. */
export function inherit(state: State, lookUp: (level: State) => unknown): unknown {
  let value = lookUp(state);
  for (let model: State[0] | undefined = state[MODEL]; model && value === undefined; model = model.parent) {
    value = lookUp(classStateOf(model));
  }
  return value;
}

/** An inherited field's value, from the nearest level that has one. */
export function readInherited(state: State, field: Field): unknown {
  return inherit(state, (level) => {
    const [value, theirs] = [slotValue(level, field), level[MODEL].named[field.name]];
    // A subclass that redeclared the field passes over a parent's value that its own rule refuses.
    const foreign = value !== undefined && theirs !== field && level !== state;
    if (
      foreign &&
      (!theirs || (field.type && verify(field.type, value, state)) || runChecks(field.checks, value, state))
    )
      return undefined;
    return exposeField(level, theirs ?? field, value);
  });
}

/** The promise that an async field reads as now, if it has one yet. */
export function promiseOf(state: State, field: Field): Promise<unknown> | undefined {
  const [slot, entry] = [peek(state, field), state[EXTRAS]?.promises?.get(field.name)];
  if (entry && (entry.value === undefined || entry.value === slot)) return entry.promise;
  return slot instanceof Built ? slot.promise : undefined;
}

function readBuilt(state: State, field: Field, { value }: Built): unknown {
  if (underWay.judging === 'invariant' && field.lazy && !field.rule.dependsOn) {
    const text =
      'is read by an invariant, but is built only once; give it dependsOn, or dependsOn: [] if it cannot change';
    warnOnce(field, 'stale', () => `${showPath([field.name], state[MODEL].name)}: ${text}`);
  }
  return exposeField(state, field, value);
}

/** What the instance itself stores for a field, building it if need be. Access is the caller's business. */
export function readSlot(state: State, field: Field): unknown {
  let value = slotValue(state, field);
  const promised = field.rule.async && promiseOf(state, field);
  if (promised) return promised;
  if (value === undefined && field.builder) value = build(state, field);
  if (value instanceof Built) return value.promise ?? readBuilt(state, field, value);
  if (!field.rule.async) return exposeField(state, field, value);
  const promise = Promise.resolve(exposeField(state, field, value));
  (extrasOf(state).promises ??= new Map()).set(field.name, { promise, value });
  return promise;
}

/** The one way to read a field. */
export function readField(state: State, field: Field): unknown {
  checkRead(state, field);
  if (field.rule.group === undefined) return readSlot(state, field);
  const usual = field.home === 'inherited' && field.key === field.name && state[MODEL].inUse;
  return usual && inheritingGetters.has((state[SELF] as Dictionary)[field.handlers![0]])
    ? readInherited(state, field)
    : dispatch(state, field);
}

/** Whether a field has a value other than `undefined` or `null`. It never builds. */
export function hasValue(state: State, field: Field): boolean {
  checkRead(state, field);
  if (field.rule.group !== undefined) return (dispatch(state, field) ?? null) !== null;
  // A data class's default is no value that is there.
  if (field.origin === 'data' && peek(state, field) instanceof Built) return false;
  slotValue(state, field);
  return (unboxed(held(state, field)) ?? null) !== null;
}

/**
 * A read that needs no rule: a stored primitive, a guard or a built value of a plain field. Gives `undefined` when
 * the read must go through `readField`.
 */
export function readQuickly(state: State, field: Field): unknown {
  if (!field.plainRead) return undefined;
  const value = state[field.slot];
  if (typeof value !== 'object') return value;
  if (!isBuilt(field, value)) return exposeField(state, field, value);
  return typeof value.value === 'object' || underWay.judging ? readBuilt(state, field, value) : value.value;
}
