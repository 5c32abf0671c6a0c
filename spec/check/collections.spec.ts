import { expect } from 'chai';
import jsonPatch from 'fast-json-patch';
import { applyPatch, clone, equals, onPatch, restore, snapshot, transaction, watch } from 'makeclass';
import { z } from 'zod';
import { expectIssues, expectMistake } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const DAY = '2024-05-01T00:00:00.000Z';

eachStorage('tuples, Sets and Maps', (make) => {
  const Item = make({ name: 'Item', rw: { qty: 'Int' } });
  const boxOf = (a, options = {}) => make({ name: 'Box', types: { Item }, rw: { a }, ...options });
  const box = (rule, a, options = {}) => new (boxOf(rule, options))({ a });

  const FORMS: [type: string, value: () => unknown, data: unknown][] = [
    ['[Num, Date]', () => [1, new Date(DAY)], [1, DAY]],
    ['Array<[Int]>', () => [[1]], [[1]]],
    ['Set<Str>', () => new Set(['b', 'a']), ['b', 'a']],
    ['Set<Item>', () => new Set([new Item({ qty: 1 })]), [{ qty: 1 }]],
    ['Map<Str, Set<bigint>>', () => new Map([['k', new Set([1n])]]), { k: ['1'] }],
    ["Map<'x' | 'y', Int>", () => new Map([['x', 1]]), { x: 1 }],
    ['Map<Str, Int>', () => new Map([['__proto__', 1]]), JSON.parse('{"__proto__":1}')],
    [
      'Map<Int, Str>',
      () =>
        new Map([
          [2, 'b'],
          [1, 'a'],
        ]),
      [
        [2, 'b'],
        [1, 'a'],
      ],
    ],
    ['Map<Date, Item>', () => new Map([[new Date(DAY), new Item({ qty: 1 })]]), [[DAY, { qty: 1 }]]],
    ['Maybe[Set<Int>] | Map<Str, Int>', () => new Map([['k', 1]]), { k: 1 }],
  ];
  for (const [type, value, data] of FORMS) {
    it(`holds ${type} as plain data in a snapshot, and reads that back`, () => {
      const Box = boxOf(type);
      const made = new Box({ a: value() });
      expect(snapshot(made)).to.deep.equal({ a: data });
      expect(JSON.parse(JSON.stringify(made))).to.deep.equal({ a: data });
      for (const copy of [
        new Box({ a: data }),
        Box.decode({ a: data }).right,
        restore(Box, { a: data }),
        clone(made),
      ]) {
        expect(equals(copy, made)).to.equal(true);
        expect(snapshot(copy)).to.deep.equal({ a: data });
      }
    });
  }

  it('names the index or key of each wrong element', () => {
    expectIssues(() => box('[Num, Num]', ['x', 'y']), 'type at a.0', 'type at a.1');
    expectIssues(() => box('Set<Int>', new Set([1, 'x'])), 'type at a.1');
    expectIssues(
      () =>
        box(
          'Map<Str, Int>',
          new Map<unknown, unknown>([
            ['k', 'x'],
            [7, 1],
          ]),
        ),
      'type at a.k',
      'type at a.7',
    );
    expectIssues(
      () =>
        box('Map<Int, Int>', [
          [1, 1],
          [7, 'x'],
        ]),
      'type at a.7',
    );
    for (const [type, value] of [
      ['[Num, Num]', [1]],
      ['[Num]', [1, 2]],
      ['Set<Int>', {}],
      ['Map<Int, Int>', {}],
      ['Map<Int, Int>', [[1]]],
    ])
      expectIssues(() => box(type, value), 'type at a');
  });

  it('refuses data that would lose a repeated member or key', () => {
    expectIssues(() => box('Set<Int>', [1, 2, 1]), 'constraint at a.2');
    expectIssues(
      () =>
        box('Map<Int, Str>', [
          [1, 'a'],
          [1, 'b'],
        ]),
      'constraint at a.1',
    );
  });

  it('takes the plain form in an assignment only under coerce', () => {
    expectIssues(() => (box('Set<Int>', []).a = [1]), 'type at a');
    const coercing = box('Map<Int, Set<Int>>', [], { coerce: true });
    coercing.a = [['1', ['2']]];
    coercing.a.set('3', []);
    expect(snapshot(coercing).a).to.deep.equal([
      [1, [2]],
      [3, []],
    ]);
  });

  it('copies a Set or a Map, and checks each later write', () => {
    const given = new Map([['k', new Set([1])]]);
    const made = box({ isa: 'Map<Str, Set<Int>>', max: 2 }, given);
    const paths = [];
    watch(made, ({ path }) => paths.push(path));
    given.clear();
    made.a.set('l', new Set()).get('k').add(2);
    expectIssues(() => made.a.get('k').add('x'), 'type at a.k.2');
    expectIssues(() => made.a.set('k', 1), 'type at a.k');
    expectIssues(() => made.a.set(1, new Set()), 'type at a.1');
    expectIssues(() => made.a.set('m', new Set()), 'constraint at a');
    expect(snapshot(made).a).to.deep.equal({ k: [1, 2], l: [] });
    expect(paths).to.deep.equal([
      ['a', 'l'],
      ['a', 'k', 1],
    ]);
  });

  it("keeps a tuple's length and order of types", () => {
    const { a } = box('[Str, Item]', ['x', { qty: 1 }]);
    a[1] = { qty: 2 };
    expect(a[1]).to.be.instanceOf(Item);
    expectIssues(() => (a[0] = 1), 'type at a.0');
    for (const change of [() => a.push(1), () => a.pop(), () => a.shift(), () => (a.length = 0), () => (a[2] = 1)])
      expectIssues(change, 'type at a');
    expect(() => a.reverse()).to.throw('a[0]');
    expect([a.length, a[0], a[1].qty]).to.deep.equal([2, 'x', 2]);
  });

  it('gives each instance its own default', () => {
    const Box = boxOf({ isa: 'Set<Int>', default: [1] });
    new Box().a.add(2);
    expect([...new Box().a]).to.deep.equal([1]);
  });

  it("leaves the names to the user's own types, and refuses a malformed one", () => {
    expect(box('Set | Map[]', 1, { types: { Set: 'Int', Map: 'Str' } }).a).to.equal(1);
    for (const type of ['Map<Str>', 'Set<Str', '[]', '[Num,]']) expectMistake(() => boxOf(type), 'rw.a', 'cannot read');
  });
});

