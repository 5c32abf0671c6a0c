// JSON values: their types, their equality, and copying them.
import { show, type Path } from '../errors/show.js';
import { growth, GROWTH_PER_KEY, MAX_DEPTH } from '../limits.js';
import { isObject, isPlainObject, ownValue, setOwn } from '../values/kinds.js';

/** An object in a schema or in data. */
export type JsonObject = Record<string, unknown>;

/** The names that the `type` keyword takes. */
export const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'];

/** Whether JSON Schema calls this an object: an array is not one. */
export function isJsonObject(value: unknown): value is JsonObject {
  return isObject(value) && !Array.isArray(value);
}

/** The narrowest of `TYPES` that a JSON value has. */
export function typeOf(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Number.isInteger(value) || typeof value === 'bigint' ? 'integer' : typeof value;
}

/** An own property or an item, and never something inherited such as `constructor`. */
export function member(holder: unknown, key: string | number): unknown {
  return isObject(holder) ? ownValue(holder, key) : undefined;
}

/** One form for each simple value: a bigint that a number holds exactly is that number. */
export function canonical(value: unknown): unknown {
  // oxlint-disable-next-line eqeqeq -- Only the loose comparison takes a bigint and a number.
  return typeof value === 'bigint' && Number(value) == (value as unknown) ? Number(value) : value;
}

/** The path of the first key or simple value that passes a test. */
export function pathWhere(holder: unknown, test: (value: unknown) => boolean): Path | undefined {
  if (!isObject(holder)) return test(holder) ? [] : undefined;
  for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
    const rest = typeof key === 'string' && test(key) ? [] : pathWhere(ownValue(holder, key), test);
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** A text that two JSON values share exactly when JSON Schema calls them equal. */
export function fingerprint(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(fingerprint).join()}]`;
  if (typeof value === 'bigint') return String(canonical(value));
  if (!isJsonObject(value)) return JSON.stringify(value);
  const keys = Object.keys(value).toSorted();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${fingerprint(value[key])}`).join()}}`;
}

/** Thrown by `copyJson`. */
export class NotJson extends Error {
  constructor(
    readonly path: Path,
    reason: string,
  ) {
    super(reason);
  }
}

/**
 * A copy that shares nothing with the value. As in `JSON.stringify`, a property that holds `undefined` is absent.
 * `convert` gives the stand-in for a bigint or any other value that JSON lacks, if it has one.
 */
export function copyJson(root: unknown, convert?: (value: unknown) => unknown): unknown {
  const path: Path = [];
  const ancestors: object[] = [];

  function copyAt(key: string | number, value: unknown): unknown {
    if (typeof value === 'string') return value;
    path.push(key);
    const result = copy(value);
    path.pop();
    return result;
  }

  function copyObject(source: JsonObject): JsonObject {
    const result = {};
    const keys = Object.keys(source);
    growth.watch?.(keys.length, 2 * keys.length * GROWTH_PER_KEY);
    for (const key of keys) {
      const item = source[key];
      if (item !== undefined) setOwn(result, key, copyAt(key, item));
    }
    return result;
  }

  function copyArray(source: unknown[]): unknown[] {
    growth.watch?.(2 * source.length);
    const result = [];
    for (let index = 0; index < source.length; index++) result.push(copyAt(index, source[index]));
    return result;
  }

  function copy(value: unknown): unknown {
    if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) {
      return value;
    }
    if (typeof value === 'bigint') return convert?.(value) ?? value;
    if (!Array.isArray(value) && !isPlainObject(value)) {
      const converted = convert?.(value);
      if (converted !== undefined) return converted;
      throw new NotJson(path, `expected a JSON value, got ${show(value)}`);
    }
    if (ancestors.includes(value)) throw new NotJson(path, 'expected a JSON value, got one that contains itself');
    if (ancestors.push(value) > MAX_DEPTH) {
      throw new NotJson(path.slice(0, 1), `is nested more than ${MAX_DEPTH} levels deep`);
    }
    const result = Array.isArray(value) ? copyArray(value) : copyObject(value);
    ancestors.pop();
    return result;
  }

  return copy(root);
}
