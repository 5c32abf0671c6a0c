// The static type that a rule gives its field.
import type { AnyMadeClass, Init, Role } from './made.js';
import type { Itself } from './recursive.js';
import type { SectionName, StandardSchema } from './schema.js';
import type { Callable, Flat, Get, IsAny, IsList, Method, Nothing, Stale, Without } from './tools.js';
import type { Parse } from './type-names.js';

/**
 * What a type means to the compiler: the `value` that is read, and the `input` that a constructor takes. Its `notes`
 * hold `Itself` if it mentions the schema's own name, and a string for each mistake in a type name.
 */
export interface Meaning<Value = unknown, Input = unknown, Notes = unknown> {
  value: Value;
  input: Input;
  notes: Notes;
}

/** What the names in a schema can refer to. */
export interface Scope<Name = unknown, Types = unknown, Inherited = unknown, Options = unknown> {
  /** The schema's own name. */
  name: Name;
  /** The schema's `types`, as written. */
  types: Types;
  /** The names that its ancestors define, each as `[value, input, traits?]`. */
  inherited: Inherited;
  /** Those of `'coerce'` and `'keep'` that are on. */
  options: Options;
}

/** A scope with no `types`. Spelled out in each place, it would be a new type in each. */
export type Bare<Name = never, Options = never> = Scope<Name, Nothing, unknown, Options>;

export type NamesOf<In extends Scope> = In['name'] | keyof In['types'] | keyof In['inherited'];

interface BuiltIn {
  Any: unknown;
  Defined: NonNullable<unknown>;
  Undef: undefined;
  undefined: undefined;
  Bool: boolean;
  Str: string;
  Num: number;
  Int: number;
  Object: object;
  CodeRef: Method;
  RegexpRef: RegExp;
  Date: Date;
  ArrayRef: unknown[];
  HashRef: Record<string, unknown>;
  unknown: unknown;
  string: string;
  number: number;
  boolean: boolean;
  bigint: bigint;
  null: null;
}

type Unchecked = Meaning<unknown, unknown, never>;

/** Adds the text that `coerce` converts. */
type Coerced<Value, In extends Scope> = 'coerce' extends In['options'] ? OrText<Value> : Value;

type OrText<Value> = Value extends number | boolean | bigint | Date
  ? Value | string
  : Value extends readonly unknown[]
    ? IsList<Value> extends true
      ? readonly OrText<Value[number]>[]
      : EachOrText<Value>
    : Value extends Record<string, unknown>
      ? EachOrText<Value>
      : Value;

type EachOrText<Value> = Value extends unknown ? { [Key in keyof Value]: OrText<Value[Key]> } : never;

/** Spells out the two shorthands: a type is `{ isa }`, and a function that is not a class is `{ builder }`. */
export type AsRuleObject<Rule> = [Rule] extends [string]
  ? { isa: Rule }
  : [keyof Rule & TypeMark] extends [never]
    ? [Rule] extends [abstract new (...args: never) => unknown]
      ? { isa: Rule }
      : [Rule] extends [(...args: never) => unknown]
        ? { builder: Rule }
        : [Rule] extends [Callable]
          ? { isa: Rule }
          : unknown extends Rule
            ? Rule
            : Stale<Rule>
    : { isa: Rule };

/** A key that only a type has: a codec, a role, a Standard Schema, a class or an inline schema. */
export type TypeMark = '_A' | '~role' | '~standard' | 'prototype' | SectionName;

/** What a rule object means. `Open` holds the names from `types` that are being expanded, to stop at a cycle. */
export type RuleMeaning<Rule, In extends Scope, Open = never> = Rule extends { isa: infer Isa }
  ? Narrowed<TypeMeaning<Isa, In, Open>, Rule, In, Open>
  : Narrowed<ConstraintMeaning<Rule, In>, Rule, In, Open>;

type ConstraintMeaning<Rule, In extends Scope> = Rule extends { enum: unknown } | { does: unknown }
  ? Unchecked
  : Rule extends { pattern: unknown }
    ? Meaning<string, string, never>
    : Rule extends { min: unknown } | { max: unknown }
      ? Meaning<number | string | unknown[], Coerced<number, In> | string | readonly unknown[], never>
      : Unchecked;

type Narrowed<Base extends Meaning, Rule, In extends Scope, Open> = Rule extends { enum: readonly (infer Choice)[] }
  ? Meaning<Chosen<Choice, Base['value']>, Coerced<Chosen<Choice, Base['value']>, In>, Base['notes']>
  : Rule extends { does: infer Does }
    ? Both<Base, Does extends readonly (infer Name)[] ? HavingMethods<Name> : TypeMeaning<Does, In, Open>>
    : Base;

