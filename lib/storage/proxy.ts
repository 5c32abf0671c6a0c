// The default storage: each instance is a Proxy, and this one handler serves them all. The target holds the state,
// and whatever ordinary properties the class adds.
import { enter } from '../errors/entry.js';
import { MakeClassError } from '../errors/errors.js';
import { showPath } from '../errors/show.js';
import { clock } from '../model/clock.js';
import { word } from '../instance/inspect.js';
import type { Field, Storage } from '../model/model.js';
import { exposeField } from '../model/expose.js';
import { isOwnCode } from '../protection/own-code.js';
import { quickField, storeIfValid, storeQuickly } from '../fields/quick.js';
import { readQuickly, readSlot } from '../fields/read.js';
import { answer, BEHIND, EXTRAS, extrasOf, fieldsOf, MODEL, ownState, type State } from '../model/state.js';
import { isShown, stateValue } from '../change/store.js';
import { findProperty, isString } from '../values/kinds.js';
import { unboxed } from '../values/outputs.js';
import { classFieldNames, sourceOf } from '../values/class-source.js';
import { warnOnce } from '../errors/warn.js';
import { bitOf } from '../values/primitives.js';
import { generalAccessor, guard, read, write } from './common.js';
import { beforeFixing, contradicts, isFixing, isPlainData } from './fixing.js';
import { conceal, reveal } from './reveal.js';
import { isSealedKeptKey, readsKept, writeUndeclared } from './undeclared-names.js';

/** The field, declared or kept, that has this very name. */
function fieldNamed(state: State, key: string | symbol): Field | undefined {
  if (!isString(key)) return undefined;
  const model = state[MODEL].refresh();
  const field = model.named[key];
  if (field) return field.origin === 'slot' ? undefined : field;
  return state[EXTRAS]?.kept?.has(key) ? model.keptField(key) : undefined;
}

function fieldOrAlias(state: State, key: string | symbol): Field | undefined {
  return fieldNamed(state, key) ?? state[MODEL].properties[key];
}

/** The fields that are keys now. */
function keyFields(state: State): Field[] {
  return fieldsOf(state).filter((field) => isKey(state, field));
}

function isKey(state: State, field: Field): boolean {
  return isShown(field) && stateValue(state, field) !== undefined;
}

function propertyOf(state: State, field: Field): PropertyDescriptor {
  return {
    value: exposeField(state, field, stateValue(state, field)),
    writable: true,
    enumerable: true,
    configurable: true,
  };
}

const FIXED = 'cannot be defined or deleted, because the instance is frozen or sealed';

function refuse(trap: object, state: State, field: Field, reason: string): never {
  return enter(trap, () => {
    throw new MakeClassError(`${showPath([field.name], state[MODEL].name)}: ${reason}`);
  });
}

function get(target: object, key: string | symbol, receiver: unknown): unknown {
  const state = ownState(target);
  const field = state[MODEL].properties[key];
  if (field === undefined) return getOther(state, target, key, receiver);
  return readQuickly(state, field) ?? read(get, state, field);
}

function getOther(state: State, target: object, key: string | symbol, receiver: unknown): unknown {
  if (typeof key !== 'string') return key === BEHIND ? answer(state) : Reflect.get(target, key, receiver);
  conceal(target);
  const model = state[MODEL];
  const late = model.revision === clock.revision ? undefined : model.refresh().properties[key];
  if (late !== undefined) return read(get, state, late);
  if (state[EXTRAS] !== undefined && readsKept(state, target, key)) return read(get, state, model.keptField(key));
  return Reflect.get(target, key, receiver);
}

function set(target: object, key: string | symbol, value: unknown, receiver: unknown): boolean {
  const state = ownState(target);
  const field = state[MODEL].properties[key];
  // Not a tail call, whose frame Bun would drop: the caller check starts above this one.
  if (field === undefined) return !!setOther(state, target, key, value, receiver);
  if (field.openMask & bitOf(value) && storeQuickly(state, field, value)) return true;
  const quick = quickField(state, field.slot, value);
  // Asked here, because each frame between the caller check and the user's code adds to its cost.
  const allowed = quick && (!quick.rule.protected || isOwnCode(state[MODEL], quick.owner, set));
  if (!allowed || !storeIfValid(state, quick, value)) write(set, state, field, value);
  return true;
}

function setOther(state: State, target: object, key: string | symbol, value: unknown, receiver: unknown): boolean {
  conceal(target);
  const late = state[MODEL].refresh().properties[key];
  if (late) {
    write(set, state, late, value);
    return true;
  }
  const overridden = isString(key) && state[MODEL].named[key]?.origin === 'schema';
  if (isString(key) && !overridden && !enter(set, () => writeUndeclared(state, target, key, value, false))) return true;
  // A setter needs the Proxy as `this`. Plain data would only come back to it through `defineProperty`.
  const holder: object = overridden ? Object.getPrototypeOf(target) : target;
  const property = findProperty(holder, key);
  return Reflect.set(holder, key, value, property && 'set' in property ? receiver : target);
}

