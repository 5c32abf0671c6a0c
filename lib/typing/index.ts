import type { Either } from 'fp-ts/lib/Either.js';
import type { Type } from 'io-ts';
import type { ValidationError } from '../errors/errors.js';

/** What `makeClass` takes. */
export type Schema = Record<string, any>;
/** What a section holds for one field. */
export type Rule = string | object;
/** What `makeRole` returns. */
export interface Role {
  readonly name: string;
}
/** What `makeClass` returns. */
export interface MadeClass<Instance = Record<string, unknown>, Data = Record<string, unknown>> {
  new (init?: Data): Instance;
  decode(data: unknown): Either<ValidationError, Instance>;
  is(value: unknown): value is Instance;
  readonly codec: Type<Instance, unknown>;
}
/** Any made class, or a subclass of one. */
export type AnyMadeClass = (abstract new (...init: never) => object) & { decode(data: unknown): unknown };
/** The argument of a made class's constructor. */
export type Init<Class extends AnyMadeClass> = Class extends abstract new (init: infer Data) => object ? Data : never;
