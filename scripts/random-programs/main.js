// Runs the random programs of spec/properties/ at length, on every core.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { Command, InvalidArgumentError } from 'commander';
import { build } from 'esbuild';

const wholeFrom = (least) => (text) => {
  if (text.trim() !== '' && Number.isSafeInteger(Number(text)) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from ${least}.`);
};

const {
  seed,
  count,
  jobs,
  failures: most,
  kinds,
  replay,
} = new Command('npm run random --')
  .option('--seed <number>', 'chooses the programs', wholeFrom(0), 1)
  .option('--count <number>', 'how many operations to make', wholeFrom(1), 10_000_000)
  .option('--jobs <number>', 'how many threads to use', wholeFrom(1), availableParallelism())
  .option('--failures <number>', 'how many failures stop a thread', wholeFrom(1), 5)
  .option('--kinds <names...>', 'runs only these of spec/properties/kinds.ts', [])
  .option(
    '--replay <numbers...>',
    'runs only these programs, and prints the shortest form of each failure',
    (text, all = []) => [...all, wholeFrom(0)(text)],
  )
  .parse()
  .opts();

/** What one of the worker's functions returns, in a thread of its own. */
function inThread(file, name, ...args) {
  const program = `const { parentPort, workerData: { url, name, args } } = require('node:worker_threads');
    import(url).then((worker) => worker[name](...args)).then((result) => parentPort.postMessage(result));`;
  const workerData = { url: pathToFileURL(file).href, name, args };
  // Nearly all that a step allocates dies young.
  const worker = new Worker(program, { eval: true, workerData, resourceLimits: { maxYoungGenerationSizeMb: 192 } });
  return new Promise((resolve, reject) => worker.once('message', resolve).once('error', reject));
}

async function runAll(file) {
  const start = performance.now();
  const job = { seed, count: count / jobs, stride: jobs, most, kinds };
  const reports = await Promise.all(
    Array.from({ length: jobs }, (_, first) => inThread(file, 'run', { ...job, first })),
  );
  const rows = {};
  for (const [kind, tally] of reports.flatMap(({ tallies }) => Object.entries(tallies))) {
    const row = (rows[kind] ??= { accepted: 0, refused: 0, 'repeated in twins': 0 });
    for (const [verb, { accepted, refused }] of Object.entries(tally)) {
      if (verb === 'repeated') row['repeated in twins'] += accepted + refused;
      else Object.assign(row, { accepted: row.accepted + accepted, refused: row.refused + refused });
    }
  }
  console.table(rows);
  const sumOf = (column) => Object.values(rows).reduce((sum, row) => sum + row[column], 0);
  const [steps, repeats] = [sumOf('accepted') + sumOf('refused'), sumOf('repeated in twins')];
  const failures = reports.reduce((sum, report) => sum + report.failures, 0);
  const seconds = Math.round((performance.now() - start) / 1000);
  const [total, distinct] = [steps + repeats, steps].map((each) => each.toLocaleString('en'));
  console.log(`${total} operations (${distinct} distinct) in ${seconds} s, seed ${seed}: ${failures} failed`);
  return failures === 0;
}

async function replayAll(file) {
  let passed = true;
  for (const number of replay) {
    const failure = await inThread(file, 'replay', seed, number);
    console.log(`Program ${number}: ${failure ?? 'passes'}\n`);
    passed &&= !failure;
  }
  return passed;
}

// Bundled, since tsx names each closure as it is made, which would double the time. Packages are found from here.
const cache = join(import.meta.dirname, '../../node_modules/.cache');
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, 'random-programs-'));
try {
  const file = join(folder, 'worker.mjs');
  const entryPoints = [join(import.meta.dirname, 'worker.ts')];
  const tsconfig = join(import.meta.dirname, '../../tsconfig.json');
  await build({
    entryPoints,
    tsconfig,
    outfile: file,
    bundle: true,
    format: 'esm',
    packages: 'external',
    logLevel: 'error',
  });
  process.exitCode = (await (replay ? replayAll(file) : runAll(file))) ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
