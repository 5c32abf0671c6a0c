import type { FieldMeaning } from './fields.js';
import type { IsOpaque, ScopeOf, SelfOf } from './infer.js';
import type { Role } from './made.js';
import type { Itself, Substitute } from './recursive.js';
import type { AsRuleObject, Completed, Meaning, Scope, TypeMeaning } from './rules.js';
import type {
  Anything,
  Callback,
  Codec,
  CommonKeys,
  Invariant,
  LazySection,
  LooseSection,
  CallbackAt,
  RoleKeys,
  RuleObject,
  Schema,
  SectionName,
  Sections,
} from './schema.js';
import type { Group } from './sections.js';
import type { Callable, Get, IsList, Method, Stale, Without } from './tools.js';

/**
 * The parameter of `makeClass` and `makeRole`; `More` is the keys that only one of them takes.
 *
 * The compiler reads an argument twice: first without the functions whose parameters need types, then whole. `Draft`
 * is the schema after the first reading, and gives those parameters their types; `S` is the whole schema; `Names` is
 * the fields and methods that the first reading skipped; `Literal` is a `const` type parameter. The false branch is
 * never taken: it is what they are inferred through. The true branch is then checked as any object literal is, so a
 * misspelled key gets the compiler's usual error.
 */
export type SchemaParameter<S, Draft, Names, Literal, More> = [S] extends [unknown]
  ? NoInfer<Expected<S, Draft, Names, More>>
  : S | Draft | Outline<Draft> | NamesIn<Names & PropertyKey> | Literals<Literal>;

/**
 * Keeps every literal and list exact, as `as const` would. `methods` is left out: there it would make each method
 * `readonly`, which a declaration file prints as a property, and a subclass cannot override a property with a method.
 */
type Literals<Literal> = { [Key in Exclude<keyof Schema | keyof RoleKeys, 'methods'>]?: Literal };

/** Inferring through a mapped type keeps the parts of an object that can be read, and makes the others `unknown`. */
type Outline<T> = { [Key in keyof T]: T[Key] | Outline<T[Key]> };

type NamesIn<Names extends PropertyKey> = {
  [Key in SectionName | 'methods']?: Record<Names, unknown> | readonly (string | Record<Names, unknown>)[];
};

type RuleKey = keyof RuleObject<never, never, never, never, never, never>;

/** `NamesIn` also picks up the members of a list and the keys of a group. */
type FieldNames<Names> = Exclude<
  Names,
  | ('flatMap' extends Names ? keyof unknown[] | `${number}` : never)
  | ('names' extends Names ? keyof Group | RuleKey : never)
>;

type Expected<S, Draft, Names, More> =
  IsOpaque<Draft> extends true
    ? object
    : Keyed<Draft, DraftSelf<Draft, Names>> &
        More & {
          /** Methods, for a class that has no class body. */
          methods?: Readonly<Record<string, Callable>> & ThisType<SelfOf<S>>;
        };

/** What a skipped member is cannot be known yet, and `any` lets a callback use it. */
type DraftSelf<Draft, Names> =
  SelfOf<Without<Draft, 'methods'>> extends infer Self
    ? Exclude<FieldNames<Names>, keyof Self> extends infer Skipped
      ? [Skipped] extends [never]
        ? Self
        : Self & { [Name in Skipped & string]: Name extends keyof Get<Draft, 'methods', unknown> ? Method : any }
      : never
    : never;

type Keyed<Draft, Self> = CommonKeys<
  Exclude<SectionAt<Draft, 'types', Self>, readonly unknown[]>,
  Invariants<Get<Draft, 'invariants', unknown>, Self>
> &
  Sections<
    SectionAt<Draft, 'rw', Self>,
    SectionAt<Draft, 'ro', Self>,
    SectionAt<Draft, 'wo', Self>,
    SectionAt<Draft, 'rwLazy', Self>,
    SectionAt<Draft, 'roLazy', Self>
  >;

