import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'chai';
import fc from 'fast-check';
import { codecFromJsonSchema } from 'makeclass/json-schema';
import { schemas, values } from './arbitraries.js';

const scalars = fc.record(
  {
    type: fc.subarray(['string', 'number', 'integer', 'boolean', 'null'], { minLength: 1 }),
    minimum: fc.nat(2),
    exclusiveMaximum: fc.nat(4),
    multipleOf: fc.constantFrom(0.5, 2),
    minLength: fc.nat(2),
    maxLength: fc.nat(2),
    pattern: fc.constantFrom('^.$', 'a', '\\p{Lu}'),
  },
  { requiredKeys: [] },
);

function agreesWithAjv(schemaSource, valueSource) {
  const ajv = new Ajv2020({ strict: false, validateSchema: false, code: { optimize: false } });
  const verdicts = { true: 0, false: 0 };
  const property = fc.property(schemaSource, fc.array(valueSource, { minLength: 20, maxLength: 20 }), (schema, all) => {
    const [codec, isValid] = [codecFromJsonSchema(schema), ajv.compile(schema)];
    for (const value of all) {
      const { left } = codec.decode(value);
      expect(!left, JSON.stringify(value)).to.equal(isValid(value));
      expect(left?.map(({ message }) => message).join() ?? '').not.to.match(/does not match its schema|undefined/);
      verdicts[!left]++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
  expect(Math.min(verdicts.true, verdicts.false)).to.be.above(150);
}

describe("the verdict of a JSON Schema is ajv's, and a refusal has a reason", () => {
  it('for simple values', () => {
    agreesWithAjv(scalars, fc.constantFrom(null, true, 0, 1, 1.5, 2, 4, '', 'a', 'Aa', 'aaa', '😀', '😀😀'));
  });

  it('for objects, arrays and combinations', () => {
    // ajv departs from the specification in what it counts as evaluated.
    const plain = schemas(3).filter((schema) => !JSON.stringify(schema).includes('unevaluated'));
    agreesWithAjv(plain, values(3));
  });
});
