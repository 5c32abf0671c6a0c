import { show, type Path } from '../errors/show.js';
import { MAX_DEPTH } from '../limits.js';
import { isObject, isPlainObject, ownValue } from '../values/kinds.js';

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
  return Number.isInteger(value) ? 'integer' : typeof value;
}

/** An own property or an item, and never something inherited such as `constructor`. */
export function member(holder: unknown, key: string | number): unknown {
  return isObject(holder) ? ownValue(holder, key) : undefined;
}

/** A text that two JSON values share exactly when JSON Schema calls them equal. */
export function fingerprint(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(fingerprint).join()}]`;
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

/** A copy that shares nothing with the value. As in `JSON.stringify`, a property that holds `undefined` is absent. */
export function copyJson(root: unknown): unknown {
  const path: Path = [];
  const ancestors: object[] = [];

  function copyAt(key: string | number, value: unknown): unknown {
    path.push(key);
    const result = copy(value);
    path.pop();
    return result;
  }

  function copy(value: unknown): unknown {
    if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) {
      return value;
    }
    if (!Array.isArray(value) && !isPlainObject(value)) {
      throw new NotJson(path, `expected a JSON value, got ${show(value)}`);
    }
    if (ancestors.includes(value)) throw new NotJson(path, 'expected a JSON value, got one that contains itself');
    if (ancestors.push(value) > MAX_DEPTH) {
      throw new NotJson(path.slice(0, 1), `is nested more than ${MAX_DEPTH} levels deep`);
    }
    const result = Array.isArray(value)
      ? Array.from(value, (item, index) => copyAt(index, item))
      : Object.fromEntries(
          Object.entries(value)
            .filter(([, item]) => item !== undefined)
            .map(([key, item]) => [key, copyAt(key, item)]),
        );
    ancestors.pop();
    return result;
  }

  return copy(root);
}
