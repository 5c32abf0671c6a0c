// What each field of a schema is to the compiler.
import type { Gist, ScopeFor } from './gist.js';
import type { AfterConstruction } from './made.js';
import type { Itself } from './recursive.js';
import type { AsRuleObject, Completed, Inline, Meaning, RuleMeaning, Scope, StandardTypes } from './rules.js';
import type { LazySection, ReadOnlySection, SectionName } from './schema.js';
import type { Flat, Get, IsAny, Method, Nothing } from './tools.js';

/** What few fields are, so that a class with no such field need not look for one. */
type Rarity = 'recursive' | 'static' | 'handles' | 'index';

export interface Field<Value = unknown, Taken = unknown, Required = unknown, Rare = Rarity, Rule = unknown> {
  /** The type that it reads as. */
  value: Value;
  /** The type that a constructor takes for it. */
  taken: Taken;
  /** `unknown` if a constructor needs it, else `never`: intersecting a name with this is cheaper than a condition. */
  required: Required;
  rare: Rare;
  rule: Rule;
}

export type FieldMap = Record<PropertyKey, Field>;

type ClassGroup = 'inherited' | 'component_class';
type BuiltInGroup = 'simple' | ClassGroup;
type TypeKey = 'isa' | 'does' | 'pattern' | 'min' | 'max' | 'enum';

/** Whether a flag is on, or may be: a widened `boolean` counts. */
type Flag<Rule, Key> = true extends Get<Rule, Key> ? true : false;

type GroupOf<Rule> = Get<Rule, 'group', false>;

/** The meaning of a field's rule, before absence and `async` are considered. */
export type FieldMeaning<Rule, Lazy, In extends Scope> =
  GroupOf<Rule> extends 'component_class'
    ? // It reads as a class and is written as a class or a string, and one property type cannot say both.
      Meaning<any, unknown, never>
    : [keyof Rule & TypeKey, Lazy] extends [never, true]
      ? Meaning<Built<Rule>, Built<Rule>, never>
      : RuleMeaning<Rule, In>;

/**
 * What an untyped lazy field's builder returns. The callbacks of a schema are typed before its builders are, and see
 * this as `any`: `unknown` would refuse a builder that reads another's field.
 */
type Built<Rule> = unknown extends Rule
  ? any
  : Rule extends { builder: infer Builder }
    ? Builder extends (...args: never) => infer Value
      ? Flag<Rule, 'async'> extends true
        ? Awaited<Value>
        : Value
      : unknown extends Builder
        ? any
        : unknown
    : unknown;

/** `undefined` if the field can be without a value. `default: undefined` is no default. */
type Absence<Rule> = [Get<Rule, 'default'>] extends [never]
  ? GroupOf<Rule> extends BuiltInGroup
    ? undefined
    : Flag<Rule, 'optional'> extends true
      ? undefined
      : never
  : never;

/** The type that a field reads as. */
type Read<Rule, Value> = Get<Rule, 'async', false> extends true ? Promise<Value> : Value;

/** The type that a constructor takes for a field. */
type Taken<Rule, Input> =
  GroupOf<Rule> extends BuiltInGroup | false
    ? Get<Rule, 'async', false> extends true
      ? Input | PromiseLike<Input>
      : Input
    : AfterConstruction<Input>;

type IsRequired<Rule, Lazy> = Lazy extends true
  ? false
  : [keyof Rule & ('default' | 'group')] extends [never]
    ? [keyof Rule & TypeKey] extends [never]
      ? false
      : Flag<Rule, 'optional'> extends true
        ? false
        : NeedsInput<Get<Rule, 'isa', string>>
    : false;

/** A Standard Schema may itself be optional, or have a default. */
type NeedsInput<Isa> = '~standard' extends keyof Isa
  ? undefined extends StandardTypes<Isa>['input']
    ? unknown extends StandardTypes<Isa>['input']
      ? true
      : false
    : true
  : true;

