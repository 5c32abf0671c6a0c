// The writes that cannot be refused late and that nobody hears of, and so need not be a change. Each function here
// either does exactly what the general path would, or does nothing and says so.
import { runChecks } from '../check/constraints.js';
import { standingAt } from '../check/standing.js';
import { verify } from '../check/type.js';
import { clock } from '../model/clock.js';
import type { Field } from '../model/model.js';
import type { Node } from '../model/node.js';
import { EXTRAS, MODEL, OWNERS, SELF, type State } from '../model/state.js';
import { entryType } from '../schema/entries.js';
import { addKey } from '../values/key-order.js';
import { isObject, type Dictionary } from '../values/kinds.js';
import { bitOf, UNDEFINED } from '../values/primitives.js';

/** The field in a slot, if neither the class nor anyone else has to hear of a change to it. */
function unheardField(state: State, slot: number): Field | undefined {
  const extras = state[EXTRAS];
  if (state[MODEL].revision !== clock.quick || state[OWNERS] !== undefined) return undefined;
  if (extras && (extras.listeners?.size || extras.locked)) return undefined;
  return state[MODEL].quickFields[slot];
}

/** Stores a primitive that is within the mask of a field that anyone may write. It is small, so that it is inlined. */
export function storeQuickly(state: State, field: Field, value: unknown): boolean {
  const model = state[MODEL];
  const { slot } = field;
  if (model.revision !== clock.quick || state[EXTRAS] !== undefined || model.quickFields[slot] !== field) return false;
  state[slot] = value;
  return true;
}

/** The field in a slot, if a write of this value could be quick. Whether the caller may write it is still to be asked. */
export function quickField(state: State, slot: number, value: unknown): Field | undefined {
  const field = unheardField(state, slot);
  // A field that is younger than the instance may have a kept key to take over.
  if (field?.late && state[slot] === undefined) return undefined;
  // An object that leaves may be an instance, which must be told.
  return field?.plainWrite && bitOf(value) & ~UNDEFINED && !isObject(state[slot]) ? field : undefined;
}

/** Stores a primitive in a field that `quickField` gave, if it passes the field's type and constraints. */
export function storeIfValid(state: State, field: Field, value: unknown): boolean {
  if (!(field.mask & bitOf(value)) && isRefused(state, field, value)) return false;
  state[field.slot] = value;
  return true;
}

function isRefused(state: State, { type, checks }: Field, value: unknown): unknown {
  return (type && !(type.mask & bitOf(value)) && verify(type, value)) || runChecks(checks, value, state);
}

/** Whether a guarded array or object takes a value as it is, for a key that holds no object now. */
export function takesAsItIs(node: Node, key: string | number, value: unknown): boolean {
  const { type } = node.standing ?? standingAt(node);
  const mask = type.kind === 'object' ? type.properties.get(key as string)?.type.mask : entryType(type, key).mask;
  const previous = (node.raw as Dictionary)[key];
  return (
    !!(mask! & bitOf(value) & ~UNDEFINED) &&
    bitOf(previous) !== 0 &&
    key !== '__proto__' &&
    (previous !== undefined || type.kind !== 'record' || !type.keys) &&
    !node.fixed &&
    !node.extras?.past
  );
}

/** Stores such a value. */
export function setQuickly(node: Node, key: string | number, value: unknown): boolean {
  const { state, field } = node;
  if (unheardField(state, field.slot) !== field || field.checks.length > 0 || field.rule.protected) return false;
  let root = node;
  for (; root.parent; root = root.parent) if (root.removed || root.extras?.unstored) return false;
  if (state[field.slot] !== root.raw || !takesAsItIs(node, key, value) || !node.standing?.free) return false;
  if (state[MODEL].storage.isFrozen(state[SELF], state, field.name)) return false;
  const raw = node.raw as Dictionary;
  if (raw[key] !== undefined || typeof key === 'number') raw[key] = value;
  else addKey(raw, key, value);
  node.edits++;
  return true;
}
