// The rules that span an instance: its JSON Schema, and its invariants.
import { gather, Refusal, refuse } from '../errors/refusal.js';
import { printable } from '../errors/show.js';
import { MODEL, SELF, type State } from '../model/state.js';
import { runRule } from '../protection/scope.js';
import type { Changed, DataSpec, DataView } from '../schema/data-spec.js';
import { isThenable } from '../values/kinds.js';
import { complaintIn } from '../values/verdict.js';
import { stateEntries, stateValue } from './store.js';

export function dataViewOf(state: State): DataView {
  const model = state[MODEL];
  return {
    get: (key) => stateValue(state, model.named[key] ?? model.keptField(key)),
    all: () => Object.fromEntries(stateEntries(state).map(([field, value]) => [field.name, value])),
  };
}

function checkData(state: State, spec: DataSpec, changed: Changed[] | undefined): Refusal | undefined {
  const findings = spec.check(dataViewOf(state), changed);
  if (findings.length === 0) return undefined;
  return new Refusal(
    findings.map((finding) => {
      const { path, code, message, hint } = finding;
      const shows = 'value' in finding && state[MODEL].named[path[0]]?.access !== 'wo';
      return { path, code, text: message, got: shows ? [finding.value] : undefined, hint };
    }),
  );
}

/** `changed` lists the places that a change touched; a new instance has none. */
export function checkInvariants(state: State, changed?: Changed[]): Refusal | undefined {
  const model = state[MODEL];
  const self = state[SELF];
  let refusal = model.data && checkData(state, model.data, changed);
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
