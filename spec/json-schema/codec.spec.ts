import { expect } from 'chai';
import * as t from 'io-ts';
import { makeClass } from 'makeclass';
import { codecFromJsonSchema } from 'makeclass/json-schema';
import { runInNewContext } from 'node:vm';
import { DRAFT_4, failures, judges, nested, refusal } from './helpers.js';

describe('codecFromJsonSchema', () => {
  it('is an io-ts codec that works inside others', () => {
    const Port = codecFromJsonSchema({ title: 'port', type: 'integer', minimum: 1 });
    expect(Port).to.be.instanceOf(t.Type).and.include({ name: 'Port' });
    expect(t.array(Port).decode([80]).right).to.deep.equal([80]);
    expect(
      t
        .array(Port)
        .decode([80, 0])
        .left[0].context.map(({ key }) => key),
    ).to.deep.equal(['', '1']);
  });

  it("guards a made class's field at any depth, with paths and codes", () => {
    const rows = codecFromJsonSchema({ items: { properties: { n: { minimum: 0 } }, required: ['n'] } });
    const table = new (makeClass({ name: 'Table', rw: { rows } }))({ rows: [{ n: 1 }] });
    expect(refusal(() => (table.rows[0].n = -1)).issues).to.deep.equal([
      { path: ['rows', 0, 'n'], code: 'constraint', message: 'expected at least 0, got -1' },
    ]);
    expect(refusal(() => table.rows.push({})).issues).to.deep.equal([
      { path: ['rows', 1, 'n'], code: 'required', message: 'is required' },
    ]);
    expect(table.rows).to.deep.equal([{ n: 1 }]);
  });

  it('refuses what is not JSON, without throwing', () => {
    const cycle = { a: [] };
    cycle.a.push(cycle, cycle);
    const unreadable = {
      get a() {
        throw new Error('no');
      },
    };
    const holed = Object.assign([], { 1: 'b' });
    judges(true, { invalid: [undefined, NaN, Infinity, () => 1, new Date(), new Map(), holed, cycle, unreadable] });
    expect(failures(true, { a: [NaN] })).to.deep.equal(['a/0: expected a JSON value, got NaN']);
    expect(failures(true, cycle)).to.deep.equal(['a/0: expected a JSON value, got one that contains itself']);
  });

  it('takes 256 levels of nesting and no more', () => {
    const levels = (count) => nested(count, (item) => [item], 1);
    judges({ items: { $ref: '#' } }, { valid: [levels(256)], invalid: [levels(257), levels(100_000)] });
  });

  it('takes data from another realm, without a prototype, or with an undefined property', () => {
    const valid = [runInNewContext('({ a: [] })'), Object.create(null), { b: undefined }];
    judges({ properties: { a: { const: [] } }, additionalProperties: false }, { valid });
  });

  it('holds its source as jsonSchema, with the draft and the refs that it was given', () => {
    expect(codecFromJsonSchema({ type: 'string' }).jsonSchema).to.deep.equal({ type: 'string' });
    expect(codecFromJsonSchema(false).jsonSchema).to.equal(false);
    expect(codecFromJsonSchema({}, { draft: '4' }).jsonSchema).to.deep.equal({ $schema: DRAFT_4 });
    const refs = { 'urn:text': { type: 'string', format: 'date' } };
    const { jsonSchema } = codecFromJsonSchema({ items: { $ref: 'urn:text' } }, { refs, formats: false, draft: '4' });
    judges(jsonSchema, { valid: [['a']], invalid: [[1]] });
  });
});