/** A branded or encoded type has no literals in common with its `enum`, and stays as it is. */
type Chosen<Choice, Value> = [Extract<Choice, Value>] extends [never]
  ? Value
  : Extract<Choice, Value> | Extract<Value, null>;

type Both<A extends Meaning, B extends Meaning> = Meaning<
  Having<A['value'], B['value']>,
  Having<A['input'], B['input']>,
  A['notes'] | B['notes']
>;

type Having<Value, Members> = Value extends null | undefined ? Value : Value & Members;

type HavingMethods<Name> = { [Each in Name & string]: Method } extends infer Value
  ? Meaning<Value, Value, never>
  : never;

export type TypeMeaning<Isa, In extends Scope, Open = never> =
  IsAny<Isa> extends true
    ? Unchecked
    : Isa extends string
      ? string extends Isa
        ? Unchecked
        : Joined<BranchMeaning<Parse<Isa>, In, Open>>
      : '_A' | '_O' extends keyof Isa
        ? CodecMeaning<Isa[keyof Isa & '_A'], Isa[keyof Isa & '_O'], In>
        : Isa extends Callable
          ? Isa extends AnyMadeClass
            ? Meaning<Isa['prototype'], InstanceOrInit<Isa>, never>
            : Isa extends abstract new (...args: never) => unknown
              ? ClassMeaning<Isa, In>
              : Isa extends StandardSchema
                ? StandardMeaning<Isa>
                : ClassMeaning<Isa, In>
          : Isa extends Role
            ? Meaning<Doer<Isa>, Doer<Isa>, never>
            : Isa extends StandardSchema
              ? StandardMeaning<Isa>
              : [keyof Isa & SectionName] extends [never]
                ? Unchecked
                : Inline<Isa, In, Open>['meaning'];

/** An inline schema means its class, which infer.ts works out from the meanings here. So that file fills this in. */
// oxlint-disable-next-line no-unused-vars
export interface Inline<S, In extends Scope, Open> {}

type CodecMeaning<Value, Encoded, In extends Scope> = Meaning<Value, Coerced<Value, In> | Encoded, never>;

export type StandardTypes<S> = Get<Get<S, '~standard'>, 'types', unknown> & { input: unknown; output: unknown };

type StandardMeaning<S> = Meaning<StandardTypes<S>['output'], StandardTypes<S>['input'], never>;

/** An instance mostly fits its own `Init`. Naming both would double a declaration's size at each level of nesting. */
export type InstanceOrInit<Class extends AnyMadeClass> =
  Class['prototype'] extends Init<Class> ? Init<Class> : Class['prototype'] | Init<Class>;

/** The built-in classes that stand for a type name. */
interface BuiltInClasses {
  Str: StringConstructor;
  Num: NumberConstructor;
  Bool: BooleanConstructor;
  bigint: BigIntConstructor;
  Date: DateConstructor;
  ArrayRef: ArrayConstructor;
  Object: ObjectConstructor;
  CodeRef: FunctionConstructor;
}

type ClassMeaning<Class extends Callable, In extends Scope> = {
  [Name in keyof BuiltInClasses]: Class extends BuiltInClasses[Name] ? Name : never;
}[keyof BuiltInClasses] extends infer Name extends keyof BuiltIn
  ? [Name] extends [never]
    ? Class extends SymbolConstructor
      ? Meaning<symbol, symbol, never>
      : Meaning<InstanceOfClass<Class>, InstanceOfClass<Class>, never>
    : BuiltInMeaning<Name, In>
  : never;

/** `prototype` also serves a class whose constructor is private, but is `any` on a bare construct signature. */
type InstanceOfClass<Class extends Callable> =
  IsAny<Class['prototype']> extends false
    ? Class['prototype']
    : Class extends abstract new (...args: never) => infer Instance
      ? Instance
      : object;

/** A value that does a role: what the role supplies, and the methods that it requires. */
export type Doer<R extends Role> = R extends unknown
  ? R['~role']['members'] & RequiredMethods<Get<R['~role']['heritage'], 'requires'>>
  : never;

export type RequiredMethods<Name> = [Name] extends [never] ? unknown : HavingMethods<Name>['value'];

type Joined<Branches> = [Branches] extends [infer Each extends Meaning]
  ? Meaning<Each['value'], Each['input'], Each['notes']>
  : never;

