import type { IssueCode } from '../errors/errors.js';
import { printable, show, type Path } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { findRepeat } from './exact.js';
import { isJsonObject, member } from './json.js';
import type { Assertions } from './node.js';

/** One reason why a value fails, in a form that can still be merged with the reasons of other branches. */
export interface Problem {
  path: Path;
  code: IssueCode;
  /** What would have been accepted, one alternative an entry. */
  expected?: string[];
  /** The message, where `expected` is not. */
  text?: string;
  /** The value at fault, where it helps to show it. */
  value?: unknown;
  /** Whether `expected` has values that an `enum` lists. */
  listed?: boolean;
}

const MOST_ALTERNATIVES_SHOWN = 10;

/** The problems of a value, as problems of the holder that has it under `key`. */
export function under(key: string | number, problems: Problem[]): Problem[] {
  return problems.map((problem) => ({ ...problem, path: [key, ...problem.path] }));
}

/** A number with its noun: "1 item", "2 items". */
export function count(number: number, one: string, many = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}

/** Alternatives as a union, cut short when there are many. */
export function either(alternatives: string[], separator = ' | '): string {
  const shown = alternatives.slice(0, MOST_ALTERNATIVES_SHOWN).join(separator);
  return alternatives.length > MOST_ALTERNATIVES_SHOWN
    ? `${shown}${separator}… (${alternatives.length} in all)`
    : shown;
}

/** A problem in words, without its path or its value. */
export function messageOf({ expected = [], text }: Problem): string {
  return text ?? (expected.length > 0 ? `expected ${either(expected)}` : 'is not allowed');
}

/** The problem of a key that the schema has no place for, with the nearest known name. */
export function unknownKey(key: string | number, known: Iterable<string>): Problem {
  return typeof key === 'number'
    ? { path: [key], code: 'constraint', text: 'no item is allowed here' }
    : { path: [key], code: 'unknown', text: `unknown key${suggest(key, known)}` };
}

const EXPECTATIONS: { [Keyword in keyof Assertions]: (limit: NonNullable<Assertions[Keyword]>) => string } = {
  multipleOf: (step) => `a multiple of ${step}`,
  minimum: (limit) => `at least ${limit}`,
  maximum: (limit) => `at most ${limit}`,
  exclusiveMinimum: (limit) => `more than ${limit}`,
  exclusiveMaximum: (limit) => `less than ${limit}`,
  minLength: (limit) => `at least ${count(limit, 'character')}`,
  maxLength: (limit) => `at most ${count(limit, 'character')}`,
  pattern: (source) => `a string matching /${printable(source)}/`,
  format: (name) => `the format ${show(name)}`,
  minItems: (limit) => `at least ${count(limit, 'item')}`,
  maxItems: (limit) => `at most ${count(limit, 'item')}`,
  minProperties: (limit) => `at least ${count(limit, 'property', 'properties')}`,
  maxProperties: (limit) => `at most ${count(limit, 'property', 'properties')}`,
};

function expectation<Keyword extends keyof Assertions>(keyword: Keyword, limit: Assertions[Keyword]): string[] {
  const describe: ((limit: NonNullable<Assertions[Keyword]>) => string) | undefined = EXPECTATIONS[keyword];
  return describe && limit !== undefined ? [describe(limit)] : [];
}

/** Words the failure of one assertion. */
export function failed(assertions: Assertions, keyword: keyof Assertions, value: unknown): Problem[] {
  const { type, enum: values = [], required = [] } = assertions;
  if (keyword === 'type') return [{ path: [], code: 'type', expected: type, value }];
  if (keyword === 'enum') {
    return [{ path: [], code: 'constraint', expected: values.map((each) => show(each)), value, listed: true }];
  }
  if (keyword === 'required' && isJsonObject(value)) {
    const missing = required.filter((key) => member(value, key) === undefined);
    return missing.map((key) => ({ path: [key], code: 'required', text: 'is required' }));
  }
  const repeat = keyword === 'uniqueItems' && Array.isArray(value) && findRepeat(value);
  if (repeat)
    return [{ path: [repeat[0]], code: 'constraint', text: `repeats item ${repeat[1]}; items must be unique` }];
  return [{ path: [], code: 'constraint', expected: expectation(keyword, assertions[keyword]), value }];
}