type Invariants<Written, Self> = Written extends object
  ? { [Message in keyof Written]: CallbackAt<Written, Message, [self: Self], boolean> }
  : Readonly<Record<string, Invariant<Self>>>;

interface Place {
  section: unknown;
  scope: Scope;
  self: unknown;
}

type SectionAt<Draft, Name, Self> = ExpectedSection<
  Get<Draft, Name, unknown>,
  { section: Name; scope: ScopeOf<Draft>; self: Self }
>;

type ExpectedSection<Section, At extends Place> = unknown extends Section
  ? LooseSection<At['self'], unknown>
  : Section extends readonly unknown[]
    ? { readonly [Index in keyof Section]: ExpectedItem<Section[Index], At> }
    : Section extends object
      ? ExpectedMap<Section, At>
      : LooseSection<At['self'], unknown>;

type ExpectedItem<Item, At extends Place> = unknown extends Item
  ? Readonly<Record<string, ExpectedRule<unknown, At>>>
  : Stale<Item> extends Group
    ? Group & ExpectedObject<Item, At>
    : Item extends object
      ? ExpectedMap<Item, At>
      : string;

type ExpectedMap<Rules, At extends Place> = string extends keyof Rules
  ? Readonly<Record<string, unknown>>
  : { [Name in keyof Rules]: ExpectedRule<Rules[Name], At> };

/** A codec is accepted outside the condition, which stays unresolved when the codec's type is a type parameter. */
type ExpectedRule<Rule, At extends Place> = At['section'] extends infer Section
  ? | Codec
    | (unknown extends Rule
        ? | string
          | Callable
          | Role
          | (Section extends LazySection ? Callback<[self: At['self']], unknown> : never)
          | ExpectedObject<Rule, At>
        : Rule extends string
          ? ExpectedName<Rule, At>
          : RuleKey extends keyof Rule
            ? object
            : AsRuleObject<Rule> extends Rule
              ? ExpectedObject<Rule, At>
              : AsRuleObject<Rule> extends { builder: unknown }
                ? Section extends LazySection
                  ? Method
                  : never
                : Callable | Role)
  : never;

/** `string`, or a description of the mistake, which the compiler then prints as the type that it expected. */
type ExpectedName<Name, At extends Place> = Name extends string
  ? Extract<Get<TypeMeaning<Name, At['scope']>, 'notes'>, string> extends infer Mistake
    ? [Mistake] extends [never]
      ? string
      : Mistake
    : never
  : string;

type ExpectedObject<Written, At extends Place, Rule = Completed<AsRuleObject<Written>, At['scope']>> =
  FieldMeaning<Rule, 'rw', At['scope']> extends Meaning<infer Value, infer Input, infer Notes>
    ? RuleObject<
        At['self'],
        Itself extends Notes ? Substitute<Value, At['self']> : Value,
        Given<Input>,
        Returned<Input> | Absent<Rule>,
        Rule extends { async: unknown } ? Resolvable<Returned<Input> | Absent<Rule>> : Returned<Input> | Absent<Rule>,
        ExpectedName<Get<Rule, 'isa', string>, At>,
        Rule
      > &
        Misplaced<At['section']>
    : never;

/** Refuses the keys of lazy fields on eager ones, and the reverse. A rule in `types` may serve either kind. */
type Misplaced<Section> = Section extends LazySection
  ? { default?: never }
  : Section extends SectionName
    ? { builder?: never; dependsOn?: never; async?: never }
    : unknown;

type Absent<Rule> = Rule extends { optional: unknown } ? undefined : never;
type Resolvable<T> = T | PromiseLike<T>;

/** What a `default` may be. A function there is always called, so it is never the value. */
type Given<Input> = unknown extends Input ? Anything : Relaxed<Exclude<Input, Callable>, false>;

/** What a function may return. The compiler widens `() => 'a'` before it knows that `'a'` was wanted. */
type Returned<Input> = Relaxed<Input, true>;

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
        : T extends Record<string, unknown>
          ? { [Key in keyof T]: Relaxed<T[Key], Widen> }
          : T;