type Inner<Branches, In extends Scope, Open> = Joined<BranchMeaning<Branches, In, Open>>;

type BranchMeaning<Branch, In extends Scope, Open> = Branch extends { name: infer Name extends string }
  ? NameMeaning<Name, In, Open>
  : Branch extends { literal: infer Literal }
    ? Meaning<Literal, Coerced<Literal, In>, never>
    : Branch extends { array: infer Item }
      ? ArrayMeaning<Inner<Item, In, Open>>
      : Branch extends { record: infer Item }
        ? RecordMeaning<Inner<Item, In, Open>>
        : Branch extends { set: infer Item }
          ? SetMeaning<Inner<Item, In, Open>>
          : Branch extends { map: [infer Key, infer Item] }
            ? MapMeaning<Inner<Key, In, Open>, Inner<Item, In, Open>>
            : Branch extends { tuple: infer Items extends unknown[] }
              ? TupleMeaning<{ [Index in keyof Items]: Inner<Items[Index], In, Open> }>
              : Meaning<unknown, unknown, Get<Branch, 'mistake'>>;

// A container is copied on the way in, so a read-only one will do.
type ArrayMeaning<Item> =
  Item extends Meaning<infer Value, infer Input, infer Notes> ? Meaning<Value[], readonly Input[], Notes> : never;

type RecordMeaning<Item> =
  Item extends Meaning<infer Value, infer Input, infer Notes>
    ? Meaning<Record<string, Value>, Record<string, Input>, Notes>
    : never;

type SetMeaning<Item> =
  Item extends Meaning<infer Value, infer Input, infer Notes>
    ? Meaning<Set<Value>, ReadonlySet<Input> | readonly Input[], Notes>
    : never;

type MapMeaning<Key extends Meaning, Item> =
  Item extends Meaning<infer Value, infer Input, infer Notes>
    ? Meaning<
        Map<Key['value'], Value>,
        | ReadonlyMap<Key['input'], Input>
        | ([Key['value']] extends [string] ? Record<string, Input> : readonly (readonly [Key['input'], Input])[]),
        Key['notes'] | Notes
      >
    : never;

type TupleMeaning<Items> = Items extends Meaning[]
  ? Meaning<
      { [Index in keyof Items]: (Items[Index] & Meaning)['value'] },
      { readonly [Index in keyof Items]: (Items[Index] & Meaning)['input'] },
      Items[number]['notes']
    >
  : never;

type NameMeaning<Name extends string, In extends Scope, Open> = Name extends Open
  ? Unchecked
  : Name extends keyof In['types']
    ? RuleMeaning<AsRuleObject<Christened<In['types'][Name], Name>>, In, Open | Name>
    : [Name, In['name']] extends [Exclude<In['name'], keyof BuiltIn>, Name]
      ? Meaning<Itself, Itself, Itself>
      : In['inherited'] extends Record<Name, [infer Value, infer Input, ...unknown[]]>
        ? Meaning<Value, Input, never>
        : Name extends keyof BuiltIn
          ? BuiltInMeaning<Name, In>
          : Meaning<
              unknown,
              unknown,
              string extends In['name'] | keyof In['inherited'] ? never : `a known type name, not ${Name}`
            >;

/** An inline schema in `types` knows itself by its key. */
export type Christened<Rule, Name> = [keyof Rule & SectionName] extends [never]
  ? Rule
  : 'name' extends keyof Rule
    ? Rule
    : Rule & { name: Name };

type BuiltInMeaning<Name extends keyof BuiltIn, In extends Scope> = Meaning<
  BuiltIn[Name],
  Name extends 'ArrayRef' ? readonly unknown[] : Coerced<BuiltIn[Name], In>,
  never
>;

/** A rule whose `isa` is a rule from `types` gains that rule's other keys. */
export type Completed<Rule, In extends Scope, Open = never> = Rule extends { isa: infer Name extends string }
  ? Name extends Open
    ? Rule
    : Name extends keyof In['types']
      ? Rule & Without<Traits<Completed<AsRuleObject<In['types'][Name]>, In, Open | Name>>, keyof Rule>
      : In['inherited'] extends Record<Name, [unknown, unknown, infer Inherited]>
        ? Rule & Without<Inherited, keyof Rule>
        : Rule
  : Rule;

/** The keys of a rule that bear on a field's static type without being about its value. */
export type Traits<Rule> = Flat<{
  [Key in keyof Rule & ('default' | 'optional' | 'async' | 'group' | 'handles')]: Key extends 'default'
    ? unknown
    : Rule[Key];
}>;
