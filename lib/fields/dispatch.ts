// Hands a read or a write of a group's field to `get_<group>` or `set_<group>`.
import { forward } from '../errors/entry.js';
import { MakeClassError } from '../errors/errors.js';
import { showPath } from '../errors/show.js';
import { isFunction, type Dictionary } from '../values/kinds.js';
import { unboxed } from '../values/outputs.js';
import { underWay, within, type Context, type Dispatch } from '../model/under-way.js';
import type { Field } from '../model/model.js';
import { MODEL, SELF, type State } from '../model/state.js';

/** The dispatch that a built-in handler is serving, if it was not called directly. */
export function dispatchOf(state: State, key: string, argumentCount: number): Dispatch | undefined {
  const current = underWay.dispatch;
  return current?.state === state && current.field.key === key && current.args.length === argumentCount
    ? current
    : undefined;
}

/** Calls a group's getter, with `[key]`, or its setter, with `[key, value]`. The method is looked up now. */
export function callHandler(state: State, handlers: readonly string[], args: unknown[]): unknown {
  const name = handlers[args.length - 1];
  const handler: unknown = (state[SELF] as Dictionary)[name];
  if (isFunction(handler)) return forward(handler, state[SELF], args);
  throw new MakeClassError(
    `${showPath([args[0] as string], state[MODEL].name)}: its group needs a method ${showPath([name])}`,
  );
}

/** Reads a group's field through its handler, or with a context writes it. */
export function dispatch(state: State, field: Field, context?: Context, value?: unknown): unknown {
  const args = context ? [field.key, unboxed(value)] : [field.key];
  return within('dispatch', { state, field, args, stored: value, context }, () =>
    callHandler(state, field.handlers!, args),
  );
}

/** The built-in getters of the groups that inherit. A read that would reach one need not call it. */
export const inheritingGetters = new Set<unknown>();
