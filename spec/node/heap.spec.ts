import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { inEmptyFolder, save } from './files.js';

const REFUSED = 'is too large for the memory limit of 40 MB';

const READER = `
  import { makeClass } from '../index.js';
  import { watchingHeap } from './heap.js';
  import { readDocuments } from './read-data.js';
  const Row = makeClass({ rw: Object.fromEntries([...'abcdefghijklmnop'].map((key) => [key, { isa: 'Int[]', default: [] }])) });
  const Table = makeClass({ rw: { rows: 'Row[]' }, types: { Row } });
  for (const file of process.argv.slice(2)) {
    try {
      const documents = readDocuments(file);
      if (file.startsWith('table')) watchingHeap(file, () => Table.decode(documents[0]));
      console.log(documents.length);
    } catch (error) {
      console.log(error.message);
    }
  }`;

const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(`k${index}`)).join('');

describe('reading in a small heap', function () {
  this.timeout(120_000);
  inEmptyFolder();

  /** One line for each file. They share a process, so each also meets the garbage of those before it. */
  function outcomes(files) {
    // Bundled, because a compiler in the child would take much of its heap.
    const resolveDir = fileURLToPath(new URL('../../lib/node', import.meta.url));
    const settings = {
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
      outfile: resolve('read.cjs'),
      logLevel: 'error',
    } as const;
    buildSync({ stdin: { contents: READER, resolveDir }, ...settings });
    const names = Object.entries(files).map(([name, text]) => save(name, text));
    const child = spawnSync(process.execPath, ['--max-old-space-size=40', 'read.cjs', ...names], { encoding: 'utf8' });
    expect(child.status, child.stdout + child.stderr).to.equal(0);
    return child.stdout.trimEnd().split('\n');
  }

  it('refuses by name what does not fit, whatever makes it large', () => {
    const files = {
      'objects.json': `[${'{},'.repeat(1e6)}]`,
      'sparse.json': `[${'{"1000":0},'.repeat(1e4)}]`,
      'keys.json': `{${numbered(8e5, (key) => `"${key}":0,`)}}`,
      'escapes.json': `"${'a\\n'.repeat(1e6)}"`,
      'rows.jsonl': `[${'{},'.repeat(99)}{}]\n`.repeat(1e4),
      'items.yaml': '- a\n'.repeat(3e5),
      'lines.yaml': `a: |\n${' a\n'.repeat(1e6)}`,
      'escapes.yaml': `a: ["\\n${'a'.repeat(2e6)}"]`,
      'headers.toml': '[[a]]\n'.repeat(2e5),
      'table-of-instances.json': `{"rows":[${'{},'.repeat(1e5)}]}`,
      'table-of-problems.json': `{"rows":[${'0,'.repeat(5e5)}]}`,
    };
    const refused = outcomes(files).map((line) => line.split(';')[0]);
    expect(refused).to.deep.equal(Object.keys(files).map((name) => `${name}: ${REFUSED}`));
  });

  it('reads a large text whose data is small, and stops a broken one at its first fault', () => {
    const files = {
      'text.yaml': `a: "${'a'.repeat(4e6)}"`,
      'crlf.json': `${'\r\n'.repeat(2e6)}1`,
      'tags.yaml': '- !a b\n'.repeat(2e4),
      'broken.yaml': `a: 1\n${'}'.repeat(2e6)}`,
      'faults.yaml': '- @\n'.repeat(3e4),
    };
    const starts = outcomes(files).map((line) => line.split(' ')[0]);
    expect(starts).to.deep.equal(['1', '1', '1', 'broken.yaml:2:1:', 'faults.yaml:1:3:']);
  });
});
