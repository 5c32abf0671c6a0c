/* oxlint-disable unicorn/no-thenable -- `then` is a keyword of JSON Schema */
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'chai';
import { makeClass, SchemaError, snapshot } from 'makeclass';
import { sample } from 'makeclass/fast-check';
import { codecFromJsonSchema, fromJsonSchema, fromOpenApi } from 'makeclass/json-schema';
import { drawn, smallest } from './helpers.js';

const ajv = addFormats(new Ajv2020({ strict: false, multipleOfPrecision: 3 }));
const text = { type: 'string' };
const integer = { type: 'integer' };
const all = (properties) => ({ type: 'object', properties, required: Object.keys(properties) });
const closed = (properties) => ({ ...all(properties), additionalProperties: false });
const formats = 'email uri uri-reference uuid hostname ipv4 ipv6 date time date-time duration byte json-pointer regex';

describe('arbitrary, for a class from a JSON Schema', () => {
  for (const [title, x] of Object.entries({
    'exclusive bounds': { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 0.001 },
    multiples: { type: 'number', allOf: [{ multipleOf: 0.3 }], minimum: 1000, maximum: 1010 },
    formats: all(Object.fromEntries(formats.split(' ').map((format) => [format, { ...text, format }]))),
    'unique items': { type: 'array', items: { enum: [1, 2, 3, 4, 5] }, minItems: 5, uniqueItems: true },
    'a tuple': { type: 'array', prefixItems: [text, integer], minItems: 2, items: false },
    contains: { type: 'array', items: integer, contains: { const: 12345 }, minContains: 2 },
    'keys by pattern': { ...closed({}), patternProperties: { '^x-\\d$': integer }, minProperties: 3 },
    'keys by name': { type: 'object', propertyNames: { format: 'ipv4' }, minProperties: 2, maxProperties: 2 },
    'oneOf and not': { oneOf: [integer, { multipleOf: 2 }], type: 'integer', not: { maximum: 0 } },
    dependencies: {
      ...all({ a: text }),
      dependentRequired: { a: ['b'] },
      dependentSchemas: { b: all({ c: integer }) },
    },
    'unevaluated keys': { allOf: [all({ a: text })], unevaluatedProperties: integer, minProperties: 2 },
    recursion: { anyOf: [integer, closed({ l: { $ref: '#/properties/x' }, r: { $ref: '#/properties/x' } })] },
  })) {
    it(`finds several values that ajv accepts, for ${title}`, () => {
      const schema = all({ x });
      const values = drawn(fromJsonSchema(schema), {}, 12).map((each) => snapshot(each));
      expect(values.filter((value) => !ajv.validate(schema, value))).to.deep.equal([]);
      expect(new Set(values.map((value) => JSON.stringify(value))).size).to.be.above(2);
    });
  }

  const when = (kind, properties) => ({ if: all({ kind: { const: kind } }), then: all(properties) });
  const Shape = fromJsonSchema({
    ...all({ kind: { enum: ['dot', 'disc', 'word'] } }),
    allOf: [when('disc', { radius: { ...integer, minimum: 1 } }), when('word', { text })],
  });

  it('meets each condition, also one that an override brings into force', () => {
    expect(new Set(drawn(Shape).map(({ kind }) => kind))).to.have.all.keys('dot', 'disc', 'word');
    expect(sample(Shape, { kind: 'disc' }).radius).to.be.at.least(1);
    expect(sample(Shape, { other: 1 }).other).to.equal(1);
  });

  it('shrinks', () => {
    const Config = fromJsonSchema({
      properties: { name: text, jobs: { type: 'object', additionalProperties: all({ tries: integer }) } },
    });
    const config = smallest(Config, ({ jobs = {} }) => Object.values<{ tries }>(jobs).some(({ tries }) => tries > 2));
    expect(snapshot(config)).to.deep.equal({ jobs: { '': { tries: 3 } } });
  });

  it('follows a discriminator', () => {
    const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
    const schemas = {
      Pet: { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'kind' } },
      Cat: all({ kind: text, lives: integer }),
      Dog: all({ kind: text, bark: text }),
    };
    const { Pet } = fromOpenApi({ openapi: '3.0.3', components: { schemas } });
    const forms = drawn(Pet).map(({ kind, lives }) => `${kind} ${typeof lives}`);
    expect(new Set(forms)).to.have.all.keys('Cat number', 'Dog undefined');
  });

  it('draws such a class in a field, as a parent, and a codec', () => {
    const port = codecFromJsonSchema({ ...integer, minimum: 8080, maximum: 8080 });
    const Scene = makeClass({ extends: fromJsonSchema(all({ title: text })), rw: { shape: Shape, port } });
    const scene = sample(Scene);
    expect([typeof scene.title, scene.shape instanceof Shape, scene.port]).to.deep.equal(['string', true, 8080]);
  });

  it('names a property that it finds no value for', () => {
    const Lock = fromJsonSchema(all({ a: text, code: { ...text, not: text } }), { name: 'Lock' });
    expect(() => sample(Lock)).to.throw(SchemaError, /^Lock\.code: .*override it/);
  });
});
