import type { AfterConstruction } from './made.js';
import type { Itself } from './recursive.js';
import type { Meaning, RuleMeaning, Scope } from './rules.js';
import type { LazySection, ReadOnlySection } from './schema.js';
import type { Field } from './sections.js';
import type { Flat, Get, Method } from './tools.js';

type ClassGroup = 'inherited' | 'component_class';
type TypeKey = 'isa' | 'does' | 'pattern' | 'min' | 'max' | 'enum';

type StatesType<Rule> = [keyof Rule & TypeKey] extends [never] ? false : true;

/** Whether a flag is on, or may be: a widened `boolean` counts. */
type Flag<Rule, Key> = true extends Get<Rule, Key> ? true : false;

/** The meaning of a field's rule, before absence and `async` are considered. */
export type FieldMeaning<F, In extends Scope> =
  F extends Field<infer Rule, infer Section>
    ? Rule extends { group: 'component_class' }
      ? // It reads as a class and is written as a class or a string, and one property type cannot say both.
        Meaning<any, unknown, never>
      : [StatesType<Rule>, Section] extends [false, LazySection]
        ? Built<Rule> extends infer Value
          ? Meaning<Value, Value, never>
          : never
        : RuleMeaning<Rule, In>
    : never;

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

type MeaningAt<Fields, Name extends keyof Fields, In extends Scope> = Extract<FieldMeaning<Fields[Name], In>, Meaning>;

type Absence<Rule> = Rule extends { default: unknown }
  ? never
  : Rule extends { group: 'simple' | ClassGroup }
    ? undefined
    : Flag<Rule, 'optional'> extends true
      ? undefined
      : never;

/** The type that a field reads as. */
export type Read<F, In extends Scope> = [Get<F, 'rule'>, FieldMeaning<F, In>] extends [
  infer Rule,
  { value: infer Value },
]
  ? Rule extends { async: true }
    ? Promise<Value | Absence<Rule>>
    : Value | Absence<Rule>
  : never;

/** The type that a constructor takes for a field. A custom group's field is refused there. */
type Taken<F, In extends Scope> = [Get<F, 'rule'>, FieldMeaning<F, In>] extends [infer Rule, { input: infer Input }]
  ? Rule extends { group: infer Group }
    ? Group extends 'simple' | ClassGroup
      ? Input | undefined
      : AfterConstruction<Input> | undefined
    : | (Rule extends { async: true } ? Input | PromiseLike<Input> : Input)
      | (IsRequired<F> extends true ? never : undefined)
  : never;

type IsRequired<F> =
  F extends Field<infer Rule, infer Section>
    ? Section extends LazySection
      ? false
      : Rule extends { default: unknown } | { group: string }
        ? false
        : Flag<Rule, 'optional'> extends true
          ? false
          : [Rule] extends [{ isa: unknown } | { does: unknown } | Constrained]
            ? true
            : false
    : never;

type Constrained = { pattern: unknown } | { min: unknown } | { max: unknown } | { enum: unknown };

/** The names of the fields that are like `Pattern`. */
export type NamesLike<Fields, Pattern> = keyof {
  [Name in keyof Fields as Fields[Name] extends Pattern ? Name : never]: 0;
};

/** The names of the fields whose type mentions the schema's own name. */
export type RecursiveNames<Fields, In extends Scope> = keyof {
  [Name in keyof Fields as Itself extends MeaningAt<Fields, Name, In>['notes'] ? Name : never]: 0;
};

/** The names of the fields that are also static properties. */
export type StaticNames<Fields> = NamesLike<Fields, Field<{ group: ClassGroup }>>;

/** The fields called `Names`, as an instance's properties. */
export type Properties<Fields, Names, In extends Scope> = Flat<
  {
    readonly [
      Name in keyof Fields as Fields[Name] extends Field<unknown, ReadOnlySection> ? Extract<Name, Names> : never
    ]: Read<Fields[Name], In>;
  } & {
    [Name in keyof Fields as Fields[Name] extends Field<unknown, ReadOnlySection> ? never : Extract<Name, Names>]: Read<
      Fields[Name],
      In
    >;
  }
>;

/** The fields called `Names`, as keys of the constructor's argument. */
export type Keys<Fields, Names, In extends Scope> = Flat<
  {
    [Name in keyof Fields as IsRequired<Fields[Name]> extends true ? Extract<Name, Names> : never]: Taken<
      Fields[Name],
      In
    >;
  } & {
    [Name in keyof Fields as IsRequired<Fields[Name]> extends true ? never : Extract<Name, Names>]?: Taken<
      Fields[Name],
      In
    >;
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
