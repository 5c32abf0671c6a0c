// A section in any of its forms, as a map of name to rule.
import type { Base } from './bases.js';
import type { Written } from './made.js';
import type { Codec } from './schema.js';
import type { Get, IsAny, Nothing, Stale } from './tools.js';

export type RulesOf<Section, Bases> =
  IsAny<Section> extends true
    ? Record<string, unknown>
    : [Section] extends [readonly (infer Item)[]]
      ? Inheriting<{ [Entry in EntriesOf<Stale<Item>> as Entry[0]]: Entry[1] }, Bases>
      : Inheriting<Section, Bases>;

type EntriesOf<Item> = Item extends string
  ? [Item, Nothing]
  : Item extends Group<infer Name>
    ? [Name, Item]
    : { [Name in keyof Item]-?: [Item[Name]] extends [undefined] ? never : [Name, Item[Name]] }[keyof Item];

/** An item of a list that gives several fields one rule. */
export interface Group<Name extends string = string> {
  names: readonly Name[];
}

/** The rules, with what each that has `inherit` keeps of its parent's or its role's. */
export type Inheriting<Rules, Bases> = [Bases] extends [never]
  ? Rules
  : {
      [Name in keyof Rules]: 'inherit' extends keyof Rules[Name]
        ? true extends Rules[Name]['inherit']
          ? Heir<Rules[Name], FieldNamed<Bases, Name>>
          : Rules[Name]
        : Rules[Name];
    };

type FieldNamed<Bases, Name> = Bases extends Base
  ? Name extends keyof Bases['members'] & keyof Bases['data']
    ? [value: Bases['members'][Name], taken: Bases['data'][Name]]
    : never
  : never;

/** Only the parent's static types are left of its rule. A codec of those types stands for it. */
type Heir<Rule, Field extends [unknown, unknown]> = [Field] extends [never]
  ? Rule
  : Stale<
      Rule &
        ('isa' extends keyof Rule
          ? unknown
          : { isa: Codec<Exclude<Awaited<Field[0]>, undefined>, Exclude<Awaited<Written<Field[1]>>, undefined>> }) &
        ([Field[0]] extends [Promise<unknown>] ? { async: true } : unknown) &
        (undefined extends Field[1] ? Fallback<Rule, Awaited<Field[0]>> : unknown)
    >;

/** What the parent does without a value, unless the child says otherwise. */
type Fallback<Rule, Value> = 'default' extends keyof Rule
  ? unknown
  : undefined extends Value
    ? [Get<Rule, 'optional'>] extends [never]
      ? { optional: true }
      : unknown
    : { default: unknown };
