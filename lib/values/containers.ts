// One way to read, copy and compare arrays, plain objects, Maps and Sets.
import { isDate, isObject, isPlainObject, ownValue, setOwn, type Dictionary } from './kinds.js';

/** The values that are copied on the way into a field, and guarded there. */
export type Container = unknown[] | Dictionary | Map<unknown, unknown> | Set<unknown>;

/** Whether an object comes straight from a built-in class, of any realm. Anyone can claim a `Symbol.toStringTag`. */
function isDirect(value: object, type: ArrayConstructor | MapConstructor | SetConstructor): boolean {
  const made: unknown = Object.getPrototypeOf(value)?.constructor;
  return made === type || (typeof made === 'function' && made.name === type.name && String(made) === String(type));
}

/** Whether the value is an array, a plain object, a Map or a Set. An instance of a subclass of one is not. */
export function isContainer(value: unknown): value is Container {
  if (!isObject(value)) return false;
  if (Array.isArray(value)) return Object.getPrototypeOf(value) === Array.prototype || isDirect(value, Array);
  return isPlainObject(value) || ('size' in value && (isDirect(value, Map) || isDirect(value, Set)));
}

export function isMap(container: Container): container is Map<unknown, unknown> {
  return isDirect(container, Map);
}

export function isSet(container: Container): container is Set<unknown> {
  return isDirect(container, Set);
}

/** The keys of one of our own containers. Here a Set's members are their own keys. */
export function keysOf(container: Container): Iterable<unknown> {
  return isPlainObject(container) ? Object.keys(container) : container.keys();
}

export function hasKey(container: Container, key: unknown): boolean {
  if (container instanceof Map || container instanceof Set) return container.has(key);
  return Object.hasOwn(container, key as string);
}

export function valueAt(container: Container, key: unknown): unknown {
  if (container instanceof Set) return container.has(key) ? key : undefined;
  return container instanceof Map ? container.get(key) : ownValue(container, key as string);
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

/** Whether two trees of containers hold the very same things in the same order. The first must have no cycle. */
export function isSameData(a: unknown, b: unknown): boolean {
  if (!isContainer(a) || !isContainer(b) || Array.isArray(a) !== Array.isArray(b)) return Object.is(a, b);
  const [first, second] = [[...entriesOf(a)], [...entriesOf(b)]];
  return (
    first.length === second.length &&
    first.every(([key, value], index) => key === second[index][0] && isSameData(value, second[index][1]))
  );
}

/** The same, but for the order of keys, and with Dates by their time. */
export function isAlike(a: unknown, b: unknown): boolean {
  if (!isContainer(a) || !isContainer(b)) return isDate(a) && isDate(b) ? +a === +b : Object.is(a, b);
  const [first, second] = [new Map(entriesOf(a)), new Map(entriesOf(b))];
  return (
    emptyLike(a).constructor === emptyLike(b).constructor &&
    first.size === second.size &&
    [...first].every(([key, value]) => second.has(key) && isAlike(value, second.get(key)))
  );
}

/** `Array.prototype.splice`, for more items than a call can take. */
export function replaceItems(list: unknown[], start: number, count: number, items: readonly unknown[]): void {
  if (count === items.length) {
    for (let offset = 0; offset < count; offset++) list[start + offset] = items[offset];
  } else if (count === 1 && items.length === 0 && start === list.length - 1) {
    list.pop();
  } else if (count === 0 && start === list.length) {
    for (const item of items) list.push(item);
  } else if (items.length < 1000) {
    list.splice(start, count, ...items);
  } else {
    const tail = list.splice(start).slice(count);
    for (const item of items.concat(tail)) list.push(item);
  }
}

const refills = new WeakMap<Container, number>();

/** How often a Map or a Set was refilled. Each time, its live iterators start again. */
export function refillCount(container: Container): number {
  return refills.get(container) ?? 0;
}

/** Gives an object, a Map or a Set exactly these entries, in this order. */
export function refill(container: Container, entries: readonly [unknown, unknown][]): void {
  if (container instanceof Map || container instanceof Set) {
    refills.set(container, refillCount(container) + 1);
    container.clear();
  } else {
    for (const key of Object.keys(container)) Reflect.deleteProperty(container, key);
  }
  for (const [key, value] of entries) putEntry(container, key, value);
}
