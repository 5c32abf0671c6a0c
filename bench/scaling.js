// Does each kind of work at one size and at ten times that, and prints the milliseconds as JSON. Arguments
// choose the kinds whose names hold one of them.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as t from 'io-ts';
import { makeClass, transaction, watch } from '../dist/index.js';
import { fromJsonSchema } from '../dist/json-schema/index.js';
import { once } from './timing.js';

const ROUNDS = 7;
const SLOW_MS = 1000;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const repeat = (count, step) => () => times(count, step).length;

const Line = makeClass({ rw: { qty: 'Int' } });
const Store = makeClass({
  types: { Line },
  rw: {
    tags: { isa: 'Str[]', default: [], max: 1e9 },
    counts: { isa: 'HashRef[Int]', default: {} },
    rows: { isa: 'HashRef[Int][]', default: [] },
    lines: { isa: 'Line[]', default: [] },
  },
  roLazy: { size: { isa: 'Int', dependsOn: ['lines'], builder: (self) => self.lines.length } },
});
const Key = t.refinement(t.string, (key) => key.startsWith('key'), 'Key');
const Ledger = makeClass({
  rw: {
    open: { isa: 'Bool', default: true },
    counts: { isa: 'HashRef[Int]', default: {} },
    bounded: { isa: 'HashRef[Int]', default: { first: 0 }, min: 1, max: 1e9 },
    refined: { isa: t.record(Key, t.Int), default: {} },
    rows: { isa: 'HashRef[Int][]', default: [] },
  },
  invariants: { 'is open': (self) => self.open },
});
const Config = fromJsonSchema({ properties: { ports: { type: 'array', items: { type: 'integer' } } } });
const folder = mkdtempSync(join(tmpdir(), 'makeclass-bench-'));

/** Work that sets `size` new keys in one of a ledger's records. */
function newKeysIn(field) {
  return (size, record = new Ledger()[field]) => repeat(size, (index) => (record[`key${index}`] = index));
}

/** Work that does `edit` to each of a watched ledger's `size` rows, within `around`. */
function watchedEdits(edit, around = (work) => work()) {
  return (size) => {
    const ledger = new Ledger({ rows: times(size, () => ({ count: 0 })) });
    let heard = 0;
    watch(ledger, () => heard++);
    return () => {
      around(repeat(size, (index) => edit(ledger.rows, index)));
      assert.ok(heard > 0 && ledger.rows.length === size);
    };
  };
}

/** Name → [the smaller size, a function that sets up and returns the work]. */
const kinds = {
  pushes: [10_000, (size, store = new Store()) => repeat(size, () => store.tags.push('tag'))],
  'new keys': [10_000, (size, store = new Store()) => repeat(size, (index) => (store.counts[`key${index}`] = index))],
  'new keys, under `min` and `max`': [500, newKeysIn('bounded')],
  'new keys, of a refined type': [500, newKeysIn('refined')],
  'keys removed, under an invariant': [
    500,
    (size) => {
      const { counts } = new Ledger({ counts: Object.fromEntries(times(size, (index) => [`key${index}`, index])) });
      return repeat(size, (index) => delete counts[`key${index}`]);
    },
  ],
  'items moved by one place, watched': [500, watchedEdits((rows) => rows.splice(-1, 0, rows.pop()))],
  'items swapped and then edited, watched': [
    500,
    watchedEdits((rows, index) => {
      [rows[0], rows[index]] = [rows[index], rows[0]];
      rows[index].count++;
    }),
  ],
  'writes in one transaction, with an invariant, watched': [
    5000,
    watchedEdits((rows, index) => rows[index].count++, transaction),
  ],
  'edits of elements, watched': [
    5000,
    (size) => {
      const store = new Store({ rows: times(size, () => ({ count: 0 })) });
      watch(store, () => {});
      return repeat(size, (index) => store.rows[index].count++);
    },
  ],
  'edits of nested instances': [
    5000,
    (size, store = new Store({ lines: times(size, () => ({ qty: 0 })) })) =>
      repeat(size, (index) => store.lines[index].qty++),
  ],
  'pushes under a JSON Schema': [
    5000,
    (size, config = new Config({ ports: [] })) => repeat(size, (index) => config.ports.push(index)),
  ],
  'fields defined and filled': [
    1000,
    (size) => {
      const record = (value) => Object.fromEntries(times(size, (index) => [`field${index}`, value]));
      const [rw, data] = [record('Int'), record(1)];
      return () => new (makeClass({ rw }))(data);
    },
  ],
  'rows for `check`': [
    50_000,
    (size) => {
      const [schema, rows] = [join(folder, 'row.json'), join(folder, 'rows.jsonl')];
      writeFileSync(schema, JSON.stringify({ name: 'Row', rw: { id: 'Int', tags: 'Str[]' } }));
      writeFileSync(rows, times(size, (id) => `${JSON.stringify({ id, tags: ['a', 'b'] })}\n`).join(''));
      return () =>
        execFileSync(process.execPath, [join(import.meta.dirname, '../dist/cli/main.js'), 'check', schema, rows], {
          stdio: 'pipe',
        });
    },
  ],
};

/** The mean time of `count` pieces of work in a row. */
function mean(prepare, size, count) {
  const works = times(count, () => prepare(size));
  globalThis.gc();
  return once(() => works.map((work) => work())) / count;
}

/** The best times at both sizes, which take turns. Work that has turned quadratic shows at once, and is spared more. */
function best(prepare, size) {
  let [small, large] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    // One small run would end before the collector had anything to do. Ten meet it as often as one large run does.
    small = Math.min(small, mean(prepare, size, 10));
    large = Math.min(large, mean(prepare, size * 10, 1));
    if (large > SLOW_MS) break;
  }
  return [small, large];
}

try {
  const words = process.argv.slice(2);
  const chosen = Object.entries(kinds).filter(
    ([name]) => words.length === 0 || words.some((word) => name.includes(word)),
  );
  const rows = chosen.map(([name, [size, prepare]]) => [name, size, ...best(prepare, size)]);
  console.log(JSON.stringify(rows));
} finally {
  rmSync(folder, { recursive: true });
}
