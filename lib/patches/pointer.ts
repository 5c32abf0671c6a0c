// JSON Patch (RFC 6902) and its pointers (RFC 6901).
import { isDate, isObject, isString, ownValue } from '../values/kinds.js';

/** One operation of a JSON Patch. */
export type PatchOperation =
  | { op: 'add' | 'replace' | 'test'; path: string; value: unknown }
  | { op: 'remove'; path: string }
  | { op: 'move' | 'copy'; from: string; path: string };

export function pointerTo(parent: string, key: string | number): string {
  return `${parent}/${isString(key) ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key}`;
}

/** A pointer's keys, or `undefined` if it is no pointer. */
export function keysIn(pointer: unknown): string[] | undefined {
  if (!isString(pointer) || /^[^/]|~(?![01])/.test(pointer)) return undefined;
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** Whether two pieces of plain data are equal by value, whatever the order of their keys. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a === 'bigint' || typeof b === 'bigint')
    return !isString(a) && !isString(b) && String(a) === String(b) && !isObject(a) && !isObject(b);
  if (!isObject(a) || !isObject(b) || isDate(b)) return a === b || Object.is(a, b);
  const keys = Object.keys(a);
  return (
    Array.isArray(a) === Array.isArray(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && isEqual(ownValue(a, key), ownValue(b, key)))
  );
}
