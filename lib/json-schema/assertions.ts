import { show } from '../errors/show.js';
import { isString } from '../values/kinds.js';
import { toRegExp } from '../values/pattern.js';
import { fingerprint, TYPES, type JsonObject } from './json.js';
import type { Assertions } from './node.js';

/** Reports that a keyword's value is not what it should be. */
type Refuse = (keyword: string, reason: string) => never;

const COUNTS = ['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'] as const;
const BOUNDS = [
  ['minimum', 'exclusiveMinimum'],
  ['maximum', 'exclusiveMaximum'],
] as const;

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

/** Whether this is a whole number, 0 or more. */
export const isCount = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 0;
const isNumber = (value: unknown): value is number => typeof value === 'number';
const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
const isPositive = (value: unknown): value is number => isNumber(value) && value > 0;
const isTypes = (value: unknown): value is string | string[] =>
  isString(value) ? TYPES.includes(value) : isNames(value) && value.every((name) => TYPES.includes(name));
const TYPE_NAMES = `${TYPES.join(', ')} or a list of these`;

type KeywordReader = <T>(keyword: string, expected: string, test: (value: unknown) => value is T) => T | undefined;

/** Makes the function that gives a keyword's value, once it is of the right kind. */
export function keywordReader(schema: JsonObject, refuse: Refuse): KeywordReader {
  return (keyword, expected, test) => {
    const value = schema[keyword];
    return value === undefined || test(value) ? value : refuse(keyword, `expected ${expected}, got ${show(value)}`);
  };
}

/** A schema's assertions, in whichever draft's spelling, each checked for its own form. */
export function readAssertions(schema: JsonObject, refuse: Refuse): Assertions {
  const read = keywordReader(schema, refuse);
  const type = read('type', TYPE_NAMES, isTypes);
  const listed: unknown[] | undefined = read('enum', 'an array', Array.isArray);
  const constant = 'const' in schema && fingerprint(schema.const);
  const assertions: Assertions = {};
  const keep = <Keyword extends keyof Assertions>(keyword: Keyword, value: Assertions[Keyword]): void => {
    if (value !== undefined) assertions[keyword] = value;
  };
  const types = isString(type) ? [type] : type && [...new Set(type)];
  keep('type', types && schema.nullable === true && !types.includes('null') ? [...types, 'null'] : types);
  keep('enum', constant ? (listed ?? [schema.const]).filter((value) => fingerprint(value) === constant) : listed);
  keep('multipleOf', read('multipleOf', 'a number above 0', isPositive));
  keep('pattern', read('pattern', 'a string', isString));
  keep('format', read('format', 'a string', isString));
  keep('uniqueItems', read('uniqueItems', 'a boolean', isBoolean) || undefined);
  keep('required', read('required', 'an array of names', isNames));
  if (assertions.pattern) readPattern(assertions.pattern, (reason) => refuse('pattern', reason));
  for (const keyword of COUNTS) keep(keyword, read(keyword, 'a whole number, 0 or more', isCount));
  for (const [inclusive, exclusive] of BOUNDS) {
    // Draft 4 makes a bound exclusive with a flag beside it.
    const flag = schema[exclusive];
    if (!isBoolean(flag)) keep(exclusive, read(exclusive, 'a number', isNumber));
    keep(flag === true ? exclusive : inclusive, read(inclusive, 'a number', isNumber));
  }
  return assertions;
}
