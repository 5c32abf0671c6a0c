// What each assertion expects, in words.
import { printable, show } from '../../errors/show.js';
import { findRepeat } from '../exact.js';
import { isJsonObject, member } from '../json.js';
import { asserting, cached, type Assertions, type SchemaNode } from '../node.js';
import { count, type Alternative, type Problem } from '../problem.js';

/** The name of an assertion. */
export type Keyword = keyof Assertions;

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\f': '\\f', '\v': '\\v' };

/** A pattern as a literal would spell it. */
export function showPattern(source: string): string {
  const spelt = source.replace(/\\?([\n\r\t\f\v])|\\[^]/g, (all, blank?: string) => (blank ? ESCAPES[blank] : all));
  return `/${printable(spelt)}/`;
}

const bound = (text: string): Alternative[] => [{ kind: 'bound', text }];

/** In the order in which a value's problems are listed. */
const EXPECTATIONS: { [Each in Keyword]-?: (limit: NonNullable<Assertions[Each]>) => Alternative[] } = {
  type: (names) => names.map((text) => ({ kind: 'type', text })),
  enum: cached((values) => values.map((value) => ({ kind: 'value', text: show(value), value }))),
  multipleOf: (step) => bound(`a multiple of ${step}`),
  pattern: (source) => [{ kind: 'form', text: `a string matching ${showPattern(source)}` }],
  format: (name) => [{ kind: 'form', text: `the format ${show(name)}` }],
  uniqueItems: () => bound('free of repeats'),
  required: () => [],
  minLength: (limit) => bound(`at least ${count(limit, 'character')}`),
  maxLength: (limit) => bound(`at most ${count(limit, 'character')}`),
  minItems: (limit) => bound(`at least ${count(limit, 'item')}`),
  maxItems: (limit) => bound(`at most ${count(limit, 'item')}`),
  minProperties: (limit) => bound(`at least ${count(limit, 'property', 'properties')}`),
  maxProperties: (limit) => bound(`at most ${count(limit, 'property', 'properties')}`),
  exclusiveMinimum: (limit) => bound(`more than ${limit}`),
  minimum: (limit) => bound(`at least ${limit}`),
  exclusiveMaximum: (limit) => bound(`less than ${limit}`),
  maximum: (limit) => bound(`at most ${limit}`),
};
const KEYWORDS = Object.keys(EXPECTATIONS) as Keyword[];

/** Each assertion of a node as a node of its own, so that it can be judged alone. */
export const separately = cached(({ assertions }: SchemaNode) => {
  const keywords = KEYWORDS.filter((keyword) => keyword in assertions);
  return new Map(keywords.map((keyword) => [keyword, asserting({ [keyword]: assertions[keyword] })]));
});

/** What one of a node's assertions would accept. */
export function expectation({ assertions }: SchemaNode, keyword: Keyword): Alternative[] {
  const of = (each: Keyword): Alternative[] =>
    each in assertions ? EXPECTATIONS[each](assertions[each] as never) : [];
  if (keyword !== 'type') return of(keyword);
  const [form] = [...of('pattern'), ...of('format')];
  return of(keyword).map((each) => (each.text === 'string' ? { ...each, form } : each));
}

/** The problems of a value that fails one assertion. */
export function failed(node: SchemaNode, keyword: Keyword, value: unknown): Problem[] {
  if (keyword === 'required' && isJsonObject(value)) {
    const missing = node.assertions.required!.filter((key) => member(value, key) === undefined);
    return missing.map((key) => ({ path: [key], code: 'required', text: 'is required' }));
  }
  const repeat = keyword === 'uniqueItems' && Array.isArray(value) && findRepeat(value);
  if (repeat) {
    return [{ path: [repeat[0]], code: 'constraint', text: `repeats item ${repeat[1]}; items must be unique` }];
  }
  return [{ path: [], code: keyword === 'type' ? 'type' : 'constraint', expected: expectation(node, keyword), value }];
}
