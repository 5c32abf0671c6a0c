// The keys of a rule.
import { MAX_FIELDS } from '../limits.js';
import type { RuleObject, SectionName } from '../typing/schema.js';
import { isFunction, isObject, isRegExp, type Callable } from '../values/kinds.js';
import { ANYTHING, either, FLAG, FUNCTION, LIST, MAP, NAMES, TEXT, type Expectation } from './place.js';

/** A rule as the user wrote it, once its keys are checked. lib/typing/schema.ts declares them. */
export type RuleKeys = RuleObject<{
  isa: unknown;
  default: unknown;
  builder: string | Callable;
  dependsOn: string | string[];
  async: boolean;
  transform: Callable;
  validation: RegExp | Callable;
  trigger: string | Callable;
}>;

const REGEXP: Expectation = ['a RegExp', isRegExp];
const BOUND: Expectation = [
  'a number',
  (value) => typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value)),
];
const METHOD: Expectation = ['a method name or a function', (value) => TEXT[1](value) || isFunction(value)];

export const SLOT_NUMBER: Expectation = [
  `a slot number from 0 to ${MAX_FIELDS - 1}`,
  (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) < MAX_FIELDS,
];

/** What each key of a rule takes. */
export const RULE_KEYS: Record<keyof RuleKeys, Expectation> = {
  isa: ANYTHING,
  does: ANYTHING,
  default: ANYTHING,
  optional: FLAG,
  builder: METHOD,
  dependsOn: either(TEXT, NAMES),
  async: FLAG,
  transform: FUNCTION,
  validation: either(REGEXP, FUNCTION),
  pattern: either(TEXT, REGEXP),
  min: BOUND,
  max: BOUND,
  enum: [
    'a list of one or more strings, numbers, booleans or nulls',
    (value) => Array.isArray(value) && value.length > 0 && !value.some(isObject),
  ],
  message: TEXT,
  inherit: FLAG,
  protected: FLAG,
  trigger: METHOD,
  handles: either(NAMES, MAP),
  deep: FLAG,
  group: TEXT,
  field: TEXT,
  index: SLOT_NUMBER,
  purpose: TEXT,
  example: ANYTHING,
};

const SECTION = either(MAP, LIST);

/** The sections. A rule that has one is an inline schema. */
export const SECTION_KEYS: Record<SectionName, Expectation> = {
  rw: SECTION,
  ro: SECTION,
  wo: SECTION,
  rwLazy: SECTION,
  roLazy: SECTION,
};
