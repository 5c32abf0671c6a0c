import { expect } from 'chai';
import * as t from 'io-ts';
import _ from 'lodash';
import { MakeClassError, snapshot, transaction, watch } from 'makeclass';
import { expectDenied, expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const reflecting = { get: Reflect.get, set: Reflect.set, deleteProperty: Reflect.deleteProperty };

const WAYS = {
  'a borrowed method': (list, name, args) => Array.prototype[name].apply(list, args),
  'a bare Proxy': (list, name, args) => new Proxy(list, {})[name](...args),
  'a Proxy with traps': (list, name, args) => new Proxy(list, reflecting)[name](...args),
  'a borrowed method on a Proxy': (list, name, args) => Array.prototype[name].apply(new Proxy(list, {}), args),
};

eachStorage("a borrowed method that another Proxy's trap ends half-way", (make) => {
  it('changes nothing, and loses no later write', () => {
    const { ids } = new (make({ rw: { ids: 'Int[]' } }))({ ids: [1, 2, 3] });
    const failing = new Proxy(ids, { ...reflecting, deleteProperty: () => expect.fail('stopped') });
    expect(() => Array.prototype.shift.call(failing)).to.throw('stopped');
    ids[0] = 9;
    expect(snapshot(ids)).to.deep.equal([9, 2, 3]);
    expect(ids.push(4)).to.equal(4);
  });
});

const song = (rank) => ({ rank });
const CALLS: any[][] = [
  ['push', song(7), song(8)],
  ['pop'],
  ['shift'],
  ['unshift', song(7), song(8)],
  ['splice', 1],
  ['splice', 0, 1],
  ['splice', 0, 2, song(7)],
  ['splice', 1, 0, song(7), song(8)],
  ['splice', 0, 2, song(7), song(8)],
  ['reverse'],
  ['sort', (a, b) => a.rank - b.rank],
];

eachStorage('generic code on a guarded array', (make) => {
  const Songs = t.array(t.type({ rank: t.number }));
  const Playlist = make({ rw: { songs: Songs } });

  for (const [way, call] of Object.entries(WAYS)) {
    it(`does through ${way} what a plain array does, as one change`, () => {
      for (const ranks of [[], [1], [3, 1, 2], [4, 3, 1, 2]]) {
        for (const [name, ...args] of CALLS) {
          const [plain, playlist] = [ranks.map(song), new Playlist({ songs: ranks.map(song) })];
          let heard = 0;
          watch(playlist, () => heard++);
          const label = `${name} on ${ranks.length}`;
          expect(call(playlist.songs, name, args), label).to.deep.equal(plain[name](...args));
          expect(snapshot(playlist).songs, label).to.deep.equal(plain);
          expect(heard, label).to.equal(_.isEqual(plain, ranks.map(song)) ? 0 : 1);
        }
      }
    });

    it(`is left as it was by a refusal through ${way}`, () => {
      const Fixed = make({
        rw: { songs: Songs },
        invariants: { same: (self) => self.songs.map(({ rank }) => rank).join() === '3,1,2' },
      });
      const fixed = new Fixed({ songs: [3, 1, 2].map(song) });
      for (const [name, ...args] of CALLS) {
        expectIssues(() => call(fixed.songs, name, args), 'invariant');
        expect([...fixed.songs]).to.deep.equal([3, 1, 2].map(song));
      }
    });

    it(`takes back the first steps of a refused fill or copyWithin through ${way}`, () => {
      const Capped = make({
        rw: { songs: Songs },
        invariants: { capped: (self) => _.sumBy(self.songs, 'rank') <= 17 },
      });
      const capped = new Capped({ songs: [1, 2, 5, 5].map(song) });
      const [first] = capped.songs;
      expectIssues(() => call(capped.songs, 'fill', [song(5)]), 'invariant');
      expectIssues(() => call(capped.songs, 'copyWithin', [0, 2]), 'invariant');
      expect(snapshot(capped).songs).to.deep.equal([1, 2, 5, 5].map(song));
      expect(capped.songs[0]).to.equal(first);
      call(capped.songs, 'fill', [song(4), 1]);
      expect(snapshot(capped).songs).to.deep.equal([1, 4, 4, 4].map(song));
    });
  }

  it("keeps the writes of the user's own loop when a later one is refused", () => {
    const scores = new (make({ rw: { all: { isa: 'Int[]', validation: (all) => _.sum(all) < 12 } } }))({
      all: [1, 1, 1],
    });
    const fill = () => {
      for (let index = 0, { length } = scores.all; index < length; index++) scores.all[index] = 5;
    };
    expectIssues(fill, 'constraint at all');
    expect([...scores.all]).to.deep.equal([5, 5, 1]);
  });

  it('judges only where a method ends, and keeps the identity of what it moves', () => {
    const Unique = make({
      rw: { songs: { isa: Songs, validation: (all) => _.uniqBy(all, 'rank').length === all.length } },
    });
    const unique = new Unique({ songs: [1, 2, 3].map(song) });
    const last = unique.songs[2];
    Array.prototype.shift.call(unique.songs);
    Array.prototype.reverse.call(unique.songs);
    last.rank = 9;
    expect(snapshot(unique).songs).to.deep.equal([9, 2].map(song));
  });

  it('holds a borrowed method to access and to a seal', () => {
    const fixed = new (make({ ro: { ids: 'Int[]' }, rw: { sealed: 'Int[]' } }))({ ids: [1, 2], sealed: [1, 2] });
    expectDenied(() => Array.prototype.shift.call(fixed.ids), 'read-only', 'ids');
    thrown(MakeClassError, () => Array.prototype.shift.call(Object.seal(fixed.sealed)));
    expect([...fixed.ids, ...fixed.sealed]).to.deep.equal([1, 2, 1, 2]);
  });

  it('reads and writes objects, Maps and Sets through a forwarding Proxy', () => {
    const Bag = make({ rw: { counts: 'HashRef[Int]', map: Map, set: Set } });
    const bag = new Bag({ counts: { a: 1 }, map: new Map(), set: new Set([1]) });
    const [counts, map, set] = [bag.counts, bag.map, bag.set].map((each) => new Proxy(each, {}));
    counts.b = 2;
    delete counts.a;
    expectIssues(() => (counts.c = 'x'), 'type at counts.c');
    map.set('k', set.add(2).size);
    expect([{ ...bag.counts }, [...bag.map], [...bag.set]]).to.deep.equal([{ b: 2 }, [['k', 2]], [1, 2]]);
  });
});

eachStorage('lodash', (make) => {
  const Shop = make({
    rw: { ids: { isa: 'Int[]', min: 2 }, items: t.array(t.type({ n: t.number })), extra: 'HashRef' },
  });
  const data = () => ({ ids: [3, 1, 2, 1], items: [{ n: 1 }, { n: 2 }, { n: 3 }], extra: { a: { b: 1 }, c: [1, 2] } });

  const ACTS = {
    pull: (shop) => _.pull(shop.ids, 1),
    'pull of an element': (shop) => _.pull(shop.items, shop.items[1]),
    pullAt: (shop) => _.pullAt(shop.ids, [0, 2]),
    pullAllBy: (shop) => _.pullAllBy(shop.items, [{ n: 2 }], 'n'),
    remove: (shop) => _.remove(shop.items, ({ n }) => n < 3),
    reverse: (shop) => _.reverse(shop.items),
    fill: (shop) => _.fill(shop.ids, 0, 1),
    'a chain': (shop) => _(shop.ids).push(4).splice(0, 1).value(),
    set: (shop) => _.set(shop, 'extra.x[0].y', 1).extra,
    unset: (shop) => _.unset(shop, 'extra.a.b'),
    merge: (shop) => _.merge(shop, { extra: { q: { r: 1 }, c: [5] }, items: [{ n: 9 }] }).extra,
    defaultsDeep: (shop) => _.defaultsDeep(shop.extra, { a: { z: 1 }, k: { j: [1] } }),
    cloneDeep: (shop) => _.cloneDeep(shop.extra).c.push('not in the field'),
  };
  for (const [name, act] of Object.entries(ACTS)) {
    it(`does by ${name} what it does to plain data`, () => {
      const [shop, plain] = [new Shop(data()), data()];
      expect(act(shop)).to.deep.equal(act(plain));
      expect(snapshot(shop)).to.deep.equal(plain);
    });
  }

  it('makes several removals all or nothing in a transaction', () => {
    const shop = new Shop(data());
    expectIssues(() => transaction(() => _.pull(shop.ids, 1, 2)), 'constraint at ids');
    expect(snapshot(shop)).to.deep.equal(data());
  });

  it('tells instances apart', () => {
    expect(_.isEqual(new Shop(data()), new Shop(data()))).to.equal(true);
    expect(_.isEqual(new Shop(data()), new Shop({ ...data(), ids: [1, 2] }))).to.equal(false);
  });

  it('is pointed to clone when it copies an instance', () => {
    for (const copy of [_.clone, _.cloneDeep])
      expect(thrown(MakeClassError, () => copy(new Shop(data()))).message).to.include('use clone');
  });
});
