// Does each kind of work at one size and at ten times that, and prints the milliseconds as JSON.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeClass, watch } from '../dist/index.js';
import { fromJsonSchema } from '../dist/json-schema/index.js';
import { once } from './timing.js';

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
const Config = fromJsonSchema({ properties: { ports: { type: 'array', items: { type: 'integer' } } } });
const folder = mkdtempSync(join(tmpdir(), 'makeclass-bench-'));

/** Name → [the smaller size, a function that sets up and returns the work]. */
const kinds = {
  pushes: [10_000, (size, store = new Store()) => repeat(size, () => store.tags.push('tag'))],
  'new keys': [10_000, (size, store = new Store()) => repeat(size, (index) => (store.counts[`key${index}`] = index))],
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

const best = (prepare, size) => Math.min(...times(3, () => once(prepare(size))));
try {
  const rows = Object.entries(kinds).map(([name, [size, prepare]]) => {
    // The larger size goes first, so that the smaller is not charged for warming up.
    const large = best(prepare, size * 10);
    return [name, size, best(prepare, size), large];
  });
  console.log(JSON.stringify(rows));
} finally {
  rmSync(folder, { recursive: true });
}
