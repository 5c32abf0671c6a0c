import { expect } from 'chai';
import { codecFromJsonSchema, fromJsonSchema } from 'makeclass/json-schema';
import { convert } from '../../lib/json-schema/convert/convert.js';
import { Validator } from '../../lib/json-schema/validator.js';
import { failures, judges, mistake } from './helpers.js';

describe('a JSON Schema', () => {
  it('takes a bigint as an integer, under every keyword for numbers', () => {
    const large = 2n ** 60n;
    judges({ type: 'integer', minimum: 1, multipleOf: 2 }, { valid: [2n, large], invalid: [0n, large + 1n] });
    judges({ type: 'number', exclusiveMaximum: 2 ** 60 }, { valid: [large - 1n], invalid: [large] });
    judges({ enum: [1, [2]] }, { valid: [1n, [2n]], invalid: [2n] });
    judges(
      { uniqueItems: true },
      {
        valid: [[large, large + 1n]],
        invalid: [
          [1, 1n],
          [{ a: 1 }, { a: 1n }],
        ],
      },
    );
    judges({ format: 'int32' }, { valid: [2n ** 31n - 1n], invalid: [2n ** 31n] });
    judges({ type: 'string' }, { invalid: [1n] });
  });

  it('holds a format to the whole text', () => {
    judges({ format: 'byte' }, { valid: ['', 'aGk='], invalid: ['!!!\n', 'aGk=\naGk=\n!!', 'aGk', 'a==='] });
    judges({ format: 'date-time' }, { valid: ['2020-01-01T00:00:00Z'], invalid: ['2020-01-01\n00:00:00Z'] });
  });

  it('takes any host for the format url', () => {
    const valid = ['http://localhost:8080/v1', 'https://10.0.0.1', 'http://[::1]', 'ftp://db'];
    judges({ format: 'url' }, { valid, invalid: ['localhost', 'http://', 'http://a b', 'mailto:a@example.com'] });
  });

  it('judges the format of a text of megabytes', () => {
    const long = 'A'.repeat(6e6);
    judges({ format: 'byte' }, { valid: [long], invalid: [`${long}!!!!`] });
    judges({ format: 'uri' }, { valid: [`data:,${long}`], invalid: [`data:,${long}%zz`] });
    expect(failures({ items: { pattern: '^(?:(A)|B)*$' } }, [long])).to.deep.equal([
      '0: is too long to be matched against its pattern',
    ]);
  });

  it('keeps the meaning of a pattern that is spelt loosely, or as another language would', () => {
    judges({ pattern: '^[\\p{L}\\_]+$' }, { valid: ['Åsa_'], invalid: ['p{L}'] });
    judges({ pattern: '^[\\w-.]\\-.$' }, { valid: ['--😀'], invalid: ['!-a'] });
    judges({ pattern: '\\A[[:digit:]]\\pL\\z' }, { valid: ['1é'], invalid: ['A1éz'] });
    judges({ pattern: '(?i)^yes$' }, { valid: ['YES'], invalid: ['no'] });
    expect(mistake({ pattern: '\\p{Nonsense}\\_' }).path).to.deep.equal(['pattern']);
  });

  it('finds an $id under an unknown keyword only where no schema has it', () => {
    const $id = 'https://example.com/name';
    const note = { 'x-note': { $id, type: 'null' } };
    judges({ $defs: { note, real: { $id, type: 'string' } }, $ref: $id }, { valid: [''], invalid: [null] });
    judges({ $defs: { note }, $ref: $id }, { valid: [null], invalid: [''] });
    const anchored = { 'x-note': { $anchor: 'a', type: 'null' }, $defs: { a: { $anchor: 'a', type: 'string' } } };
    judges({ ...anchored, $ref: '#a' }, { valid: [''], invalid: [null] });
    expect(mistake({ examples: [{ $id }], $ref: $id }).message).to.include('cannot find');
  });

  it('is refused if its meta-schema requires a vocabulary that is unknown, and only then', () => {
    const $schema = 'https://example.com/meta';
    const refs = (required) => ({
      [$schema]: { $schema: 'https://json-schema.org/draft/2020-12/schema', $vocabulary: { 'urn:mine': required } },
    });
    expect(mistake({ $schema }, { refs: refs(true) }).message).to.include('unknown vocabulary "urn:mine"');
    expect(mistake({ $ref: 'a' }, { refs: { ...refs(true), a: { $schema } } }).message).to.include(
      'unknown vocabulary',
    );
    judges({ $schema }, { refs: refs(false), valid: [1] });
  });

  it('makes a class of thousands of properties', () => {
    const names = Array.from({ length: 6000 }, (_, index) => `k${index}`);
    const Wide = fromJsonSchema({ properties: Object.fromEntries(names.map((name) => [name, { type: 'number' }])) });
    expect(() => new Wide({ k1: 1, k5999: '' })).to.throw('Data.k5999: expected number');
  });

  it("describes an instance's JSON, whichever rule asks for a writeOnly key", () => {
    const properties = { name: { type: 'string' }, key: { writeOnly: true } };
    const rules = [
      { required: ['key'] },
      { allOf: [{ required: ['key'] }], minProperties: 2 },
      { dependentRequired: { name: ['key'] } },
      { oneOf: [{ required: ['key'] }, { required: ['token'] }] },
      { if: { required: ['key'] }, else: { required: ['token'] } },
    ];
    for (const rule of rules) {
      const { is } = codecFromJsonSchema(convert(new Validator({ properties, ...rule }, {}), 'draft-2020-12', ['key']));
      expect([is({ name: '' }), is({ name: 1 })], JSON.stringify(rule)).to.deep.equal([true, false]);
    }
  });
});
