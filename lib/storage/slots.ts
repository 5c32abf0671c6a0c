// `storage: 'array'`: no Proxy around the instance. Each field is a prototype accessor that the engine can inline.
import { enter } from '../errors/entry.js';
import { SchemaError } from '../errors/errors.js';
import type { Field, Model, Storage } from '../model/model.js';
import { isOwnCode } from '../protection/own-code.js';
import { quickField, storeIfValid, storeQuickly } from '../fields/quick.js';
import { readQuickly } from '../fields/read.js';
import { findState, MODEL, ownState, stateOf, type State } from '../model/state.js';
import { classFieldNames, mayHaveOtherFields, sourceOf } from '../values/class-source.js';
import { testFor } from '../values/primitives.js';
import { generalAccessor, guard, read, write } from './common.js';
import { showHandle, writableState, type Handled } from './handle.js';
import { isCompared, reveal } from './reveal.js';
import { isShown, stateValue } from '../change/store.js';
import { findProperty } from '../values/kinds.js';

function refuseHiding(model: Model, names: string[]): void {
  const name = names.find((each) => model.properties[each]?.late === false);
  if (name === undefined) return;
  const reason = `a class field of this name would hide the declared field and its checks; with storage: 'array', write "declare ${name}", or give the rule a default`;
  throw new SchemaError([name], reason, { root: model.name });
}

/** A read whose `this` is no instance: someone else's Proxy around one, or a prototype, which tools read too. */
function readThrough(getter: object, self: object, field: Field): unknown {
  if (Object.hasOwn(self, 'constructor')) return undefined;
  return read(
    getter,
    enter(getter, () => stateOf(self)),
    field,
  );
}

function getterFor(field: Field): () => unknown {
  // As constants of the closure, these cost nothing where the getter is inlined.
  const { slot, plainRead } = field;
  return function get(this: object) {
    let state: State;
    try {
      state = ownState(this);
    } catch {
      // Asking first would cost as much as the read.
      return readThrough(get, this, field);
    }
    const value = state[slot];
    if (plainRead && value !== undefined && typeof value !== 'object') return value;
    return readQuickly(state, field) ?? read(get, state, field);
  };
}

/**
 * A setter's way to the general write. Called out of a list and through `call`, it is never inlined, which leaves the
 * engine's inlining budget to the quick path.
 */
function coldPath(setter: object, field: Field): [(this: object, value: unknown) => void] {
  return [
    function (value) {
      write(setter, findState(this) ?? enter(setter, () => stateOf(this)), field, value);
    },
  ];
}

/** The setter of a field whose rule asks only for a kind of primitive. */
function plainSetter(field: Field): (value: unknown) => void {
  // As constants of the closure, these take less of the engine's inlining budget.
  const [passes, store, open] = [testFor(field.openMask), storeQuickly, writableState];
  function set(this: Handled, value: unknown): void {
    try {
      if (passes(value) && store(open(this), field, value)) return;
    } catch {
      // It is frozen, or no instance. The general write will say so.
    }
    cold[0].call(this, value);
  }
  const cold = coldPath(set, field);
  return set;
}

function checkingSetter(field: Field): (value: unknown) => void {
  function set(this: Handled, value: unknown): void {
    let state: State | undefined;
    try {
      state = writableState(this);
    } catch {
      // As above.
    }
    const quick = state && quickField(state, field.slot, value);
    // Asked here, because each frame between the caller check and the user's code adds to its cost.
    const allowed = quick && (!quick.rule.protected || isOwnCode(state![MODEL], quick.owner, set));
    if (!allowed || !storeIfValid(state!, quick, value)) cold[0].call(this, value);
  }
  const cold = coldPath(set, field);
  return set;
}

function accessor(field: Field): PropertyDescriptor {
  // chai compares what `for…in` lists, and must see each readable value there without starting a builder.
  const enumerable = field.access !== 'wo' && !field.lazy && field.home === 'instance';
  return {
    get: getterFor(field),
    set: (field.openMask ? plainSetter : checkingSetter)(field),
    enumerable,
    configurable: true,
  };
}

const EVERYTHING = { depth: 8, sorted: true, maxArrayLength: null, maxStringLength: null, breakLength: Infinity };

function revealFields(self: object, state: State): string | undefined {
  showHandle(self);
  const entries = state[MODEL].fields
    .filter(isShown)
    .map((field) => [field.name, stateValue(state, field)] as const)
    .filter(([, value]) => value !== undefined);
  reveal(
    self,
    entries.map(([name]) => [name, findProperty(Object.getPrototypeOf(self), name)!]),
  );
  if (Object.isExtensible(self) || !isCompared(revealFields, 4)) return undefined;
  // A frozen instance can gain no keys, but Node compares tags too.
  return globalThis.process?.getBuiltinModule?.('util').inspect(Object.fromEntries(entries), EVERYTHING);
}

export const arrayStorage: Storage = {
  wrap: (object) => object,
  accessor,
  guard,
  reveal: (self, state) => revealFields(self, state as State),
  isFrozen: (self) => !Object.isExtensible(self) && Object.isFrozen(self),
  showKept(self, field) {
    if (!(field.name in self))
      Reflect.defineProperty(self, field.name, { ...generalAccessor(() => field), enumerable: true });
  },
  checkClass(model, self) {
    const sources = model.lineage().flatMap(({ made, type }) => (made ? [] : sourceOf(type)));
    refuseHiding(model, sources.flatMap(classFieldNames));
    if (sources.some(mayHaveOtherFields)) model.sample = new WeakRef(self);
  },
  checkInstance: (model, self) =>
    refuseHiding(
      model,
      // What printing has revealed are accessors, and they stay if the instance is sealed or frozen just then.
      Object.keys(self).filter((key) => 'value' in Object.getOwnPropertyDescriptor(self, key)!),
    ),
};
