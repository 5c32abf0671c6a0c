// Classes from JSON Schema beside ajv, on real schemas: `node bench/json-schema.js DATA_FOLDER`, after a build.
// CONTRIBUTING.md says what the folder holds. Each figure is the best of several fresh processes.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readData } from '../dist/node/index.js';
import { once, sink, time } from './timing.js';

const PROCESSES = 3;
const WIDTHS = [2500, 5000, 10_000];

/** Each gives the function that loads a schema, and returns its judge. Importing is not timed. */
const CONTENDERS = {
  async makeclass() {
    const { fromJsonSchema } = await import('../dist/json-schema/index.js');
    return (schema) => {
      const Class = fromJsonSchema(schema);
      return (data) => 'right' in Class.decode(data);
    };
  },
  async ajv() {
    const load = async (name) => (await import(name)).default;
    const [Ajv7, addFormats] = [await load('ajv'), await load('ajv-formats')];
    const byDraft = Object.entries({
      'draft-04': await load('ajv-draft-04'),
      '2019-09': await load('ajv/dist/2019.js'),
      '2020-12': await load('ajv/dist/2020.js'),
    });
    return (schema) => {
      const Ajv = byDraft.find(([draft]) => String(schema.$schema).includes(draft))?.[1] ?? Ajv7;
      return addFormats(new Ajv({ strict: false, logger: false, validateSchema: false })).compile(schema);
    };
  },
};

function readSamples(store) {
  const filesIn = (folder) =>
    existsSync(folder) ? readdirSync(folder).map((name) => readData(join(folder, name))) : [];
  return readdirSync(store)
    .filter((name) => existsSync(join(store, name, 'schema.json')))
    .map((name) => ({
      schema: readData(join(store, name, 'schema.json')),
      valid: filesIn(join(store, name, 'valid')),
      invalid: filesIn(join(store, name, 'invalid')),
    }));
}

/** Milliseconds for the first pass over all files, and for a later one over the valid files. */
function measure(load, samples) {
  const judges = [];
  const first = once(() => {
    for (const { schema, valid, invalid } of samples) {
      const judge = load(schema);
      if (!valid.every((data) => judge(data)) || invalid.some((data) => judge(data)))
        throw new Error('a wrong verdict');
      judges.push(judge);
    }
  });
  const again = time((count) => {
    for (let pass = 0; pass < count; pass++) {
      for (const [index, { valid }] of samples.entries()) for (const data of valid) sink.value = judges[index](data);
    }
  });
  return { first, again: again / 1e6 };
}

/** Milliseconds from a schema of this many properties to its first instance. */
function wide(load, width) {
  const properties = Object.fromEntries(Array.from({ length: width }, (_, index) => [`k${index}`, { type: 'number' }]));
  return Math.min(...[1, 2, 3].map(() => once(() => load({ properties })({ k1: 1 }))));
}

const [folder, contender] = process.argv.slice(2);
if (!folder) throw new Error('usage: node bench/json-schema.js DATA_FOLDER');
if (contender) {
  const samples = readSamples(join(folder, 'schemastore'));
  console.log(JSON.stringify(measure(await CONTENDERS[contender](), samples)));
} else {
  const inProcess = (name) =>
    JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), folder, name]));
  const runs = Array.from({ length: PROCESSES }, () => ({ ours: inProcess('makeclass'), ajv: inProcess('ajv') }));
  const titles = { first: 'Load each schema, decode each file', again: 'Decode the valid files again' };
  for (const [task, title] of Object.entries(titles)) {
    const [ours, ajv] = ['ours', 'ajv'].map((who) => Math.min(...runs.map((run) => run[who][task])));
    console.log(`${title}: ${ours.toFixed(1)} ms, ajv ${ajv.toFixed(1)} ms, ratio ${(ours / ajv).toFixed(2)}`);
  }
  const load = await CONTENDERS.makeclass();
  for (const width of WIDTHS)
    console.log(`${width} properties, to the first instance: ${wide(load, width).toFixed(0)} ms`);
}
