/* oxlint-disable unicorn/no-thenable -- `then` is a JSON Schema keyword. */
import { expect } from 'chai';
import sinon from 'sinon';
import { DRAFT_2019, DRAFT_4, DRAFT_7, judges, mistake, nested } from './helpers.js';

describe('JSON Schema keywords', () => {
  it('takes boolean and empty schemas', () => {
    judges(true, { valid: [1, null, {}] });
    judges({}, { valid: [1, null, {}] });
    judges(false, { invalid: [1, null, {}] });
    judges({ enum: [] }, { invalid: [1] });
    judges({ properties: { a: false } }, { valid: [{ b: 1 }], invalid: [{ a: 1 }] });
  });

  it('divides decimals exactly', () => {
    judges({ multipleOf: 0.01 }, { valid: [19.99, -0.07, 0, 1e21, 'x'], invalid: [19.991, 1e-9] });
    judges({ multipleOf: 3 }, { valid: [9, 3e30], invalid: [10, 4.5, 1e30] });
  });

  it('checks known formats, unless told not to', () => {
    judges({ format: 'ipv4' }, { valid: ['10.0.0.1', 7], invalid: ['10.0.0'] });
    judges({ format: 'ipv4' }, { formats: false, valid: ['10.0.0'] });
  });

  it('passes over unknown formats and keywords without a word', () => {
    const spies = ['log', 'warn', 'error'].map((name) => sinon.spy(console, name));
    try {
      const odd = { tests: ['x'], $async: true, discriminator: 1, id: 'a', formatMinimum: 'z', 'x-b': { type: 7 } };
      judges({ type: 'string', format: 'colour', ...odd }, { valid: ['a'], invalid: [1] });
      judges({ format: 'constructor' }, { valid: ['a'] });
    } finally {
      sinon.restore();
    }
    expect(spies.map((spy) => spy.callCount)).to.deep.equal([0, 0, 0]);
  });

  it('reads a pattern with the u flag, or without it where it must', () => {
    judges({ pattern: '^\\p{Lu}.$' }, { valid: ['É😀'], invalid: ['é😀'] });
    judges({ pattern: '^[\\w-.]+\\_$' }, { valid: ['a-._'], invalid: ['a!_'] });
    judges(
      { patternProperties: { '^\\@': true }, additionalProperties: false },
      { valid: [{ '@a': 1 }], invalid: [{ a: 1 }] },
    );
  });

  it('lets nullable add null to a type, and do nothing without one', () => {
    judges({ type: 'string', nullable: true }, { valid: ['a', null], invalid: [1] });
    judges({ type: ['string', 'null'], nullable: false }, { valid: [null] });
    judges({ nullable: true }, { valid: [1, null] });
  });

  it('holds a value to both const and enum', () => {
    judges({ const: 1, enum: [1, 2] }, { valid: [1], invalid: [2] });
    judges({ const: 3, enum: [1, 2] }, { invalid: [1, 3] });
  });

  for (const name of ['__proto__', 'constructor', 'toString', 'valueOf', 'hasOwnProperty', '']) {
    it(`treats the property name "${name}" as any other`, () => {
      const holding = (value) => Object.fromEntries([[name, value]]);
      const number = { type: 'number' };
      judges({ required: [name] }, { valid: [holding(1)], invalid: [{}] });
      judges(
        { properties: holding(number), additionalProperties: false },
        { valid: [{}, holding(1)], invalid: [holding('a')] },
      );
      judges({ patternProperties: holding(number) }, { valid: [holding(1)], invalid: [holding('a')] });
      judges({ dependentRequired: holding(['b']) }, { valid: [{}], invalid: [holding(1)] });
      judges({ anyOf: [{ properties: { a: true } }], unevaluatedProperties: false }, { invalid: [holding(1)] });
      judges({ const: holding({}) }, { valid: [holding({})], invalid: [holding(2), {}] });
      judges(
        { uniqueItems: true },
        {
          valid: [[holding(1), holding(2)]],
          invalid: [
            [holding([]), holding([])],
            [name, name],
          ],
        },
      );
    });
  }

  it('compares objects whatever the order of their keys, and never with text', () => {
    judges(
      { uniqueItems: true },
      {
        valid: [[[1], '[1]', 1, '1']],
        invalid: [
          [
            { a: 1, b: 2 },
            { b: 2, a: 1 },
          ],
        ],
      },
    );
  });

  it('applies contains beside a tuple that is not filled', () => {
    judges({ prefixItems: [{ type: 'string' }], contains: { const: 'a' } }, { valid: [['a']], invalid: [[], ['b']] });
    judges({ items: { contains: { const: 1 } } }, { invalid: [[[1], []]] });
  });

  it('counts as evaluated only what a passing subschema saw', () => {
    judges(
      { if: { properties: { a: { const: 1 } } }, else: { properties: { b: true } }, unevaluatedProperties: false },
      { valid: [{ a: 1 }], invalid: [{ a: 2 }, { a: 1, b: 1 }] },
    );
    const list = { contains: { type: 'string' }, unevaluatedItems: { type: 'number' } };
    judges(list, { valid: [['a', 1]], invalid: [['a', null]] });
    judges({ $schema: DRAFT_2019, ...list }, { invalid: [['a', 1]] });
  });

  it('never runs the text of a schema', () => {
    const text = `"'\`*/\u2028\${globalThis.ran = 1}\\");globalThis.ran = 1;//`;
    const properties = { [text]: { const: text, format: text, $comment: text } };
    judges({ $id: text, properties, required: [text] }, { valid: [{ [text]: text }], invalid: [{}, { [text]: 1 }] });
    expect(globalThis).not.to.have.property('ran');
  });

  it('takes thousands of properties and branches', () => {
    const numbers = Array.from({ length: 3000 }, (_, index) => index);
    const properties = Object.fromEntries(numbers.map((index) => [`p${index}`, { type: 'integer' }]));
    judges({ properties }, { valid: [{ p2999: 1 }], invalid: [{ p2999: 'a' }] });
    const branches = numbers.slice(0, 150).map((index) => ({ minimum: index }));
    judges({ oneOf: branches }, { valid: [0], invalid: [-1, 1] });
    judges({ anyOf: branches }, { valid: [0, 1], invalid: [-1] });
  });

  describe('drafts', () => {
    it('knows a draft by any spelling of its URI', () => {
      for (const $schema of [
        DRAFT_7,
        'https://json-schema.org/draft-07/schema',
        'http://json-schema.org/draft-06/schema',
      ]) {
        judges({ $schema, prefixItems: [false] }, { valid: [[1]] });
      }
      for (const $schema of ['http://json-schema.org/draft/2020-12/schema#', 'http://json-schema.org/schema#']) {
        judges({ $schema, prefixItems: [false] }, { invalid: [[1]] });
      }
    });

    it('uses the option draft only where $schema names none', () => {
      judges({ unevaluatedProperties: false }, { draft: '7', valid: [{ a: 1 }] });
      judges({ $schema: 'urn:house-style', unevaluatedProperties: false }, { draft: '7', valid: [{ a: 1 }] });
      judges({ $schema: DRAFT_2019, unevaluatedProperties: false }, { draft: '7', invalid: [{ a: 1 }] });
    });

    it('reads the older spellings of bounds, tuples and dependencies', () => {
      judges(
        { $schema: DRAFT_4, minimum: 1, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false },
        { valid: [2], invalid: [1] },
      );
      judges({ items: [{ type: 'string' }], additionalItems: false }, { valid: [['a']], invalid: [[1], ['a', 'b']] });
      judges(
        { dependencies: { a: ['b'], c: { maxProperties: 1 } } },
        { valid: [{ a: 1, b: 1 }, 'a'], invalid: [{ a: 1 }, { c: 1, b: 1 }] },
      );
    });

    it('leaves out the vocabularies that a custom meta-schema does not list', () => {
      const $vocabulary = { 'https://json-schema.org/draft/2019-09/vocab/applicator': true };
      const refs = { 'urn:shapes-only': { $schema: DRAFT_2019, $vocabulary } };
      judges(
        { $schema: 'urn:shapes-only', type: 'string', unevaluatedProperties: false },
        { refs, valid: [1], invalid: [{ a: 1 }] },
      );
    });
  });

  describe('mistakes', () => {
    const cases = [
      [null, [], 'expected a schema'],
      [{ properties: { a: 'string' } }, ['properties', 'a'], 'expected a schema'],
      [{ properties: { a: { type: 'text' } } }, ['properties', 'a', 'type'], 'got "text"'],
      [{ items: { required: true } }, ['items', 'required'], 'expected an array of names'],
      [{ allOf: [{}, { minLength: -1 }] }, ['allOf', 1, 'minLength'], 'expected a whole number'],
      [{ maximum: '1);throw 1;(' }, ['maximum'], 'expected a number'],
      [{ multipleOf: 0 }, ['multipleOf'], 'above 0'],
      [{ anyOf: [] }, ['anyOf'], 'at least one'],
      [{ oneOf: {} }, ['oneOf'], 'expected an array'],
      [{ pattern: '(' }, ['pattern'], 'regular expression'],
      [{ patternProperties: { '(': {} } }, ['patternProperties', '('], 'regular expression'],
      [{ $schema: 'http://json-schema.org/draft-03/schema#' }, ['$schema'], 'not a known draft'],
      [{ $schema: 7 }, ['$schema'], 'not a known draft'],
      [{ default: new Date(0) }, ['default'], 'expected a JSON value'],
      [nested(300, (not) => ({ not }), {}), ['not'], 'more than 256 levels'],
    ];
    for (const [schema, path, reason] of cases) {
      it(`refuses ${path.join('.') || 'the root'} with ${JSON.stringify(reason)}`, () => {
        const error = mistake(schema);
        expect(error.path).to.deep.equal(path);
        expect(error.message).to.include(reason);
      });
    }

    it('refuses a schema object that contains itself', () => {
      const schema = {};
      schema.items = schema;
      expect(mistake(schema).message).to.include('contains itself');
    });

    it('refuses bad options by name', () => {
      expect(mistake({}, { fromats: false }).message).to.equal(
        'options.fromats: unknown option; did you mean "formats"?',
      );
      expect(mistake({}, { draft: 7 }).message).to.include('options.draft: expected "4" | "6" | "7"');
      expect(mistake({}, { refs: new Map() }).message).to.include('options.refs: expected a plain object');
      expect(mistake({}, null).message).to.equal('options: expected an object, got null');
    });
  });
});
