import { expect } from 'chai';
import * as t from 'io-ts';
import { merge, update } from 'makeclass';
import { eachStorage } from '../support/storages.js';
import { laterWarningsOf, warningsOf } from '../support/warnings.js';

eachStorage('the original of a stored copy', (make) => {
  /** Of a new class, since each place warns once. */
  const app = () => {
    const Db = make({ rw: { port: { isa: 'Int', default: 0 } } });
    const App = make({
      name: 'App',
      rw: {
        extra: { isa: 'HashRef', default: {} },
        rows: { isa: t.array(t.type({ n: t.number })), default: [] },
        ids: { isa: 'Int[]', optional: true },
        db: { isa: Db, optional: true },
        map: { isa: Map, default: () => new Map() },
        set: { isa: Set, default: () => new Set() },
      },
    });
    return new App();
  };

  const LOSSES = {
    'App.ids': (x) => (x.ids ??= []).push(1),
    'App.db': (x) => ((x.db ??= {}).port = 1),
    'App.set': (x) => (x.set = new Set()).add(1),
    'App.extra.a': (x) => ['a', 'b', 'c'].reduce((level, key) => (level[key] ??= {}), x.extra),
    'App.rows[0]': (x, row = { n: 1 }) => [x.rows.push(row), row.n++],
    'App.map.k': (x, list = []) => [x.map.set('k', list), list.push(1)],
    'App.extra': (x, extra = { deep: { n: 1 } }) => [update(x, { extra }), extra.deep.n++],
  };
  for (const [place, lose] of Object.entries(LOSSES)) {
    it(`warns once of a write to it, for ${place}`, async () => {
      const x = app();
      const warnings = await laterWarningsOf(() => lose(x));
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include(`${place}: holds a copy`).and.to.include('merge');
      expect(await laterWarningsOf(() => lose(new x.constructor()))).to.deep.equal([]);
    });
  }

  it('gives no warning where nothing is lost', async () => {
    const x = app();
    const warnings = await laterWarningsOf(() => {
      const scratch = { n: 0 };
      for (const n of [1, 2, 3]) x.rows.push(Object.assign(scratch, { n }));
      x.ids ??= [];
      x.ids.push(1);
      merge(x, { extra: { db: { port: 1 } } });
    });
    expect(warnings).to.deep.equal([]);
  });

  it('finds its copy, however that came in and wherever it has moved', () => {
    const { rows, set } = app();
    const [a, b, c, d, e] = Array.from({ length: 5 }, () => ({ n: 1 }));
    rows.push(a);
    rows.unshift(b);
    rows.splice(1, 0, c);
    rows[3] = d;
    Array.prototype.push.call(rows, e);
    rows.reverse();
    expect([a, b, c, d, e].map((row) => rows.indexOf(row))).to.deep.equal([2, 4, 3, 1, 0]);
    expect([rows.lastIndexOf(c), rows.includes(c)]).to.deep.equal([3, true]);
    rows.pop();
    expect(rows.includes(b)).to.equal(false);
    expect([set.add(a).add(a).size, set.has(a), set.delete(a), set.has(a)]).to.deep.equal([1, true, true, false]);
  });

  it('warns when a search misses a copy that came inside a whole array or Set', () => {
    const row = { n: 1 };
    const x = update(app(), { rows: [row], set: new Set([row]) });
    expect(warningsOf(() => [x.rows.indexOf({ n: 2 }), x.set.has({ n: 2 })])).to.deep.equal([]);
    const warnings = warningsOf(() => [x.rows.indexOf(row), x.rows.indexOf(row), x.set.has(row), x.set.delete(row)]);
    expect(warnings.map((text) => text.split(', so')[0])).to.deep.equal([
      'App.rows: holds copies',
      'App.set: holds copies',
    ]);
  });
});

eachStorage('a lazy field that an invariant reads', (make) => {
  const warningsFor = (rule) =>
    warningsOf(() => {
      const Bag = make({
        name: 'Bag',
        rw: { ids: 'Int[]' },
        roLazy: { count: { builder: (self) => self.ids.length, ...rule } },
        invariants: { few: (self) => self.count < 9 },
      });
      new Bag({ ids: [] }).ids.push(1, 2);
    });

  it('warns once, unless it says what it depends on', () => {
    expect(warningsFor({}).join('\n')).to.match(/^Bag\.count: .*dependsOn.*$/);
    expect([warningsFor({ dependsOn: ['ids'] }), warningsFor({ dependsOn: [] })]).to.deep.equal([[], []]);
  });
});
