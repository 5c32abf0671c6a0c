// The types that the package exports.
export type { AnyMadeClass, Init, MadeClass, MadeInstance, Role } from './made.js';
export type { Recursive } from './recursive.js';
export type { Rule, Schema } from './schema.js';
