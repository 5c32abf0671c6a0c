// All that opening and saving know of the inside of an instance.
import { stateEntries } from '../../change/store.js';
import { defineClass } from '../../define.js';
import type { Field } from '../../model/model.js';
import { findNode, unguarded } from '../../model/node.js';
import { pathTo } from '../../model/paths.js';
import { underWay } from '../../model/under-way.js';
import { findState, MODEL } from '../../model/state.js';
import { snapshot } from '../../operations.js';
import { Root } from '../../root.js';
import type { MadeClass } from '../../typing/index.js';
import { isFunction, isObject, type Dictionary } from '../../values/kinds.js';

/** Whether a transaction or a write is under way, so that the state may yet be taken back. */
export function isChanging(): boolean {
  return underWay.depth > 0;
}

/** What stands for an instance or a guarded container for life, however it is wrapped. Other values have none. */
export function identityOf(value: unknown): object | undefined {
  return findState(value) ?? findNode(value)?.raw;
}

export function isMadeClass(value: unknown): value is MadeClass {
  return isFunction(value) && value.prototype instanceof Root;
}

/** The class of an instance. Other values have none. */
export function classOfInstance(value: unknown): MadeClass | undefined {
  return findState(value)?.[MODEL].type as MadeClass | undefined;
}

/** A class whose one field, `value`, guards what a codec gives. */
export function holderClass(codec: { name: string }): MadeClass {
  return defineClass({ name: codec.name, rw: { value: codec } });
}

/** The whole state of an instance or a guarded container, as plain data. */
export function dataOf(value: object): unknown {
  const node = findNode(value);
  if (!node) return snapshot(value, { writeOnly: true });
  return pathTo(node).reduce((data: any, key) => data[key], snapshot(node.state[1], { writeOnly: true }));
}

/** The live values inside one, under the keys that their encoded forms have in `data`. No access rule is asked. */
export function partsOf(live: unknown, data: unknown): unknown {
  const state = findState(live);
  if (state) return Object.fromEntries(stateEntries(state).map(([field, value]) => [field.name, value]));
  const raw = unguarded(live);
  if (raw instanceof Map && !Array.isArray(data)) return Object.fromEntries(raw);
  return raw instanceof Map || raw instanceof Set ? [...raw] : raw;
}

function fieldOf(live: unknown, name: string | number): Field | undefined {
  return findState(live)?.[MODEL].named[name];
}

/**
 * The default that an instance's field gets where a file lacks it, if that is known without running the user's code.
 * A computed one is taken to be an empty list or object, which is what most give.
 */
export function defaultOf(live: unknown, name: string, like: unknown): unknown {
  const field = fieldOf(live, name);
  if (!field?.makeDefault) return undefined;
  if (!isFunction(field.rule.default)) return field.rule.default;
  return isObject(like) ? (Array.isArray(like) ? [] : ({} as Dictionary)) : undefined;
}

/** Whether an instance has a read-only field of this name. */
export function isReadOnly(live: unknown, name: string | number): boolean {
  return fieldOf(live, name)?.access === 'ro';
}

/** What a JSON Schema's top-level key reads as while it is absent. Such a default is no part of the state. */
export function unstoredDefault(live: unknown, name: string | number): unknown {
  const field = fieldOf(live, name);
  return field?.origin === 'data' ? field.rule.default : undefined;
}