eachStorage('the newer types in transactions and patches', (make) => {
  const Box = make({
    types: {
      Length: z.string().transform((text) => text.length),
      Loud: { isa: 'Str', transform: (text) => `${text}!`, max: 3 },
    },
    rw: {
      pair: '[Int, Str]',
      set: 'Set<Date>',
      map: 'Map<Int, Int[]>',
      named: 'Map<Str, Length>',
      sizes: 'Length[]',
      loud: 'Loud[]',
      range: z.object({ low: z.number(), high: z.number() }).refine(({ low, high }) => low < high),
    },
  });
  const data = {
    pair: [1, 'a'],
    set: [DAY],
    map: [[1, [1]]],
    named: { a: 'a' },
    sizes: ['ab'],
    loud: [],
    range: { low: 1, high: 2 },
  };
  const edit = (box) => {
    box.pair.pop();
    box.pair.push('b');
    box.set.add(new Date(0));
    box.map.set(2, []).get(1).push(2);
    box.named.set('b', 'bb').delete('a');
    box.sizes.unshift('abc');
    box.loud.push('long');
    box.loud[0] = 'a';
    box.range.low = 5;
    box.range.high = 6;
  };

  it('lets steps through that end in a valid state, and takes back those that do not', () => {
    const box = new Box(data);
    for (const [last, issue] of [
      [() => box.pair.pop(), 'type at pair'],
      [() => (box.range.low = 9), 'type at range'],
    ]) {
      expectIssues(() => transaction(() => [edit(box), last()]), issue);
      expect(snapshot(box)).to.deep.equal(data);
    }
    transaction(() => edit(box));
    expect([...box.sizes, box.named.get('b'), box.loud[0]]).to.deep.equal([3, 2, 2, 'a!']);
  });

  it('gives patches of the snapshot, which another instance and another library can apply', () => {
    const [box, replica] = [new Box(data), new Box(data)];
    let [forward, back] = [[], []];
    onPatch(box, (patches, inverse) => ([forward, back] = [patches, inverse]));
    transaction(() => edit(box));
    expect(jsonPatch.applyPatch(structuredClone(data), forward).newDocument).to.deep.equal(snapshot(box));
    expect(equals(applyPatch(replica, forward, { trusted: true }), box)).to.equal(true);
    expect(snapshot(applyPatch(box, back, { trusted: true }))).to.deep.equal(data);
  });
});
