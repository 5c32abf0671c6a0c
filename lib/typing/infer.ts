// From a schema to the type of its class. Each `…Of<S>` is a condition, so that the compiler works it out once, and
// asks first whether the schema has the keys that it is about.
import type { Base, BasesOf, Inherited, InheritedMembers, InheritedPart } from './bases.js';
import type { Delegates, FieldsIn, Keys, NamesThat, Properties, Slots, Some } from './fields.js';
import type { GeneratedMembers, GeneratedStatics } from './generated.js';
import type { SectionScope } from './gist.js';
import type { AnyMadeClass, InstanceOf, MadeClass, Role } from './made.js';
import type { Itself, Recursive, Substitute } from './recursive.js';
import type {
  Bare,
  Completed,
  InstanceOrInit,
  Meaning,
  NamesOf,
  RequiredMethods,
  Scope,
  Traits,
  TypeMeaning,
} from './rules.js';
import type { AccessorKeys, Schema, SectionName } from './schema.js';
import type { RulesOf } from './sections.js';
import type { AllOf, Flat, Get, IsAny, ItemsAt, Nothing, UnlessEmpty, Without } from './tools.js';

/** Whether a schema is known only at run time. */
export type IsOpaque<S> =
  IsAny<S> extends true ? true : keyof Schema extends keyof S ? true : [keyof S] extends [never] ? IsObject<S> : false;

/** Tells `object` from the empty schema `{}`, which a string fits. */
type IsObject<S> = string extends S ? false : object extends S ? true : false;

/** The class that a schema makes. */
export type ClassOf<S> =
  IsOpaque<S> extends true
    ? MadeClass
    : MadeClass<MembersOf<S>, DataOf<S>, HeritageOf<S>, ReadOnlyOf<S>> &
        StaticsOf<S> &
        (Generates<S> extends true ? GeneratedStatics<S, TargetsOf<S, unknown>> : unknown);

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
  ? InstanceOf<MembersOf<S>, DataOf<S>, ReadOnlyOf<S>> & RequiredMethods<Exclude<Requires<S>, keyof MembersOf<S>>>
  : never;

type Requires<S> = ItemsAt<S, 'requires'> | Inherited<BasesOf<S>, 'requires'>;

/** A parent's own name is a type name in its child too. */
type ParentName<Parent, Name> = Parent extends AnyMadeClass
  ? Name extends string
    ? Record<Name, string extends Name ? unknown : [Parent['prototype'], InstanceOrInit<Parent>]>
    : never
  : never;

/** An inline schema, with the scope of the schema that holds it. `Open` names types that would lead back to it. */
export type Held<S, In extends Scope, Open = never> = [NamesOf<In> | In['options']] extends [never]
  ? S
  : S & {
      '~holder': Scope<
        never,
        Without<In['types'], Open>,
        In['inherited'] & Record<(In['name'] | Open) & string, [unknown, unknown]>,
        In['options']
      >;
    };

declare module './rules.js' {
  interface Inline<S, In extends Scope, Open> {
    meaning: InlineMeaning<S, In, Open>;
  }
}

type InlineMeaning<S, In extends Scope, Open> =
  Held<S, In, Open> extends infer Whole
    ? Meaning<InstanceOf<MembersOf<Whole>, DataOf<Whole>, ReadOnlyOf<Whole>>, DataOf<Whole>, never>
    : never;

export type ScopeOf<S> = keyof S & ('types' | 'extends' | 'with' | 'coerce' | 'unknown' | '~holder') extends never
  ? Bare<Get<S, 'name'>>
  : ScopeWithin<S, '~holder' extends keyof S ? S['~holder'] & Scope : Bare>;

type ScopeWithin<S, Holder extends Scope, Own = Get<S, 'types', Nothing>> = Scope<
  Get<S, 'name'>,
  Own & Without<Holder['types'], keyof Own | Get<S, 'name'>>,
  AllOf<Inherited<BasesOf<S>, 'types'> | ParentName<Get<S, 'extends'>, Inherited<BasesOf<S>, 'name'>>> &
    Holder['inherited'],
  | (true extends Get<S, 'coerce', Inherited<BasesOf<S>, 'coerce'> | Has<Holder['options'], 'coerce'>>
      ? 'coerce'
      : never)
  | ('keep' extends Get<S, 'unknown', Holder['options']> ? 'keep' : never)
>;

type Has<Union, Member> = Member extends Union ? true : false;

type RulesAt<S, Section> = Section extends keyof S ? RulesOf<Exclude<S[Section], undefined>, BasesOf<S>> : never;

type FieldsAt<S, Section> = Section extends keyof S
  ? FieldsIn<RulesAt<S, Section>, Section, SectionScope<RulesAt<S, Section>, ScopeOf<S>>>
  : Nothing;

/** Every field that a schema itself declares, by name. */
type FieldsOf<S> = S extends unknown
  ? FieldsAt<S, 'ro'> & FieldsAt<S, 'roLazy'> & FieldsAt<S, 'rw'> & FieldsAt<S, 'wo'> & FieldsAt<S, 'rwLazy'>
  : never;

