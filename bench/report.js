// What the parts of the benchmark share: running a script in a process of its own, and printing Markdown.
import { execFileSync } from 'node:child_process';

/** Contenders take turns, and each keeps its best figures, so that a slow spell of the machine favours none. */
export const roundsOr = (usual) => Number(process.env.ROUNDS ?? usual);

/** What the script prints, as JSON. mobx-state-tree checks types only outside production, unless it is told to. */
export function run(script, args = [], env = { NODE_ENV: 'development' }) {
  const options = { cwd: import.meta.dirname, env: { ...process.env, ...env } };
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', script, ...args], options));
}

/** For each name, the least of each figure that `measure(name)` gives. */
export function bestOf(rounds, names, measure) {
  const best = Object.fromEntries(names.map((name) => [name, {}]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, figures] of Object.entries(best)) {
      for (const [work, value] of Object.entries(measure(name)))
        figures[work] = Math.min(value, figures[work] ?? Infinity);
    }
  }
  return best;
}

export const figure = (value) =>
  value === undefined ? '' : Number(value.toPrecision(value < 100 ? 2 : 3)).toLocaleString('en');

export const verdict = (met) => (met ? 'met' : '**missed**');

export function table(head, rows) {
  console.log(`\n${[head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}
