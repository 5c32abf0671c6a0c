// The built-in groups' handlers. Called directly, they check access as any write does; serving a field, they need not.
import { change } from '../change/change.js';
import { orThrow } from '../change/store.js';
import { onUndo } from '../change/undo.js';
import { resolveComponent } from '../check/components.js';
import { enter } from '../errors/entry.js';
import { Refusal } from '../errors/refusal.js';
import { dispatchOf, inheritingGetters } from '../fields/dispatch.js';
import { inherit, readInherited, readSlot } from '../fields/read.js';
import { writeSlot } from '../fields/write.js';
import { exposeField } from '../model/expose.js';
import type { Field } from '../model/model.js';
import { EXTRAS, extrasOf, held, levelOf, MODEL, SELF, stateOf, type State } from '../model/state.js';
import { checkRead, checkWrite } from '../protection/access.js';
import { adoptStatics } from './first-use.js';

/** The field that a handler's key stands for. A class has storage only for the fields that it shares. */
function fieldAt(state: State, key: string): Field | undefined {
  const field = state[MODEL].byKey.get(key);
  return field?.home === 'instance' && typeof state[SELF] === 'function' ? undefined : field;
}

function get(state: State, key: string, inherits: boolean): unknown {
  const field = fieldAt(state, key);
  const loose = (level: State): unknown => level[EXTRAS]?.loose?.get(key);
  if (!field) return inherits ? inherit(state, loose) : loose(state);
  if (dispatchOf(state, key, 1)?.field !== field) checkRead(state, field);
  return inherits && field.home !== 'instance' ? readInherited(state, field) : readSlot(state, field);
}

/** What a setter returns: the stored value, unless that is a secret. It never builds. */
export function storedValue(state: State, field: Field): unknown {
  return field.access === 'wo' ? undefined : exposeField(state, field, held(state, field));
}

function set(state: State, key: string, value: unknown): unknown {
  const field = fieldAt(state, key);
  if (!field) {
    const loose = (extrasOf(state).loose ??= new Map());
    const previous: unknown = loose.get(key);
    onUndo(state, () => loose.set(key, previous));
    loose.set(key, value);
    return value;
  }
  const dispatch = dispatchOf(state, key, 2);
  const served = dispatch?.field === field ? dispatch : undefined;
  if (!served) checkWrite(state, field);
  // A dispatch is part of a change already, whose invariants are checked at its end.
  if (dispatch) writeSlot(state, field, value, served);
  else change(() => writeSlot(state, field, value));
  return storedValue(state, field);
}

function setComponent(state: State, key: string, value: unknown): unknown {
  // A field of this group loads the class as part of its rule, after its access is checked.
  if (value === undefined || fieldAt(state, key)?.rule.group === 'component_class') return set(state, key, value);
  const type = resolveComponent(state[MODEL], key, value, true);
  return set(state, key, orThrow(state, type instanceof Refusal ? type.under(key) : type));
}

function sharedLevel(self: unknown): State {
  const state = levelOf(self);
  if (!state[MODEL].inUse) for (const model of state[MODEL].lineage()) if (!model.inUse) adoptStatics(model);
  return state;
}

function getter(read: (self: unknown, key: string) => unknown): (key: string) => unknown {
  return function handler(this: unknown, key) {
    return enter(handler, () => read(this, key));
  };
}

function setter(
  write: (self: unknown, key: string, value: unknown) => unknown,
): (key: string, value: unknown) => unknown {
  return function handler(this: unknown, key, value) {
    return enter(handler, () => write(this, key, value));
  };
}

/** The handlers that instances and classes both have. */
export const SHARED_HANDLERS = {
  get_inherited: getter((self, key) => get(sharedLevel(self), key, true)),
  set_inherited: setter((self, key, value) => set(sharedLevel(self), key, value)),
  get_component_class: getter((self, key) => get(sharedLevel(self), key, true)),
  set_component_class: setter((self, key, value) => setComponent(sharedLevel(self), key, value)),
};

inheritingGetters.add(SHARED_HANDLERS.get_inherited).add(SHARED_HANDLERS.get_component_class);

/** The handlers that only instances have. */
export const INSTANCE_HANDLERS = {
  get_simple: getter((self, key) => get(stateOf(self), key, false)),
  set_simple: setter((self, key, value) => set(stateOf(self), key, value)),
};

// Bun shows no frame for a method that ends in such a call, so the caller check looks for the name in the class's text.
for (const [name, handler] of Object.entries({ ...SHARED_HANDLERS, ...INSTANCE_HANDLERS }))
  Object.defineProperty(handler, 'name', { value: name });
