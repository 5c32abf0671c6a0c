// An instance as the plain data that chai compares and prints.
import { findState, SELF, type State } from '../model/state.js';
import { isShown, stateEntries } from '../change/store.js';
import { entriesOf, isContainer } from '../values/containers.js';
import type { Dictionary } from '../values/kinds.js';
import { unboxedAll } from '../values/outputs.js';

/** What `Object.keys` shows of an instance with proxy storage, for either storage. */
export function readableOf(state: State): Dictionary {
  const fields = stateEntries(state).flatMap(([field, value]) =>
    isShown(field) ? [[field.name, unboxedAll(value)]] : [],
  );
  const others = Object.entries(state[SELF]).filter(([, value]) => value !== undefined);
  return Object.fromEntries([...fields, ...others]);
}

/** Whether a value is an instance, or a container with one at any depth. */
export function holdsInstance(value: unknown): boolean {
  const found = new Set([value]);
  for (const each of found) {
    if (findState(each)) return true;
    if (isContainer(each)) for (const [key, item] of entriesOf(each)) found.add(key).add(item);
  }
  return false;
}
