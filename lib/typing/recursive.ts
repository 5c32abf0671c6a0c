// The static type of a class that refers to itself.
import type { IsList } from './tools.js';

/** Stands for the schema's own name until `Recursive` ties the knot. Indexed, so that it is printed without a name. */
export type Itself = [{ '~self': true }][0];

/**
 * The members of a class that mention the schema's own name; `Rest` is its other members. You never need to write it:
 * it gives declaration files a name for a type that contains itself.
 */
export type Recursive<Members, Rest> = {
  [Key in keyof Members]: Substitute<Members[Key], Recursive<Members, Rest> & Rest>;
};

/** Puts `Whole` in place of `Itself`, inside the containers that a type name or `async` can make. */
export type Substitute<T, Whole> = T extends Itself
  ? Whole
  : T extends readonly unknown[]
    ? IsList<T> extends false
      ? { [Index in keyof T]: Substitute<T[Index], Whole> }
      : T extends unknown[]
        ? Substitute<T[number], Whole>[]
        : readonly Substitute<T[number], Whole>[]
    : T extends Promise<infer Value>
      ? Promise<Substitute<Value, Whole>>
      : T extends ReadonlyMap<infer Key, infer Value>
        ? T extends Map<unknown, unknown>
          ? Map<Substitute<Key, Whole>, Substitute<Value, Whole>>
          : ReadonlyMap<Substitute<Key, Whole>, Substitute<Value, Whole>>
        : T extends ReadonlySet<infer Value>
          ? T extends Set<unknown>
            ? Set<Substitute<Value, Whole>>
            : ReadonlySet<Substitute<Value, Whole>>
          : string extends keyof T
            ? { [Key in keyof T]: Substitute<T[Key], Whole> }
            : T;
