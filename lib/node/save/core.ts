// All that opening and saving know of the inside of an instance.
import { startPast } from '../../change/earlier.js';
import { stateEntries } from '../../change/store.js';
import { defineClass } from '../../define.js';
import type { Path } from '../../errors/show.js';
import { exposeEntry, exposeField } from '../../model/expose.js';
import { modelOf, type Field } from '../../model/model.js';
import { findNode, latest, ownNode, unguarded } from '../../model/node.js';
import { underWay } from '../../model/under-way.js';
import { findState, held, MODEL } from '../../model/state.js';
import { snapshot } from '../../operations.js';
import { Root } from '../../root.js';
import type { MadeClass } from '../../typing/index.js';
import { replaceItems, valueAt } from '../../values/containers.js';
import { isFunction, isObject } from '../../values/kinds.js';

/** Whether a transaction or a write is under way, so that the state may yet be taken back. */
export function isChanging(): boolean {
  return underWay.depth > 0;
}

/** What stands for an instance or a guarded container for life, however it is wrapped. Other values have none. */
export function identityOf(value: unknown): object | undefined {
  return findState(value) ?? findNode(value)?.target;
}

/** What is stored now for an element that was stored earlier. One that has moved since is stored as a copy. */
export function presentOf(stored: unknown): unknown {
  const node = isObject(stored) && ownNode(stored);
  return node ? latest(node).raw : stored;
}

/** Starts a log of the guarded list at a path. Given that list, the function says where each item was at the start. */
export function followItems(
  subject: object,
  path: Path,
): ((live: unknown) => (number | undefined)[] | undefined) | undefined {
  const node = findNode(
    path.reduce((holder: unknown, key) => {
      const [state, field, parent] = [findState(holder), fieldOf(holder, key), findNode(holder)];
      if (state) return field && exposeField(state, field, held(state, field));
      return parent && exposeEntry(parent, key, valueAt(parent.raw, key));
    }, subject),
  );
  if (!node || !Array.isArray(node.raw)) return undefined;
  const [start, { length }] = [startPast(node), node.raw];
  return (live) => {
    if (unguarded(live) !== node.raw) return undefined;
    const order: (number | undefined)[] = Array.from({ length }, (_, index) => index);
    for (let edit = start.next; edit; edit = edit.next) {
      replaceItems(order, edit.key as number, edit.removed.length, Array.from({ length: edit.added }));
    }
    return order;
  };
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
  const Holder = defineClass({ name: codec.name, rw: { value: codec } });
  const model = modelOf(Holder);
  model.settings = { ...model.settings, isHolder: true };
  return Holder;
}

/** The whole state of an instance or a guarded container, as plain data. */
export function dataOf(value: object): unknown {
  return snapshot(value, { writeOnly: true });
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
  const state = findState(live);
  return state && (state[MODEL].named[name] ?? state[MODEL].keptField(String(name)));
}

/**
 * The default that an instance's field gets where a file lacks it, if that is known without running the user's code.
 * A computed one is taken to be an empty list or object, which is what most give.
 */
export function defaultOf(live: unknown, name: string, like: unknown): unknown {
  const field = fieldOf(live, name);
  if (!field?.makeDefault) return undefined;
  if (!isFunction(field.rule.default)) return field.rule.default;
  return isObject(like) ? (Array.isArray(like) ? [] : {}) : undefined;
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
