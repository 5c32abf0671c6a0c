/** The most levels of nesting in data, in a schema and in a type name. */
export const MAX_DEPTH = 256;

/** The most fields, and so slots, in one class. */
export const MAX_FIELDS = 10_000;

/** How far a walk follows a chain of instances before it unwinds the call stack and carries on from there. */
export const STACK_LEVELS = 64;

export const TOO_MANY_FIELDS = 'a class has at most 10,000 fields';

export const TOO_DEEP = 'the schema contains itself, or is nested too deeply';

/**
 * Told how many entries are about to be made and, if that is more than their slots, how many bytes may be taken at once.
 * A reader of files throws from it before the heap is full.
 */
export const growth: { watch?: (entries: number, bytes?: number) => void } = {};

/** A list may be there twice as it grows, and an object's entry takes some twenty slots. */
export function beforeCopying(source: object): void {
  growth.watch?.(8 + (Array.isArray(source) ? 2 * source.length : 20 * Object.keys(source).length));
}

/** What each key of an object or a Map takes at once, when their table is full and is doubled. */
export const GROWTH_PER_KEY = 40;

/** What one more copy of a problem takes, on its way to a message. */
export const PROBLEM_BYTES = 200;
