// Reads the keywords that judge a value without a subschema.
import { show } from '../../errors/show.js';
import { isString } from '../../values/kinds.js';
import { toRegExp } from '../../values/pattern.js';
import { fingerprint, TYPES, type JsonObject } from '../json.js';
import type { Assertions } from '../node.js';

/** Reports that a keyword's value is not what it should be. */
type Refuse = (keyword: string, reason: string) => never;

/** Compiles a `pattern`, or a key of `patternProperties`. */
export function readPattern(source: string, refuse: (reason: string) => never): RegExp {
  try {
    return toRegExp(source);
  } catch {
    return refuse(`expected a JavaScript regular expression, got ${show(source)}`);
  }
}

/** Whether this is a list of property names. */
export function isNames(value: unknown): value is string[] {
  return Array.isArray(value) && value.every(isString);
}

const isCount = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 0;
const isNumber = (value: unknown): value is number => typeof value === 'number';
const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
const isPositive = (value: unknown): value is number => isNumber(value) && value > 0;
const isTypes = (value: unknown): value is string | string[] =>
  isString(value) ? TYPES.includes(value) : isNames(value) && value.every((name) => TYPES.includes(name));

/** What a keyword's value must be. */
export type Form<T = unknown> = [expected: string, test: (value: unknown) => value is T];

export const COUNT: Form<number> = ['a whole number, 0 or more', isCount];
export const TEXT: Form<string> = ['a string', isString];
const NUMBER: Form = ['a number', isNumber];
// Draft 4 makes a bound exclusive with a flag beside it.
const NUMBER_OR_FLAG: Form = ['a number', (value): value is unknown => isNumber(value) || isBoolean(value)];

const FORMS = new Map<string, Form>(
  Object.entries({
    type: [`${TYPES.join(', ')} or a list of these`, isTypes],
    enum: ['an array', Array.isArray],
    multipleOf: ['a number above 0', isPositive],
    minimum: NUMBER,
    maximum: NUMBER,
    exclusiveMinimum: NUMBER_OR_FLAG,
    exclusiveMaximum: NUMBER_OR_FLAG,
    minLength: COUNT,
    maxLength: COUNT,
    pattern: TEXT,
    format: TEXT,
    minItems: COUNT,
    maxItems: COUNT,
    uniqueItems: ['a boolean', isBoolean],
    minProperties: COUNT,
    maxProperties: COUNT,
    required: ['an array of names', isNames],
  } satisfies Record<keyof Assertions, Form>),
);

const EXCLUSIVE: Record<string, string | undefined> = { minimum: 'exclusiveMinimum', maximum: 'exclusiveMaximum' };

/** A keyword's value, once it is of the right form. */
export function readKeyword<T>(schema: JsonObject, keyword: string, form: Form<T>, refuse: Refuse): T | undefined {
  const value = schema[keyword];
  return value === undefined || form[1](value) ? value : refuse(keyword, `expected ${form[0]}, got ${show(value)}`);
}

/** A schema's assertions, in whichever draft's spelling, each checked for its own form. */
export function readAssertions(schema: JsonObject, keywords: string[], refuse: Refuse): Assertions {
  const read: JsonObject = {};
  for (const keyword of keywords) {
    const form = FORMS.get(keyword);
    const value = form && readKeyword(schema, keyword, form, refuse);
    if (value === undefined || value === false || (value === true && form === NUMBER_OR_FLAG)) continue;
    const exclusive = form === NUMBER ? EXCLUSIVE[keyword] : undefined;
    read[exclusive && schema[exclusive] === true ? exclusive : keyword] =
      isString(value) && keyword === 'type' ? [value] : value;
  }
  // Each value has just been held to its form.
  const assertions = read as Assertions;
  const { type, pattern } = assertions;
  if (type && (type.length > 1 || keywords.includes('nullable'))) {
    assertions.type = [...new Set(schema.nullable === true ? [...type, 'null'] : type)];
  }
  if (keywords.includes('const')) {
    const constant = fingerprint(schema.const);
    assertions.enum = assertions.enum?.filter((value) => fingerprint(value) === constant) ?? [schema.const];
  }
  if (pattern) readPattern(pattern, (reason) => refuse('pattern', reason));
  return assertions;
}
