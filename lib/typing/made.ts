// The static types of a made class and its instances.
import type { Either } from 'fp-ts/lib/Either.js';
import type { Type } from 'io-ts';
import type { ValidationError } from '../errors/errors.js';
import type { Standard } from './standard.js';
import type { NamedKeys, Nothing, ReadOnlyAmong } from './tools.js';

/**
 * What every instance of a made class has besides its fields. `Data` is the constructor's argument, and `ReadOnly`
 * names the fields that `update` and `reset` refuse.
 */
export interface MadeInstance<Data = Record<string, unknown>, ReadOnly = never> {
  /** The readable fields, encoded. */
  toJSON(): Record<string, unknown>;
  /** Reads a field of the `simple` group. */
  get_simple(field: string): unknown;
  /** Writes a field of the `simple` group, and returns the stored value. */
  set_simple(field: string, value: unknown): unknown;
  /** Reads a field of the `inherited` group: the instance's value, else its class's, else a parent's. */
  get_inherited(field: string): unknown;
  /** Writes a field of the `inherited` group on this instance. `undefined` removes the value. */
  set_inherited(field: string, value: unknown): unknown;
  /** Reads a field of the `component_class` group. */
  get_component_class(field: string): unknown;
  /** Writes a field of the `component_class` group on this instance: a class, or a name for one. */
  set_component_class(field: string, value: unknown): unknown;
  /** For the compiler only; absent at run time. */
  readonly '~types'?: { data: Partial<Data>; writable: Marks<Exclude<NamedKeys<Data>, ReadOnly> | ''> };
}

/** Stands in `Data` for a custom group's field, which only the constructor refuses. Its key is the error message. */
export type AfterConstruction<Input> = [Input] extends [unknown]
  ? { 'can only be set after construction': Input }
  : never;

/** What a write takes, given what the constructor takes. */
export type Written<Taken> = Taken extends { 'can only be set after construction': infer Input } ? Input : Taken;

/** Names as optional keys, so that the instances of a parent and of its child fit each other whichever they have. */
type Marks<Names extends PropertyKey> = [Names] extends [unknown] ? { [Name in Names]?: true } : never;

/** What `update` takes, given the `data` and `writable` of an instance's `~types`. */
export type Patch<Data, Writable> = Data extends unknown
  ? {
      [Key in keyof Data as Key extends keyof Writable ? Key : string extends Key ? Key : never]?:
        Written<Data[Key]> | undefined;
    }
  : never;

export type InstanceOf<Members, Data, ReadOnly> = Members extends unknown
  ? Members & MadeInstance<Data, ReadOnly>
  : never;

/** A constructor's parameters: the argument may be left out when no key is required. */
export type Arguments<Data> = Nothing extends Data ? [init?: Data] : [init: Data];

/**
 * What `makeClass` returns. `Members` is an instance's fields and methods, `Data` the constructor's argument,
 * `Heritage` what a schema that `extends` the class can rely on, and `ReadOnly` the names of the read-only fields.
 * Without type arguments it is a class whose schema is known only at run time. For a parameter that takes any made
 * class, use {@link AnyMadeClass}.
 */
export interface MadeClass<
  Members = Record<string, unknown>,
  Data = Record<string, unknown>,
  Heritage = unknown,
  ReadOnly = ReadOnlyAmong<Members, NamedKeys<Data>>,
> {
  new (...init: Arguments<Data>): InstanceOf<Members, Data, ReadOnly>;
  readonly prototype: InstanceOf<Members, Data, ReadOnly>;
  /** Makes an instance from untrusted data. Bad data gives a `Left`, and never throws. */
  decode<Instance = InstanceOf<Members, Data, ReadOnly>>(
    this: { prototype: Instance } | void,
    data: unknown,
  ): Either<ValidationError, Instance>;
  /** Whether a value is an instance of this class. */
  is<Instance = InstanceOf<Members, Data, ReadOnly>>(
    this: { prototype: Instance } | void,
    value: unknown,
  ): value is Instance;
  /** An io-ts codec for this class, to use inside other codecs. */
  readonly codec: Type<InstanceOf<Members, Data, ReadOnly>, Data>;
  /** Standard Schema v1, with its JSON Schema extension. */
  readonly '~standard': Standard<Data, InstanceOf<Members, Data, ReadOnly>>;
  /** Reads a field of the `inherited` group: this class's value, else a parent's. */
  get_inherited(field: string): unknown;
  /** Writes a field of the `inherited` group on this class. `undefined` removes the value. */
  set_inherited(field: string, value: unknown): unknown;
  /** Reads a field of the `component_class` group. */
  get_component_class(field: string): unknown;
  /** Writes a field of the `component_class` group on this class: a class, or a name for one. */
  set_component_class(field: string, value: unknown): unknown;
  /** For the compiler only; absent at run time. */
  readonly '~types'?: { data: Data; heritage: Heritage; readOnly: ReadOnly };
}

/**
 * Any made class or subclass of one, for a parameter or a constraint. It has no construct signature, so that a
 * subclass with a private constructor fits too.
 */
export interface AnyMadeClass extends Function {
  readonly prototype: object;
  /** Makes an instance from untrusted data. Bad data gives a `Left`, and never throws. */
  decode(data: unknown): Either<ValidationError, object>;
  /** Whether a value is an instance of this class. */
  is(value: unknown): boolean;
  /** Standard Schema v1, with its JSON Schema extension. */
  readonly '~standard': Standard<unknown, object>;
}

/**
 * The argument of a made class's constructor.
 *
 * @example
 * const data: Init<typeof Account> = { id: 1, owner: 'Ada' };
 */
export type Init<Class extends AnyMadeClass> = Class extends abstract new (...init: infer Taken) => unknown
  ? Taken extends []
    ? DeclaredData<Class>
    : Exclude<Taken[0], undefined>
  : DeclaredData<Class>;

export type DeclaredData<Class> = Class extends { '~types'?: { data: infer Data } } ? Data : never;

/**
 * What `makeRole` returns. `Members` is the fields and methods that it supplies, `Data` its part of a constructor's
 * argument, and `Heritage` the rest of what it brings. Without type arguments it is any role.
 */
export interface Role<Members = unknown, Data = unknown, Heritage = unknown> {
  readonly name: string;
  /** For the compiler only; absent at run time. */
  readonly '~role': { members: Members; data: Data; heritage: Heritage };
}
