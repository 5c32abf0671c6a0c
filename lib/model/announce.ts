import { BuildError } from '../errors/errors.js';
import { showPath } from '../errors/show.js';
import { isFunction, isString, type Callable } from '../values/kinds.js';
import { localPath, type Effect } from './effects.js';
import type { Field } from './model.js';
import { exposeField } from './nodes.js';
import { runAsOutsider, runAsOwn } from './protection.js';
import { EXTRAS, held, SELF, type Change, type State } from './state.js';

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

function callsFor(effect: Effect): (() => void)[] {
  const { state, field, values } = effect;
  if (!values || typeof state[SELF] === 'function') return [];
  const calls: (() => void)[] = [];
  const { trigger } = field.rule;
  if (trigger) {
    // After a nested write the field holds the same object as before.
    const current = effect.node || effect.cause ? exposeField(state, field, held(state, field)) : undefined;
    const args = current ? [current, current] : values();
    calls.push(() => callHook(state, field, 'trigger', trigger, args));
  }
  const listeners = state[EXTRAS]?.listeners;
  if (!listeners?.size) return calls;
  const change = changeOf(effect, values);
  for (const listener of listeners) {
    calls.push(() => listeners.has(listener) && runAsOutsider(() => listener({ ...change, path: [...change.path] })));
  }
  return calls;
}

/** Runs triggers and listeners for changes that are final. One that throws stops no other; the first error is rethrown. */
export function announce(effects: Effect[]): void {
  let failure: [unknown] | undefined;
  // All are prepared before any runs, since one may write again and move things.
  for (const call of effects.flatMap(callsFor)) {
    try {
      call();
    } catch (error) {
      failure ??= [error];
    }
  }
  if (failure) throw failure[0];
}

/** Whether anyone might be told of a change to this instance. */
export function mayBeHeard(state: State): boolean {
  return !!(state[EXTRAS]?.listeners?.size || state[EXTRAS]?.owners?.size);
}
