// Measures one contender on the named tasks, in a process of its own, and prints the nanoseconds as JSON.
import { setImmediate } from 'node:timers/promises';
import { sink, timeWarm } from '../timing.js';
import { contenders } from './contenders.js';
import { tasks } from './tasks.js';

// The peers read their mode from here as they work. That is slow in Node, and free once a bundler has inlined it.
process.env = { ...process.env };

const [name, ...chosen] = process.argv.slice(2);
const contender = await contenders[name]();
const figures = {};
for (const title of chosen) {
  const { needs, prepare } = tasks[title];
  if (!needs.every((need) => need in contender)) continue;
  // No task pays for another's garbage, some of which can go only once the job has ended.
  await setImmediate();
  globalThis.gc?.();
  const { step, check } = prepare(contender);
  let turns = 0;
  figures[title] = timeWarm((count) => {
    let result;
    for (const end = turns + count; turns < end; turns++) result = step(turns);
    return result;
  });
  check(sink.value, turns);
}
console.log(JSON.stringify(figures));
