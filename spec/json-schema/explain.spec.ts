/* oxlint-disable unicorn/no-thenable -- `then` is a JSON Schema keyword. */
import { expect } from 'chai';
import { fromJsonSchema } from 'makeclass/json-schema';
import { failures, nested, refusal } from './helpers.js';

const [text, number] = [{ type: 'string' }, { type: 'number' }];
const expression = { type: 'string', pattern: '^\\$' };
const closed = (properties, required = []) => ({ type: 'object', properties, required, additionalProperties: false });
const numbered = (stem, length) => Array.from({ length }, (_, index) => `${stem}${index}`);
const is = (key, value) => ({ required: [key], properties: { [key]: { const: value } } });

function explains(cases) {
  for (const [schema, value, ...expected] of cases) {
    it(`says ${expected.join(' and ')}`, () => expect(failures(schema, value)).to.deep.equal(expected));
  }
}

describe('a JSON Schema message', () => {
  describe('offers every other way out', () => {
    explains([
      [{ oneOf: [number, expression] }, 'ten', ': expected number | a string matching /^\\$/, got "ten"'],
      [{ oneOf: [number, expression] }, true, ': expected number | a string matching /^\\$/, got true'],
      [{ anyOf: [text, expression, number] }, true, ': expected string | number, got true'],
      [
        { anyOf: [{ type: 'null' }, { anyOf: [expression, number] }] },
        'x',
        ': expected null | a string matching /^\\$/ | number, got "x"',
      ],
      [{ ...expression, type: ['string', 'integer'] }, 'x', ': expected a string matching /^\\$/ | integer, got "x"'],
      [{ anyOf: [{ const: 'auto' }, { ...number, minimum: 1 }] }, 0, ': expected at least 1, or "auto", got 0'],
      [{ type: 'string', oneOf: [{ const: 'a' }, { const: 'b' }, { const: 2 }] }, 1, ': expected "a" | "b", got 1'],
      [
        { anyOf: [{ enum: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10] }, { type: 'boolean' }] },
        11,
        ': expected 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | … (11 in all) | boolean, got 11',
      ],
      [{ anyOf: [{ required: ['a'] }, is('b', 1)] }, { b: 2 }, 'b: expected 1, got 2, unless there is "a"'],
      [
        { oneOf: [{ required: ['a', 'b'] }, { anyOf: [{ required: ['a', 'c'] }, { required: ['a', 'd'] }] }] },
        {},
        'a: is required',
        'b: is required, unless there is "c" or "d"',
      ],
    ]);
  });

  describe('names a near miss', () => {
    explains([
      [{ enum: ['npm', 'nuget'] }, 'nugget', ': expected "npm" | "nuget", got "nugget"; did you mean "nuget"?'],
      [{ enum: ['3.8', '3.9'] }, 3.9, ': expected "3.8" | "3.9", got 3.9; did you mean "3.9"?'],
      [{ oneOf: [{ const: 'Up' }, { const: 'Down' }] }, 'up', ': expected "Up" | "Down", got "up"; did you mean "Up"?'],
      [
        { propertyNames: { enum: ['linux', 'macos'] } },
        { linus: 1 },
        'linus: as a key, expected "linux" | "macos"; did you mean "linux"?',
      ],
      [
        { oneOf: [closed({ uses: text }), closed({ shell: text })] },
        { shel: '' },
        'shel: unknown key; did you mean "shell"?',
      ],
      [{ items: { required: ['name'] } }, [{ nmae: 1 }], '0/name: is required; is "nmae" misspelt?'],
      [{ allOf: [{ required: ['name'] }, { properties: { names: {} } }] }, { names: 1 }, 'name: is required'],
    ]);

    it('and puts the kin of a value at the head of a long list', () => {
      const [message] = failures({ enum: [...numbered('Africa/', 30), 'Europe/Kyiv'] }, 'Europe/Kharkov');
      expect(message).to.match(/^: expected "Europe\/Kyiv" \| "Africa\/0"/);
    });

    it('but not of a writeOnly value', () => {
      const zones = { writeOnly: true, enum: [...numbered('Africa/', 30), 'Europe/Kyiv'] };
      expect(failures(zones, 'Europe/Kharkov').join()).not.to.include('Europe');
      expect(failures({ writeOnly: true, enum: ['npm', 'nuget'] }, 'nugget')).to.deep.equal([
        ': expected "npm" | "nuget"',
      ]);
    });
  });

  describe('lists the keys that would do', () => {
    explains([
      [closed({ a: text, b: text, old: false }), { a: '', other: 1 }, 'other: unknown key; this object can take "b"'],
      [
        { ...closed({ a: text }), patternProperties: { '^x-': true } },
        { other: 1 },
        'other: unknown key; this object can take "a", and keys matching /^x-/',
      ],
      [
        { anyOf: [closed({ a: text }), closed({ b: text })] },
        { other: 1 },
        'other: unknown key; this object can take "a", "b"',
      ],
    ]);

    it('for a write too', () => {
      const { box }: any = new (fromJsonSchema({ properties: { box: closed({ a: text, b: text }) } }))({
        box: { a: '' },
      });
      expect(refusal(() => (box.other = 1)).message).to.equal('Data.box.other: unknown key; this object can take "b"');
    });
  });

  describe('says what put a rule in force', () => {
    const pager = { required: ['pager'] };
    explains([
      [{ if: is('stage', 'live'), then: pager }, { stage: 'live' }, 'pager: is required when "stage" is "live"'],
      [{ if: is('stage', 'test'), else: pager }, { stage: 'live' }, 'pager: is required when "stage" is not "test"'],
      [{ if: is('stage', 'test'), else: pager }, {}, 'pager: is required when there is no "stage"'],
      [{ if: { properties: { stage: { const: 1 } } }, then: pager }, {}, 'pager: is required when there is no "stage"'],
      [{ if: { not: is('a', 1) }, then: pager }, { a: 2 }, 'pager: is required when "a" is not 1'],
      [{ if: { anyOf: [is('a', 1), is('b', 1)] }, then: pager }, { b: 1 }, 'pager: is required when "b" is 1'],
      [
        { if: { properties: { size: { properties: { cores: { ...number, minimum: 8 } } } } }, then: pager },
        { size: { cores: 9 } },
        'pager: is required when "size.cores" is at least 8',
      ],
      [
        { if: { properties: { tags: { contains: { const: 'x' } } } }, then: pager },
        { tags: ['w', 'x'] },
        'pager: is required when "tags[1]" is "x"',
      ],
      [{ if: is('a', 1), then: { properties: { b: false } } }, { a: 1, b: 1 }, 'b: is not allowed when "a" is 1'],
      [
        { if: is('a', 1), then: { properties: { b: { minimum: 2 } } } },
        { a: 1, b: 1 },
        'b: expected at least 2, got 1, since "a" is 1',
      ],
      [
        { dependentSchemas: { a: { properties: { b: pager } } } },
        { a: 1, b: {} },
        'b/pager: is required when there is "a"',
      ],
      [{ dependentSchemas: { a: { properties: { a: false } } } }, { a: 1 }, 'a: is not allowed here'],
      [{ ...pager, if: is('a', 1), then: pager }, { a: 1 }, 'pager: is required'],
    ]);

    it('in time, where the routes through a test multiply', () => {
      const twice = (index) => ({ allOf: [0, 1].map(() => ({ $ref: `#/$defs/${index + 1}` })) });
      const $defs = {
        ...Array.from({ length: 40 }, (_, index) => twice(index)).reduce(
          (all, each, index) => ({ ...all, [index]: each }),
          {},
        ),
        40: is('a', 1),
      };
      expect(failures({ $defs, if: twice(0), then: pager }, { a: 1 })).to.deep.equal([
        'pager: is required when "a" is 1',
      ]);
    });
  });

  describe('says what a "not" forbids', () => {
    explains([
      [
        { not: { required: ['a', 'b'], properties: { a: text, b: text, c: text } } },
        { a: '', b: '' },
        'a: is not allowed together with "b"',
      ],
      [
        { not: { allOf: [is('a', true), { required: ['b'] }] } },
        { a: true, b: 1 },
        'a: must not be true when there is "b"',
      ],
      [{ not: { required: ['a'], properties: { a: text } } }, { a: 'x' }, 'a: must not be string, got "x"'],
      [{ not: { enum: ['root', 'admin'] } }, 'root', ': must not be "root" | "admin", got "root"'],
      [{ not: expression }, '$a', ': must not be a string matching /^\\$/, got "$a"'],
      [
        { anyOf: [{ properties: { a: false } }, { properties: { b: false } }] },
        { a: 1, b: 1 },
        'a: is not allowed together with "b"',
      ],
    ]);
  });

  describe('makes a pattern readable', () => {
    explains([
      [{ pattern: '^[^\n\t]\\\r\\\\\n$' }, '', ': expected a string matching /^[^\\n\\t]\\r\\\\\\n$/, got ""'],
      [{ pattern: '^v', examples: ['1', 'v1'] }, '2', ': expected a string matching /^v/, got "2"; an example is "v1"'],
      [
        { pattern: '^v', patternErrorMessage: 'Start with v' },
        '2',
        ': expected a string matching /^v/, got "2"; Start with v',
      ],
    ]);
  });

  it('is found for a fault at the bottom of a deep recursive union', () => {
    const list = { type: 'array', items: { $ref: '#' } };
    const [message] = failures(
      { anyOf: [list, { ...list, maxItems: 5 }, number] },
      nested(60, (inner) => [inner], 'x'),
    );
    expect(message).to.match(/: expected array \| number, got "x"$/);
  });
});