function defineProperty(target: object, key: string | symbol, property: PropertyDescriptor): boolean {
  conceal(target);
  const state = ownState(target);
  const wasKept = isString(key) && isSealedKeptKey(state, key) && isFixing(target, property);
  const field = fieldOrAlias(state, key) ?? (wasKept ? state[MODEL].keptField(key) : undefined);
  if (!field) {
    if (contradicts(target, key, property)) return false;
    const ordinary =
      !isString(key) || enter(defineProperty, () => writeUndeclared(state, target, key, property.value, true));
    return !ordinary || Reflect.defineProperty(target, key, property);
  }
  if (Object.hasOwn(target, key) && isFixing(target, property)) {
    // A Proxy must report a fixed property's very value, so the target takes the current one, or the default.
    const { writable } = Object.getOwnPropertyDescriptor(target, key)!;
    return Reflect.defineProperty(target, key, writable ? { ...property, value: readSlot(state, field) } : property);
  }
  if (!isPlainData(property)) refuse(defineProperty, state, field, 'is a field, so only its value can be defined');
  if (contradicts(target, key, property)) refuse(defineProperty, state, field, FIXED);
  // A bare class field defines `undefined`, and must not reset what the constructor was given.
  if (property.value === undefined) return true;
  if (state[field.slot] !== undefined) warnIfClassField(state, field);
  write(defineProperty, state, field, property.value);
  return true;
}

function warnIfClassField(state: State, field: Field): void {
  const model = state[MODEL];
  if (model.classFields.has(field.name)) return;
  model.classFields.add(field.name);
  const owner = model.lineage().find(({ made, type }) => !made && classFieldNames(sourceOf(type)).includes(field.name));
  const text = "a class field of this name overwrites the constructor's argument; give the rule a default instead";
  if (owner) warnOnce(owner, field.name, () => `${showPath([field.name], owner.name)}: ${text}`);
}

function deleteProperty(target: object, key: string | symbol): boolean {
  conceal(target);
  const state = ownState(target);
  const field = fieldOrAlias(state, key);
  if (!field) return Reflect.deleteProperty(target, key);
  if (state[EXTRAS]?.locked && Object.hasOwn(target, key)) refuse(deleteProperty, state, field, FIXED);
  write(deleteProperty, state, field, undefined);
  return true;
}

const WRITABLE = Symbol('writable');

function preventExtensions(target: object): boolean {
  const state = ownState(target);
  if (!Object.isExtensible(target)) return true;
  beforeFixing(preventExtensions, state, () => state[MODEL].name);
  conceal(target);
  // A Proxy that is not extensible may report only its target's keys, so the target gets them now.
  const fields = keyFields(state);
  for (const field of fields) {
    // A getter must go on answering where a read can differ from what is stored.
    const computed = !state[MODEL].properties[field.name] || field.lazy || field.handlers;
    const override = field.origin === 'schema' && computed && findProperty(target, field.name);
    Object.defineProperty(
      target,
      field.name,
      override ? { ...override, enumerable: true, configurable: true } : propertyOf(state, field),
    );
  }
  // With nothing writable, a sealed object would pass for a frozen one.
  if (!Object.values(Object.getOwnPropertyDescriptors(target)).some(({ writable }) => writable))
    Object.defineProperty(target, WRITABLE, { writable: true, configurable: true });
  extrasOf(state).locked = fields.map(({ name }) => name);
  return Reflect.preventExtensions(target);
}

const handler: ProxyHandler<object> = {
  get,
  set,
  defineProperty,
  deleteProperty,
  has(target, key) {
    conceal(target);
    const state = ownState(target);
    const field = fieldNamed(state, key);
    // A data class has just the keys that its document has.
    if (field?.origin === 'data') return stateValue(state, field) !== undefined || Object.hasOwn(target, key);
    return field !== undefined || Reflect.has(target, key);
  },
  ownKeys(target) {
    conceal(target);
    const state = ownState(target);
    const names = state[EXTRAS]?.locked ?? keyFields(state).map(({ name }) => name);
    // `Reflect.ownKeys` is slow, and a target seldom has any.
    const bare = Object.getOwnPropertyNames(target).length === 0 && Object.getOwnPropertySymbols(target).length === 0;
    return bare ? names : [...new Set([...names, ...Reflect.ownKeys(target)])];
  },
  getOwnPropertyDescriptor(target, key) {
    conceal(target);
    const state = ownState(target);
    const field = fieldNamed(state, key);
    const locked = state[EXTRAS]?.locked;
    if (field && !locked && isKey(state, field)) return propertyOf(state, field);
    const own = Reflect.getOwnPropertyDescriptor(target, key);
    return field && locked && own?.writable ? { ...own, value: propertyOf(state, field).value } : own;
  },
  preventExtensions,
  setPrototypeOf: (target, prototype) => prototype === Object.getPrototypeOf(target),
  // The REPL prints a Proxy's handler beside its target.
  ...word('[makeclass]'),
};

export const proxyStorage: Storage = {
  wrap: (object) => new Proxy(object, handler),
  // The traps answer first. These serve `super.name`, and tools that list a prototype's names.
  accessor: (field) => generalAccessor(() => field),
  guard,
  reveal: (target, state) =>
    reveal(
      target,
      keyFields(state as State).map((field) => [field.name, { value: unboxed(stateValue(state as State, field)) }]),
    ),
  isFrozen: (self, state, name) =>
    !!(state as State)[EXTRAS]?.locked &&
    (Object.getOwnPropertyDescriptor(self, name)?.writable === false || Object.isFrozen(self)),
};
