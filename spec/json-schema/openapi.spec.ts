import { expect } from 'chai';
import { SchemaError, snapshot, toJsonSchema, update } from 'makeclass';
import { codecFromJsonSchema, fromOpenApi } from 'makeclass/json-schema';
import { refusal } from './helpers.js';

const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, required = [], more = {}) => ({ type: 'object', properties, required, ...more });
const api = (schemas, openapi = '3.0.3', options = {}): any =>
  fromOpenApi({ openapi, components: { schemas } }, options);
const takes = (Class, ...all) => all.map((data) => 'right' in Class.decode(data));

describe('fromOpenApi', () => {
  it('gives a class for each object schema, under its own name', () => {
    const classes = api({
      'pet-shop.Pet': object({ age: integer }, [], { title: 'Animal' }),
      Untyped: { properties: {} },
      Both: { allOf: [ref('Untyped'), { description: 'more' }] },
      Either: { oneOf: [ref('Untyped'), ref('Both')] },
      Alias: ref('Untyped'),
      Name: text,
      Names: { type: 'array', items: ref('Name') },
      Id: { oneOf: [text, integer] },
    });
    expect(Object.keys(classes)).to.deep.equal(['pet-shop.Pet', 'Untyped', 'Both', 'Either', 'Alias']);
    expect(classes['pet-shop.Pet']).to.equal(classes['pet-shop.Pet']);
    const pet = new classes['pet-shop.Pet']({});
    expect(refusal(() => (pet.age = 'old')).message).to.equal('pet-shop.Pet.age: expected integer, got "old"');
  });

  it('follows references that go round, and guards every depth', () => {
    const { Node } = api({ Node: object({ size: integer, kids: { type: 'array', items: ref('Node') } }) });
    const tree = new Node({ kids: [{ kids: [] }] });
    expect(refusal(() => tree.kids[0].kids.push({ size: 0.5 })).issues[0].path).to.deep.equal([
      'kids',
      0,
      'kids',
      0,
      'size',
    ]);
  });

  it('reports a mistake only to the classes that it touches, each time', () => {
    const classes = api({ Good: object({}), Bad: object({ a: { minimum: '1' } }), User: object({ bad: ref('Bad') }) });
    for (const name of ['User', 'Bad', 'User']) {
      expect(() => classes[name]).to.throw(
        SchemaError,
        'components.schemas.Bad.properties.a.minimum: expected a number',
      );
    }
    expect(() => api({ A: { type: 'Object', properties: {} } }).A).to.throw(SchemaError, 'A.type: expected object');
    expect(takes(classes.Good, {})).to.deep.equal([true]);
  });

  it('reads the document once, and neither changes nor keeps it', () => {
    const schemas = { Pet: object({ age: { ...integer, nullable: true } }) };
    const before = structuredClone(schemas);
    const classes = api(schemas);
    expect(schemas).to.deep.equal(before);
    schemas.Pet.properties.age.type = 'string';
    expect(takes(classes.Pet, { age: 1 }, { age: '1' })).to.deep.equal([true, false]);
  });

  it('refuses what is no such document, and an option that it lacks', () => {
    expect(() => fromOpenApi({ properties: {} })).to.throw(SchemaError, 'the key "openapi" or "swagger"');
    expect(() => api({}, '4.0.0')).to.throw(SchemaError, 'openapi: expected version 2.0, 3.0 or 3.1');
    expect(() => api([])).to.throw(SchemaError, 'components.schemas: expected an object');
    expect(() => api({}, '3.0.0', { format: false })).to.throw(SchemaError, 'did you mean "formats"?');
    expect(fromOpenApi({ openapi: '3.1.0' })).to.deep.equal({});
  });

  it('takes formats and refs', () => {
    const schemas = { A: object({ day: { format: 'date' }, id: { $ref: 'common.json#/Id' } }) };
    const refs = { 'common.json': { Id: { ...integer, nullable: true } } };
    const data = [{ day: 'x' }, { id: null }, { id: 'x' }];
    expect(takes(api(schemas, '3.0.0', { refs }).A, ...data)).to.deep.equal([false, true, false]);
    expect(takes(api(schemas, '3.0.0', { refs, formats: false }).A, ...data)).to.deep.equal([true, true, false]);
  });

  it('reads each version in its own dialect', () => {
    const { A } = api({ A: object({ n: { minimum: 0, exclusiveMinimum: true } }) });
    expect(takes(A, { n: 0 }, { n: 1 })).to.deep.equal([false, true]);
    const { B } = api(
      { B: { properties: { a: { type: ['string', 'null'] } }, unevaluatedProperties: false } },
      '3.1.0',
    );
    expect(takes(B, { a: null }, { b: 1 })).to.deep.equal([true, false]);
    const definitions = {
      C: object({ a: { ...text, 'x-nullable': true }, b: { $ref: '#/definitions/C' }, c: { type: 'file' } }),
    };
    const { C } = fromOpenApi({ swagger: '2.0', definitions });
    expect(takes(C, { b: { a: null }, c: '' }, { b: { a: 1 } })).to.deep.equal([true, false]);
  });

  it('lets null past a type, a reference or a union that is nullable, but not past an enum', () => {
    const nullable = (schema) => ({ ...schema, nullable: true });
    const properties = {
      a: nullable(text),
      b: nullable({ allOf: [ref('B')] }),
      c: nullable({ oneOf: [text, integer] }),
    };
    const { A } = api({
      A: object({ ...properties, d: nullable({ ...text, enum: ['x'] }), e: ref('B') }),
      B: object({}, ['id']),
    });
    expect(takes(A, { a: null, b: null, c: null }, { b: {} }, { d: null }, { e: null })).to.deep.equal([
      true,
      false,
      false,
      false,
    ]);
  });

  describe('with a required readOnly or writeOnly property', () => {
    const schemas = {
      Id: { ...integer, readOnly: true },
      User: object({ id: ref('Id'), password: { ...text, writeOnly: true }, name: text }, ['id', 'password', 'name']),
      NeedsId: { required: ['id'] },
      Team: { allOf: [object({ id: ref('Id'), lead: ref('User') }), ref('NeedsId')] },
    };

    it('does not require it before 3.1, at any depth or from another part of an allOf', () => {
      const { User, Team, NeedsId } = api(schemas);
      expect(takes(User, { name: '' }, {})).to.deep.equal([true, false]);
      expect(takes(Team, { lead: { name: '' } })).to.deep.equal([true]);
      expect(takes(NeedsId, {})).to.deep.equal([false]);
    });

    it('requires it from 3.1', () => {
      expect(takes(api(schemas, '3.1.0').User, { name: '' })).to.deep.equal([false]);
    });
  });

  describe('with a discriminator', () => {
    const [Cat, Dog] = [object({ kind: text, lives: integer }), object({ kind: text, breed: text }, ['breed'])];
    const pets = (more = {}) =>
      api({ Cat, Dog, Pet: { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'kind', ...more } } });

    it('judges only the branch that the tag names', () => {
      const { Pet } = pets();
      const both = { lives: 9, breed: 'pug' };
      expect(takes(Pet, { kind: 'Cat', ...both }, { kind: 'Dog', ...both })).to.deep.equal([true, true]);
      expect(Pet.decode({ kind: 'Dog', lives: 9 }).left.message).to.equal('Pet.breed: is required');
      expect(Pet.decode({ lives: 9 }).left.message).to.equal('Pet.kind: is required');
      expect(Pet.decode({ kind: 'Bird' }).left.message).to.equal('Pet.kind: expected "Cat" | "Dog", got "Bird"');
    });

    it('follows the mapping, by name or by reference', () => {
      const { Pet } = pets({ mapping: { cat: 'Cat', kitten: '#/components/schemas/Cat' } });
      const kinds = ['cat', 'kitten', 'Dog', 'dog'].map((kind) => ({ kind, breed: '' }));
      expect(takes(Pet, ...kinds)).to.deep.equal([true, true, true, false]);
      expect(() => pets({ mapping: { cat: 'Kat' } }).Pet).to.throw(
        SchemaError,
        'discriminator.mapping.cat: cannot find Kat',
      );
    });

    it('moves to another branch when the tag is written', () => {
      const pet = new (pets().Pet)({ kind: 'Cat' });
      expect(refusal(() => (pet.kind = 'Dog')).message).to.equal('Pet.breed: is required');
      update(pet, { kind: 'Dog', breed: 'pug' });
      expect(snapshot(pet)).to.deep.equal({ kind: 'Dog', breed: 'pug' });
    });

    it('takes the values that the branches list', () => {
      const branch = (kind) => object({ kind: { enum: [kind] } });
      const { Pet } = api({
        Cat: branch('cat'),
        Pet: { anyOf: [ref('Cat'), branch('dog')], discriminator: { propertyName: 'kind' } },
      });
      expect(takes(Pet, { kind: 'cat' }, { kind: 'dog' }, { kind: 'Cat' })).to.deep.equal([true, true, false]);
    });

    it('judges a parent by the heir that the tag names, in Swagger too', () => {
      const definitions = {
        Pet: object({ kind: text }, ['kind'], { discriminator: 'kind' }),
        Dog: { allOf: [{ $ref: '#/definitions/Pet' }, Dog] },
      };
      const classes = fromOpenApi({ swagger: '2.0', definitions });
      expect(takes(classes.Pet, { kind: 'Pet' }, { kind: 'Dog', breed: '' }, { kind: 'Dog' })).to.deep.equal([
        true,
        true,
        false,
      ]);
      expect(takes(classes.Dog, { kind: 'Dog', breed: '' }, { breed: '' })).to.deep.equal([true, false]);
    });

    it('exports a plain JSON Schema that judges alike', () => {
      const { is } = codecFromJsonSchema(toJsonSchema(pets().Pet));
      expect([{ kind: 'Cat', breed: '' }, { kind: 'Dog' }].map((each) => is(each))).to.deep.equal([true, false]);
    });
  });
});
