/** The most levels of nesting in data, in a schema and in a type name. */
export const MAX_DEPTH = 256;

/** The most fields, and so slots, in one class. */
export const MAX_FIELDS = 10_000;

/** How far a walk follows a chain of instances before it unwinds the call stack and carries on from there. */
export const STACK_LEVELS = 64;

export const TOO_MANY_FIELDS = 'a class has at most 10,000 fields';

export const TOO_DEEP = 'the schema contains itself, or is nested too deeply';

/** Told how many entries, fields or problems are about to be made. A reader of files throws from it before the heap is full. */
export const growth: { watch?: (entries: number) => void } = {};
