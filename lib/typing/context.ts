// Gives the parameters of a schema's functions their types, from the draft: the schema without those functions.
import type { BasesOf } from './bases.js';
import type { FieldMeaning } from './fields.js';
import type { Gist, ScopeFor } from './gist.js';
import type { Held, ScopeOf, SelfOf } from './infer.js';
import type { Itself, Substitute } from './recursive.js';
import type { AsRuleObject, Completed, Meaning, Scope, TypeMark } from './rules.js';
import type { Callbacks, Codec, Invariant, LazySection, RuleKey, SectionName, Site } from './schema.js';
import type { Group, Inheriting } from './sections.js';
import type { Anything, Callable, Get, Method, Stale, Without } from './tools.js';

/** It refuses nothing: mistakes are looked for once the whole schema is read. `Names` is what the draft skipped. */
export type Context<Draft, Names> = {
  [Key in SectionName | 'types']?: SectionContext<Get<Draft, Key, unknown>, Place<Draft, Names>>;
} & {
  invariants?: Record<string, Invariant<Callbacks<unknown, Place<Draft, Names>>['invariant']>> | Anything;
  [key: string]: unknown;
};

/** Each member is worked out only if a function needs it. */
interface Place<Draft, Names> {
  scope: ScopeOf<Draft>;
  bases: BasesOf<Draft>;
  self: DraftSelf<Draft, Names>;
}

export interface AnyPlace extends Site {
  scope: Scope;
  bases: unknown;
}

/** What a skipped member is cannot be known yet, and `any` lets a callback use it. */
type DraftSelf<Draft, Names> =
  SelfOf<Without<Draft, 'methods'>> extends infer Self
    ? Exclude<FieldNames<Names>, keyof Self> extends infer Skipped
      ? [Skipped] extends [never]
        ? Self
        : Self & { [Name in Skipped & string]: Name extends keyof Get<Draft, 'methods', unknown> ? Method : any }
      : never
    : never;

/** Inferring the names also picks up the members of a list and the keys of a group. */
type FieldNames<Names> = Exclude<
  Names,
  | ('flatMap' extends Names ? keyof unknown[] | `${number}` : never)
  | ('names' extends Names ? keyof Group | RuleKey : never)
>;

type SectionContext<Section, At extends AnyPlace> = unknown extends Section
  ? Record<string, Unread<At>> | readonly ItemContext<unknown, At>[] | Anything
  : Section extends readonly unknown[]
    ? { readonly [Index in keyof Section]: ItemContext<Section[Index], At> }
    : MapContext<Inheriting<Section, At['bases']>, At>;

type ItemContext<Item, At extends AnyPlace> = unknown extends Item
  ? Record<string, Unread<At>> | Anything
  : Stale<Item> extends Group
    ? Functions<Item, At>
    : MapContext<Inheriting<Item, At['bases']>, At>;

type MapContext<Rules, At extends AnyPlace> = { [Name in keyof Rules]: RuleContext<Rules[Name], At> };

type RuleContext<Rule, At extends AnyPlace> = Rule extends string
  ? unknown
  : unknown extends Rule
    ? Unread<At>
    : Rule[keyof Rule] extends Plain
      ? unknown
      : KindOf<keyof Rule> extends 'rule'
        ? Functions<Rule, At>
        : KindOf<keyof Rule> extends 'inline'
          ? Context<Held<Rule, At['scope']>, never>
          : unknown;

/** The values that hold no function. */
type Plain = string | number | boolean | readonly (string | number)[];

type KindOf<Keys> = Keys & SectionName extends never
  ? Keys & (TypeMark | typeof Symbol.iterator) extends never
    ? [Keys] extends [never]
      ? 'other'
      : 'rule'
    : 'other'
  : 'inline';

/** A rule that holds nothing but functions: a builder, a rule object, or an inline schema of such rules. */
type Unread<At extends AnyPlace> =
  | Callbacks<unknown, At>['builder']
  | Functions<unknown, At>
  | { [Key in SectionName]?: Record<string, ((self: any) => unknown) | Partial<Callbacks<unknown, { self: any }>>> };

interface Functions<Rule, At extends AnyPlace> {
  isa?: IsaContext<Rule[keyof Rule & 'isa'], At>;
  default?: Callbacks<unknown, At>['default'] | Anything;
  builder?: Callbacks<unknown, At>['builder'] | Anything;
  transform?: Callbacks<ValueOf<Rule, At>, At>['transform'] | Anything;
  validation?: Callbacks<ValueOf<Rule, At>, At>['validation'] | Anything;
  trigger?: Callbacks<ValueOf<Rule, At>, At>['trigger'] | Anything;
  [key: string]: unknown;
}

type IsaContext<Isa, At extends AnyPlace> = [Isa] extends [string | undefined]
  ? unknown
  : keyof Isa & SectionName extends never
    ? unknown
    : Context<Held<Isa, At['scope']>, never>;

/** Nothing fits it, so it lets no mistake through. The key comes first, so that no parameter is compared. */
export type Unfit<T> = { '~unfit': true } & T;

export type WithoutFunctions = string | Codec | Readonly<Record<string, Plain>>;

/** An editor asks for a parameter's type after the whole schema is read. So what is expected then must tell it too. */
export type ForEditor<Expected, Rule, Section, At extends AnyPlace> = [Rule] extends [string | Codec]
  ? Expected
  : keyof Rule extends never
    ? Expected | (Section extends LazySection ? Unfit<Callbacks<unknown, At>['builder']> : never)
    : WithUnfit<Expected, Rule, At, CallbackKeys<keyof Rule> | DefaultKey<Rule[keyof Rule & 'default']>>;

type DefaultKey<Default> = Default extends Callable ? 'default' : never;

/** None, if a key is misspelt: the message about that is shorter without them. */
type CallbackKeys<Keys> = [Keys] extends [RuleKey | keyof Group]
  ? Extract<Keys, 'builder' | 'transform' | 'validation' | 'trigger'>
  : never;

type WithUnfit<Expected, Rule, At extends AnyPlace, Keys extends keyof Callbacks<never, Site>> = [Keys] extends [never]
  ? Expected
  : {
      [Key in keyof Expected]:
        Expected[Key] | (Key extends Keys ? Unfit<Callbacks<ValueOf<Rule, At>, At>[Key]> : never);
    };

type ValueOf<Rule, At extends AnyPlace> = WithSelf<MeaningIn<Gist<Rule>, ScopeFor<Gist<Rule>, At['scope']>>, At>;

type MeaningIn<Rule, In extends Scope> = In extends unknown
  ? FieldMeaning<Completed<AsRuleObject<Rule>, In>, false, In>
  : never;

type WithSelf<Means extends Meaning, At extends Site> = Itself extends Means['notes']
  ? Substitute<Means['value'], At['self']>
  : Means['value'];
