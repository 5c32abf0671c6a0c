// Reads the object that a constructor, `update` or `clone` is given.
import { isShown, orThrow, stateEntries } from '../change/store.js';
import { expected, refuse } from '../errors/refusal.js';
import { exposeField } from '../model/expose.js';
import type { Model } from '../model/model.js';
import { findState, MODEL, type State } from '../model/state.js';
import { findProperty, hasTag, isFunction, isPlainObject, setOwn, type Dictionary } from '../values/kinds.js';
import { bitOf } from '../values/primitives.js';

export type Pair = [key: string, value: unknown];

export const NONE: Pair[] = [];

/** The record inherits keys, and so was not as plain as it looked. */
export const INHERITS: Pair[] = [];

/**
 * The argument as a plain record. An instance gives what a spread of it would show, and any other
 * object its getters too: those of these `names`, which are the class's fields unless given.
 */
export function recordOf(state: State, data: unknown, names?: string[]): Dictionary {
  if (isPlainObject(data)) return data;
  const source = findState(data);
  if (source)
    return Object.fromEntries(
      stateEntries(source)
        .filter(([field]) => isShown(field))
        .map(([field, value]) => [field.name, exposeField(source, field, value)]),
    );
  if (!hasTag(data, 'Object')) orThrow(state, expected('an object', data));
  const record = { ...(data as object) };
  for (const name of names ?? Object.keys(state[MODEL].named)) {
    const property =
      name in Object.prototype || Object.hasOwn(record, name) ? undefined : findProperty(data as object, name);
    if (property?.get) setOwn(record, name, (data as Dictionary)[name]);
    // Such a key may have come from a `__proto__` in untrusted data. A method is no value.
    else if (property?.enumerable && property.value !== undefined && !isFunction(property.value))
      orThrow(
        state,
        refuse('type', 'is inherited from a prototype, which is not read; give a plain object').under(name),
      );
  }
  return record;
}

/**
 * Sorts the values into `given` by slot, in one pass. Returns the keys that need a closer look, or `undefined` if
 * every field got a primitive that it takes as it is.
 */
export function collect(model: Model, data: Dictionary, given: unknown[]): Pair[] | undefined {
  const { fields, named } = model;
  let others = NONE;
  let settled = 0;
  let next = 0;
  for (const key in data) {
    if (!Object.prototype.hasOwnProperty.call(data, key)) {
      if (key in Object.prototype) continue;
      return INHERITS;
    }
    const value = data[key];
    // Data usually comes in the order of declaration, and a comparison is cheaper than a lookup.
    const field = next < fields.length && fields[next].name === key ? fields[next++] : named[key];
    if (field?.plainInput) {
      given[field.slot] = value;
      if (field.mask & bitOf(value)) settled++;
    } else if (others === NONE) others = [[key, value]];
    else others.push([key, value]);
  }
  return settled === fields.length && others === NONE ? undefined : others;
}
