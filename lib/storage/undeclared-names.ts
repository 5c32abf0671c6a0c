// What a Proxy instance does with a name that is no field.
import { currentEntry } from '../errors/entry.js';
import { callersOf, isBuiltIn } from '../protection/frames.js';
import { writeField } from '../fields/write.js';
import type { Model } from '../model/model.js';
import { cannotTell, isDefiningField, isWrittenInside, loweringHint } from '../protection/own-code.js';
import { isInScope } from '../protection/scope.js';
import { EXTRAS, MODEL, type State } from '../model/state.js';
import { orThrow } from '../change/store.js';
import { turnAway } from '../check/undeclared.js';
import { sourceOf } from '../values/class-source.js';
import { findProperty, isFunction } from '../values/kinds.js';

/** Sealing puts a kept key on the target, where it stays after its value is reset. */
export function isSealedKeptKey(state: State, key: string): boolean {
  return !!state[EXTRAS]?.locked?.includes(key) && !state[MODEL].named[key];
}

/** Whether a read of the name gives a kept value. Untrusted data must not be able to hide a class's methods. */
export function readsKept(state: State, target: object, key: string): boolean {
  if (!state[EXTRAS]?.kept?.has(key)) return isSealedKeptKey(state, key);
  if (key === '__proto__' || !(key in target) || Object.hasOwn(target, key)) return true;
  const model = state[MODEL];
  const usersOwn = key !== 'constructor' && model.lineage().some(({ type }) => Object.hasOwn(type.prototype, key));
  return !!model.data && !usersOwn;
}

function mayAddProperty(model: Model, key: string, defining: boolean): boolean {
  // In a data class, whatever is assigned is data.
  if (model.data && !defining) return false;
  if (isInScope(model, model) || model.classFields.has(key)) return true;
  if (model.options.protection === 'scope') return defining || model.options.unknown !== 'keep';
  if (model.lineage().every(({ made }) => made)) return false;
  if (cannotTell()) return true;
  const entry = currentEntry()!;
  const callers = callersOf(entry);
  if (!isWrittenInside(model, model, callers, entry)) return false;
  // Every instance will define a class field again, and need not pay for a look at the stack.
  const isField = (defining && !callers.slice(0, 1).some(isBuiltIn)) || isDefiningField(model, model, callers);
  if (isField && model.lineage().some(({ type }) => sourceOf(type).includes(key))) model.classFields.add(key);
  return true;
}

/**
 * Handles a write to a name that is no field. Returns true if it is an ordinary property, which the trap should go on
 * to set; otherwise the write has been kept, ignored or refused here.
 */
export function writeUndeclared(state: State, target: object, key: string, value: unknown, defining: boolean): boolean {
  const model = state[MODEL];
  if (!state[EXTRAS]?.kept?.has(key) && !isSealedKeptKey(state, key)) {
    if (Object.hasOwn(target, key)) return true;
    const inherited = key === '__proto__' ? undefined : findProperty(target, key);
    const stubs = isFunction(inherited?.value) && isFunction(value);
    if (stubs || (inherited && !isFunction(inherited.value))) return true;
    if (key !== '__proto__' && mayAddProperty(model, key, defining)) return true;
    // No key can be added to what is not extensible, and the trap says so as any object would.
    if (!Object.isExtensible(target) && key !== '__proto__') return true;
  }
  if (model.options.unknown === 'keep') writeField(state, model.keptField(key), value);
  else {
    const refusal = turnAway(model, key);
    if (refusal) refusal.problems[0].text += loweringHint(model);
    orThrow(state, refusal);
  }
  return false;
}
