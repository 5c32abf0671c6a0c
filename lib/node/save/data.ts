// Compares plain data.
import type { Path } from '../../errors/show.js';
import { growth } from '../../limits.js';
import { isObject, ownValue, type Dictionary } from '../../values/kinds.js';

/** A key of an object, or an index of a list. */
export type Key = Path[number];

export function isRecord(value: unknown): value is Dictionary {
  return isObject(value) && !Array.isArray(value);
}

/** Whether both are lists, or both are objects. */
export function isSameKind(a: unknown, b: unknown): boolean {
  return isObject(a) && isObject(b) && Array.isArray(a) === Array.isArray(b);
}

/** Whether the value is a list or an object that has something in it. */
export function hasEntries(value: unknown): value is object {
  return Array.isArray(value) ? value.length > 0 : isObject(value) && Object.keys(value).length > 0;
}

/** A list's indexes, or the keys of an object that hold a value. */
export function keysOf(value: unknown): Key[] {
  if (Array.isArray(value)) return value.map((_, index) => index);
  return isRecord(value) ? Object.keys(value).filter((key) => value[key] !== undefined) : [];
}

/** What a list or an object holds under a key. Nothing else holds anything. */
export function valueAt(holder: unknown, key: Key): unknown {
  return isObject(holder) ? ownValue(holder, key) : undefined;
}

function hasEqualEntries(a: Dictionary, b: Dictionary, unequal?: Map<unknown, unknown>): boolean {
  let shared = 0;
  for (const key in a) {
    const isShared = Object.hasOwn(b, key);
    if (!isEqual(a[key], isShared ? b[key] : undefined, unequal)) return false;
    if (isShared) shared++;
  }
  const keys = Object.keys(b);
  return keys.length === shared || keys.every((key) => Object.hasOwn(a, key) || b[key] === undefined);
}

/**
 * Key order aside. A key that holds `undefined` is absent, and a bigint equals the number of the same size.
 * `unequal` gets the lists and objects of `b` on the way to the first difference, each with its counterpart.
 */
export function isEqual(a: unknown, b: unknown, unequal?: Map<unknown, unknown>): boolean {
  if (a === b) return true;
  if (typeof a === 'bigint') return Number.isInteger(b) && a === BigInt(b as number);
  if (typeof b === 'bigint') return isEqual(b, a);
  if (!isSameKind(a, b)) return Object.is(a, b);
  const equal = Array.isArray(a)
    ? a.length === (b as []).length && a.every((item, at) => isEqual(item, (b as [])[at], unequal))
    : hasEqualEntries(a as Dictionary, b as Dictionary, unequal);
  if (!equal) unequal?.set(b, a);
  return equal;
}

/** A text that equal values share. */
export function fingerprint(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(fingerprint).join()}]`;
  if (!isRecord(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  return `{${keys
    .sort()
    .map((key) => JSON.stringify(key) + fingerprint(value[key]))
    .join()}}`;
}

/** A copy that shares no list or object with the data. */
export function copyOf(data: unknown): unknown {
  if (!isObject(data)) return data;
  growth.watch?.(Array.isArray(data) ? data.length : 1);
  if (!isRecord(data)) return (data as unknown[]).map(copyOf);
  const copy = { ...data };
  for (const key in copy) if (isObject(copy[key])) copy[key] = copyOf(copy[key]);
  return copy;
}

/** The path of each innermost place where two values differ. */
export function* differences(a: unknown, b: unknown, path: Path = []): Generator<Path> {
  if (isEqual(a, b)) return;
  if (!isSameKind(a, b)) return yield path;
  for (const key of new Set([...keysOf(a), ...keysOf(b)])) {
    yield* differences(valueAt(a, key), valueAt(b, key), [...path, key]);
  }
}
