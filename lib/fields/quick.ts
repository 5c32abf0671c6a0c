// The writes that cannot be refused late and that nobody hears of, and so need no journal. Each function here either
// does exactly what the gate would, or does nothing and says so.
import { entryType } from '../schema/entries.js';
import { isObject } from '../values/kinds.js';
import { bitOf, UNDEFINED } from '../values/primitives.js';
import { runChecks, verify } from '../check/type.js';
import { clock } from '../model/clock.js';
import { descendTo } from '../check/descent.js';
import type { Field } from '../model/model.js';
import type { Node } from '../model/nodes.js';
import { EXTRAS, MODEL, SELF, type State } from '../model/state.js';

/** The field in a slot, if neither the class nor anyone else has to hear of a change to it. */
function quietField(state: State, slot: number): Field | undefined {
  const extras = state[EXTRAS];
  if (state[MODEL].revision !== clock.quick) return undefined;
  if (extras && (extras.listeners?.size || extras.owners?.size || extras.undoLog || extras.locked)) return undefined;
  return state[MODEL].quiet[slot];
}

/** Stores a primitive that is within the mask of a field that anyone may write. It is small, so that it is inlined. */
export function storeQuickly(state: State, field: Field, value: unknown): boolean {
  const model = state[MODEL];
  const { slot } = field;
  if (model.revision !== clock.quick || state[EXTRAS] !== undefined || model.quiet[slot] !== field) return false;
  state[slot] = value;
  return true;
}

/** The field in a slot, if a write of this value could be quick. Whether the caller may write it is still to be asked. */
export function quickField(state: State, slot: number, value: unknown): Field | undefined {
  const field = quietField(state, slot);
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

/** Whether a primitive may simply be stored in a guarded container, where no object leaves for it. */
export function takesQuickly(node: Node, key: string | number, value: unknown): boolean {
  const { state, field } = node;
  if (quietField(state, field.slot) !== field || field.checks.length > 0 || field.rule.protected) return false;
  let root = node;
  while (root.parent) root = root.parent;
  if (state[field.slot] !== root.raw) return false;
  if (node.plainType === undefined) {
    const { type, duties } = descendTo(node);
    node.plainType = duties.length === 0 && type;
  }
  const type = node.plainType;
  if (!type || (type.kind === 'object' && !type.properties.has(key as string))) return false;
  return (entryType(type, key).mask & bitOf(value)) !== 0 && !state[MODEL].storage.isFrozen(state[SELF], state);
}
