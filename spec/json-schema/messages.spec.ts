/* oxlint-disable unicorn/no-thenable -- `then` is a JSON Schema keyword. */
import { expect } from 'chai';
import { failures } from './helpers.js';

const [text, number] = [{ type: 'string' }, { type: 'number' }];
const closed = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});

function explains(cases) {
  for (const [schema, value, ...expected] of cases) {
    it(`says ${expected.join(' and ')}`, () => expect(failures(schema, value)).to.deep.equal(expected));
  }
}

describe('JSON Schema messages', () => {
  explains([
    [{ type: ['integer', 'null'], minimum: 3 }, 1.5, ': expected integer | null, got 1.5'],
    [{ enum: ['a', 1] }, 'b', ': expected "a" | 1, got "b"'],
    [
      { enum: Array.from({ length: 12 }, (_, index) => index) },
      'b',
      ': expected 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | … (12 in all), got "b"',
    ],
    [{ minimum: 2, multipleOf: 2 }, 1, ': expected a multiple of 2, got 1', ': expected at least 2, got 1'],
    [{ maximum: 0, exclusiveMinimum: 1 }, 1, ': expected more than 1, got 1', ': expected at most 0, got 1'],
    [{ exclusiveMaximum: 1 }, 1, ': expected less than 1, got 1'],
    [
      { minLength: 3, maxLength: 1 },
      'ab',
      ': expected at least 3 characters, got "ab"',
      ': expected at most 1 character, got "ab"',
    ],
    [{ pattern: '^\u001b' }, 'a', ': expected a string matching /^\\u001b/, got "a"'],
    [{ format: 'date' }, 'a', ': expected the format "date", got "a"'],
    [{ minItems: 2, maxItems: 0 }, [1], ': expected at least 2 items, got [1]', ': expected at most 0 items, got [1]'],
    [{ minProperties: 1 }, {}, ': expected at least 1 property, got {}'],
    [{ maxProperties: 0 }, { a: 1 }, ': expected at most 0 properties, got { a: … }'],
    [{ uniqueItems: true }, [1, 2, 1], '2: repeats item 0; items must be unique'],
    [{ prefixItems: [text], items: false }, ['a', 1], '1: no item is allowed here'],
    [{ contains: { const: 1 } }, [2], ': expected at least 1 item equal to 1, found 0'],
    [{ contains: number, maxContains: 1 }, [1, 2], ': expected at most 1 item matching "contains", found 2'],
    [closed({ port: number }), { prot: 1 }, 'prot: unknown key; did you mean "port"?', 'port: is required'],
    [
      { allOf: [{ properties: { port: number } }], unevaluatedProperties: false },
      { port: 'a', prot: 1 },
      'port: expected number, got "a"',
      'prot: unknown key; did you mean "port"?',
    ],
    [{ properties: { old: false } }, { old: 1 }, 'old: is not allowed here'],
    [{ propertyNames: { maxLength: 1 } }, { ab: 1 }, 'ab: as a key, expected at most 1 character'],
    [{ dependentRequired: { a: ['b'] } }, { a: 1 }, 'b: is required when there is "a"'],
    [{ if: { required: ['a'] }, then: { properties: { b: text } } }, { a: 1, b: 1 }, 'b: expected string, got 1'],
    [{ not: { required: ['a', 'b'] } }, { a: 1, b: 1 }, 'a: is not allowed together with "b"'],
    [{ not: { anyOf: [{ required: ['a'] }, { required: ['b'] }] } }, { b: 1 }, 'b: is not allowed here'],
    [{ not: text }, 'a', ': expected a value that the schema\'s "not" does not match, got "a"'],
    [{ allOf: [text, text] }, 1, ': expected string, got 1'],
    [false, 1, ': is not allowed, got 1'],
  ]);

  describe('for a union', () => {
    const shapes = {
      oneOf: [
        closed({ kind: { const: 'circle' }, radius: number }),
        closed({ kind: { const: 'box' }, width: number, height: number }),
      ],
    };
    const sources = { oneOf: [{ required: ['path'] }, { required: ['url'] }] };
    explains([
      [
        { anyOf: [text, { type: 'array', items: { anyOf: [text, closed({ id: number })] } }] },
        ['a', { id: 'b' }],
        '1/id: expected number, got "b"',
      ],
      [
        { anyOf: [text, { oneOf: [{ const: false }, { type: 'array' }] }] },
        1,
        ': expected string | false | array, got 1',
      ],
      [{ oneOf: [{ const: 'a' }, { const: 'b' }, number] }, 'c', ': expected "a" | "b" | number, got "c"'],
      [shapes, { kind: 'box', width: 1, height: 'tall' }, 'height: expected number, got "tall"'],
      [shapes, { kind: 'box', radius: 1 }, 'radius: unknown key', 'width: is required', 'height: is required'],
      [shapes, { kind: 'star', radius: 1 }, 'kind: expected "circle" | "box", got "star"'],
      [
        { anyOf: [closed({ a: text }), closed({ b: text, c: text, d: text })] },
        { b: 'b' },
        'c: is required',
        'd: is required',
      ],
      [sources, {}, 'path: is required, unless there is "url"'],
      [sources, { path: 'a', url: 'b' }, ': expected only one of "path", "url"'],
      [{ oneOf: [number, { minimum: 0 }] }, 1, ': matches 2 alternatives of a oneOf, and must match exactly one'],
    ]);
  });

  describe('for a writeOnly value', () => {
    const secret = { writeOnly: true, minLength: 20 };
    const cases = {
      'at depth': [{ items: { properties: { key: { $ref: '#/secret' } } }, secret }, [{ key: 'hunter2' }]],
      'inside a writeOnly object': [{ writeOnly: true, additionalProperties: number }, { a: 'hunter2' }],
      'that another branch judges': [
        { properties: { a: number }, anyOf: [{ properties: { a: secret } }, true] },
        { a: 'hunter2' },
      ],
      'in an array that is too short': [{ items: { writeOnly: true }, minItems: 2 }, ['hunter2']],
      'that is not JSON': [{ unevaluatedProperties: secret }, { a: Symbol('hunter2') }],
    };
    for (const [title, [schema, value]] of Object.entries(cases)) {
      it(`shows nothing of one ${title}`, () => {
        expect(failures(schema, value).join()).to.include('expected').and.not.include('hunter2');
      });
    }
  });
});
