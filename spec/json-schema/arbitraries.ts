// Small random schemas and values, over so few keys that they often meet.
/* oxlint-disable unicorn/no-thenable -- `then` is a JSON Schema keyword. */
import fc from 'fast-check';

const key = fc.constantFrom('a', 'b', 'c');
const keys = fc.uniqueArray(key, { minLength: 1, maxLength: 2 });
const small = fc.nat(2);
const simple = fc.constantFrom(0, 1, 'a', null);

export function values(depth) {
  if (depth === 0) return simple;
  const inner = values(depth - 1);
  return fc.oneof(simple, fc.array(inner, { maxLength: 3 }), objects(inner));
}

export function objects(inner) {
  return fc.dictionary(key, inner, { noNullPrototype: true });
}

export function schemas(depth) {
  const assertions = {
    type: fc.subarray(['object', 'array', 'integer', 'string'], { minLength: 1 }),
    enum: fc.array(values(1), { minLength: 3 }),
    required: keys,
    dependentRequired: objects(keys),
    minProperties: small,
    maxProperties: small,
    minItems: small,
    maxItems: small,
    uniqueItems: fc.constant(true),
  };
  const inner = depth > 0 && fc.oneof({ weight: 6, arbitrary: schemas(depth - 1) }, fc.boolean());
  const each = (names, arbitrary) => Object.fromEntries(names.split(' ').map((name) => [name, arbitrary]));
  const applicators = inner && {
    ...each('not additionalProperties unevaluatedProperties propertyNames items unevaluatedItems contains', inner),
    ...each('allOf anyOf oneOf prefixItems', fc.array(inner, { minLength: 1, maxLength: 2 })),
    ...each('properties patternProperties dependentSchemas', objects(inner)),
  };
  const parts = Object.entries({ ...assertions, ...applicators }).map(([name, value]) =>
    value.map((it) => ({ [name]: it })),
  );
  if (inner)
    parts.push(
      fc.record({ if: inner, then: inner, else: inner }),
      fc.record({ additionalProperties: inner, items: inner }),
    );
  return fc.array(fc.oneof(...parts), { minLength: 1, maxLength: 3 }).map((chosen) => Object.assign({}, ...chosen));
}
