// Remembers the input of each value that a Standard Schema has converted. A primitive has no identity to remember it
// by, so it is stored in a box, which readers never get.
import { entriesOf, isContainer, mapContainer } from './containers.js';
import { isObject } from './kinds.js';

type Source = [schema: object, input: unknown];

/** Absent until there is one, so that a program with no such schema looks nothing up. */
let sources: WeakMap<object, Source> | undefined;

class Box {
  constructor(readonly value: unknown) {}

  [Symbol.for('nodejs.util.inspect.custom')](
    _: number,
    options: object,
    inspect: (...args: unknown[]) => string,
  ): string {
    return inspect(this.value, options);
  }
}

/** What to store for a schema's output. */
export function converted(output: unknown, source: Source): object {
  const stored = isObject(output) ? output : new Box(output);
  (sources ??= new WeakMap()).set(stored, source);
  return stored;
}

/** The input from which a schema made a stored value, in a list; or nothing, if it did not. */
export function inputOf(stored: unknown, schema: object): [unknown] | undefined {
  const source = sources?.get(stored as object);
  return source?.[0] === schema ? [source[1]] : undefined;
}

/** Gives a copy the input of its original, if that has one. */
export function withInputOf<T extends object>(original: object, copy: T): T {
  const source = sources?.get(original);
  if (source) sources!.set(copy, source);
  return copy;
}

export function unboxed(stored: unknown): unknown {
  return sources && stored instanceof Box ? stored.value : stored;
}

/** A box at any depth that passes a test. It does not recurse, since untyped data has no depth limit. */
export function findBox(stored: unknown, test: (box: Box) => unknown = () => true): Box | undefined {
  if (!sources || !isObject(stored)) return undefined;
  const met = new Set([stored]);
  for (const value of met) {
    if (value instanceof Box && test(value)) return value;
    if (isContainer(value)) for (const [, entry] of entriesOf(value)) if (isObject(entry)) met.add(entry);
  }
  return undefined;
}

/** A stored value with no box at any depth: itself, unless it has one. */
export function unboxedAll(stored: unknown): unknown {
  return sources && findBox(stored) && isContainer(stored) ? mapContainer(stored, unboxedAll) : unboxed(stored);
}

export function hasBoxes(list: unknown[]): boolean {
  return !!sources && list.some((item) => item instanceof Box);
}

/** The box that a Set has for a member, or a Map for a key; else the value. */
export function boxIn(collection: Set<unknown> | Map<unknown, unknown>, value: unknown): unknown {
  if (sources) for (const key of collection.keys()) if (unboxed(key) === unboxed(value)) return key;
  return value;
}
