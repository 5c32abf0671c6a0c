// How the compiler reads the argument of `makeClass` and `makeRole`.
import type { Context } from './context.js';
import type { Expected } from './expected.js';
import type { IsOpaque } from './infer.js';
import type { CommonKeys, RoleKeys, Schema, SectionName } from './schema.js';

/**
 * The compiler reads an argument twice: first without the functions whose parameters need types, then whole. `Draft`
 * is the schema after the first reading, and gives those parameters their types; `S` is the whole schema, and is
 * checked; `Names` is the fields and methods that the first reading skipped; `Literal` is a `const` type parameter.
 *
 * The last branch is never taken: it is what they are inferred through. Until they are, the compiler takes `Draft` for
 * its constraint, `object`, and so sees only `Literals`. Showing it more would cost time at each key of each schema.
 */
export type SchemaParameter<S, Draft, Names, Literal, More> = Draft extends unknown
  ? IsOpaque<Draft> extends true
    ? object | Literals<Literal>
    : NoInfer<
        keyof S extends never
          ? Context<Draft, Names> & (keyof Draft extends never ? OtherKeys<More> : unknown)
          : Expected<S, More>
      >
  : S | Draft | Outline<Draft> | NamesIn<Names & PropertyKey>;

/** For an editor to offer in an empty schema. */
type OtherKeys<More> = { [Key in keyof More | keyof CommonKeys<0, 0> | 'methods']?: unknown };

/**
 * Keeps every literal and list exact, as `as const` would. `methods` is left out: there it would make each method
 * `readonly`, which a declaration file prints as a property, and a subclass cannot override a property with a method.
 */
type Literals<Literal> = { [Key in Exclude<keyof Schema | keyof RoleKeys, 'methods'>]?: NoInfer<Literal> };

/** Inferring through a mapped type keeps the parts of an object that can be read, and makes the others `unknown`. */
type Outline<T> = { [Key in keyof T]: T[Key] | Outline<T[Key]> };

type NamesIn<Names extends PropertyKey> = {
  [Key in SectionName | 'methods']?: Record<Names, unknown> | readonly (string | Record<Names, unknown>)[];
};
