// Adds and removes the keys of an object, a Map or a Set so that a removal costs one step, and can still be taken back
// with the key in its old place.
import { keysOf, putEntry, refill, valueAt, type Container } from './containers.js';

/** Each key's rank. A container gets these when they are first needed, and they are kept up from then on. */
const ranks = new WeakMap<Container, Map<unknown, number>>();
const disordered = new Set<Container>();
let nextRank = 0;

export function ranksOf(container: Container): Map<unknown, number> {
  if (!ranks.has(container)) ranks.set(container, new Map(Array.from(keysOf(container), (key) => [key, nextRank++])));
  return ranks.get(container)!;
}

/** Sets a key. One that comes back with its `rank` is put in its place by `restoreOrder`. */
export function addKey(container: Container, key: unknown, value: unknown, rank?: number): void {
  const known = ranks.get(container);
  if (known?.has(key) === false) known.set(key, rank ?? nextRank++);
  if (rank !== undefined) disordered.add(container);
  putEntry(container, key, value);
}

/** Removes a key, and returns its rank. */
export function removeKey(container: Container, key: unknown): number | undefined {
  const known = ranksOf(container);
  const rank = known.get(key);
  known.delete(key);
  if (container instanceof Map || container instanceof Set) container.delete(key);
  else Reflect.deleteProperty(container, key as string);
  return rank;
}

export function inOrder(known: Map<unknown, number>): unknown[] {
  // As pairs, since `sort` would put the key `undefined` last.
  return [...known].sort((a, b) => a[1] - b[1]).map(([key]) => key);
}

export function restoreOrder(): void {
  for (const container of disordered) {
    disordered.delete(container);
    refill(
      container,
      inOrder(ranksOf(container)).map((key) => [key, valueAt(container, key)]),
    );
  }
}

export function sizeOf(container: Container): number {
  if (Array.isArray(container)) return container.length;
  if (container instanceof Map || container instanceof Set) return container.size;
  return ranks.get(container)?.size ?? Object.keys(container).length;
}
