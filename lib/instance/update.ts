// `update` and `merge`: several writes that are given as one object.
import { change } from '../change/change.js';
import { orThrow } from '../change/store.js';
import { turnAway } from '../check/undeclared.js';
import { ValidationError } from '../errors/errors.js';
import { gather, refusalOf, tooDeep, type Refusal } from '../errors/refusal.js';
import { deleteProperty, setProperty } from '../fields/keys.js';
import { readField } from '../fields/read.js';
import { writeField, writeFields } from '../fields/write.js';
import { MAX_DEPTH } from '../limits.js';
import { exposeEntry } from '../model/expose.js';
import type { Field } from '../model/model.js';
import { findNode, latest, Node } from '../model/node.js';
import { findState, MODEL, type State } from '../model/state.js';
import { defaultAt } from '../fields/nested-defaults.js';
import { isPlainObject, ownValue, setOwn, type Dictionary } from '../values/kinds.js';
import { recordOf } from './argument.js';
import { declaredType, stateBehind, type Subject } from './subject.js';

/** The field that a name in data stands for, if any. */
export function findField(state: State, name: string): Field | undefined {
  const model = state[MODEL].refresh();
  const field = model.named[name] ?? model.properties[name];
  if (field) return field.origin === 'slot' ? undefined : field;
  return model.options.unknown === 'keep' ? model.keptField(name) : undefined;
}

function assign(node: Node, key: string, value: unknown): void {
  if (value === undefined) deleteProperty(latest(node), key);
  else setProperty(latest(node), key, value);
}

/** The keys that an object has, and those that its type declares. */
function namesIn(node: Node): string[] {
  const type = declaredType(node);
  return [...Object.keys(node.raw), ...(type.kind === 'object' ? type.properties.keys() : [])];
}

/** Calls `write` for each entry of a patch. All its refused values are reported in one error. */
function eachEntry(subject: Subject, patch: unknown, write: (key: string, value: unknown) => unknown): void {
  const state = stateBehind(subject);
  let refusal: Refusal | undefined;
  const names = subject instanceof Node && !isPlainObject(patch) ? namesIn(subject) : undefined;
  for (const [key, value] of Object.entries(recordOf(state, patch, names))) {
    try {
      orThrow(state, write(key, value));
    } catch (error) {
      if (!(error instanceof ValidationError) || !error.message.startsWith(state[MODEL].name)) throw error;
      refusal = gather(refusal, refusalOf(error));
    }
  }
  orThrow(state, refusal);
}

export function updateSubject(subject: Subject, patch: unknown): void {
  if (subject instanceof Node)
    return change(() => eachEntry(subject, patch, (key, value) => assign(subject, key, value)), true);
  const writes: [Field, unknown][] = [];
  let refusal: Refusal | undefined;
  for (const [name, value] of Object.entries(recordOf(subject, patch))) {
    const field = findField(subject, name);
    const problem = field ? undefined : turnAway(subject[MODEL], name);
    if (field) writes.push([field, value]);
    if (problem) refusal = gather(refusal, problem);
  }
  writeFields(subject, writes, refusal);
}

/** A patch merged into a copy of an object that no guard watches, or into none. A patch that only removes makes none. */
function merged(state: State, base: Dictionary | undefined, patch: Dictionary, depth: number): Dictionary | undefined {
  if (depth >= MAX_DEPTH) orThrow(state, tooDeep());
  const result = { ...base };
  for (const [key, given] of Object.entries(patch)) {
    const old = ownValue(result, key);
    const value = isPlainObject(given) ? merged(state, isPlainObject(old) ? old : undefined, given, depth + 1) : given;
    if (value !== undefined) setOwn(result, key, value);
    else if (given === undefined) Reflect.deleteProperty(result, key);
  }
  return base || Object.keys(result).length > 0 || Object.keys(patch).length === 0 ? result : undefined;
}

function mergeInto(subject: Subject, patch: unknown, depth: number): void {
  const state = stateBehind(subject);
  if (depth >= MAX_DEPTH) orThrow(state, tooDeep());
  eachEntry(subject, patch, (key, given) => {
    const node = subject instanceof Node ? latest(subject) : undefined;
    const field = node ? undefined : findField(state, key);
    if (!node && !field) return turnAway(state[MODEL], key);
    let value = given;
    if (isPlainObject(given) && field?.access !== 'wo') {
      const stored = node && ownValue(node.raw, key);
      const there = field
        ? readField(state, field)
        : stored === undefined
          ? defaultAt(node!, key)
          : exposeEntry(node!, key, stored);
      const inner = findState(there) ?? (isPlainObject(there) ? findNode(there) : undefined);
      if (inner) return mergeInto(inner, given, depth + 1);
      // An element that is put in a new place keeps its identity.
      if (isPlainObject(there) || !findNode(given))
        value = merged(state, isPlainObject(there) ? there : undefined, given, depth);
      if (value === undefined) return undefined;
    }
    return field ? writeField(state, field, value) : assign(node!, key, value);
  });
}

export function mergeSubject(subject: Subject, patch: unknown): void {
  change(() => mergeInto(subject, patch, 0), true);
}
