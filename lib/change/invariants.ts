// The rules that span an instance: its JSON Schema, and its invariants.
import { gather, refuse, type Refusal } from '../errors/refusal.js';
import { printable } from '../errors/show.js';
import { MODEL, SELF, type State } from '../model/state.js';
import type { Effect } from '../model/under-way.js';
import { runRule } from '../protection/scope.js';
import { isThenable } from '../values/kinds.js';
import { complaintIn } from '../values/verdict.js';

/** `effects` are those of a change; a new instance has none. */
export function checkInvariants(state: State, effects?: Effect[]): Refusal | undefined {
  const model = state[MODEL];
  const self = state[SELF];
  let refusal = model.settings.checkData?.(state, effects);
  if (refusal) return refusal;
  for (const invariant of model.invariants) {
    const test = invariant[0];
    const verdict = runRule('invariant', model, test, self, [self]);
    const complaint = verdict === true ? undefined : complaintIn(verdict, self);
    if (complaint === undefined) continue;
    const [, message, path] = invariant;
    const detail = isThenable(verdict) ? `it ${complaint}` : complaint;
    refusal = gather(
      refusal,
      refuse('invariant', printable(detail ? `${message}: ${detail}` : message)).under(...path),
    );
  }
  return refusal;
}
