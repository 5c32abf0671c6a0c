import type { BasesOf, Inherited, InheritedMembers, InheritedPart } from './bases.js';
import type { Delegates, Keys, Properties, ReadOnlyNames, RecursiveNames, Slots, StaticNames } from './fields.js';
import type { GeneratedMembers, GeneratedStatics } from './generated.js';
import type { AnyMadeClass, InstanceOf, MadeClass, Role } from './made.js';
import type { Itself, Recursive, Substitute } from './recursive.js';
import type { Completed, InstanceOrInit, Meaning, RequiredMethods, Scope, Traits, TypeMeaning } from './rules.js';
import type { Schema } from './schema.js';
import type { Declared } from './sections.js';
import type { AllOf, Flat, Get, IsAny, ItemsAt, NamedKeys, Nothing, UnlessEmpty, Without } from './tools.js';

/** Whether a schema is known only at run time. */
export type IsOpaque<S> =
  IsAny<S> extends true
    ? true
    : keyof Schema extends keyof S
      ? true
      : [S, object] extends [object, S]
        ? IsObject<S>
        : false;

/** Tells `object` from the empty schema `{}`, which a string fits. */
type IsObject<S> = string extends S ? false : [keyof S] extends [never] ? true : false;

/** The class that a schema makes. */
export type ClassOf<S> =
  IsOpaque<S> extends true
    ? MadeClass
    : MadeClass<MembersOf<S>, DataOf<S>, HeritageOf<S>> & StaticsOf<S> & GeneratedStatics<S, TargetsOf<S, unknown>>;

/** The role that a schema makes. */
export type RoleOf<S> =
  IsOpaque<S> extends true
    ? Role<Record<string, unknown>, Record<string, unknown>>
    : Role<
        MembersOf<S>,
        DataOf<S>,
        UnlessEmpty<
          Flat<MapEntry<'slots', SlotsOf<S>> & Entry<'requires', Requires<S>> & MapEntry<'statics', StaticsOf<S>>>
        >
      >;

/** The instance that a schema's own functions get. */
export type SelfOf<S> = S extends unknown
  ? InstanceOf<MembersOf<S>, DataOf<S>> & RequiredMethods<Exclude<Requires<S>, keyof MembersOf<S>>>
  : never;

type Requires<S> = ItemsAt<S, 'requires'> | Inherited<BasesOf<S>, 'requires'>;

/** A parent's own name is a type name in its child too. */
type ParentName<Parent, Name> = Parent extends AnyMadeClass
  ? Name extends string
    ? Record<Name, string extends Name ? unknown : [Parent['prototype'], InstanceOrInit<Parent>]>
    : never
  : never;

export type ScopeOf<S> = S extends unknown
  ? Scope<
      Get<S, 'name'>,
      Get<S, 'types', Nothing>,
      AllOf<Inherited<BasesOf<S>, 'types'> | ParentName<Get<S, 'extends'>, Inherited<BasesOf<S>, 'name'>>>,
      true extends Get<S, 'coerce', Inherited<BasesOf<S>, 'coerce'>> ? true : false
    >
  : never;

type FieldsOf<S> = Declared<S, ScopeOf<S>>;
type OwnRecursiveNames<S> = RecursiveNames<FieldsOf<S>, ScopeOf<S>>;
type OwnPlainNames<S> = Exclude<NamedKeys<FieldsOf<S>>, OwnRecursiveNames<S>>;
type OwnProperties<S, Names> = Properties<FieldsOf<S>, Names, ScopeOf<S>>;
type OwnKeys<S, Names> = Keys<FieldsOf<S>, Names, ScopeOf<S>>;

/** The index signature of a class that keeps undeclared keys, or that has a section known only at run time. */
type Undeclared<S> = string extends keyof FieldsOf<S>
  ? Record<string, unknown>
  : 'keep' extends Get<S, 'unknown'>
    ? Record<string, unknown>
    : unknown;

