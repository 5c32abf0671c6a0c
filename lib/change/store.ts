import { Refusal } from '../errors/refusal.js';
import { admit, admitMissing } from '../check/rule.js';
import { intakeFor, type Intake } from '../check/context.js';
import { onUndo } from './journal.js';
import type { Field } from '../model/model.js';
import { settler } from './moves.js';
import { linkField } from './owners.js';
import { Built, EXTRAS, fieldsOf, MODEL, peek, poke, SELF, type State } from '../model/state.js';

/** Puts an admitted value in a field's slot, in a way that can be taken back. Returns what the slot now holds. */
export function store(state: State, field: Field, admitted: unknown, intake?: Intake): unknown {
  const previous = peek(state, field);
  // A kept key that is removed and put back must regain its place among the others.
  const kept = field.slot < 0 && admitted === undefined ? new Map(state[EXTRAS]?.kept) : undefined;
  linkField(state, field, previous, -1);
  onUndo(state, () => (kept && state[EXTRAS] ? (state[EXTRAS].kept = kept) : poke(state, field, previous)));
  let value = admitted;
  if (intake?.origins) {
    // Emptying the slot frees its containers to move into the new value.
    poke(state, field, null);
    value = settler({ state, field }, intake)(admitted, undefined, undefined);
  }
  poke(state, field, value);
  linkField(state, field, value, 1);
  return value;
}

/** Throws a refusal as the class's error; returns anything else. */
export function orThrow(state: State, result: unknown): unknown {
  if (result instanceof Refusal) throw result.toError(state[MODEL].name);
  return result;
}

/** What a field's slot holds. A field that is younger than the instance gets its first value here. */
export function slotValue(state: State, field: Field): unknown {
  const value = peek(state, field);
  if (value !== undefined || !field.late || field.slot < 0 || field.home !== 'instance') return value;
  // The instance may have kept a key of this name, which the field takes over if its rule allows.
  const kept = state[EXTRAS]?.kept?.get(field.name);
  const adopted = kept === undefined ? undefined : admit(state, field, kept, intakeFor('new', state, field));
  if (kept !== undefined) store(state, state[MODEL].keptField(field.name), undefined);
  if (adopted !== undefined && !(adopted instanceof Refusal)) return store(state, field, adopted);
  if (field.missing === 'absent') return undefined;
  return store(state, field, orThrow(state, admitMissing(state, field, intakeFor('new', state, field))));
}

/** A field's value if it is state: not built, not absent, and not a handler's business. */
export function stateValue(state: State, field: Field): unknown {
  const value = field.home === 'handler' ? undefined : slotValue(state, field);
  return value instanceof Built ? undefined : value;
}

/** An instance's whole state, write-only values included, in declaration order. The values are not guarded. */
export function stateEntries(state: State): [Field, unknown][] {
  state[MODEL].storage.checkInstance?.(state[MODEL], state[SELF]);
  return fieldsOf(state)
    .map((field): [Field, unknown] => [field, stateValue(state, field)])
    .filter(([, value]) => value !== undefined);
}

/** Whether a field shows in keys, JSON and inspection. */
export function isShown(field: Field): boolean {
  return field.access !== 'wo' && field.origin !== 'slot' && field.home !== 'handler';
}
