// Runs the benchmarks, each in a process of its own, and prints Markdown. Arguments choose parts: record nested tasks
// scaling. Other words narrow a part, as in `nested ours write` or `scaling transaction`.
import { cpus } from 'node:os';
import { contenders } from './contenders.js';
import { nested } from './nested/tables.js';
import { bestOf, figure, roundsOr, run, table, verdict } from './report.js';

const ROUNDS = roundsOr(10);

/** Storage, work, the most that it may be, and of what. */
const TARGETS = [
  ['proxy', 'read', 1.5, 'forwarding Proxy'],
  ['proxy', 'write', 1.5, 'forwarding Proxy'],
  ['proxy', 'write', 0.1, 'ObjectModel'],
  ['proxy', 'construct', 0.5, 'io-ts decode'],
  ['proxy', 'construct', 1, 'zod'],
  ['proxy', 'bytes', 0.3, 'ObjectModel'],
  ['proxy', 'protected', 1, 'mobx-state-tree'],
  ['array', 'read', 0.33, 'forwarding Proxy'],
  ['array', 'write', 0.37, 'hand-written'],
  ['array', 'construct', 1, 'hand-written'],
  ['array', 'construct', 1, 'zod'],
  ['array', 'bytes', 2.5, 'hand-written'],
  ['array', 'protected', 1, 'mobx-state-tree'],
];

function record() {
  const best = bestOf(ROUNDS, Object.keys(contenders), (name) => run('record.js', [name]));
  const works = ['read', 'write', 'construct', 'protected', 'bytes'];
  table(
    [`Contender, best of ${ROUNDS}`, 'read, ns', 'write, ns', 'construct, ns', 'protected write, ns', 'bytes'],
    Object.entries(best).map(([name, figures]) => [name, ...works.map((work) => figure(figures[work]))]),
  );
  const rows = TARGETS.map(([storage, work, most, peer]) => {
    const ratios = ['codecs', 'names'].map((types) => best[`${storage}, ${types}`][work] / best[peer][work]);
    return [storage, work, peer, ...ratios.map(figure), most, verdict(Math.max(...ratios) <= most)];
  });
  for (const storage of ['proxy', 'array']) {
    const { protected: guarded, write } = best[`${storage}, scope`];
    rows.push([
      storage,
      'protected, `scope`',
      'its ordinary write',
      '',
      figure(guarded / write),
      3,
      verdict(guarded / write <= 3),
    ]);
  }
  table(['Storage', 'Work', 'Against', 'Ratio, codecs', 'Ratio, type names', 'Aim, at most', ''], rows);
}

function tasks() {
  const rows = run('tasks.js').map(([name, yardstick]) => {
    const runs = Array.from({ length: Math.ceil(ROUNDS / 4) }, () => run('tasks.js', [name]));
    const [ours, theirs] = [0, 1].map((side) => Math.min(...runs.map((pair) => pair[side])));
    return [name, figure(ours), yardstick, figure(ours / theirs)];
  });
  table(['Task', 'ns', 'Against', 'Ratio'], rows);
}

function scaling(words) {
  const rows = run('scaling.js', words).map(([name, size, small, large]) => [
    name,
    size.toLocaleString('en'),
    figure(small),
    figure(large),
    figure(large / small),
  ]);
  table(['Work', 'n', 'ms for n', 'ms for 10 n', 'Ratio'], rows);
}

const parts = { record, nested, tasks, scaling };
const args = process.argv.slice(2);
const named = args.filter((word) => Object.hasOwn(parts, word));
const words = args.filter((word) => !named.includes(word));
if (words.length > 0 && !['nested', 'scaling'].includes(named.join()))
  throw new Error(`no part is called ${words[0]}; choose among ${Object.keys(parts).join(', ')}`);
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of named.length > 0 ? named : Object.keys(parts)) parts[name](words);
