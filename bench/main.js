// Runs the benchmarks, each in a process of its own, and prints Markdown. Arguments choose parts: record tasks scaling.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { contenders } from './contenders.js';

/** Contenders take turns, and each keeps its best figures, so that a slow spell of the machine favours none. */
const ROUNDS = Number(process.env.ROUNDS ?? 10);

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

function run(script, ...args) {
  // mobx-state-tree checks types only outside production.
  const options = { cwd: import.meta.dirname, env: { ...process.env, NODE_ENV: 'development' } };
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', script, ...args], options));
}

const figure = (value) =>
  value === undefined ? '' : Number(value.toPrecision(value < 100 ? 2 : 3)).toLocaleString('en');

function table(head, rows) {
  console.log(`\n${[head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

function record() {
  const best = Object.fromEntries(Object.keys(contenders).map((name) => [name, {}]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, figures] of Object.entries(best)) {
      for (const [work, value] of Object.entries(run('record.js', name)))
        figures[work] = Math.min(value, figures[work] ?? Infinity);
    }
  }
  const works = ['read', 'write', 'construct', 'protected', 'bytes'];
  table(
    ['Contender', 'read, ns', 'write, ns', 'construct, ns', 'protected write, ns', 'bytes'],
    Object.entries(best).map(([name, figures]) => [name, ...works.map((work) => figure(figures[work]))]),
  );
  const verdict = (ratios, most) => (ratios.every((ratio) => ratio <= most) ? 'met' : '**missed**');
  const rows = TARGETS.map(([storage, work, most, peer]) => {
    const ratios = ['codecs', 'names'].map((types) => best[`${storage}, ${types}`][work] / best[peer][work]);
    return [storage, work, peer, ...ratios.map(figure), most, verdict(ratios, most)];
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
      verdict([guarded / write], 3),
    ]);
  }
  table(['Storage', 'Work', 'Against', 'Ratio, codecs', 'Ratio, type names', 'Aim, at most', ''], rows);
}

function tasks() {
  const rows = run('tasks.js').map(([name, yardstick]) => {
    const runs = Array.from({ length: Math.ceil(ROUNDS / 4) }, () => run('tasks.js', name));
    const [ours, theirs] = [0, 1].map((side) => Math.min(...runs.map((pair) => pair[side])));
    return [name, figure(ours), yardstick, figure(ours / theirs)];
  });
  table(['Task', 'ns', 'Against', 'Ratio'], rows);
}

function scaling() {
  const rows = run('scaling.js').map(([name, size, small, large]) => [
    name,
    size.toLocaleString('en'),
    figure(small),
    figure(large),
    figure(large / small),
  ]);
  table(['Work', 'n', 'ms for n', 'ms for 10 n', 'Ratio'], rows);
}

const parts = { record, tasks, scaling };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const stray = chosen.find((name) => !Object.hasOwn(parts, name));
if (stray) throw new Error(`no part is called ${stray}; choose among ${Object.keys(parts).join(', ')}`);
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}, best of ${ROUNDS} rounds`);
for (const name of chosen) parts[name]();
