// Runs the contenders on the nested order, and prints their times, and our ratios beside their bounds.
import { bestOf, figure, roundsOr, run, table, verdict } from '../report.js';
import { contenders, LIVE_PEERS, OURS } from './contenders.js';
import { tasks } from './tasks.js';

const PRODUCTION = { NODE_ENV: 'production', ENABLE_TYPE_CHECK: 'true' };

// What a figure of ours is set beside: a label, and a function that picks [contender, task] from the figures.
const beside = (label, name) => [label, (_best, task) => [name, task]];
const without = (task) => ['ours without it', (_best, _task, ours) => [ours, task]];
const BEST_PEER = [
  'the best live peer',
  (best, task) => [Object.keys(LIVE_PEERS).sort((a, b) => best[a]?.[task] - best[b]?.[task])[0], task],
];

const NO_CODEC = 'the same, in a class with no `t.type` field';
const both = (plain, instances = plain) => ({ 'plain-lines': plain, instances });

/** Work, its task, what it is set beside, and the most that each of our ratios may be. */
const BOUNDS = [
  ['construct from data', 'construct', beside("zod's `parse`", 'zod'), both(3, 6)],
  ['construct, with a cheap invariant', 'construct-invariant', without('construct'), both(1.5)],
  [NO_CODEC, 'construct-invariant', without('construct'), { 'instances-only': 1.5 }],
  ['sum `qty * price` with `for…of`', 'sum', BEST_PEER, both(0.8)],
  ['`lines.map(line => line.sku)`', 'map', BEST_PEER, both(1)],
  ['`{ ...order }`', 'spread', BEST_PEER, both(1.3)],
  ['`JSON.stringify`', 'stringify', beside('plain data', 'plain-data'), both(2)],
  ['`lines[i].qty = n`', 'write', BEST_PEER, both(1)],
  ['that write, with a cheap invariant', 'write-invariant', without('write'), both(2.5)],
  [NO_CODEC, 'write-invariant', without('write'), { 'instances-only': 2.5 }],
  ['that write, with a listener', 'write-listener', BEST_PEER, both(1.5)],
  ['that write, then `snapshot`', 'write-snapshot', BEST_PEER, both(1.5)],
  ['`push` a line and `pop` it', 'push-pop', BEST_PEER, both(1)],
  ['`clone`', 'clone', beside('`structuredClone` of plain data', 'plain-data'), both(1, 2)],
];

/** The row of one bound, or none if a figure that it needs was not measured. */
function rowsFor(best, [work, task, [label, pick], bounds]) {
  if (pick === BEST_PEER[1] && !Object.keys(LIVE_PEERS).every((name) => name in best)) return [];
  const ratios = Object.keys(bounds).map((ours) => {
    const [name, theirs] = pick(best, task, ours);
    return best[ours]?.[task] / best[name]?.[theirs];
  });
  if (ratios.some(Number.isNaN)) return [];
  const most = Object.values(bounds);
  const against = pick === BEST_PEER[1] ? `${label}, ${pick(best, task)[0]}` : label;
  const met = ratios.every((ratio, index) => ratio <= most[index]);
  return [[work, against, figure(ratios.at(-2)), figure(ratios.at(-1)), [...new Set(most)].join(', '), verdict(met)]];
}

/** `words` choose tasks and contenders, `ours` all of ours. Where they name none of a kind, all of that kind run. */
export function nested(words) {
  const wanted = words.flatMap((word) => (word === 'ours' ? Object.keys(OURS) : word));
  const known = [contenders, tasks].map(Object.keys);
  const stray = wanted.find((word) => !known.flat().includes(word));
  if (stray) throw new Error(`no task or contender is called ${stray}; choose among ours, ${known.flat().join(', ')}`);
  const [names, titles] = known.map((all) =>
    all.some((each) => wanted.includes(each)) ? all.filter((each) => wanted.includes(each)) : all,
  );

  const rounds = roundsOr(words.length > 0 ? 1 : 4);
  const best = bestOf(rounds, names, (name) => run('nested/measure.js', [name, ...titles], PRODUCTION));
  table(
    [`ns, best of ${rounds}`, ...names],
    titles.map((title) => [title, ...names.map((name) => figure(best[name][title]))]),
  );
  const rows = BOUNDS.flatMap((bound) => rowsFor(best, bound));
  if (rows.length > 0) table(['Work', 'Against', 'Ratio, plain lines', 'Ratio, instances', 'At most', ''], rows);
}
