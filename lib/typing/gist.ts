// Makes alike rules one type, so that the compiler works out their meaning once for a whole project.
//
// It remembers the result of a conditional type by the identity of its arguments. Each object literal is a type of its
// own, and so is the scope of each schema that has a name; literals, and unions of them, are shared.
import type { Bare, NamesOf, Scope, TypeMark } from './rules.js';
import type { SectionName } from './schema.js';
import type { NamesIn } from './type-names.js';

/** The keys whose values have no bearing on a field's static type. */
type Inert = 'message' | 'protected' | 'deep' | 'purpose' | 'example' | 'dependsOn' | CallbackKey;
type CallbackKey = 'transform' | 'validation' | 'trigger';
type Common = 'isa' | 'enum' | 'optional' | 'default' | 'min' | 'max' | 'pattern' | Inert;

/** Whether these are the keys of a rule object that `Gist` can stand for. */
export type AreCommon<Keys> = [Keys] extends [never]
  ? false
  : 'default' | 'optional' extends Keys
    ? false
    : [Keys] extends [Common | ('isa' extends Keys ? 'builder' : never)]
      ? true
      : false;

/** A rule with only what bears on its field's static type. Any rule that is not a common one stays as it is. */
export type Gist<Rule> = Rule extends string
  ? Rule
  : AreCommon<keyof Rule> extends true
    ? Shared<keyof Rule, Rule[keyof Rule & 'isa'], Rule[keyof Rule & 'enum'], Rule[keyof Rule & 'optional']>
    : Rule;

type Shared<Keys extends PropertyKey, Isa, Enum, Optional> = {
  [Key in Keys]: Key extends 'isa' ? Isa : Key extends 'enum' ? Enum : Key extends 'optional' ? Optional : true;
};

/** The scope, without its names if the rule uses none of them. */
export type ScopeFor<Rule, In extends Scope> = NamesOf<In> extends never ? In : Trimmed<Used<Rule>, In>;

/** The same for all of a section's rules at once, which saves asking for each. */
export type SectionScope<Section, In extends Scope> = NamesOf<In> extends never ? In : Trimmed<UsedIn<Section>, In>;

type Trimmed<Names, In extends Scope> = Names & NamesOf<In> extends never ? Bare<never, In['options']> : In;

/** The type names in a rule, or `string` where it might use any. */
type Used<Rule> = Rule extends string
  ? NamesIn<Rule>
  : AreCommon<keyof Rule> extends true
    ? Used<Rule[keyof Rule & 'isa']>
    : keyof Rule & Exclude<TypeMark, SectionName> extends never
      ? keyof Rule extends SectionName
        ? UsedIn<Rule[keyof Rule]>
        : string
      : never;

type UsedIn<Section> = Section extends readonly unknown[] ? string : UsedByEach<Section[keyof Section]>;

/** Without the intersection this would be a tail call, whose result the compiler does not look up. */
type UsedByEach<Rule> = Rule extends unknown ? Used<Gist<Rule>> & string : never;
