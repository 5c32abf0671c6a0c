import { MAX_FIELDS } from '../limits.js';
import { isFunction, isObject, isRegExp, type Callable } from '../values/kinds.js';
import { ANYTHING, either, FLAG, FUNCTION, MAP, NAMES, TEXT, type Expectation } from './place.js';

/** A rule as the user wrote it, once its keys are checked. */
export interface RuleKeys {
  isa?: unknown;
  does?: unknown;
  default?: unknown;
  optional?: boolean;
  builder?: string | Callable;
  dependsOn?: string | string[];
  async?: boolean;
  transform?: Callable;
  validation?: RegExp | Callable;
  pattern?: string | RegExp;
  min?: number | bigint;
  max?: number | bigint;
  enum?: unknown[];
  protected?: boolean;
  trigger?: string | Callable;
  handles?: string[] | Record<string, string>;
  deep?: boolean;
  group?: string;
  field?: string;
  index?: number;
  purpose?: string;
  example?: unknown;
}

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
