// Shows on public data that classes made from JSON Schemas judge as the schemas do. See docs/json-schema.md.
import { Command } from 'commander';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { declaredTypes } from './declared-types.js';
import { drawnInstances } from './drawn-instances.js';
import { labelledFiles, readSamples } from './labelled-files.js';
import { randomWrites } from './random-writes.js';
import type { Outcome } from './outcome.js';
import { savedEdits } from './saved-edits.js';
import { officialSuite } from './suite.js';

const MOST_FAULTS_SHOWN = 20;

function report({ summary, passed, faults }: Outcome): void {
  console.log(`${passed ? 'ok  ' : 'FAIL'} ${summary}`);
  for (const fault of faults.slice(0, MOST_FAULTS_SHOWN)) console.log(`       ${fault}`);
  if (faults.length > MOST_FAULTS_SHOWN) console.log(`       and ${faults.length - MOST_FAULTS_SHOWN} more`);
  if (!passed) process.exitCode = 1;
}

const command = new Command('conformance')
  .argument('<folder>', 'holds schemastore/ and json-schema-suite/')
  .option('--seed <number>', 'seed of the random writes', '1')
  .option('--writes <number>', 'random writes to each valid file', '300')
  .option('--saves <number>', 'saved edits of each valid file', '20')
  .parse();
const [store, suite] = ['schemastore', 'json-schema-suite'].map((name) => join(command.args[0], name));
const [seed, writes, saves] = ['seed', 'writes', 'saves'].map((name) => Number(command.opts()[name]));
for (const folder of [store, suite]) if (!existsSync(folder)) command.error(`error: there is no folder ${folder}`);
if (![seed, writes, saves].every(Number.isInteger))
  command.error('error: --seed, --writes and --saves take whole numbers');

const samples = readSamples(store);
report(labelledFiles(samples));
for (const outcome of officialSuite(suite)) report(outcome);
report(randomWrites(samples, seed, writes));
report(randomWrites(samples, seed, Math.ceil(writes / 3), 3));
report(declaredTypes(samples));
report(drawnInstances(samples, seed));
report(savedEdits(store, samples, seed, saves));
