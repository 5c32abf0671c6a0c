import { expect } from 'chai';
import { SchemaError, ValidationError } from 'makeclass';
import { codecFromJsonSchema } from 'makeclass/json-schema';

export const DRAFT_4 = 'http://json-schema.org/draft-04/schema#';
export const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
export const DRAFT_2019 = 'https://json-schema.org/draft/2019-09/schema';

/** Asserts a schema's verdict on each of some values. */
export function judges(schema, { valid = [], invalid = [], ...options }) {
  const codec = codecFromJsonSchema(schema, options);
  expect(
    valid.filter((value) => !codec.is(value)),
    'wrongly refused',
  ).to.deep.equal([]);
  expect(
    invalid.filter((value) => codec.is(value)),
    'wrongly accepted',
  ).to.deep.equal([]);
}

/** Each failure of a value as `path/to/it: message`. */
export function failures(schema, value) {
  const { left = [] } = codecFromJsonSchema(schema).decode(value);
  return left.map(
    ({ context, message }) =>
      `${context
        .slice(1)
        .map(({ key }) => key)
        .join('/')}: ${message}`,
  );
}

function thrown(action, type) {
  try {
    action();
  } catch (error) {
    expect(error).to.be.instanceOf(type);
    return error;
  }
  return expect.fail(`expected a ${type.name}`);
}

export const refusal = (action) => thrown(action, ValidationError);
export const mistake = (schema, options) => thrown(() => codecFromJsonSchema(schema, options), SchemaError);

export function nested(levels, wrap, core) {
  return Array.from({ length: levels }).reduce((inner) => wrap(inner), core);
}
