// The kinds of random program. Each runs one program on a storage, and counts its steps in a tally.
import { runAsyncProgram } from './async-fields.js';
import { runAgainstModel } from './program.js';
import { runTwins, verdict } from './twins.js';
import { EXTRAS } from './world.js';

const againstModel = (options) => (program, tally, storage) => runAgainstModel(program, tally, { ...options, storage });

/** With all of the extras, with none, and with each alone, since each has fast paths of its own. */
const mixesOf = (extras, storage) =>
  [extras, [], ...extras.map((extra) => [extra])].map((mix) => ({ storage, extras: mix }));

// A class from a JSON Schema has no choice of storage.
export const KINDS = {
  model: againstModel({}),
  plain: againstModel({ plain: true }),
  wild: againstModel({ wild: true }),
  json: (program, tally) => runAgainstModel(program, tally, { json: true }),
  async: (program, tally, storage) => runAsyncProgram(program, tally, { storage }),
  storages: (program, tally) => runTwins(program, tally, { worlds: [{ storage: 'proxy' }, { storage: 'array' }] }),
  general: (program, tally, storage) => runTwins(program, tally, { worlds: mixesOf(EXTRAS, storage) }),
  'json-general': (program, tally) =>
    runTwins(program, tally, { worlds: mixesOf(['listener', 'patches'], 'proxy'), json: true }),
  opaque: (program, tally, storage) =>
    runTwins(program, tally, {
      worlds: [{ storage }, { storage, hidden: true }],
      plain: true,
      keeps: false,
      describe: verdict,
    }),
};
