// `storage: 'array'`: no Proxy around the instance. Each field is a prototype accessor that the engine can inline.
import { SchemaError } from '../errors/errors.js';
import { writeQuickly } from '../model/gate.js';
import type { Field, Model, Storage } from '../model/model.js';
import { readQuickly } from '../model/read.js';
import { ownState, type State } from '../model/state.js';
import { classFieldNames } from './class-fields.js';
import { generalAccessor, guard, read, write } from './common.js';

function refuseHiding(model: Model, names: string[]): void {
  const name = names.find((each) => model.properties[each]?.late === false);
  if (name === undefined) return;
  const reason = `a class field of this name would hide the declared field and its checks; with storage: 'array', write "declare ${name}", or give the rule a default`;
  throw new SchemaError([name], reason, { root: model.name });
}

function accessor(field: Field): PropertyDescriptor {
  const general = generalAccessor(() => field) as { get(): unknown; set(value: unknown): void };
  // Asking first whether `this` has a state would cost as much as the read. It has none if it is a prototype, say.
  function get(this: object): unknown {
    let state: State;
    try {
      state = ownState(this);
    } catch {
      return general.get.call(this);
    }
    return readQuickly(state, field) ?? read(get, state, field);
  }
  function set(this: object, value: unknown): void {
    let state: State;
    try {
      state = ownState(this);
    } catch {
      return general.set.call(this, value);
    }
    if (!(Object.isExtensible(this) && writeQuickly(state, field, value))) write(set, state, field, value);
  }
  // chai compares what `for…in` lists, and must see each readable value there without starting a builder.
  return {
    get,
    set,
    enumerable: field.access !== 'wo' && !field.lazy && field.home === 'instance',
    configurable: true,
  };
}

export const arrayStorage: Storage = {
  wrap: (object) => object,
  accessor,
  guard,
  isFrozen: (self) => !Object.isExtensible(self) && Object.isFrozen(self),
  showKept(self, field) {
    if (!(field.name in self))
      Reflect.defineProperty(self, field.name, { ...generalAccessor(() => field), enumerable: true });
  },
  checkClass(model) {
    for (const { made, type } of model.lineage())
      if (!made) refuseHiding(model, classFieldNames(Function.prototype.toString.call(type)));
  },
  // A computed name, for one, is not in the source.
  checkInstance: (model, self) => refuseHiding(model, Object.keys(self)),
};