type DataOf<S> = [OwnRecursiveNames<S>] extends [never]
  ? PlainData<S>
  : Recursive<OwnKeys<S, OwnRecursiveNames<S>>, PlainData<S>> & PlainData<S>;

type PlainData<S> = Flat<
  InheritedPart<BasesOf<S>, 'data', NamedKeys<FieldsOf<S>>> & OwnKeys<S, OwnPlainNames<S>> & Undeclared<S>
>;

type MembersOf<S> = [OwnRecursiveNames<S>] extends [never]
  ? WithGenerated<S, PlainMembers<S>, PlainMembers<S>>
  : WithGenerated<S, RecursiveMembers<S> & PlainMembers<S>, RecursiveMembers<S> & PlainMembers<S>>;

/** In a nested instance, a generated method sees a recursive field as `any`: its type is not yet there to name. */
type RecursiveMembers<S> = Recursive<
  OwnProperties<S, OwnRecursiveNames<S>>,
  InstanceOf<WithGenerated<S, PlainMembers<S>, PlainMembers<S> & Record<OwnRecursiveNames<S>, any>>, DataOf<S>>
>;

interface TargetsOf<S, Members> {
  members: Members;
  data: DataOf<S>;
  slots: SlotsOf<S>;
  constructors: FactoryNames<S>;
}

type FactoryNames<S> = ItemsAt<S, 'constructors'> | Inherited<BasesOf<S>, 'constructors'>;

type WithGenerated<S, Members, Seen> = S extends unknown ? GeneratedMembers<S, TargetsOf<S, Seen>> & Members : never;

type PlainMembers<S> = S extends unknown
  ? UnlessEmpty<OwnProperties<S, OwnPlainNames<S>>> &
      Get<S, 'methods', unknown> &
      UnlessEmpty<Delegates<FieldsOf<S>, ScopeOf<S>>> &
      InheritedMembers<
        BasesOf<S>,
        {
          members: OwnProperties<S, NamedKeys<FieldsOf<S>>>;
          data: OwnKeys<S, NamedKeys<FieldsOf<S>>>;
          readOnly: ReadOnlyNames<FieldsOf<S>>;
        }
      > &
      Undeclared<S>
  : never;

type StaticsOf<S> = S extends unknown
  ? UnlessEmpty<OwnProperties<S, StaticNames<FieldsOf<S>>>> &
      InheritedPart<BasesOf<S>, 'statics', NamedKeys<FieldsOf<S>> | ItemsAt<S, 'true' | 'false'> | FactoryNames<S>>
  : never;

type SlotsOf<S> = Flat<AllOf<Inherited<BasesOf<S>, 'slots'>> & Slots<FieldsOf<S>>>;

type TypesOf<S, Own = ScopeOf<S>['types']> = Flat<
  Without<ScopeOf<S>['inherited'], keyof Own> & { -readonly [Name in keyof Own]: NamedType<S, Name> }
>;

type NamedType<S, Name, Rest = Traits<Completed<{ isa: Name }, ScopeOf<S>>>> =
  TypeMeaning<Name, ScopeOf<S>> extends Meaning<infer Value, infer Input, infer Notes>
    ? [
        ...(Itself extends Notes ? [Substitute<Value, SelfOf<S>>, Substitute<Input, DataOf<S>>] : [Value, Input]),
        ...([keyof Rest] extends [never] ? [] : [Rest]),
      ]
    : never;

/** What a child schema needs from this one. A key is there only when it has something to say, to keep hovers short. */
type HeritageOf<S> = UnlessEmpty<
  Flat<
    Entry<'name', Get<S, 'name'>> &
      MapEntry<'types', TypesOf<S>> &
      MapEntry<'slots', SlotsOf<S>> &
      Entry<'constructors', FactoryNames<S>> &
      Entry<'coerce', Extract<ScopeOf<S>['coerce'], true>>
  >
>;

type Entry<Key extends string, Value> = [Value] extends [never] ? Nothing : Record<Key, Value>;
type MapEntry<Key extends string, Map> = [keyof Map] extends [never] ? Nothing : Record<Key, Map>;
