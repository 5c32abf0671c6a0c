import { expect } from 'chai';
import fc from 'fast-check';
import { fromJsonSchema } from 'makeclass/json-schema';
import { Validator } from '../../lib/json-schema/validator.js';
import { objects, schemas, values } from './arbitraries.js';

/** Sets, adds or removes a value, or splices an array, at a depth that the numbers choose, and says what changed. */
function edit(holder, [choice, ...deeper], value, path: unknown[] = []) {
  const at = Array.isArray(holder) ? choice % (holder.length + 1) : 'abc'[choice % 3];
  if (deeper.length > 0 && holder[at] && typeof holder[at] === 'object')
    return edit(holder[at], deeper, value, [...path, at]);
  if (Array.isArray(holder) && choice >= 6) {
    const items = value === undefined ? [] : [structuredClone(value)].flat();
    holder.splice(Number(at), choice % 2, ...items);
    return { path, added: items.map((_, offset) => Number(at) + offset) };
  }
  if (value !== undefined) holder[at] = structuredClone(value);
  else if (Array.isArray(holder)) return (holder.pop(), { path: [...path, holder.length] });
  else delete holder[at];
  return { path: [...path, at] };
}

const viewOf = (document) => ({ get: (name) => document[name], all: () => document });

describe('checking a write to a JSON Schema instance', () => {
  it('gives the verdict that checking the whole document gives', () => {
    const change = fc.tuple(
      fc.array(fc.nat(11), { minLength: 1, maxLength: 3 }),
      fc.option(values(1), { nil: undefined, freq: 3 }),
    );
    const batches = fc.array(fc.array(change, { minLength: 1, maxLength: 2 }), { minLength: 40, maxLength: 40 });
    const documents = fc.array(objects(values(2)), { minLength: 8, maxLength: 8 });
    const verdicts = { true: 0, false: 0 };
    const property = fc.property(schemas(3), documents, batches, (schema, candidates, updates) => {
      const validator = new Validator(schema, {});
      let document = candidates.find((each) => validator.check(each).length === 0);
      for (const changes of document ? updates : []) {
        const next = structuredClone(document);
        const changed = changes.map(([choices, value]) => edit(next, choices, value));
        // A splice is always checked before the next write, which would find its items moved.
        if (changed.length > 1 && changed.some(({ added }) => added)) continue;
        const valid = validator.check(next).length === 0;
        expect(
          validator.recheck(viewOf(next), changed).length === 0,
          JSON.stringify([document, next, changed]),
        ).to.equal(valid);
        verdicts[valid]++;
        if (valid) document = next;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
    expect(Math.min(verdicts.true, verdicts.false)).to.be.above(200);
  });

  it('reads nothing but the changed value when no rule ties it to others', () => {
    const row = { type: 'object', required: ['id'], minProperties: 1 };
    const validator = new Validator(
      {
        required: ['rows'],
        allOf: [{ properties: { rows: { oneOf: [{ type: 'string' }, { type: 'array', items: row, minItems: 1 }] } } }],
        dependentRequired: { user: ['password'] },
        unevaluatedProperties: false,
      },
      {},
    );
    const untouchable = { get: () => expect.fail('an old row was read') };
    const rows = Object.defineProperty([{}, { id: 1 }, {}], 0, untouchable);
    const data = { get: () => rows, all: () => expect.fail('the whole document was read') };
    expect(validator.recheck(data, [{ path: ['rows', 1] }])).to.deep.equal([]);
    expect(validator.recheck(data, [{ path: ['rows'], added: [1] }])).to.deep.equal([]);
    expect(validator.recheck(data, [{ path: ['rows', 2] }])).to.have.deep.members([
      { path: ['rows', 2], code: 'constraint', message: 'expected at least 1 property', value: {} },
      { path: ['rows', 2, 'id'], code: 'required', message: 'is required' },
    ]);
  });

  it('judges only the new items of an array, unless positions decide their rules', () => {
    const List = fromJsonSchema({
      title: 'List',
      properties: {
        ports: { items: { type: 'integer' }, minItems: 2, uniqueItems: true },
        row: { prefixItems: [{ type: 'string' }], items: { type: 'integer' } },
      },
    });
    const { ports, row }: any = new List({ ports: [1, 2], row: ['a', 1] });
    expect(() => ports.push(3, 'x')).to.throw('List.ports[3]: expected integer');
    expect(() => ports.unshift(2)).to.throw('List.ports');
    expect(() => ports.push(3, 3)).to.throw('List.ports');
    expect(() => ports.shift()).to.throw('at least 2 items');
    expect(() => row.shift()).to.throw('List.row[0]: expected string');
    expect(() => row.reverse()).to.throw('List.row[1]: expected integer');
    ports.splice(1, 0, 7, 8);
    expect([ports, row]).to.deep.equal([
      [1, 7, 8, 2],
      ['a', 1],
    ]);
  });
});
