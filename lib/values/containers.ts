import { hasTag, isObject, isPlainObject, setOwn, type Dictionary } from './kinds.js';

/** The values that are copied on the way into a field, and guarded there. */
export type Container = unknown[] | Dictionary | Map<unknown, unknown> | Set<unknown>;

/** Whether the value is an array, a plain object, a Map or a Set. An instance of a subclass of one is not. */
export function isContainer(value: unknown): value is Container {
  if (!isObject(value)) return false;
  if (isPlainObject(value)) return true;
  const builtIn = Array.isArray(value) || hasTag(value, 'Map') || hasTag(value, 'Set');
  return builtIn && Object.getPrototypeOf(Object.getPrototypeOf(Object.getPrototypeOf(value))) === null;
}

export function isMap(container: Container): container is Map<unknown, unknown> {
  return !isPlainObject(container) && hasTag(container, 'Map');
}

export function isSet(container: Container): container is Set<unknown> {
  return !isPlainObject(container) && hasTag(container, 'Set');
}

/** The keys and values. A Set's keys are positions, and an array's holes are `undefined`. */
export function entriesOf(container: Container): Iterable<[unknown, unknown]> {
  if (Array.isArray(container) || isMap(container)) return container.entries();
  return isSet(container) ? [...container].entries() : Object.entries(container);
}

export function emptyLike(container: Container): Container {
  if (Array.isArray(container)) return [];
  if (container.constructor === Object) return {};
  if (isPlainObject(container)) return Object.getPrototypeOf(container) ? {} : Object.create(null);
  return isMap(container) ? new Map() : new Set();
}

/** Sets one entry. A Set has no keys, so it gains the value. */
export function putEntry(container: Container, key: unknown, value: unknown): void {
  if (container instanceof Map) container.set(key, value);
  else if (container instanceof Set) container.add(value);
  else setOwn(container, key as string, value);
}

/** A new container of the same kind, with each value passed through `change`. */
export function mapContainer(container: Container, change: (value: unknown, key: unknown) => unknown): Container {
  const copy = emptyLike(container);
  for (const [key, value] of entriesOf(container)) putEntry(copy, key, change(value, key));
  return copy;
}

const refills = new WeakMap<Container, number>();

/** How often a Map or a Set was refilled. Each time, its live iterators start again. */
export function refillCount(container: Container): number {
  return refills.get(container) ?? 0;
}

/** Gives a container exactly these entries, in this order. */
export function refill(container: Container, entries: readonly [unknown, unknown][]): void {
  if (Array.isArray(container)) {
    container.length = 0;
  } else if (container instanceof Map || container instanceof Set) {
    refills.set(container, refillCount(container) + 1);
    container.clear();
  } else {
    for (const key of Object.keys(container)) delete container[key];
  }
  for (const [key, value] of entries) putEntry(container, key, value);
}