type Described<Rule, Lazy, Means extends Meaning, Required = IsRequired<Rule, Lazy>> = Field<
  Read<Rule, Means['value'] | Absence<Rule>>,
  Taken<Rule, Means['input']> | (Required extends true ? never : undefined),
  Required extends true ? unknown : never,
  | (Itself extends Means['notes'] ? 'recursive' : never)
  | (GroupOf<Rule> extends ClassGroup ? 'static' : never)
  | (keyof Rule & ('handles' | 'index')),
  Rule
>;

// Each step is a condition, so that its result is remembered: see gist.ts.
type FieldOf<Rule, Section, In extends Scope> = Section extends LazySection
  ? FieldIn<Rule, true, ScopeFor<Rule, In>>
  : FieldIn<Rule, false, ScopeFor<Rule, In>>;

type FieldIn<Rule, Lazy, In extends Scope> = (
  Lazy extends true ? never : IsAny<Rule> extends true ? never : keyof Rule & SectionName
) extends never
  ? Completed<AsRuleObject<Rule>, In> extends infer Whole
    ? Described<Whole, Lazy, FieldMeaning<Whole, Lazy, In>>
    : never
  : InlineField<Inline<Rule, In, never>['meaning']>;

/** No two inline schemas are one type, so nothing about one is remembered. It takes the short way. */
type InlineField<Means extends Meaning> = Field<Means['value'], Means['input'], unknown, never, Nothing>;

/** The fields for a map of rules. One whose names the compiler cannot see has none. */
export type FieldsIn<Rules, Section, In extends Scope> = string extends keyof Rules
  ? Nothing
  : Section extends ReadOnlySection
    ? { readonly [Name in keyof Rules]-?: FieldOf<Gist<Rules[Name]>, Section, In> }
    : { -readonly [Name in keyof Rules]-?: FieldOf<Gist<Rules[Name]>, Section, In> };

type Rarities<Fields extends FieldMap> = Fields extends unknown ? Fields[keyof Fields]['rare'] : never;

/** The names of the fields that are rare in one way. */
export type NamesThat<Fields extends FieldMap, Rare extends Rarity> =
  Rare extends Rarities<Fields>
    ? { [Name in keyof Fields]: Rare extends Fields[Name]['rare'] ? Name : never }[keyof Fields]
    : never;

export type Some<Fields, Names> = Extract<Pick<Fields, Names & keyof Fields>, FieldMap>;

/** The fields as an instance's properties. */
export type Properties<Fields extends FieldMap> = Fields extends unknown
  ? { [Name in keyof Fields]: Fields[Name]['value'] }
  : never;

/** The fields as keys of the constructor's argument. */
export type Keys<Fields extends FieldMap> = Fields extends unknown
  ? KeysLike<Fields, { [Name in keyof Fields]?: unknown } & Record<RequiredNames<Fields>, unknown>>
  : never;

type RequiredNames<Fields extends FieldMap> = { [Name in keyof Fields]: Fields[Name]['required'] & Name }[keyof Fields];

type KeysLike<Fields extends FieldMap, Shape> = Shape extends unknown
  ? { -readonly [Name in keyof Shape]: Fields[Name]['taken'] }
  : never;

/** The methods that `handles` makes. */
export type Delegates<Fields extends FieldMap> =
  'handles' extends Rarities<Fields>
    ? Flat<{ [Each in DelegatesOf<Fields[keyof Fields]> as Each[0]]: Each[1] }>
    : unknown;

type DelegatesOf<F> = F extends { value: infer Value; rule: { handles: infer Handles } }
  ? Handles extends readonly (infer Name extends string)[]
    ? Name extends unknown
      ? [Name, MethodOf<Value, Name>]
      : never
    : { [Own in keyof Handles]: [Own, MethodOf<Value, Handles[Own]>] }[keyof Handles]
  : never;

type MethodOf<Value, Name> = Name extends keyof NonNullable<Value> ? NonNullable<Value>[Name] : Method;

/** The slots that fields claim with `index`, as number to name. Other slots follow an order that types cannot see. */
export type Slots<Fields extends FieldMap> =
  'index' extends Rarities<Fields>
    ? Flat<{
        -readonly [
          Name in keyof Fields as Fields[Name]['rule'] extends { index: infer Slot extends number } ? Slot : never
        ]: Name;
      }>
    : Nothing;
