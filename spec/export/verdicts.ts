import { Ajv } from 'ajv';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'chai';
import { makeClass, toJsonSchema } from 'makeclass';

const validators = Object.entries({
  'draft-2020-12': Ajv2020,
  'draft-2019-09': Ajv2019,
  'draft-07': Ajv,
  'draft-04': Ajv04,
  'openapi-3.0': Ajv,
}).map(([target, Validator]) => {
  // Strict, so that a keyword which the dialect lacks is an error.
  const ajv = new Validator({
    strict: true,
    strictTuples: false,
    ownProperties: true,
    code: { optimize: false },
  });
  addFormats(ajv);
  if (target === 'openapi-3.0') ajv.addKeyword('example');
  return [target, ajv];
});
export const ajvFor = Object.fromEntries(validators);

/** Asserts that ajv and `decode` both give each value its verdict. */
export function expectVerdicts(Class, good, bad, targets = Object.keys(ajvFor)) {
  for (const target of targets) {
    const validate = ajvFor[target].compile(toJsonSchema(Class, { target }));
    for (const data of [...good, ...bad]) {
      const verdict = good.includes(data);
      expect([validate(data), Class.decode(data)._tag === 'Right'], `${target}: ${JSON.stringify(data)}`).to.deep.equal(
        [verdict, verdict],
      );
    }
  }
}

export function expectField(rule, good, bad, { targets, ...keys } = {}) {
  const wrap = (values) => values.map((value) => ({ value }));
  expectVerdicts(makeClass({ rw: { value: rule }, ...keys }), wrap(good), wrap(bad), targets);
}
