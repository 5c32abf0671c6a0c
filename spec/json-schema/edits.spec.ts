import { expect } from 'chai';
import { clone, equals, makeClass, snapshot, transaction, update } from 'makeclass';
import { codecFromJsonSchema, fromJsonSchema, fromOpenApi } from 'makeclass/json-schema';
import { refusal } from './helpers.js';

const integer = { type: 'integer' };
const make = (schema, data, options = {}): any => new (fromJsonSchema(schema, options))(data);

describe("an instance of a JSON Schema with defaults: 'deep'", () => {
  const retry = { type: 'object', default: {}, properties: { times: { ...integer, default: 3 } } };
  const step = {
    properties: {
      shell: { default: 'bash' },
      tags: { type: 'array', items: { type: 'string' }, default: ['a'] },
      retry,
      broken: { ...integer, default: 'x' },
      env: { properties: { home: { default: '/' } } },
    },
  };
  const schema = { $defs: { step }, properties: { steps: { items: { $ref: '#/$defs/step' } }, retry } };
  const deep = (data, from: object = schema) => make(from, data, { defaults: 'deep' });

  it('reads an absent key as its default in each object that is there, and stores nothing', () => {
    const job = deep({ steps: [{}, { shell: 'sh' }] });
    const [first, second] = job.steps;
    expect([first.shell, second.shell, first.retry.times, job.retry.times]).to.deep.equal(['bash', 'sh', 3, 3]);
    expect([first.env, first.broken]).to.deep.equal([undefined, undefined]);
    expect(snapshot(job)).to.deep.equal({ steps: [{}, { shell: 'sh' }] });
    expect(equals(job, clone(job))).to.equal(true);
    expect(make(schema, { steps: [{}] }).steps[0].shell).to.equal(undefined);
  });

  it('stores a default once it is written into, for that place alone', () => {
    const job = deep({ steps: [{}, {}] });
    const [first, second] = job.steps;
    expect(first.tags).to.equal(first.tags);
    refusal(() => first.tags.push(1));
    expect(snapshot(job)).to.deep.equal({ steps: [{}, {}] });
    first.tags.push('b');
    second.retry.times = 5;
    expect(snapshot(job)).to.deep.equal({ steps: [{ tags: ['a', 'b'] }, { retry: { times: 5 } }] });
    expect([...second.tags]).to.deep.equal(['a']);
  });

  it('reads the default again once the key is removed', () => {
    const [first] = deep({ steps: [{ shell: 'sh', tags: [] }] }).steps;
    first.shell = undefined;
    delete first.tags;
    expect([first.shell, [...first.tags]]).to.deep.equal(['bash', ['a']]);
  });

  it("takes no branch's default, unless that branch is the only one for objects", () => {
    const branch = { type: 'object', properties: { a: { default: 1 } } };
    const properties = {
      sole: { anyOf: [{ type: 'string' }, branch] },
      several: { anyOf: [branch, { type: 'object' }] },
    };
    const { sole, several } = deep({ sole: {}, several: {} }, { properties });
    expect([sole.a, several.a]).to.deep.equal([1, undefined]);
  });

  it('does not let a default satisfy required', () => {
    const box = { properties: { a: { default: 1 } }, required: ['a'] };
    expect(refusal(() => deep({ box: {} }, { properties: { box } })).message).to.equal('Data.box.a: is required');
  });

  it('is made by fromOpenApi too', () => {
    const { Job } = fromOpenApi(
      { swagger: '2.0', definitions: { Job: { properties: { step } } } },
      { defaults: 'deep' },
    );
    expect((new Job({ step: {} }) as any).step.shell).to.equal('bash');
  });

  it('has its like in a field whose type is a codec', () => {
    const isa = codecFromJsonSchema<any>({ items: step }, { defaults: 'deep' });
    const Job = makeClass({ rw: { steps: { isa, optional: true, max: 9 } } });
    const job = new Job({ steps: [{}] });
    expect(job.steps[0].shell).to.equal('bash');
    job.steps[0].tags.push('b');
    job.steps[0].shell = 'sh';
    job.steps[0].shell = undefined;
    expect(snapshot(job)).to.deep.equal({ steps: [{ tags: ['a', 'b'] }] });
  });
});

describe('an instance of a JSON Schema', () => {
  const box = { properties: { a: integer, b: integer }, required: ['b'] };

  it('loses a nested key that is set to undefined, unless it is required', () => {
    const data = make({ properties: { box, list: { items: box } } }, { box: { a: 1, b: 2 }, list: [{ a: 1, b: 2 }] });
    data.box.a = undefined;
    update(data.list[0], { a: undefined, never: undefined });
    expect(refusal(() => (data.box.b = undefined)).message).to.equal('Data.box.b: is required');
    refusal(() => (data.list[0] = undefined));
    expect(snapshot(data)).to.deep.equal({ box: { b: 2 }, list: [{ b: 2 }] });
    data.box = { a: undefined, b: 3 };
    expect(Object.keys(data.box)).to.deep.equal(['b']);
  });

  it('takes a bigint at any depth', () => {
    const data = make({ properties: { box } }, { box: { b: 1n } });
    data.box.a = 2n ** 70n;
    expect(snapshot(data)).to.deep.equal({ box: { b: 1n, a: 2n ** 70n } });
  });

  it('names a near miss after the value, and neither for a writeOnly field', () => {
    const names = { enum: ['npm', 'nuget'] };
    const data = make({ properties: { open: names, secret: { ...names, writeOnly: true } } }, {});
    expect(refusal(() => (data.open = 'nugget')).message).to.match(/, got "nugget"; did you mean "nuget"\?$/);
    expect(refusal(() => (data.secret = 'nugget')).message).to.equal('Data.secret: expected "npm" | "nuget"');
  });

  it('judges a transaction by where its items end up', () => {
    const data = make({ properties: { list: { items: box } } }, { list: [{ b: 1 }, { b: 2 }] });
    const spoil = () => {
      delete data.list[1].b;
      data.list.shift();
    };
    expect(refusal(() => transaction(spoil)).message).to.equal('Data.list[0].b: is required');
    transaction(() => {
      delete data.list[0].b;
      data.list.shift();
    });
    expect(snapshot(data)).to.deep.equal({ list: [{ b: 2 }] });
  });

  it('has JSON that its output schema takes', () => {
    const User = fromJsonSchema({ properties: { key: { writeOnly: true } }, required: ['name', 'key'] });
    const { input, output } = User['~standard'].jsonSchema;
    const json = JSON.parse(JSON.stringify(new User({ name: 'a', key: 'b' })));
    const verdicts = [input, output].map((schema) => codecFromJsonSchema(schema({ target: 'draft-07' })).is(json));
    expect(verdicts).to.deep.equal([false, true]);
  });
});
