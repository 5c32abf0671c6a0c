import assert, { AssertionError } from 'node:assert';
import { inspect, isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import { equals } from 'makeclass';
import { contentsFor } from '../support/contents.js';
import { expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('node:assert', (make) => {
  const Box = make({ name: 'Box', rw: { value: 'Any' } });
  // The last came with Node 22.
  const comparisons = [assert.deepStrictEqual, assert.deepEqual, assert.partialDeepStrictEqual].filter(Boolean);

  for (const [name, valueOf] of Object.entries(contentsFor(make))) {
    it(`tells apart what differs in ${name}, as equals does`, () => {
      const box = (n) => new Box({ value: valueOf(n) });
      for (const subject of [box, (n) => box(n).value, (n) => Object.freeze(box(n))]) {
        for (const compare of comparisons) {
          compare(subject(111), subject(111));
          thrown(AssertionError, () => compare(subject(111), subject(222)));
        }
      }
      expect([equals(box(111), box(111)), equals(box(111), box(222))]).to.deep.equal([true, false]);
    });
  }

  it('shows the difference', () => {
    const { number, array, object, map, set, instance } = contentsFor(make);
    for (const valueOf of [number, array, object, map, set, instance]) {
      const box = (n) => new Box({ value: valueOf(n) });
      for (const subject of [box, (n) => box(n).value]) {
        const { message } = thrown(AssertionError, () => assert.deepStrictEqual(subject(111), subject(222)));
        expect(message).to.match(/111[^]*222/);
      }
    }
  });

  it('compares a guarded array or object with a plain one', () => {
    const { value } = new Box({ value: { list: [1, { a: null }] } });
    assert.deepStrictEqual(value, { list: [1, { a: null }] });
    assert.notDeepStrictEqual({ list: [1, { a: 0 }] }, value);
  });

  it('compares instances that hold thousands of others', () => {
    const Crate = make({ types: { Box }, rw: { boxes: 'Box[]', label: 'Str' } });
    const crate = (label) => new Crate({ boxes: Array.from({ length: 1100 }, (_, value) => ({ value })), label });
    const [first, ...others] = ['a', 'a', 'b'].map(crate);
    expect(others.map((other) => isDeepStrictEqual(first, other))).to.deep.equal([true, false]);
  });

  it('leaves an instance checked, and sees its later writes', async () => {
    const Pair = make({ rw: { n: 'Int', note: { isa: 'Str', optional: true } } });
    const pair = new Pair({ n: 1, note: 'x' });
    const keys = Object.keys(pair);
    assert.deepStrictEqual(pair, new Pair({ n: 1, note: 'x' }));
    await Promise.resolve();
    expect(Object.keys(pair)).to.deep.equal(keys);
    assert.notDeepStrictEqual(pair, new Pair({ n: 2 }));
    expectIssues(() => (pair.n = 'x'), 'type at n');
    Object.assign(pair, { n: 2, note: undefined });
    assert.deepStrictEqual(pair, new Pair({ n: 2 }));
  });

  it('shows no write-only value, and runs no builder', () => {
    const Login = make({ rw: { n: 'Int' }, wo: { pin: 'Str' }, roLazy: { slow: () => expect.fail('built') } });
    for (const fix of [(each) => each, Object.freeze]) {
      const [a, b] = [1, 2].map((n) => fix(new Login({ n, pin: 'hunter2' })));
      expect(thrown(AssertionError, () => assert.deepStrictEqual(a, b)).message).not.to.include('hunter2');
    }
  });
});

eachStorage('a printed guard', (make) => {
  const Box = make({ name: 'Box', rw: { value: 'Any' } });
  const values = [[], [1, [2]], {}, { a: { b: null } }, new Map([[1, { a: 1 }]]), new Set([[1]])];

  it('looks like what it guards', () => {
    for (const value of [...values, [null, 1], { 0: null }, Object.create(null)])
      expect(inspect(new Box({ value }).value)).to.equal(inspect(value));
  });

  it('looks the same when it is sealed or frozen', () => {
    for (const fix of [Object.seal, Object.freeze])
      for (const value of values) expect(inspect(fix(new Box({ value }).value))).to.equal(inspect(value));
  });

  it('shows its contents as they are now to console.dir, which runs no custom inspection', () => {
    const { value } = new Box({ value: { list: [1], set: new Set([2]) } });
    const dir = (each) => inspect(each, { customInspect: false });
    expect(dir(value)).to.include('{ list: [ 1 ], set: Set(1) { 2 } }');
    expect(dir(value.set)).to.include('Set(1) { 2 }');
    value.set.add(3);
    expect(dir(value.set)).to.include('Set(2) { 2, 3 }');
  });
});
