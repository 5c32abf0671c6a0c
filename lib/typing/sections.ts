import type { AsRuleObject, Completed, Scope } from './rules.js';
import type { SectionName } from './schema.js';
import type { Get, IsAny, Nothing, Stale } from './tools.js';

/** A field as its schema declares it. */
export interface Field<Rule = unknown, Section = SectionName> {
  rule: Rule;
  section: Section;
}

/** Every field that a schema itself declares, by name. */
export type Declared<S, In extends Scope> = FieldsIn<S, 'ro', In> &
  FieldsIn<S, 'rw', In> &
  FieldsIn<S, 'wo', In> &
  FieldsIn<S, 'rwLazy', In> &
  FieldsIn<S, 'roLazy', In>;

type FieldsIn<S, Section, In extends Scope> =
  RulesOf<Get<S, Section, Nothing>> extends infer Rules
    ? { -readonly [Name in keyof Rules]-?: Field<Completed<AsRuleObject<Rules[Name]>, In>, Section> }
    : never;

/** A section in any of its forms, as a map of name to rule. */
type RulesOf<Section> =
  IsAny<Section> extends true
    ? Record<string, unknown>
    : [Section] extends [readonly (infer Item)[]]
      ? { [Entry in EntriesOf<Stale<Item>> as Entry[0]]: Entry[1] }
      : Section;

type EntriesOf<Item> = Item extends string
  ? [Item, Nothing]
  : Item extends Group<infer Name>
    ? [Name, Item]
    : { [Name in keyof Item]-?: [Item[Name]] extends [undefined] ? never : [Name, Item[Name]] }[keyof Item];

/** An item of a list that gives several fields one rule. */
export interface Group<Name extends string = string> {
  names: readonly Name[];
}
