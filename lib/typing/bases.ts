// The static types that come from a parent and from roles.
import type { AnyMadeClass, DeclaredData, Init, MadeClass, MadeInstance, Role } from './made.js';
import type { AllOf, Flat, Get, IsAny, ItemsAt, NamedKeys, ReadOnlyAmong, UnlessEmpty, Without } from './tools.js';

/** What a schema takes from its parent or from one role. */
export interface Base<Members = unknown, Data = unknown, Statics = unknown, Heritage = unknown, ReadOnly = unknown> {
  members: Members;
  data: Data;
  statics: Statics;
  heritage: Heritage;
  readOnly: ReadOnly;
}

/** The parent and the roles of a schema, as a union. */
export type BasesOf<S> = keyof S & ('extends' | 'with') extends never
  ? never
  : ParentBase<Get<S, 'extends'>> | RoleBase<ItemsAt<S, 'with'>>;

type ParentBase<Parent> =
  IsAny<Parent> extends true ? UnknownParent : Parent extends AnyMadeClass ? ClassBase<Parent> : never;

type UnknownParent = Base<Record<string, unknown>, Record<string, unknown>, unknown, Unknowable, never>;

/** The heritage of a class whose schema the compiler never saw: it may define any type name. */
type Unknowable = { types: Record<string, unknown> };

export type ClassBase<Class extends AnyMadeClass> = '~types' extends keyof Class
  ? Base<
      Class['prototype'],
      Init<Class> extends object ? Init<Class> : DeclaredData<Class>,
      UnlessEmpty<Flat<Without<Class, keyof MadeClass>>>,
      Get<Get<Class, '~types'>, 'heritage'> & (string extends keyof Class['prototype'] ? Unknowable : unknown),
      Get<Get<Class, '~types'>, 'readOnly'>
    >
  : UnknownParent;

type RoleBase<R> =
  R extends Role<infer Members, infer Data, infer Heritage>
    ? Base<Members, Data, Get<Heritage, 'statics', unknown>, Heritage, ReadOnlyAmong<Members, NamedKeys<Data>>>
    : never;

/** The entries at one key of the bases' heritage, as a union. */
export type Inherited<Bases, Key> = Bases extends Base ? Get<Bases['heritage'], Key> : never;

/** One part of every base together, without the names that the schema declares again. */
export type InheritedPart<Bases, Part extends keyof Base, Redeclared> = AllOf<
  Bases extends Base ? (unknown extends Bases[Part] ? never : Without<Bases[Part], Redeclared>) : never
>;

/**
 * The members of every base together. A base stays whole where it can, because leaving a name out of a class's type
 * drops its private members and turns its methods into properties, which a subclass cannot override.
 */
export type InheritedMembers<Bases, Own extends OwnFields> = AllOf<
  Bases extends Base
    ? unknown extends Bases['members']
      ? never
      : [Clashes<Bases, Own>] extends [never]
        ? Bases['members']
        : Without<Bases['members'], keyof Own['members'] | keyof MadeInstance>
    : never
>;

interface OwnFields {
  members: unknown;
  data: unknown;
  readOnly: unknown;
}

/** The redeclared fields that an intersection would get wrong: those made read-only, and those whose type grew. */
type Clashes<
  B extends Base,
  Own extends OwnFields,
  Name = NamedKeys<B['members']> & keyof Own['members'],
> = Name extends keyof B['members'] & keyof Own['members']
  ? Name extends Own['readOnly']
    ? Name extends B['readOnly']
      ? Grown<B, Own, Name>
      : Name
    : Grown<B, Own, Name>
  : never;

type Grown<B extends Base, Own extends OwnFields, Name extends keyof B['members'] & keyof Own['members']> = [
  Own['members'][Name],
  Get<Own['data'], Name>,
] extends [B['members'][Name], Get<B['data'], Name, unknown>]
  ? never
  : Name;
