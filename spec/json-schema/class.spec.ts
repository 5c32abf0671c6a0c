/* oxlint-disable unicorn/no-thenable -- `then` is a JSON Schema keyword. */
import { expect } from 'chai';
import { AccessError, clone, meta, SchemaError, snapshot, update } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { DRAFT_7, judges, refusal } from './helpers.js';

const [text, number] = [{ type: 'string' }, { type: 'number' }];
const make = (schema, data) => new (fromJsonSchema(schema))(data);

describe('fromJsonSchema', () => {
  it('names the class by the option, or else by the title', () => {
    expect(fromJsonSchema({ title: 'build settings (v2)' }).name).to.equal('BuildSettingsV2');
    expect(fromJsonSchema({ title: '3d model' }).name).to.equal('_3dModel');
    expect(fromJsonSchema({ title: 'a' }, { name: 'B' }).name).to.equal('B');
    expect(fromJsonSchema(true).name).to.equal('Data');
  });

  it('refuses a schema that no object can pass, or with too many properties', () => {
    expect(() => fromJsonSchema({ type: 'array' })).to.throw(
      SchemaError,
      'this one is for array; use codecFromJsonSchema',
    );
    expect(() => fromJsonSchema(false)).to.throw(SchemaError);
    const properties = Object.fromEntries(Array.from({ length: 10_001 }, (_, index) => [`p${index}`, true]));
    expect(() => fromJsonSchema({ properties })).to.throw(SchemaError, 'at most 10,000 fields');
    expect(() => fromJsonSchema({ allOf: [{ properties }] })).to.throw(SchemaError, 'at most 10,000 fields');
    const unread = Object.defineProperty(properties, 'p0', { get: () => expect.fail('a subschema was read') });
    expect(() => fromJsonSchema({ properties: unread })).to.throw(SchemaError, 'at most 10,000 fields');
  });

  it('reports every problem of the data at once', () => {
    const { issues } = refusal(() =>
      make({ properties: { a: { items: text } }, required: ['b'], additionalProperties: false }, { a: [1], z: 1 }),
    );
    expect(issues).to.deep.equal([
      { path: ['a', 0], code: 'type', message: 'expected string, got 1' },
      { path: ['z'], code: 'unknown', message: 'unknown key' },
      { path: ['b'], code: 'required', message: 'is required' },
    ]);
  });

  it('has a field for each property under the root, its references and its branches', () => {
    const Class = fromJsonSchema({
      $ref: '#/$defs/base',
      allOf: [{ properties: { b: { enum: [1, 'x'] } }, required: ['b'] }],
      if: { required: ['b'] },
      then: { properties: { c: text }, required: ['c'] },
      $defs: { base: { properties: { a: { type: ['integer', 'null'], description: 'First.', readOnly: true } } } },
    });
    const fields = meta(Class).fields.map(({ name, access, type, required, purpose }) => [
      name,
      access,
      type,
      required,
      purpose,
    ]);
    expect(fields).to.deep.equal([
      ['a', 'ro', 'integer | null', false, 'First.'],
      ['b', 'rw', '1 | "x"', true, undefined],
      ['c', 'rw', 'unknown', false, undefined],
    ]);
  });

  it('holds rules across fields after every write, and lets update move between branches', () => {
    const branch = (kind, key) => ({
      properties: { kind: { const: kind }, [key]: text },
      required: ['kind', key],
      additionalProperties: false,
    });
    const source = make({ oneOf: [branch('file', 'path'), branch('web', 'url')] }, { kind: 'file', path: 'a' });
    refusal(() => (source.kind = 'web'));
    refusal(() => delete source.path);
    update(source, { kind: 'web', path: undefined, url: 'b' });
    expect(snapshot(source)).to.deep.equal({ kind: 'web', url: 'b' });
  });

  it('guards nested data, and a refused write changes nothing', () => {
    const data = { jobs: { a: { steps: ['x'] } } };
    const job = { properties: { steps: { items: text, minItems: 1, uniqueItems: true } }, required: ['steps'] };
    const plan = make({ properties: { jobs: { additionalProperties: job, minProperties: 1 } } }, data);
    expect(refusal(() => plan.jobs.a.steps.push('y', 1)).issues[0].path).to.deep.equal(['jobs', 'a', 'steps', 2]);
    refusal(() => plan.jobs.a.steps.push('x'));
    refusal(() => plan.jobs.a.steps.pop());
    refusal(() => delete plan.jobs.a);
    refusal(() => (plan.jobs.b = { steps: [new Date()] }));
    expect(snapshot(plan)).to.deep.equal(data);
  });

  it('lets the schema decide about extra properties', () => {
    const open = make({ patternProperties: { '^x-': text }, additionalProperties: number }, { a: 1 });
    open['x-note'] = 'b';
    refusal(() => (open.c = 'c'));
    expect(snapshot(open)).to.deep.equal({ a: 1, 'x-note': 'b' });
  });

  for (const name of ['__proto__', 'constructor', 'toString', 'toJSON', 'then', '0']) {
    it(`keeps a property named ${name} as data`, () => {
      const holding = (value) => Object.fromEntries([[name, value]]);
      const Class = fromJsonSchema({ properties: holding({ properties: holding(number) }), required: [name] });
      const instance = new Class(holding(holding(1)));
      instance[name][name] = 2;
      refusal(() => (instance[name][name] = 'a'));
      refusal(() => new Class({}));
      expect(JSON.stringify(snapshot(clone(instance)))).to.equal(JSON.stringify(holding(holding(2))));
    });
  }

  describe('a default', () => {
    it('is read but not stored, until something writes into it', () => {
      const list = make({ properties: { tags: { $ref: '#/tags' } }, tags: { items: text, default: ['a'] } }, {});
      expect(list.tags).to.deep.equal(['a']);
      refusal(() => list.tags.push(1));
      expect(snapshot(list)).to.deep.equal({});
      list.tags.push('b');
      expect(snapshot(list)).to.deep.equal({ tags: ['a', 'b'] });
    });

    it('cannot be stored by a nested write where the field may not appear', () => {
      const full = make({ properties: { options: { default: {} } }, maxProperties: 1 }, { other: 1 });
      refusal(() => (full.options.a = 1));
      expect(snapshot(full)).to.deep.equal({ other: 1 });
    });

    it('never satisfies required', () => {
      refusal(() => make({ properties: { a: { default: 1 } }, required: ['a'] }, {}));
    });

    it('is dropped if it breaks its own subschema, and kept if it is falsy', () => {
      const instance = make(
        { properties: { a: { ...text, default: 1 }, b: { default: null }, c: { default: 0 } } },
        {},
      );
      expect([instance.a, instance.b, instance.c]).to.deep.equal([undefined, null, 0]);
    });
  });

  it('carries over readOnly and writeOnly', () => {
    const properties = {
      id: { readOnly: true },
      pin: { writeOnly: true, ...text },
      db: { properties: { key: { writeOnly: true, ...text } } },
    };
    const account = make({ properties }, { id: 1, pin: 'a', db: {} });
    expect(() => (account.id = 2)).to.throw(AccessError);
    expect(() => account.pin).to.throw(AccessError);
    expect(refusal(() => (account.pin = 1234)).message).to.equal('Data.pin: expected string');
    expect(refusal(() => (account.db.key = 1234)).message).to.equal('Data.db.key: expected string');
    expect(snapshot(account, { writeOnly: true })).to.deep.equal({ id: 1, pin: 'a', db: {} });
  });

  it("neither changes the caller's schema nor follows later changes to it", () => {
    const schema = { properties: { a: { type: 'string', nullable: true, $async: true }, b: { default: [] } } };
    const before = structuredClone(schema);
    const instance = make(schema, {});
    instance.b.push(1);
    expect(schema).to.deep.equal(before);
    schema.properties.a.type = 'number';
    refusal(() => (instance.a = 1));
  });

  it('makes a class that is collected once nothing refers to it', async () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    const reference = (() => {
      const Class = fromJsonSchema({ properties: { a: text } });
      new Class({}).a = 'a';
      return new WeakRef(Class);
    })();
    await setImmediate();
    collect();
    expect(reference.deref()).to.equal(undefined);
  });

  describe('as a Standard JSON Schema', () => {
    const written = (schema, target) => fromJsonSchema(schema)['~standard'].jsonSchema.input({ target });
    const pair = { items: [text, { $ref: '#' }], additionalItems: false, description: 'A pair.' };
    const schema = {
      $schema: DRAFT_7,
      properties: { pair: { $ref: '#/definitions/pair' } },
      dependencies: { a: ['pair'] },
      definitions: { pair },
    };

    it('gives the source for its own draft', () => {
      expect(written(schema, 'draft-07')).to.deep.equal(schema);
    });

    it('rewrites it for another draft', () => {
      const modern = written(schema, 'draft-2020-12');
      expect(Object.values(modern.$defs)).to.deep.equal([
        { prefixItems: [{ type: ['string'] }, { $ref: '#' }], items: { not: {} }, description: 'A pair.' },
      ]);
      judges(modern, { valid: [{ a: 1, pair: ['a', {}] }], invalid: [{ pair: ['a', { a: 1 }] }] });
    });

    it('throws where the target cannot say the same', () => {
      expect(() => written({ unevaluatedProperties: false }, 'draft-07')).to.throw(
        SchemaError,
        'draft 7 has no unevaluatedProperties',
      );
      expect(() => written({}, 'openapi-3.0')).to.throw(SchemaError, 'cannot be rewritten as "openapi-3.0"');
    });
  });
});
