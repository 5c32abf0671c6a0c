import { expect } from 'chai';
import * as t from 'io-ts';
import { MakeClassError, merge, onPatch, snapshot, ValidationError } from 'makeclass';
import { eachOrigin, LOOSE } from '../support/origins.js';
import { expectDenied, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachOrigin('merge', (open) => {
  const loose = () => open(LOOSE, { list: [{ a: 1 }, 2], map: { a: { b: 1, c: 2 }, d: 3 } });
  const merged = (patch) => snapshot(merge(loose(), patch));
  const limits = { properties: { low: { type: 'integer' }, high: { type: 'integer' } }, required: ['low'] };
  const RULED = {
    ours: {
      ro: { origin: 'HashRef' },
      wo: { keys: 'HashRef' },
      rw: {
        limits: { isa: t.intersection([t.type({ low: t.Int }), t.partial({ high: t.Int })]), default: { low: 1 } },
        one: { isa: 'HashRef', min: 1, max: 1 },
      },
    },
    json: {
      properties: {
        origin: { readOnly: true },
        keys: { writeOnly: true },
        limits: { ...limits, default: { low: 1 } },
        one: { minProperties: 1, maxProperties: 1 },
      },
    },
  };
  const ruled = () => open(RULED, { origin: { a: 1 }, keys: { a: 1 }, one: { a: 1 } });

  it('merges plain objects key by key, in place, and returns the instance', () => {
    const x = loose();
    const { a } = x.map;
    expect(merge(x, { map: { a: { c: 5, e: 6 } } })).to.equal(x);
    expect(snapshot(x).map).to.deep.equal({ a: { b: 1, c: 5, e: 6 }, d: 3 });
    expect(x.map.a).to.equal(a);
  });

  it('assigns an object where there is none to merge into', () => {
    expect(merged({ any: { a: { b: 1 } } }).any).to.deep.equal({ a: { b: 1 } });
    expect(merged({ any: {} }).any).to.deep.equal({});
    expect(merged({ map: { d: { e: 1 } } }).map.d).to.deep.equal({ e: 1 });
    expect(snapshot(merge(open(LOOSE, { list: [], map: { a: [1] } }), { map: { a: { 0: 2 } } })).map).to.deep.equal({
      a: { 0: 2 },
    });
  });

  it('assigns arrays and null', () => {
    expect(merged({ list: [{ b: 1 }], map: { a: null } })).to.deep.equal({ list: [{ b: 1 }], map: { a: null, d: 3 } });
  });

  it('merges into a default, for this instance alone', () => {
    const x = merge(ruled(), { limits: { high: 9 } });
    expect(snapshot(x).limits).to.deep.equal({ low: 1, high: 9 });
    const other = new x.constructor({ origin: {}, keys: {}, one: { a: 1 } });
    expect({ ...other.limits }).to.deep.equal({ low: 1 });
  });

  it("assigns a write-only field's value whole", () => {
    expect(snapshot(merge(ruled(), { keys: { b: 2 } }), { writeOnly: true }).keys).to.deep.equal({ b: 2 });
  });

  it('takes undefined to reset a field or remove a key', () => {
    expect(merged({ map: { a: { b: undefined }, d: undefined, absent: undefined } }).map).to.deep.equal({
      a: { c: 2 },
    });
    expect({ ...merge(merge(ruled(), { limits: { low: 5 } }), { limits: undefined }).limits }).to.deep.equal({
      low: 1,
    });
  });

  it('makes no parent for undefined, and stores none', () => {
    expect(merged({ any: { a: { b: undefined } }, map: { e: { f: undefined } } })).to.deep.equal(snapshot(loose()));
    expect(merged({ any: { a: { b: undefined }, c: undefined, d: 1 } }).any).to.deep.equal({ d: 1 });
  });

  it('is one change, judged at its end', () => {
    const x = ruled();
    let changes = 0;
    onPatch(x, () => changes++);
    merge(x, { one: { b: 2, a: undefined }, limits: { low: 2 } });
    const before = JSON.stringify(x);
    thrown(ValidationError, () => merge(x, { one: { b: undefined, c: 3 }, limits: { high: 'x' } }));
    thrown(ValidationError, () => merge(x, { limits: { low: undefined } }));
    expect([changes, JSON.stringify(x), { ...x.one }]).to.deep.equal([1, before, { b: 2 }]);
  });

  it('obeys access at any depth', () => {
    expectDenied(() => merge(ruled(), { origin: { a: 2 } }), 'read-only', 'origin');
  });

  it('leaves the patch alone, and does not hold on to it', () => {
    const patch = { any: { a: [1], b: undefined } };
    const x = merge(loose(), patch);
    x.any.a.push(2);
    expect(patch).to.deep.equal({ any: { a: [1], b: undefined } });
  });

  it('reaches no prototype', () => {
    const text = '{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}';
    const x = merge(open(LOOSE, { list: [], map: {} }), { map: JSON.parse(text) });
    expect(JSON.stringify(x.map)).to.equal(text);
    expect([{}.polluted, x.map.polluted]).to.deep.equal([undefined, undefined]);
  });

  it('refuses a patch that is no object, or that holds itself', () => {
    const cycle = { a: {} };
    cycle.a.a = cycle;
    const x = loose();
    for (const patch of [null, 'text', [], { map: cycle }, { any: cycle }])
      thrown(MakeClassError, () => merge(x, patch));
    expect(snapshot(x)).to.deep.equal(snapshot(loose()));
  });
});

eachStorage('merge on typed fields', (make) => {
  const Address = make({
    name: 'Address',
    ro: { country: { isa: 'Str', default: 'NL' } },
    rw: { city: 'Str', street: 'Str' },
  });
  const User = make({
    rw: { home: Address, work: { isa: Address, optional: true }, since: { isa: 'Date', optional: true } },
  });
  const user = () => new User({ home: { city: 'a', street: 'b' } });

  it('merges into a nested instance, under its own rules', () => {
    const x = user();
    const { home } = x;
    merge(x, { home: { city: 'c' } });
    expect([x.home === home, home.city, home.street]).to.deep.equal([true, 'c', 'b']);
    expectDenied(() => merge(x, { home: { country: 'BE' } }), 'read-only', 'country');
    expect(() => merge(x, { home: { city: 'd', stret: 'e' } })).to.throw(ValidationError, 'street');
    expect(home.city).to.equal('c');
  });

  it('constructs a nested instance that is missing', () => {
    expect(merge(user(), { work: { city: 'c', street: 'd' } }).work).to.be.instanceOf(Address);
    thrown(ValidationError, () => merge(user(), { work: { city: 'c' } }));
  });

  it('assigns instances and Dates', () => {
    const [home, since] = [new Address({ city: 'c', street: 'd' }), new Date(0)];
    const x = merge(user(), { home, since });
    expect([x.home === home, x.since === since]).to.deep.equal([true, true]);
  });

  it('merges into a lazy value, which becomes state', () => {
    const x = new (make({ rwLazy: { options: { isa: 'HashRef', builder: () => ({ a: 1 }) } } }))();
    expect(snapshot(merge(x, { options: { b: 2 } }))).to.deep.equal({ options: { a: 1, b: 2 } });
  });

  it('takes back what it merged into an untyped field', () => {
    const x = new (make({ rw: { extra: {}, n: 'Int' } }))({ extra: { a: 1 }, n: 1 });
    thrown(ValidationError, () => merge(x, { extra: { b: 2 }, n: 'x' }));
    expect(x.extra).to.deep.equal({ a: 1 });
    expect(merge(x, { extra: { b: 2 } }).extra).to.deep.equal({ a: 1, b: 2 });
  });

  it('writes a protected field as its caller', () => {
    class Vault extends make({ rw: { slots: { isa: 'HashRef', default: {}, protected: true } } }) {
      put(slots) {
        return merge(this, { slots });
      }
    }
    expect(snapshot(new Vault().put({ a: 1 }))).to.deep.equal({ slots: { a: 1 } });
    expectDenied(() => merge(new Vault(), { slots: { a: 1 } }), 'protected', 'slots');
  });
});
