// Tells triggers and listeners of a change that is final.
import { BuildError, MakeClassError } from '../errors/errors.js';
import { showPath, type Path } from '../errors/show.js';
import { exposeField } from '../model/expose.js';
import type { Field } from '../model/model.js';
import { EXTRAS, extrasOf, held, SELF, type State } from '../model/state.js';
import { underWay, within, type Effect, type Step } from '../model/under-way.js';
import { runAsOwn } from '../protection/scope.js';
import { isFunction, isString, type Callable } from '../values/kinds.js';
import { trackHeard } from './owners.js';

const MOST_ROUNDS = 1000;

/** What `watch` reports. For a write-only field, the path stops at the field and both values are `undefined`. */
export interface Change {
  /** From what is watched down to what changed: `['lines', 0, 'qty']`. */
  path: Path;
  value: unknown;
  previous: unknown;
}

export interface Listener {
  /** Is shown each effect on its instance, with all of that change's, before any user's code runs. Gives the call to make. */
  prepare(effect: Effect, all: Effect[]): Step | undefined;
  /** The user's function, if all that `prepare` does is to tell it of each change to the instance. */
  readonly tell: ((change: Change) => void) | undefined;
}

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

/**
 * Runs calls, and those that they add to the list, in rounds: each is what the round before caused. One call that throws
 * stops no other. Gives the first error so far.
 */
function runAll(calls: Step[], failure: [unknown] | undefined): [unknown] | undefined {
  let first = failure;
  for (let index = 0, round = 0; index < calls.length; round++) {
    if (round === MOST_ROUNDS)
      throw new MakeClassError(`watch listeners went on changing what they watch, ${MOST_ROUNDS} times over`);
    for (const end = calls.length; index < end; index++) {
      try {
        calls[index]();
      } catch (error) {
        first ??= [error];
      }
    }
  }
  return first;
}

/** A listener is no class's own code. */
function runOutside(calls: Step[], failure: [unknown] | undefined): [unknown] | undefined {
  return within('ownCode', [], () => runAll(calls, failure));
}

/** A listener may be removed before its turn comes. */
export function whileListening<T>(
  listeners: Set<Listener>,
  listener: Listener,
  call: (told: T) => void,
  told: T,
): Step {
  return () => listeners.has(listener) && call(told);
}

export function isHeard({ state, field }: Effect): boolean {
  return field.rule.trigger !== undefined || state[EXTRAS]?.listeners !== undefined;
}

export function announce(effects: Effect[]): void {
  // All calls are prepared before any runs, since one may write again and move things.
  let triggers: Step[] | undefined;
  const calls: Step[] = [];
  for (let index = 0; index < effects.length; index++) {
    const effect = effects[index];
    const { state, field } = effect;
    if (field.rule.trigger && effect.values && typeof state[SELF] !== 'function')
      (triggers ??= []).push(triggerCall(effect));
    const listeners = state[EXTRAS]?.listeners as Set<Listener> | undefined;
    if (!listeners) continue;
    for (const listener of listeners) {
      const call = listener.prepare(effect, effects);
      if (call) calls.push(whileListening(listeners, listener, call, undefined));
    }
  }
  deliver(triggers, calls);
}

/** Runs the triggers now, and the listeners' calls after any that are due already. */
export function deliver(triggers: Step[] | undefined, calls: Step[]): void {
  const outer = underWay.due;
  let failure: [unknown] | undefined;
  if (outer) for (const call of calls) outer.push(call);
  else underWay.due = calls;
  try {
    if (triggers) failure = runAll(triggers, undefined);
    if (!outer) failure = underWay.ownCode.length > 0 ? runOutside(calls, failure) : runAll(calls, failure);
  } finally {
    if (!outer) underWay.due = undefined;
  }
  if (failure) throw failure[0];
}
