// What the compiler expects of a schema, once it has read all of it.
import type { BasesOf } from './bases.js';
import type { AnyPlace, ForEditor, Unfit, WithoutFunctions } from './context.js';
import type { FieldMeaning } from './fields.js';
import type { AreCommon, Gist, ScopeFor, SectionScope } from './gist.js';
import type { Held, IsOpaque, ScopeOf, SelfOf } from './infer.js';
import type { ListIsNoRule, NoFunctionHere, OnlyEager, OnlyLazy, RuleMistakes, SchemaMistakes } from './mistakes.js';
import type { Itself } from './recursive.js';
import type { AsRuleObject, Completed, Meaning, Scope, TypeMark, TypeMeaning } from './rules.js';
import type { AnyType, Callbacks, ClassKeys, Codec, CommonKeys, Invariant, Loose, LooseSection } from './schema.js';
import type { LazySection, RuleKey, RuleObject, SectionName, Sections } from './schema.js';
import type { Group, Inheriting } from './sections.js';
import type { Anything, Callable, Get, IsList, Stale } from './tools.js';

/** `More` is the keys that only a class's schema has, or only a role's. */
export type Expected<S, More> = keyof S extends keyof Keyed<never> | keyof More | '~holder'
  ? Keyed<S> & More
  : SchemaMistakes<S, More>;

interface Keyed<S>
  extends
    CommonKeys<
      SectionAt<S, 'types'>,
      Readonly<Record<string, Invariant<Returns<boolean | string> | Unfit<Callbacks<unknown, Site<S>>['invariant']>>>>
    >,
    Sections<
      SectionAt<S, 'rw'>,
      SectionAt<S, 'ro'>,
      SectionAt<S, 'wo'>,
      SectionAt<S, 'rwLazy'>,
      SectionAt<S, 'roLazy'>
    > {
  /** Methods, for a class that has no class body. */
  methods?: Readonly<Record<string, Callable>> & ThisType<SelfOf<S>>;
}

/**
 * Only a function's result is checked: comparing a parameter is circular when that names the subclass being declared.
 * With two unlike signatures it gives the parameters no types, and so leaves that to an `Unfit` beside it.
 */
interface Returns<Result> {
  (...args: never): Result;
  <_>(...args: never): Result;
}

interface Site<S> {
  scope: ScopeOf<S>;
  bases: BasesOf<S>;
  self: SelfOf<S>;
}

type SectionAt<S, Name> = Name extends keyof S
  ? ExpectedSection<Exclude<S[Name], undefined>, Name, Site<S>>
  : LooseSection;

type ExpectedSection<Section, Name, At extends AnyPlace> = Section extends readonly unknown[]
  ? Name extends 'types'
    ? Record<string, unknown>
    : { readonly [Index in keyof Section]: ExpectedItem<Section[Index], Name, At> }
  : Section extends object
    ? ExpectedMap<Inheriting<Section, At['bases']>, Name, SectionScope<Section, At['scope']>, At>
    : LooseSection;

type ExpectedItem<Item, Section, At extends AnyPlace> = Item extends string
  ? string
  : Stale<Item> extends Group
    ? ForEditor<Group & ExpectedObject<Stale<Item>, Section, At['scope']>, Item, Section, At>
    : Item extends object
      ? ExpectedMap<Inheriting<Item, At['bases']>, Section, At['scope'], At>
      : string;

type ExpectedMap<Rules, Section, In extends Scope, At extends AnyPlace> = string extends keyof Rules
  ? Readonly<Record<string, unknown>>
  : Rules[keyof Rules] extends WithoutFunctions
    ? { [Name in keyof Rules]: ExpectedField<Gist<Rules[Name]>, Section, In> }
    : { [Name in keyof Rules]: ForEditor<ExpectedField<Gist<Rules[Name]>, Section, In>, Rules[Name], Section, At> };

/** When a codec's type is a type parameter, the condition stays unresolved, and the codec has to fit both branches. */
type ExpectedField<Rule, Section, In extends Scope> =
  AreCommon<keyof Rule> extends true ? ExpectedObject<Rule, Section, In> : AnyCodec | ExpectedRule<Rule, Section, In>;

/** It names a rule's keys, since the compiler suggests only those keys that all members of a union have. */
interface AnyCodec extends Codec, Partial<Record<RuleKey, never>> {}

