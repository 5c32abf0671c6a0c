// What saving one edit costs, as a ratio to opening the file, and how that grows with ten times the file.
// Run it with `npm run build && node bench/files.js`.
import { closeSync, fsyncSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromJsonSchema } from '../dist/json-schema/index.js';
import { openFile, saveFile } from '../dist/node/index.js';
import { once } from './timing.js';

const SERVICES = 500;
const ROUNDS = 5;

const service = {
  properties: { name: { type: 'string' }, port: { type: 'integer' }, tags: { items: { type: 'string' } } },
};
const Config = fromJsonSchema({ properties: { services: { type: 'array', items: service } } });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const texts = {
  json: (count) =>
    `{\n  "services": [\n${times(count, (n) => `    // service ${n}\n    { "name": "s${n}", "port": ${n}, "tags": ["a", "b"] }`).join(',\n')}\n  ]\n}\n`,
  yaml: (count) =>
    `services:\n${times(count, (n) => `  # service ${n}\n  - name: s${n}\n    port: ${n}\n    tags: [a, b]\n`).join('')}`,
  toml: (count) =>
    times(count, (n) => `# service ${n}\n[[services]]\nname = "s${n}"\nport = ${n}\ntags = ["a", "b"]\n`).join('\n'),
};
const edits = {
  set: ({ services }) => services[services.length >> 1].port++,
  insert: ({ services }) => services.splice(1, 0, { name: 'new', port: 1, tags: [] }),
};
const folder = mkdtempSync(join(tmpdir(), 'makeclass-bench-'));

/** The disk's share: the same bytes, written and flushed. */
function flush(file, text) {
  const descriptor = openSync(file, 'w');
  writeFileSync(descriptor, text);
  fsyncSync(descriptor);
  closeSync(descriptor);
}

/** The best milliseconds of each step. */
function measure(format, count) {
  const [file, text] = [join(folder, `config.${format}`), texts[format](count)];
  const best = { kB: text.length / 1000 };
  const note = (step, work) => (best[step] = Math.min(best[step] ?? Infinity, once(work)));
  for (let round = 0; round < ROUNDS; round++) {
    let config;
    note('disk', () => flush(file, text));
    note('open', () => (config = openFile(file, Config)));
    for (const [name, edit] of Object.entries(edits)) {
      edit(config);
      note(name, () => saveFile(config));
    }
  }
  return best;
}

const round = (number) => Number(number.toPrecision(2));
try {
  const rows = Object.keys(texts).flatMap((format) => {
    // The larger size goes first, so that the smaller is not charged for warming up.
    const [large, small] = [measure(format, SERVICES * 10), measure(format, SERVICES)];
    return [small, large].map(({ kB, disk, open, set, insert }) => ({
      format,
      kB: round(kB),
      'disk ms': round(disk),
      'open ms': round(open),
      'set / open': round(set / open),
      'insert / open': round(insert / open),
      'set / smaller': round(set / small.set),
      'insert / smaller': round(insert / small.insert),
    }));
  });
  console.table(rows);
} finally {
  rmSync(folder, { recursive: true });
}
