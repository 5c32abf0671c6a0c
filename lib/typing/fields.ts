import type { AfterConstruction } from './made.js';
import type { Itself } from './recursive.js';
import type { Meaning, RuleMeaning, Scope } from './rules.js';
import type { LazySection, ReadOnlySection } from './schema.js';
import type { Field } from './sections.js';
import type { Flat, Get, Method, NamedKeys } from './tools.js';

type ClassGroup = 'inherited' | 'component_class';
type BuiltInGroup = 'simple' | ClassGroup;
type FieldMap = Record<PropertyKey, Field>;
type TypeKey = 'isa' | 'does' | 'pattern' | 'min' | 'max' | 'enum';

/** Whether a flag is on, or may be: a widened `boolean` counts. */
type Flag<Rule, Key> = true extends Get<Rule, Key> ? true : false;

type GroupOf<Rule> = Get<Rule, 'group', false>;

/** The meaning of a field's rule, before absence and `async` are considered. */
export type FieldMeaning<Rule, Section, In extends Scope> =
  GroupOf<Rule> extends 'component_class'
    ? // It reads as a class and is written as a class or a string, and one property type cannot say both.
      Meaning<any, unknown, never>
    : [keyof Rule & TypeKey, Section] extends [never, LazySection]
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

type PartOf<F extends Field, In extends Scope, Part extends keyof Meaning> = FieldMeaning<
  F['rule'],
  F['section'],
  In
>[Part];

/** The type that a field reads as. */
type Read<F extends Field, In extends Scope> =
  Get<F['rule'], 'async', false> extends true
    ? Promise<PartOf<F, In, 'value'> | Absence<F['rule']>>
    : PartOf<F, In, 'value'> | Absence<F['rule']>;

/** The type that a constructor takes for a field. */
type Taken<Rule, Input> =
  GroupOf<Rule> extends BuiltInGroup | false
    ? Get<Rule, 'async', false> extends true
      ? Input | PromiseLike<Input>
      : Input
    : AfterConstruction<Input>;

type IsRequired<Rule, Section> = Section extends LazySection
  ? false
  : [keyof Rule & ('default' | 'group')] extends [never]
    ? [keyof Rule & TypeKey] extends [never]
      ? false
      : Flag<Rule, 'optional'> extends true
        ? false
        : true
    : false;

/** The names of the fields that cannot be written. */
export type ReadOnlyNames<Fields extends FieldMap> = {
  [Name in NamedKeys<Fields>]: Fields[Name]['section'] extends ReadOnlySection ? Name : never;
}[NamedKeys<Fields>];

type RequiredNames<Fields extends FieldMap> = {
  [Name in NamedKeys<Fields>]: IsRequired<Fields[Name]['rule'], Fields[Name]['section']> extends true ? Name : never;
}[NamedKeys<Fields>];

/** The names of the fields whose type mentions the schema's own name. */
export type RecursiveNames<Fields extends FieldMap, In extends Scope> = {
  [Name in NamedKeys<Fields>]: Itself extends PartOf<Fields[Name], In, 'notes'> ? Name : never;
}[NamedKeys<Fields>];

/** The names of the fields that are also static properties. */
export type StaticNames<Fields extends FieldMap> = {
  [Name in NamedKeys<Fields>]: GroupOf<Fields[Name]['rule']> extends ClassGroup ? Name : never;
}[NamedKeys<Fields>];

/** The fields called `Names`, as an instance's properties. */
export type Properties<
  Fields extends FieldMap,
  Names,
  In extends Scope,
  ReadOnly = Extract<Names, ReadOnlyNames<Fields>>,
  Writable = Exclude<Names, ReadOnly>,
> = Flat<
  { readonly [Name in keyof Fields as Extract<Name, ReadOnly>]: Read<Fields[Name], In> } & {
    [Name in keyof Fields as Extract<Name, Writable>]: Read<Fields[Name], In>;
  }
>;

/** The fields called `Names`, as keys of the constructor's argument. */
export type Keys<
  Fields extends FieldMap,
  Names,
  In extends Scope,
  Required = Extract<Names, RequiredNames<Fields>>,
  Optional = Exclude<Names, Required>,
> = Flat<
  {
    [Name in keyof Fields as Extract<Name, Required>]: Taken<Fields[Name]['rule'], PartOf<Fields[Name], In, 'input'>>;
  } & {
    [Name in keyof Fields as Extract<Name, Optional>]?:
      Taken<Fields[Name]['rule'], PartOf<Fields[Name], In, 'input'>> | undefined;
  }
>;

/** The methods that `handles` makes. */
export type Delegates<Fields, In extends Scope> = Flat<{
  [Each in { [Name in keyof Fields]: DelegatesOf<Fields[Name], In> }[keyof Fields] as Each[0]]: Each[1];
}>;

type DelegatesOf<F, In extends Scope> =
  F extends Field<{ handles: infer Handles }>
    ? Handles extends readonly (infer Name extends string)[]
      ? Name extends unknown
        ? [Name, MethodOf<Read<F, In>, Name>]
        : never
      : { [Own in keyof Handles]: [Own, MethodOf<Read<F, In>, Handles[Own]>] }[keyof Handles]
    : never;

type MethodOf<Value, Name> = Name extends keyof NonNullable<Value> ? NonNullable<Value>[Name] : Method;

/** The slots that fields claim with `index`, as number to name. Other slots follow an order that types cannot see. */
export type Slots<Fields> = Flat<{
  [Name in keyof Fields as Fields[Name] extends Field<{ index: infer Slot extends number }> ? Slot : never]: Name;
}>;