type OwnReadOnly<S> = keyof FieldsAt<S, 'ro'> | keyof FieldsAt<S, 'roLazy'>;

type ReadOnlyOf<S> = S extends unknown ? OwnReadOnly<S> | StillReadOnly<BasesOf<S>, keyof FieldsOf<S>> : never;
type StillReadOnly<Bases, Redeclared> = Bases extends Base ? Exclude<Bases['readOnly'], Redeclared> : never;

type RecursiveNames<S> = S extends unknown ? NamesThat<FieldsOf<S>, 'recursive'> : never;
type RecursiveFields<S> = Some<FieldsOf<S>, RecursiveNames<S>>;
type PlainFields<S> =
  RecursiveNames<S> extends never ? FieldsOf<S> : Some<FieldsOf<S>, Exclude<keyof FieldsOf<S>, RecursiveNames<S>>>;

type NamesAt<S, Section> = Section extends unknown ? keyof RulesAt<S, Section> : never;

/** Whether a class keeps undeclared keys, or has a section known only at run time. */
type IsOpen<S> = 'keep' extends ScopeOf<S>['options']
  ? true
  : string extends NamesAt<S, keyof S & SectionName>
    ? true
    : false;

type Undeclared<S> = IsOpen<S> extends true ? Record<string, unknown> : unknown;

type DataOf<S> =
  RecursiveNames<S> extends never ? PlainData<S> : Recursive<Keys<RecursiveFields<S>>, PlainData<S>> & PlainData<S>;

type PlainData<S> = BasesOf<S> | IsOpen<S> extends false
  ? Keys<PlainFields<S>>
  : Flat<InheritedPart<BasesOf<S>, 'data', keyof FieldsOf<S>> & Keys<PlainFields<S>> & Undeclared<S>>;

type MembersOf<S> =
  RecursiveNames<S> extends never
    ? WithGenerated<S, PlainMembers<S>, PlainMembers<S>>
    : WithGenerated<S, RecursiveMembers<S> & PlainMembers<S>, RecursiveMembers<S> & PlainMembers<S>>;

/** In a nested instance, a generated method sees a recursive field as `any`: its type is not yet there to name. */
type RecursiveMembers<S> = Recursive<
  Properties<RecursiveFields<S>>,
  InstanceOf<
    WithGenerated<S, PlainMembers<S>, PlainMembers<S> & Record<RecursiveNames<S>, any>>,
    DataOf<S>,
    ReadOnlyOf<S>
  >
>;

interface TargetsOf<S, Members> {
  members: Members;
  data: DataOf<S>;
  slots: SlotsOf<S>;
  constructors: FactoryNames<S>;
}

type FactoryNames<S> = ItemsAt<S, 'constructors'> | Inherited<BasesOf<S>, 'constructors'>;

type Generates<S> = (keyof S & keyof AccessorKeys) | Inherited<BasesOf<S>, 'constructors'> extends never ? false : true;

type WithGenerated<S, Members, Seen> =
  Generates<S> extends true ? GeneratedMembers<S, TargetsOf<S, Seen>> & Members : Members;

type PlainMembers<S> = S extends unknown
  ? UnlessEmpty<Properties<PlainFields<S>>> &
      Get<S, 'methods', unknown> &
      Delegates<FieldsOf<S>> &
      (BasesOf<S> extends never
        ? unknown
        : InheritedMembers<
            BasesOf<S>,
            { members: Properties<FieldsOf<S>>; data: Keys<FieldsOf<S>>; readOnly: OwnReadOnly<S> }
          >) &
      Undeclared<S>
  : never;

type StaticsOf<S> = BasesOf<S> | NamesThat<FieldsOf<S>, 'static'> extends never
  ? unknown
  : UnlessEmpty<Properties<Some<FieldsOf<S>, NamesThat<FieldsOf<S>, 'static'>>>> &
      InheritedPart<BasesOf<S>, 'statics', keyof FieldsOf<S> | ItemsAt<S, 'true' | 'false'> | FactoryNames<S>>;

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
type HeritageOf<S> =
  (keyof S & ('types' | 'extends' | 'with' | 'coerce' | 'constructors')) | keyof Slots<FieldsOf<S>> extends never
  ? 'name' extends keyof S
    ? { name: Get<S, 'name'> }
    : unknown
  : UnlessEmpty<
      Flat<
        Entry<'name', Get<S, 'name'>> &
          MapEntry<'types', TypesOf<S>> &
          MapEntry<'slots', SlotsOf<S>> &
          Entry<'constructors', FactoryNames<S>> &
          Entry<'coerce', Extract<Has<ScopeOf<S>['options'], 'coerce'>, true>>
      >
    >;

type Entry<Key extends string, Value> = [Value] extends [never] ? Nothing : Record<Key, Value>;
type MapEntry<Key extends string, Map> = [keyof Map] extends [never] ? Nothing : Record<Key, Map>;
