import { gather, Refusal, refuse } from '../errors/refusal.js';
import { printable } from '../errors/show.js';
import type { Changed, DataSpec } from '../schema/data-spec.js';
import { isString, isThenable } from '../values/kinds.js';
import { runAsOwn } from '../protection/scope.js';
import { MODEL, SELF, type State } from '../model/state.js';
import { stateEntries, stateValue } from './store.js';

function checkData(state: State, spec: DataSpec, changed: Changed[] | undefined): Refusal | undefined {
  const model = state[MODEL];
  const findings = spec.check(
    {
      get: (key) => stateValue(state, model.named[key] ?? model.keptField(key)),
      all: () => Object.fromEntries(stateEntries(state).map(([field, value]) => [field.name, value])),
    },
    changed,
  );
  if (findings.length === 0) return undefined;
  return new Refusal(
    findings.map((finding) => {
      const { path, code, message } = finding;
      const shows = 'value' in finding && model.named[path[0]]?.access !== 'wo';
      return { path, code, text: message, got: shows ? [finding.value] : undefined };
    }),
  );
}

/** Checks the rules that span an instance. `changed` lists the places that a write touched; a new instance has none. */
export function checkWhole(state: State, changed?: () => Changed[]): Refusal | undefined {
  const model = state[MODEL];
  let refusal = model.data && checkData(state, model.data, changed?.());
  if (refusal) return refusal;
  for (const [test, message] of model.invariants) {
    const verdict = runAsOwn(model, test, state[SELF], [state[SELF]]);
    // As with `validation`, text is a complaint. A promise is truthy too, and must not pass for a yes.
    const detail = isThenable(verdict)
      ? 'it returned a promise, but must answer at once'
      : isString(verdict) && verdict;
    if (!verdict || detail)
      refusal = gather(refusal, refuse('invariant', printable(detail ? `${message}: ${detail}` : message)));
  }
  return refusal;
}
