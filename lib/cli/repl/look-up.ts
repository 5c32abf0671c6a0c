// Finds what a name at the prompt stands for, without running a builder, a getter or a group's handler.
import { runInThisContext } from 'node:vm';
import { findState, held, MODEL } from '../../model/state.js';
import { isShown } from '../../change/store.js';
import { findProperty } from '../../values/kinds.js';

/** The source of a pattern for an identifier. */
export const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;

const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');

/** Whether the text is an identifier. */
export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

/** A variable's value. What `const`, `let` and `class` declare is not on `globalThis`, so only a script can see it. */
export function variable(name: string): unknown {
  try {
    return isName(name) ? runInThisContext(name) : undefined;
  } catch {
    return undefined;
  }
}

/** A property's value, if it is there already and an outsider may read it. */
export function member(holder: unknown, key: string): unknown {
  if (holder === undefined || holder === null) return undefined;
  const state = findState(holder);
  const field = state?.[MODEL].refresh().properties[key];
  if (!state || !field) return findProperty(Object(holder), key)?.value;
  if (!isShown(field)) return undefined;
  return field.rule.async ? Promise.prototype : held(state, field);
}
