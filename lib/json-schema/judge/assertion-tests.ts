// The test for each keyword that judges a value without a subschema. A value of another type passes.
import { formatTest } from '../../formats/format-tests.js';
import { sizeOf } from '../../values/key-order.js';
import { matches, toRegExp } from '../../values/pattern.js';
import { findRepeat, isAmong, isMultiple } from '../exact.js';
import { isJsonObject } from '../json.js';
import type { Assertions, Test } from '../node.js';

type Numeric = number | bigint;

/** Passes every value. */
export const ALWAYS: Test = () => true;

const isNumeric = (value: unknown): value is Numeric => typeof value === 'number' || typeof value === 'bigint';

const TYPE_TESTS: Record<string, Test> = {
  object: isJsonObject,
  array: Array.isArray,
  string: (value) => typeof value === 'string',
  number: isNumeric,
  integer: (value) => Number.isInteger(value) || typeof value === 'bigint',
  boolean: (value) => typeof value === 'boolean',
  null: (value) => value === null,
};

function ofType(names: string[]): Test {
  const tests = names.map((name) => TYPE_TESTS[name]);
  if (tests.length === 0) return () => false;
  return tests.reduce((first, second) => (value) => first(value) || second(value));
}

/** A length in code points, which is at least half of `text.length` and at most all of it. */
function lengthOf(text: string): number {
  let { length } = text;
  for (let index = 0; index < text.length; index++) if (text.codePointAt(index)! > 0xffff) length--;
  return length;
}

/** A number has lost the digits that a double cannot hold, in the schema too. A bigint is compared as it is. */
const MAKERS: { [Keyword in keyof Assertions]-?: (limit: NonNullable<Assertions[Keyword]>) => Test } = {
  type: ofType,
  enum: isAmong,
  multipleOf: (step) => (value) => !isNumeric(value) || isMultiple(value, step),
  minimum: (limit) => (value) => !isNumeric(value) || value >= limit,
  maximum: (limit) => (value) => !isNumeric(value) || value <= limit,
  exclusiveMinimum: (limit) => (value) => !isNumeric(value) || value > limit,
  exclusiveMaximum: (limit) => (value) => !isNumeric(value) || value < limit,
  minLength: (limit) => (value) => typeof value !== 'string' || value.length >= 2 * limit || lengthOf(value) >= limit,
  maxLength: (limit) => (value) => typeof value !== 'string' || value.length <= limit || lengthOf(value) <= limit,
  pattern(source) {
    const pattern = toRegExp(source);
    return (value) => typeof value !== 'string' || matches(pattern, value);
  },
  format: (name) => formatTest(name) ?? ALWAYS,
  minItems: (limit) => (value) => !Array.isArray(value) || value.length >= limit,
  maxItems: (limit) => (value) => !Array.isArray(value) || value.length <= limit,
  uniqueItems: () => (value) => !Array.isArray(value) || !findRepeat(value),
  minProperties: (limit) => (value) => !isJsonObject(value) || sizeOf(value) >= limit,
  maxProperties: (limit) => (value) => !isJsonObject(value) || sizeOf(value) <= limit,
  required: (names) => (value) => {
    if (isJsonObject(value)) for (const name of names) if (!Object.hasOwn(value, name)) return false;
    return true;
  },
};

/** The tests of a node's assertions. */
export function assertionTests(assertions: Assertions, formats: boolean): Test[] {
  return Object.entries(assertions)
    .filter(([keyword]) => formats || keyword !== 'format')
    .map(([keyword, limit]) => MAKERS[keyword as keyof Assertions](limit as never));
}
