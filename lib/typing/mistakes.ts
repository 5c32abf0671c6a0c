// What the compiler expects in the place of a mistake. It prints that type, so each is a sentence or a short name.
import type { Bare, TypeMark, TypeMeaning } from './rules.js';
import type { Loose, RoleKeys, RuleObject, Schema, SectionName } from './schema.js';
import type { Get } from './tools.js';

/** Our spelling of the keys that other libraries' rules have. lib/schema/hints.ts says the same at run time. */
export interface Habits {
  type: 'write isa';
  required: 'a typed field is required unless it has a default or optional: true';
  nullable: 'write Maybe[T] as the type';
  items: 'write T[] as the type';
  properties: 'write the fields in a section, such as rw';
  readonly: 'put the field in the section ro';
  readOnly: Habits['readonly'];
  immutable: Habits['readonly'];
  is: 'put the field in the section ro or rw';
  lazy: 'put the field in the section roLazy or rwLazy';
  description: 'write purpose';
  minimum: 'write min';
  minLength: 'write min';
  minItems: 'write min';
  maximum: 'write max';
  maxLength: 'write max';
  maxItems: 'write max';
  regex: 'write pattern';
  match: 'write pattern';
  validate: 'write validation';
  validator: 'write validation';
  refine: 'write validation';
  set: 'write transform';
  choices: 'write enum';
  defaultValue: 'write default';
}

interface RuleKeys extends RuleObject<Loose> {}

/** For a misspelt key the compiler has its own message, with the nearest key. */
export type RuleMistakes<Rule, Keys = keyof Rule> = Keys & keyof Habits extends never
  ? Keys & keyof RuleKeys extends never
    ? WithStrays<RuleKeys, Rule>
    : RuleKeys
  : RuleKeys & { [Key in Keys & keyof Habits]: Habits[Key] };

interface RoleSchema
  extends RoleKeys, Pick<Schema, 'name' | 'purpose' | 'with' | 'types' | 'invariants' | 'methods' | SectionName> {}

export type SchemaMistakes<S, More, Keys = 'requires' extends keyof More ? RoleSchema : Schema> = keyof S &
  Beside extends never
  ? WithStrays<Keys, Omit<S, keyof Keys | '~holder'>>
  : Keys & Record<keyof S & Beside, 'for a nested class, write { isa: { rw }, … }'>;

/** The keys of a rule that are most often put beside an inline schema's sections. */
type Beside = 'optional' | 'default';

type WithStrays<Keys, Others> =
  StrayFields<Others> extends infer Stray extends PropertyKey
    ? [Stray] extends [never]
      ? Keys
      : Keys & Record<Stray, StrayField>
    : never;

type StrayFields<Strays> = { [Key in keyof Strays]: IsRule<Strays[Key]> extends true ? Key : never }[keyof Strays];

type IsRule<Value> = Value extends string
  ? [Get<TypeMeaning<Value, Bare>, 'notes'>] extends [never]
    ? true
    : false
  : keyof Value & (TypeMark | 'isa' | 'type' | 'default' | 'enum') extends never
    ? false
    : true;

export type StrayField = 'a field goes in a section, such as rw';
export type NoFunctionHere = 'a type or a rule; to compute a value, write { default }';
export type ListIsNoRule = 'a type or a rule; for a list, write T[] as a type name';

export type OnlyLazy = 'only a field of rwLazy or roLazy takes this key';
export type OnlyEager = 'a lazy field takes no default; its builder gives the value';
