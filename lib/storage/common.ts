// What the two storages share.
import { changeDirectly } from '../change/direct.js';
import { enter } from '../errors/entry.js';
import { replacesPrimitive, writeField } from '../fields/write.js';
import { modelOf, type Field } from '../model/model.js';
import { readField } from '../fields/read.js';
import { classStateOf, findState, MODEL, stateOf, type State } from '../model/state.js';
import type { Node } from '../model/node.js';
import { arrayGuard } from './guards/array.js';
import { mapGuard, setGuard } from './guards/collection.js';
import { objectGuard } from './guards/object.js';

export function guard(node: Node): object {
  const { raw } = node;
  if (Array.isArray(raw)) return arrayGuard(node);
  return raw instanceof Map ? mapGuard(node) : raw instanceof Set ? setGuard(node) : objectGuard(node);
}

/** The field as this instance's own class has it, which may have redeclared it. */
function current(state: State, field: Field): Field {
  return state[MODEL].refresh().named[field.name] ?? field;
}

export function read(entry: object, state: State, field: Field): unknown {
  return enter(entry, () => readField(state, current(state, field)));
}

export function write(entry: object, state: State, field: Field, value: unknown): void {
  const direct = replacesPrimitive(state, field, value);
  if (!direct || !changeDirectly(entry, { state, field, link: undefined }, field.slot, value))
    writeGenerally(entry, state, field, value);
}

/** By itself, since a function pays for its closure even where it returns before that. */
function writeGenerally(entry: object, state: State, field: Field, value: unknown): void {
  enter(entry, () => writeField(state, current(state, field), value));
}

function stateBehind(self: unknown): State | undefined {
  return typeof self === 'function' ? classStateOf(modelOf(self)) : findState(self);
}

/** A property that leads to a field through the general path, for instances and classes alike. */
export function generalAccessor(fieldOf: (state: State) => Field): PropertyDescriptor {
  function get(this: unknown): unknown {
    // Tools read a prototype's properties too.
    const state = stateBehind(this);
    return state && read(get, state, fieldOf(state));
  }
  function set(this: unknown, value: unknown): void {
    const state = stateBehind(this) ?? enter(set, () => stateOf(this));
    write(set, state, fieldOf(state), value);
  }
  return { get, set, configurable: true };
}