type ExpectedRule<Rule, Section, In extends Scope> = unknown extends Rule
  ? unknown
  : Rule extends string
    ? ExpectedType<Rule, In>
    : keyof Rule & TypeMark extends never
      ? ExpectedOther<Rule, Section, In>
      : ExpectedType<Rule, In>;

type ExpectedOther<Rule, Section, In extends Scope> = Rule extends Callable
  ? [AsRuleObject<Rule>, Section] extends [{ builder: unknown }, Exclude<SectionName, LazySection> | 'types']
    ? NoFunctionHere
    : Callable
  : Rule extends readonly unknown[]
    ? ListIsNoRule
    : Rule extends object
      ? RuleKey extends keyof Rule
        ? object
        : keyof Rule extends RuleKey
          ? ExpectedObject<Rule, Section, In>
          : RuleMistakes<Rule>
      : string;

type ExpectedType<Isa, In extends Scope> = Isa extends string
  ? Verdict<Isa, ScopeFor<Isa, In>>
  : keyof Isa & SectionName extends never
    ? keyof Isa & TypeMark extends never
      ? AnyType
      : object
    : IsOpaque<Isa> extends true
      ? object
      : Expected<Held<Isa, ScopeFor<Isa, In>>, ClassKeys>;

/** `string`, or a description of the mistake, which the compiler then prints as the type that it expected. */
type Verdict<Name, In extends Scope> =
  Extract<Get<TypeMeaning<Name, In>, 'notes'>, string> extends infer Mistake
    ? [Mistake] extends [never]
      ? string
      : Mistake
    : never;

type ExpectedObject<Rule, Section, In extends Scope> = RuleObject<TakesIn<Rule, Section, ScopeFor<Rule, In>>> & object;

type TakesIn<Rule, Section, In extends Scope> =
  Completed<AsRuleObject<Rule>, In> extends infer Whole
    ? RuleTakes<Whole, FieldMeaning<Whole, false, In>, Section, In>
    : never;

/** A rule in `types` may serve any section. */
interface RuleTakes<Rule, Means extends Meaning, Section, In extends Scope> {
  isa: ExpectedType<Get<Rule, 'isa', string>, In>;
  default: Section extends LazySection ? OnlyEager : Given<Means['input']> | Returns<Returned<Rule, Means>>;
  builder: IfLazy<Section, string | Returns<Built<Rule, Returned<Rule, Means>>>>;
  dependsOn: IfLazy<Section, Loose['dependsOn']>;
  async: IfLazy<Section, boolean>;
  transform: Returns<Returned<Rule, Means>>;
  validation: RegExp | Returns<boolean | string>;
  trigger: string | Returns<unknown>;
}

type IfLazy<Section, Value> = Section extends LazySection | 'types' ? Value : OnlyLazy;

type Built<Rule, Value> = 'async' extends keyof Rule ? Value | PromiseLike<Value> : Value;

/** What a `default` may be. A function there is always called, so it is never the value. */
type Given<Input> = unknown extends Input ? Anything : Relaxed<Exclude<Input, Callable>, false> | Fresh<Input>;

/** The built-in classes that make a default though a call of them would not. */
type Fresh<Input> = Input extends Date
  ? DateConstructor
  : Input extends ReadonlyMap<unknown, unknown>
    ? MapConstructor
    : Input extends ReadonlySet<unknown>
      ? SetConstructor
      : never;

/** What a function may return. The compiler widens `() => 'a'` before it knows that `'a'` was wanted. */
type Returned<Rule, Means extends Meaning> = 'optional' extends keyof Rule
  ? Relaxed<Means['input'], true> | undefined
  : Relaxed<Means['input'], true>;

/** `T` with read-only arrays, as `as const` makes them, and with its literals and tuples widened if `Widen` is on. */
type Relaxed<T, Widen> = T extends Itself
  ? object
  : T extends string | number | boolean | bigint
    ? Widen extends true
      ? ReturnType<T['valueOf']>
      : T
    : T extends readonly unknown[]
      ? true extends Widen | IsList<T>
        ? readonly Relaxed<T[number], Widen>[]
        : { readonly [Index in keyof T]: Relaxed<T[Index], Widen> }
      : T extends ReadonlySet<unknown>
        ? // `new Set()` is also typed before it is known what it should hold.
          ReadonlySet<unknown>
        : T extends ReadonlyMap<unknown, unknown>
          ? ReadonlyMap<unknown, unknown>
          : T extends Record<string, unknown>
            ? { [Key in keyof T]: Relaxed<T[Key], Widen> }
            : T;
