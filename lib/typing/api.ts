// The static types of the public functions.
import type { Base, ClassBase } from './bases.js';
import type { GeneratedMembers, GeneratedStatics, Targets } from './generated.js';
import type { ClassOf, RoleOf } from './infer.js';
import type { AnyMadeClass, Patch, Role } from './made.js';
import type { SchemaParameter } from './parameter.js';
import type { Doer } from './rules.js';
import type { AccessorKeys, ClassKeys, RoleKeys } from './schema.js';
import type { Get, ItemsAt, Nothing } from './tools.js';

/** `string` when a schema held in a variable had the literals of its options widened. */
type Widened<S> = string extends S[keyof S & ('unknown' | 'storage' | 'protection')] ? string : never;

/** After a mistake the compiler may have only the draft. With no fields at all, each use of the class would be an error. */
type Read<S, Draft> = keyof S extends never ? Draft : S;

export type MakeClass = <
  S extends object = Nothing,
  Draft extends object = Nothing,
  const Literal = never,
  Names = never,
>(
  schema: SchemaParameter<S, Draft, Names, Literal, ClassKeys<Widened<Draft>>>,
) => ClassOf<Read<S, Draft>>;

export type MakeRole = <
  S extends object = Nothing,
  Draft extends object = Nothing,
  const Literal = never,
  Names = never,
>(
  schema: SchemaParameter<S, Draft, Names, Literal, RoleKeys>,
) => RoleOf<Read<S, Draft>>;

// The operations infer an instance's keys from its `~types`, instead of computing them from its type, because that
// also works for `this` in a method, whose type is not yet known.
export type Carrying<Instance, Types> = Instance & { readonly '~types'?: Types };
type Unknown = Record<string, unknown>;

export type Update = <Instance extends object, Data = Instance, Writable = Instance>(
  instance: Carrying<Instance, { data: Data; writable: Writable }>,
  patch: NoInfer<Patch<Data, Writable>>,
) => Instance;

export type Reset = <Instance extends object, Data = Unknown, Writable = Unknown>(
  instance: Carrying<Instance, { data: Data; writable: Writable }>,
  ...names: NoInfer<keyof Patch<Data, Writable> & string>[]
) => Instance;

export type Has = <Instance extends object, Data = Unknown>(
  instance: Carrying<Instance, { data: Data }>,
  name: NoInfer<keyof Data & string>,
) => boolean;

export type Clone = <Instance extends object, Data = Unknown>(
  instance: Carrying<Instance, { data: Data }>,
  patch?: NoInfer<Data>,
) => Instance;

export interface Subclasses {
  /** The subclasses that nested instances may be of, under the names that `$class` gives them. */
  classes?: Readonly<Record<string, AnyMadeClass>>;
}

export type Restore = <Class extends AnyMadeClass>(
  made: Class,
  data: unknown,
  options?: Subclasses,
) => Class['prototype'];

export type Does = <R extends Role>(value: unknown, role: R) => value is Doer<R>;

export type InstallAccessors = <Class extends AnyMadeClass, const Declaration extends AccessorKeys>(
  made: Class,
  declaration: Declaration & Record<Exclude<keyof Declaration, keyof AccessorKeys>, never>,
) => Installed<Class, Declaration, TargetsOf<ClassBase<Class>, Declaration>>;

interface TargetsOf<Class extends Base, Declaration> {
  members: Class['members'];
  data: Class['data'];
  slots: Get<Class['heritage'], 'slots', unknown>;
  constructors: ItemsAt<Declaration, 'constructors'>;
}

/** A construct signature that takes `...any[]` is a mixin to the compiler: it adds to the instances of the other. */
type Installed<Class, Declaration, Of extends Targets> =
  GeneratedMembers<Declaration, Of> extends infer Added
    ? Class & { new (...init: any[]): Added; prototype: Added } & GeneratedStatics<Declaration, Of>
    : never;
