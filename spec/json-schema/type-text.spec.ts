import { expect } from 'chai';
import { typeScript } from '../../lib/json-schema/type-text.js';
import { Validator } from '../../lib/json-schema/validator.js';

const text = { type: 'string' };

describe("the TypeScript type of a JSON Schema's field", () => {
  const cases = [
    [{}, 'unknown'],
    [false, 'never'],
    [{ type: ['integer', 'null'] }, 'number | null'],
    [{ oneOf: [{ const: 'a"\u2028' }, { enum: [1, 2] }], allOf: [{ enum: ['a"\u2028', 2] }] }, '"a\\"\\u2028" | 2'],
    [{ anyOf: [text, { type: 'array', items: { enum: ['a', 'b'] } }] }, '("a" | "b")[] | string'],
    [{ oneOf: [{ enum: ['a', 'b'] }, { type: 'array', items: text }] }, 'string[] | "a" | "b"'],
    [{ anyOf: [{ enum: ['a'] }, { type: ['string', 'null'] }] }, 'string | null'],
    [{ type: 'object', patternProperties: { '^a': text }, additionalProperties: false }, '{ [key: string]: string }'],
    [
      { type: 'object', patternProperties: { '^a': text }, additionalProperties: { type: 'null' } },
      '{ [key: string]: string | null }',
    ],
    [{ type: 'object', patternProperties: { '^a': text } }, '{ [key: string]: unknown }'],
    [{ type: 'array', prefixItems: [true], items: text }, 'unknown[]'],
    [{ type: 'object', additionalProperties: text }, '{ [key: string]: string }'],
    [{ type: 'object', properties: { 'a-b': text }, additionalProperties: false }, '{ "a-b"?: string }'],
    [{ type: 'object', properties: { a: text }, required: ['a'] }, '{ "a": string; [key: string]: unknown }'],
    [{ type: 'array', items: { $ref: '#' } }, '((((unknown[])[])[])[])[]'],
  ];
  for (const [schema, expected] of cases) {
    it(`is ${JSON.stringify(expected)} for ${JSON.stringify(schema)}`, () => {
      expect(typeScript([new Validator(schema, {}).root])).to.equal(expected);
    });
  }
});
