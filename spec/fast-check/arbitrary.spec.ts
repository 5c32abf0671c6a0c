import { expect } from 'chai';
import { expectTypeOf } from 'expect-type';
import fc from 'fast-check';
import * as t from 'io-ts';
import { DateFromISOString, NumberFromString, UUID } from 'io-ts-types';
import { AccessError, equals, makeClass, restore, SchemaError, snapshot, ValidationError } from 'makeclass';
import { arbitrary, sample } from 'makeclass/fast-check';
import { formatTypes } from 'makeclass/formats';
import { eachStorage } from '../support/storages.js';
import { drawn, smallest } from './helpers.js';

describe('arbitrary, for one field', () => {
  const types = { ...formatTypes, Even: { isa: 'Int', validation: (n) => n % 2 === 0 } };
  const valuesOf = (x, runs?) => drawn(makeClass({ types, rw: { x } }), {}, runs).map((each) => each.x);

  for (const [title, rule] of Object.entries({
    'a narrow range': { isa: 'Num', min: 0.101, max: 0.102 },
    'a far bound': { isa: 'Int', min: 1e20 },
    'a bounded bigint': { isa: 'bigint', min: 2n ** 80n, max: 2n ** 80n + 9n },
    'a long text': { isa: 'Str', min: 300, max: 301 },
    'a pattern with a length': { pattern: '^[a-f\\d]+$', min: 40, max: 40 },
    'a pattern with flags and boundaries': { pattern: /^#\b[a-f]{6}$/gi },
    'a pattern that looks ahead': { pattern: /^(?=.*\d)(?=.*[A-Z])(?!.*(a|b)).{8,}$/ },
    'a pattern beyond ASCII': { pattern: /^[^ -~]{2}\p{Lu}$/u },
    'a RegExp validation': { validation: /^v\d+\.\d+$/ },
    'the digits of a number': { isa: 'Int', validation: /^7\d{3}$/ },
    'a list of narrow items': { isa: 'Even[]', min: 30 },
    'a dictionary of a size': { isa: 'HashRef[Even]', min: 12, max: 12 },
    'a check after a transform': { isa: 'Str', transform: (text) => `<${text}>`, pattern: '^<.*>$', min: 5 },
    'a short address': { isa: 'Email', max: 14 },
    "io-ts's combinators": t.intersection([t.type({ a: t.tuple([t.Int, t.string]) }), t.exact(t.type({ b: t.null }))]),
    'codecs whose inside is not known': t.type({ at: DateFromISOString, n: NumberFromString, id: UUID }),
    ...Object.fromEntries(Object.keys(formatTypes).map((name) => [name, name])),
  })) {
    it(`finds several values for ${title}`, () => {
      expect(new Set(valuesOf(rule, 8).map((value) => fc.stringify(value))).size).to.be.above(2);
    });
  }

  it('reaches every choice, and absence', () => {
    expect([...new Set(valuesOf({ isa: 'Maybe[Str]', enum: ['a', 'b'], optional: true }))]).to.have.members([
      'a',
      'b',
      null,
      undefined,
    ]);
    expect(new Set(valuesOf({ isa: 'Int', min: 1, max: 3 }))).to.deep.equal(new Set([1, 2, 3]));
    expect(new Set(valuesOf('CodeRef | RegexpRef | Str').map((value) => typeof value)).size).to.equal(3);
  });
});

eachStorage('arbitrary', (make) => {
  it('gives varied instances of the class, which come back from JSON as they went', () => {
    class Line extends make({ rw: { qty: { isa: 'Int', min: 1 }, price: 'Num' } }) {}
    class Order extends make({
      types: { Line },
      ro: { id: 'bigint', at: 'Date' },
      rw: { lines: 'Line[]', notes: 'HashRef[Str]', extra: 'Any', paid: { isa: 'Bool', default: false } },
      wo: { pin: 'Str' },
    }) {}
    expectTypeOf(arbitrary(Order)).toEqualTypeOf<fc.Arbitrary<Order>>();
    const orders = drawn(Order);
    const texts = orders.map((order) => JSON.stringify(snapshot(order, { writeOnly: true })));
    expect(new Set(texts).size).to.equal(orders.length);
    expect(orders.every((order, index) => equals(order, restore(Order, JSON.parse(texts[index]))))).to.equal(true);
    expect(orders.flatMap(({ lines }) => lines)[0]).to.be.instanceOf(Line);
    expect(new Set(orders.map(({ paid }) => paid))).to.have.all.keys(true as never, false as never);
  });

  it('ends a recursive type, and follows a long chain', () => {
    const Tree = make({ name: 'Tree', rw: { left: 'Tree | Int', right: 'Tree | Int', rest: 'Tree[]' } });
    expect(drawn(Tree, {}, 10).some(({ left }) => left instanceof Tree)).to.equal(true);
    let Chain = make({ rw: { next: 'Int' } });
    for (let link = 0; link < 20; link++) Chain = make({ rw: { next: Chain } }) as never;
    expect(JSON.stringify(sample(Chain))).to.match(/^(\{"next":){21}-?\d/);
  });

  it('keeps many narrow rules and an invariant at once', () => {
    const rule = { isa: 'Int', validation: (n) => n % 7 === 3 };
    const rw = Object.fromEntries(Array.from('abcdefghij', (name) => [name, rule]));
    const Narrow = make({ rw, invariants: { ordered: ({ a, b }) => a < b } });
    expect(drawn(Narrow, {}, 5).map(({ a, b, j }) => [a < b, j % 7])).to.deep.equal(Array(5).fill([true, 3]));
  });

  it('starts again where one field leaves another no value', () => {
    const high = { isa: 'Int', min: -20, max: -15, validation: (n, { low }) => n > low };
    for (const each of drawn(make({ rw: { low: 'Int', high } }), {}, 20)) expect(each.high).to.be.above(each.low);
  });

  it('leaves protected and lazy fields, and what it cannot make, to the class', () => {
    const Job = make({
      rw: { tries: { isa: 'Int', default: 0, protected: true }, pool: { isa: WeakMap, optional: true } },
      rwLazy: { label: { isa: 'Str', builder: () => 'built' } },
    });
    for (const job of drawn(Job, {}, 10)) expect([job.tries, job.pool, job.label]).to.eql([0, undefined, 'built']);
  });

  it("uses a rule's example, and passes over what a constructor throws at", () => {
    class Key extends make({
      rw: { text: { isa: 'Str', validation: (s) => s === 'open', example: 'open' }, n: 'Int' },
    }) {
      constructor(init) {
        super(init);
        if (this.n <= 0) throw new RangeError('not positive');
      }
    }
    for (const key of drawn(Key, {}, 5)) expect([key.text, key.n > 0]).to.deep.equal(['open', true]);
  });

  describe('overrides', () => {
    const Span = make({
      name: 'Span',
      rw: { low: 'Int', high: 'Int', tags: { isa: 'Str[]', default: [] }, id: { default: 0, protected: true } },
      invariants: { ordered: ({ low, high }) => low < high },
    });

    it('takes values, arbitraries and undefined, through shrinking too', () => {
      const overrides = { high: 5, low: fc.integer({ min: 2, max: 9 }), tags: undefined };
      const seen = drawn(Span, overrides).map(({ low, high, tags }) => [low, high, ...tags].join());
      expect(new Set(seen)).to.have.all.keys('2,5', '3,5', '4,5');
      expect(smallest(Span, () => true, overrides)).to.include({ low: 2, high: 5 });
    });

    it('refuses a wrong name or value', () => {
      // @ts-expect-error
      expect(() => arbitrary(Span, { hihg: 1 })).to.throw(SchemaError, 'not a field of Span; did you mean "high"');
      // @ts-expect-error
      expect(() => sample(Span, { low: 'a' })).to.throw(ValidationError, 'Span.low: expected Int');
      expect(() => sample(Span, { low: fc.constant(0.5) })).to.throw(SchemaError, /^Span\.low: .* its override/);
      expect(() => sample(Span, { id: 1 } as never)).to.throw(AccessError, 'Span.id');
      expect(() => arbitrary(Date as never)).to.throw(SchemaError, 'a class from makeClass');
    });
  });

  describe('shrinking', () => {
    it('gives the smallest instance that fails, and only valid ones on the way', () => {
      const Line = make({ rw: { qty: { isa: 'Int', min: 1 }, sku: { pattern: '^[A-Z]{2,5}$' } } });
      const Cart = make({ types: { Line }, rw: { lines: 'Line[]', note: { isa: 'Str', optional: true }, n: 'Int' } });
      const cart = smallest(Cart, ({ lines }) => lines.some(({ qty }) => qty >= 10));
      expect(snapshot(cart)).to.deep.equal({ lines: [{ qty: 10, sku: 'AA' }], n: 0 });
    });

    it('cuts a tree down', () => {
      const Tree = make({ name: 'Tree', rw: { n: 'Int', next: { isa: 'Tree', optional: true } } });
      const last = (tree) => (tree.next ? last(tree.next) : tree.n);
      const tree = smallest(Tree, (each) => each.next?.next && last(each) > 5);
      expect(snapshot(tree)).to.deep.equal({ n: 0, next: { n: 0, next: { n: 6 } } });
    });

    it('gives each run a fresh instance, and reports the data as it was', () => {
      const Tally = make({ name: 'Tally', rw: { seen: { isa: 'Int[]', max: 3 } } });
      const tallies = arbitrary(Tally, { seen: [] }).map((tally) => tally);
      const lengths = new Set();
      const adds = fc.property(tallies, fc.nat(), ({ seen }, n) => lengths.add(seen.push(n)) && n < 7);
      expect(() => fc.assert(adds, { seed: 1 })).to.throw('Counterexample: [new Tally({"seen":[]}),7]');
      expect([...lengths]).to.deep.equal([1]);
    });
  });
});

describe('arbitrary, where a rule is too narrow to hit', () => {
  const never = { isa: 'Str', validation: () => false };
  for (const [title, schema, message] of [
    ['a validation', { rw: { n: 'Int', code: never } }, /^Lock\.code: .*passes its validation.*override it/],
    ['a nested one', { rw: { inner: makeClass({ rw: { code: never } }) } }, /^Lock\.inner: .*inner\.code/],
    ['a foreign class', { rw: { n: 'Int', pool: WeakMap } }, /^Lock\.pool: found no value.*override it/],
    ['a protected field', { rw: { n: { isa: 'Int', protected: true } } }, /^Lock\.n: .*the class must give it/],
    ['an empty range', { rw: { n: { isa: 'Int', min: 0.1, max: 0.9 } } }, /^Lock\.n: /],
    ['a type with no end', { rw: { next: 'Lock' } }, /^Lock\.next: /],
    ['an invariant', { rw: { a: 'Int', b: 'Int' }, invariants: { odd: () => false } }, /odd.*override .*"a", "b"/],
  ] as [string, object, RegExp][]) {
    it(`names the field, for ${title}`, () => {
      expect(() => sample(makeClass({ name: 'Lock', ...schema }))).to.throw(SchemaError, message);
    });
  }
});

describe('sample', () => {
  const User = makeClass({ rw: { name: 'Str', id: 'Int', score: 'Num' } });

  it('gives the same instance for the same seed, and others for others', () => {
    const texts = [1, 1, 2].map((seed) => JSON.stringify(sample(User, {}, { seed })));
    expect(texts[0]).to.equal(texts[1]).and.not.equal(texts[2]);
    expect(() => sample(User, {}, { seed: '1' as never })).to.throw(SchemaError, 'options.seed');
  });

  it('gives an instance like any other', () => {
    const data = { name: 'Ada', id: 1, score: 2 };
    expect(sample(User, data)).to.deep.equal(new User(data));
    expect(Reflect.ownKeys(sample(User))).to.deep.equal(Reflect.ownKeys(new User(data)));
  });
});
