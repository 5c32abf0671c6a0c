// Runs the functions of a rule that come after its type: constraints, `validation` and `transform`.
import { expected, Refusal, refuse } from '../errors/refusal.js';
import { printable } from '../errors/show.js';
import { MODEL, SELF, type State } from '../model/state.js';
import { runAsOwn, runRule } from '../protection/scope.js';
import type { Check } from '../schema/type.js';
import { isObject, isString, isThenable, type Callable } from '../values/kinds.js';
import { unboxed, unboxedAll } from '../values/outputs.js';
import { complaintIn } from '../values/verdict.js';

/** The first check that the value fails. `exposed` is the value as a user's function may have it. */
export function runChecks(
  checks: readonly Check[],
  stored: unknown,
  state: State | undefined,
  exposed = stored,
): Refusal | undefined {
  const value = unboxed(stored);
  for (const check of checks) {
    const shown = check.test === check.setting && exposed === stored ? unboxedAll(stored) : exposed;
    const verdict =
      check.test !== check.setting
        ? check.test(value, undefined)
        : state
          ? runRule('validation', state[MODEL], check.test, state[SELF], [shown, state[SELF]])
          : check.test(shown, undefined);
    const complaint = verdict === true ? undefined : complaintIn(verdict, shown);
    if (complaint === undefined) continue;
    const code = check.source === 'refinement' ? 'type' : 'constraint';
    if (isThenable(verdict)) return refuse(code, `its validation ${complaint}`).final();
    if (!complaint && !isString(verdict)) return expected(check.expected, value, code);
    const refusal = refuse(code, printable(complaint) || `expected ${check.expected}`);
    // The user's words may quote the value, which must not show if it is write-only.
    if (isObject(value) || complaint.includes(String(value)))
      refusal.problems[0].secretText = `expected ${check.expected}`;
    return complaint ? refusal.final() : refusal;
  }
  return undefined;
}

/** What a `transform` makes of a value that has passed its type. */
export function runTransform(transform: Callable, stored: unknown, state: State): unknown {
  const value = unboxedAll(stored);
  const result = runAsOwn(state[MODEL], transform, state[SELF], [value, state[SELF]]);
  return Object.is(result, unboxed(stored)) ? stored : result;
}
