// Tells triggers and listeners of a change that is final.
import { BuildError, MakeClassError } from '../errors/errors.js';
import { showPath } from '../errors/show.js';
import { exposeField } from '../model/expose.js';
import type { Field } from '../model/model.js';
import { EXTRAS, extrasOf, held, SELF, type State } from '../model/state.js';
import { underWay, within, type Effect, type Step } from '../model/under-way.js';
import { runAsOutsider, runAsOwn } from '../protection/scope.js';
import { isFunction, isString, type Callable } from '../values/kinds.js';
import { trackHeard } from './owners.js';

const MOST_ROUNDS = 1000;

/** Is shown each effect on its instance, with all of that change's, before any user's code runs. Gives the call to make. */
export type Listener = (effect: Effect, all: Effect[]) => Step | undefined;

/** Adds a listener, and returns the function that removes it. */
export function listen(state: State, listener: Listener): () => void {
  const listeners = (extrasOf(state).listeners ??= new Set());
  listeners.add(listener);
  trackHeard(state, true);
  return () => void listeners.delete(listener);
}

/** Calls a rule's builder or trigger as own code. A function gets the instance first; a method gets it as `this`. */
export function callHook(state: State, field: Field, role: string, hook: string | Callable, args: unknown[]): unknown {
  const [model, self] = state;
  if (!isString(hook)) return runAsOwn(model, hook, self, [self, ...args]);
  const method: unknown = Reflect.get(self, hook);
  if (isFunction(method)) return runAsOwn(model, method, self, args);
  throw new BuildError(
    `${showPath([field.name], model.name)}: its ${role} is missing: there is no method ${showPath([hook])}`,
  );
}

function triggerCall({ state, field, node, inside, values }: Effect): Step {
  // After a nested write the field holds the same object as before.
  const current = node || inside ? exposeField(state, field, held(state, field)) : undefined;
  const args = node || inside ? [current, current] : values!();
  return () => callHook(state, field, 'trigger', field.rule.trigger!, args);
}

/** One call that throws stops no other; the first error is rethrown. */
function runCalls(triggers: Step[], listeners: Step[]): void {
  let failure: [unknown] | undefined;
  const run = (calls: Step[]): void => {
    for (const call of calls) {
      try {
        call();
      } catch (error) {
        failure ??= [error];
      }
    }
  };
  const { due } = underWay;
  if (due) {
    for (const call of listeners) due.push(call);
    run(triggers);
  } else {
    within('due', listeners, () => {
      run(triggers);
      // Each round is what the round before caused.
      for (let round = 0; underWay.due!.length > 0; round++) {
        if (round === MOST_ROUNDS)
          throw new MakeClassError(`watch listeners went on changing what they watch, ${MOST_ROUNDS} times over`);
        const calls = underWay.due!;
        underWay.due = [];
        if (underWay.ownCode.length > 0) runAsOutsider(() => run(calls));
        else run(calls);
      }
    });
  }
  if (failure) throw failure[0];
}

export function announce(effects: Effect[]): void {
  // All calls are prepared before any runs, since one may write again and move things.
  let triggers: Step[] | undefined;
  let calls: Step[] | undefined;
  for (const effect of effects) {
    const { state, field } = effect;
    if (field.rule.trigger && effect.values && typeof state[SELF] !== 'function')
      (triggers ??= []).push(triggerCall(effect));
    const listeners = state[EXTRAS]?.listeners as Set<Listener> | undefined;
    if (!listeners) continue;
    for (const listener of listeners) {
      const call = listener(effect, effects);
      if (call) (calls ??= []).push(() => listeners.has(listener) && call());
    }
  }
  if (triggers || calls) runCalls(triggers ?? [], calls ?? []);
}
