// The kinds of random program. Each runs one program on a storage, and counts its steps in a tally.
import { runAsyncProgram } from './async-fields.js';
import { Dice } from './dice.js';
import { runAgainstModel } from './program.js';
import { runTwins, verdict } from './twins.js';
import { EXTRAS } from './world.js';

const againstModel = (options) => (program, tally, storage) => runAgainstModel(program, tally, { ...options, storage });

/** One of the extras alone, or several, since each mix has fast paths of its own. */
function someExtras({ start }) {
  const dice = new Dice(~start);
  return dice.chance(0.5) ? [dice.pick(EXTRAS)] : EXTRAS.filter(() => dice.chance(0.75));
}

export const KINDS = {
  model: againstModel({}),
  plain: againstModel({ plain: true }),
  wild: againstModel({ wild: true }),
  // A class from a JSON Schema has no choice of storage.
  json: (program, tally) => runAgainstModel(program, tally, { json: true }),
  async: (program, tally, storage) => runAsyncProgram(program, tally, { storage }),
  storages: (program, tally) => runTwins(program, tally, { worlds: [{ storage: 'proxy' }, { storage: 'array' }] }),
  general: (program, tally, storage) =>
    runTwins(program, tally, { worlds: [{ storage, extras: someExtras(program) }, { storage }] }),
  'json-general': (program, tally) =>
    runTwins(program, tally, {
      worlds: [{ storage: 'proxy', extras: ['listener', 'patches'] }, { storage: 'proxy' }],
      json: true,
    }),
  opaque: (program, tally, storage) =>
    runTwins(program, tally, {
      worlds: [{ storage }, { storage, hidden: true }],
      plain: true,
      keeps: false,
      describe: verdict,
    }),
};
