import { BuildError, MakeClassError } from '../errors/errors.js';
import { showPath } from '../errors/show.js';
import { isFunction, isString, type Callable } from '../values/kinds.js';
import { localPath, type Effect } from './effects.js';
import type { Field } from '../model/model.js';
import { exposeField } from '../model/nodes.js';
import { runAsOutsider, runAsOwn } from '../protection/scope.js';
import { EXTRAS, held, SELF, type Change, type State } from '../model/state.js';

const MOST_ROUNDS = 1000;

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

function changeOf(effect: Effect, values: () => unknown[]): Change {
  const path = [];
  for (let step: Effect | undefined = effect; step; step = step.cause) {
    if (step.field.access === 'wo') return { path: [...path, step.field.name], value: undefined, previous: undefined };
    path.push(...localPath(step));
  }
  const [value, previous] = values();
  return { path, value, previous };
}

type Call = () => unknown;

function triggerCalls(effect: Effect): Call[] {
  const { state, field, values } = effect;
  const { trigger } = field.rule;
  if (!trigger || !values || typeof state[SELF] === 'function') return [];
  // After a nested write the field holds the same object as before.
  const current = effect.node || effect.cause ? exposeField(state, field, held(state, field)) : undefined;
  const args = current ? [current, current] : values();
  return [() => callHook(state, field, 'trigger', trigger, args)];
}

function listenerCalls(effect: Effect): Call[] {
  const listeners = effect.state[EXTRAS]?.listeners;
  if (!listeners?.size || !effect.values) return [];
  const change = changeOf(effect, effect.values);
  return Array.from(listeners, (listener) => () => {
    if (listeners.has(listener)) runAsOutsider(() => listener({ ...change, path: [...change.path] }));
  });
}

/** The listeners' calls that are due. A write by a trigger or a listener queues here, so all hear of changes in order. */
let due: Call[] | undefined;

/** Runs triggers and listeners for changes that are final. One that throws stops no other; the first error is rethrown. */
export function announce(effects: Effect[]): void {
  if (!effects.some(({ state, field }) => field.rule.trigger || state[EXTRAS]?.listeners)) return;
  // All are prepared before any runs, since one may write again and move things.
  const [triggers, listeners] = [effects.flatMap(triggerCalls), effects.flatMap(listenerCalls)];
  const outermost = !due;
  const queue = (due ??= []);
  for (const call of listeners) queue.push(call);
  let failure: [unknown] | undefined;
  const run = (call: Call): void => {
    try {
      call();
    } catch (error) {
      failure ??= [error];
    }
  };
  try {
    triggers.forEach(run);
    // Each round is what the round before caused.
    for (let round = 0; outermost && queue.length > 0; round++) {
      if (round === MOST_ROUNDS)
        throw new MakeClassError(`watch listeners went on changing what they watch, ${MOST_ROUNDS} times over`);
      queue.splice(0).forEach(run);
    }
  } finally {
    if (outermost) due = undefined;
  }
  if (failure) throw failure[0];
}

/** Whether anyone might be told of a change to this instance. */
export function mayBeHeard(state: State): boolean {
  return !!(state[EXTRAS]?.listeners?.size || state[EXTRAS]?.owners?.size);
}
