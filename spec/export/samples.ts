// Random schemas, each with a source of JSON data that is near what it accepts.
import fc from 'fast-check';
import * as t from 'io-ts';
import { makeClass } from 'makeclass';

const KEYS = ['a', 'b', 'c d', '0'];
const texts = fc.constantFrom(
  '',
  'a',
  'b',
  'ab',
  'abc',
  '😀',
  '😀😀',
  '12',
  '2024-02-29T00:00:00Z',
  '2023-02-29T00:00:00Z',
);
const numbers = fc.constantFrom(0, 1, 2, 3, -1, 1.5, 1e21);
const primitives = fc.oneof(texts, numbers, fc.boolean(), fc.constant(null));
const listOf = (item) => fc.array(item, { maxLength: 3 });
const mapOf = (item) => fc.dictionary(fc.constantFrom(...KEYS), item, { maxKeys: 3, noNullPrototype: true });
const anything = fc.oneof(primitives, listOf(primitives), mapOf(primitives));
/** Mostly the given data, and now and then anything. */
const near = (data) => fc.oneof({ arbitrary: data, weight: 12 }, { arbitrary: anything, weight: 1 });
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
const objectOf = (parts) => {
  const record = (keys, options) => fc.record(keys, { noNullPrototype: true, ...options });
  const keys = mapValues(parts, ({ data }) => near(data));
  return fc.oneof(
    { arbitrary: record(keys), weight: 4 },
    { arbitrary: record({ ...keys, extra: numbers }, { requiredKeys: [] }), weight: 1 },
  );
};

/** A type for `isa`, how a failure shows it, its data, and whether a check would see something other than that data. */
const sample = (isa, data, decodes = false) => ({ isa, data, decodes, toString: () => isa.name ?? isa });
const either = (parts) => fc.oneof(...parts.map(({ data }) => data));
const decoding = (parts) => parts.some(({ decodes }) => decodes);

const { named } = fc.letrec((tie) => ({
  named: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      ...['Any', 'Defined', 'Object', 'Undef', 'ArrayRef', 'HashRef'].map((name) => sample(name, anything)),
      ...['Num', 'Int', '1', '1.5'].map((name) => sample(name, numbers)),
      ...['Str', "'a'"].map((name) => sample(name, texts)),
      ...['Bool', 'true'].map((name) => sample(name, fc.boolean())),
      ...['Date', 'bigint'].map((name) => sample(name, texts, true)),
      sample('null', fc.constant(null)),
      sample('Nest', fc.oneof(numbers, listOf(listOf(numbers)))),
      sample('Short', texts),
    ),
    tie('named').map(({ isa, data }) => sample(`ArrayRef[${isa}]`, listOf(near(data)))),
    tie('named').map(({ isa, data }) => sample(`HashRef[${isa}]`, mapOf(near(data)))),
    tie('named').map(({ isa, data, decodes }) => sample(`Maybe[${isa}]`, fc.option(data), decodes)),
    fc
      .tuple(tie('named'), tie('named'))
      .map((parts) => sample(parts.map(({ isa }) => isa).join(' | '), either(parts), decoding(parts))),
  ),
}));

const constraints = fc.record(
  {
    min: fc.constantFrom(-Infinity, -1, 0, 1, 1.5),
    max: fc.constantFrom(2, 2.5, 3n, Infinity),
    pattern: fc.constantFrom('^a', '^.$', /b$/),
    enum: fc.uniqueArray(primitives, { minLength: 1 }),
  },
  { requiredKeys: [] },
);

const types = { Nest: 'Int | Nest[]', Short: { isa: 'Str', max: 2 } };

/** The constraints that a field of this type may have. */
function applicable(isa, checks) {
  const applies = ([key, value]) => {
    try {
      return !!makeClass({ types, rw: { field: { isa, [key]: value } } });
    } catch {
      return false;
    }
  };
  return Object.fromEntries(Object.entries(checks).filter(applies));
}

/** Random schemas that JSON Schema can state in full. `make()` gives the class. */
export function schemas({ tuples = true } = {}) {
  return fc.letrec((tie) => {
    const props = fc.dictionary(fc.constantFrom(...KEYS), tie('codec'), { maxKeys: 2 });
    const pair = fc.tuple(tie('codec'), tie('codec'));
    const codecs = (parts) => parts.map(({ isa }) => isa);
    const shaped = (combine, decodes) =>
      props.map((parts) => sample(combine(mapValues(parts, ({ isa }) => isa)), objectOf(parts), decodes(parts)));
    const object = fc.oneof(
      shaped(t.type, (parts) => Object.values(parts).some(({ isa }) => isa.is(undefined))),
      shaped(t.partial, () => false),
      shaped(t.strict, () => true),
    );
    const field = fc
      .tuple(
        fc.oneof(
          { maxDepth: 2, depthIdentifier: 'class' },
          named,
          tie('codec'),
          tie('schema').map((schema) => ({ ...sample(schema.make(), schema.data, true), toString: schema.toString })),
        ),
        fc.oneof(fc.constant({}), fc.constant({}), constraints),
        fc.constantFrom({}, {}, { optional: true }),
      )
      .map(([type, checks, rest]) => ({
        ...type,
        keys: { ...(!type.decodes && applicable(type.isa, checks)), ...rest },
      }));
    return {
      codec: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(
          ...[t.string, t.literal('a'), t.keyof({ a: null, ab: null })].map((codec) => sample(codec, texts)),
          ...[t.number, t.Int].map((codec) => sample(codec, numbers)),
          ...[t.unknown, t.undefined, t.null, t.UnknownArray, t.UnknownRecord].map((codec) => sample(codec, anything)),
          sample(t.boolean, fc.boolean()),
        ),
        object,
        tie('codec').map(({ isa, data }) => sample(t.readonlyArray(isa), listOf(near(data)))),
        tie('codec').map(({ isa, data }) => sample(t.record(t.string, isa), mapOf(near(data)))),
        tie('codec').map(({ isa, data }) =>
          sample(
            t.record(t.union([t.literal('a'), t.keyof({ b: null })]), isa),
            objectOf({ a: { data }, b: { data } }),
            true,
          ),
        ),
        pair.map((parts) => sample(t.union(codecs(parts)), either(parts), decoding(parts))),
        fc.tuple(object, object).map((parts) =>
          sample(
            t.intersection(codecs(parts)),
            fc.tuple(parts[0].data, parts[1].data).map(([a, b]) => ({ ...a, ...b })),
            true,
          ),
        ),
        ...(tuples
          ? [
              pair.map((parts) =>
                sample(
                  t.tuple(codecs(parts)),
                  fc.oneof(fc.tuple(parts[0].data, parts[1].data), listOf(either(parts))),
                  true,
                ),
              ),
            ]
          : []),
      ),
      schema: fc
        .tuple(
          fc.dictionary(fc.constantFrom(...KEYS), field, { minKeys: 1, maxKeys: 2 }),
          fc.constantFrom('error', 'ignore', 'keep'),
        )
        .map(([fields, unknown]) => ({
          data: objectOf(fields),
          make: () =>
            makeClass({
              unknown,
              types,
              rw: mapValues(fields, ({ isa, keys }) => ({ isa, ...keys })),
            }),
          toString: () =>
            fc.stringify({ unknown, rw: mapValues(fields, (each) => ({ isa: String(each), ...each.keys })) }),
        })),
    };
  }).schema;
}

/** Thirty documents for a schema. */
export function sampleOf({ data }, seed) {
  return fc.sample(near(data), { seed, numRuns: 30 });
}
