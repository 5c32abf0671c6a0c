// Checks a typed Set or Map, which data gives as a list or an object.
import { gather, Refusal, refuse } from '../errors/refusal.js';
import { growth, GROWTH_PER_KEY } from '../limits.js';
import { pathKey } from '../model/paths.js';
import { hasTextKeys, mayHold } from '../schema/entries.js';
import type { Type } from '../schema/type.js';
import { putEntry, type Container } from '../values/containers.js';
import { isPlainObject } from '../values/kinds.js';
import { unboxed } from '../values/outputs.js';

export type Collection = Type & { kind: 'set' | 'map' };

/** Whether a value has the form that a snapshot gives such a collection. */
export function isDataFor(type: Collection, value: unknown): boolean {
  if (!Array.isArray(value))
    return type.kind === 'map' && isPlainObject(value) && (hasTextKeys(type) || mayHold(type.key, ''));
  return (
    type.kind === 'set' ||
    (!hasTextKeys(type) && Array.from(value).every((pair) => Array.isArray(pair) && pair.length === 2))
  );
}

/** `check` gives what to store for a member, a key or a value, or a `Refusal`. */
export function checkCollection(
  type: Collection,
  source: Container,
  check: (type: Type, value: unknown, isKey?: boolean) => unknown,
): Container | Refusal {
  const isMap = type.kind === 'map';
  const copy = isMap ? new Map() : new Set();
  const entries = isPlainObject(source) ? Object.entries(source) : Array.from<unknown>(source);
  const [given, taken] = [new Set(), new Set()];
  let refusal: Refusal | undefined;
  for (const [key, entry] of (isMap ? entries : entries.entries()) as Iterable<[unknown, unknown]>) {
    const storedKey = isMap ? check(type.key, key, true) : key;
    let result = storedKey instanceof Refusal ? storedKey : check(type.item, entry);
    const identity = unboxed(isMap ? storedKey : result);
    // Members that a transform makes equal are one member. Any other repeat would lose data.
    if (isMap ? taken.has(identity) : given.has(entry)) result = refuse('constraint', 'is there twice');
    if (!(result instanceof Refusal)) {
      if (!taken.has(identity)) putEntry(copy, storedKey, result);
    } else if ((refusal = gather(refusal, result.underData(pathKey(key)))).fatal) break;
    growth.watch?.(1, 3 * given.size * GROWTH_PER_KEY);
    given.add(entry);
    taken.add(identity);
  }
  return refusal ?? copy;
}
