import { expect } from 'chai';
import * as t from 'io-ts';
import _ from 'lodash';
import { clone, equals, update } from 'makeclass';
import { computed, reactive, toRaw } from 'vue';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage("under Vue's reactive", (make) => {
  const Store = make({
    rw: { count: 'Int', ids: 'Int[]', rows: t.array(t.type({ n: t.number })), extra: 'HashRef', map: Map, set: Set },
    invariants: { 'no 1 at the end': (self) => self.ids.at(-1) !== 1 },
  });
  const data = () => ({
    count: 0,
    ids: [1, 3, 2],
    rows: [{ n: 1 }, { n: 2 }, { n: 3 }],
    extra: { a: 1 },
    map: new Map([['a', { n: 1 }]]),
    set: new Set([1, 2]),
  });
  const textOf = ({ count, ids, rows, extra, map, set }) =>
    JSON.stringify([count, ids, rows, extra, [...map], [...set]]);

  const ACTS = {
    'a field': (store) => store.count++,
    shift: (store) => store.ids.shift(),
    pop: (store) => store.rows.pop(),
    splice: (store) => store.rows.splice(0, 2, { n: 7 }),
    unshift: (store) => store.ids.unshift(8, 9),
    sort: (store) => store.rows.sort((a, b) => b.n - a.n),
    length: (store) => (store.rows.length = 1),
    "lodash's remove": (store) => _.remove(store.rows, { n: 1 }),
    'a search for what was pushed': (store, row = { n: 9 }) => [store.rows.push(row), store.rows.indexOf(row)],
    'a row that was shifted': (store, row = store.rows[1]) => [store.rows.shift(), row.n++],
    'a row that was filtered': (store, row = store.rows[1]) => [(store.rows = store.rows.slice(1)).length, row.n++],
    'keys of an object': (store) => [(store.extra.b = 2), delete store.extra.a],
    'a Map': (store) => [store.map.set('b', 2).size, store.map.get('a').n++, store.map.delete('b')],
    'a Set': (store) => [store.set.add(3).size, store.set.delete(1), store.set.has(2)],
    clear: (store) => store.map.clear(),
  };
  for (const [name, act] of Object.entries(ACTS)) {
    it(`does with ${name} what plain data does, and Vue hears of it`, () => {
      const run = (source) => {
        const store = reactive(source);
        const text = computed(() => textOf(store));
        return [text.value, JSON.stringify(act(store)), text.value, textOf(source)];
      };
      expect(run(new Store(data()))).to.deep.equal(run(data()));
    });
  }

  // Any error from a reactive array's `push`, `pop`, `shift`, `unshift` or `splice` leaves Vue's batch open for good.
  it('is left as it was by a refusal', () => {
    const store = reactive(new Store(data()));
    expectIssues(() => store.ids.reverse(), 'invariant');
    expectIssues(() => store.ids.fill(1), 'invariant');
    expectIssues(() => (store.rows[0].n = 'x'), 'type at rows.0.n');
    expectIssues(() => (store.count = 0.5), 'type at count');
    expect([textOf(store), textOf(toRaw(store))]).to.deep.equal([textOf(data()), textOf(data())]);
  });

  it('is an instance to the operations, and to an owner', () => {
    const store = reactive(new Store(data()));
    expect(equals(store, clone(store))).to.equal(true);
    const App = make({ rw: { store: Store }, invariants: { few: (self) => self.store.count < 5 } });
    const app = new App({ store });
    update(store, { count: 4 });
    expectIssues(() => store.count++, 'invariant');
    expect(app.store.count).to.equal(4);
  });
});
