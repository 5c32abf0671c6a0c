import { show, type Path } from '../errors/show.js';
import { MAX_DEPTH } from '../limits.js';

export type JsonObject = Record<string, unknown>;

/** The names that the `type` keyword takes. */
export const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The narrowest of `TYPES` that a JSON value has. */
export function typeOf(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Number.isInteger(value) ? 'integer' : typeof value;
}

/** An own property or an item, and never something inherited such as `constructor`. */
export function member(holder: unknown, key: string | number): unknown {
  return typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key)
    ? Reflect.get(holder, key)
    : undefined;
}

/** A text that two JSON values share exactly when JSON Schema calls them equal. */
export function fingerprint(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(fingerprint).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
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

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  // Not compared with Object.prototype, which differs from realm to realm.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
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
    if (typeof value !== 'object' || !(Array.isArray(value) || isPlain(value))) {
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
