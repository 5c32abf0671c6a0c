// Measures one contender on the five-field record, in a process of its own, and prints the figures as JSON.
import assert from 'node:assert/strict';
import { contenders } from './contenders.js';
import { bytes, sink, time } from './timing.js';

const FIELDS = { name: 'string', age: 'int', email: 'string', active: 'boolean', score: 'number' };
const SAMPLES = { string: 'text', int: 3, boolean: true, number: 0.5 };
const WORDS = ['ada', 'bo', 'cy', 'di'];
const dataFor = (index) => ({
  name: WORDS[index & 3],
  age: index & 63,
  email: WORDS[~index & 3],
  active: index % 2 === 0,
  score: index + 0.5,
});

/** Eight other classes come first, so that the library's call sites have seen as many shapes as in a real program. */
function exerciseOthers({ define, counter }) {
  const kinds = Object.keys(SAMPLES);
  for (let number = 0; number < 8; number++) {
    const fields = Array.from({ length: 2 + number }, (_, index) => [
      `field${number}_${index}`,
      kinds[(number + index) % 4],
    ]);
    const data = Object.fromEntries(fields.map(([name, kind]) => [name, SAMPLES[kind]]));
    const create = define(Object.fromEntries(fields));
    const other = counter?.();
    for (let round = 0; round < 1500; round++) {
      const object = create({ ...data });
      for (const [name] of fields) object[name] = sink.value = object[name];
      other?.set(round);
    }
  }
}

const contender = await contenders[process.argv[2]]();
exerciseOthers(contender);
const create = contender.record ?? contender.define(FIELDS);
const rows = Array.from({ length: 64 }, (_, index) => dataFor(index));
const objects = rows.map((row) => create({ ...row }));
const figures = {};

if (contender.checks !== 'nothing') assert.throws(() => create({ ...rows[0], age: 1.5 }));
if (contender.checks === 'writes') {
  for (const name of Object.keys(FIELDS))
    assert.throws(() => (objects[0][name] = name === 'age' ? 1.5 : name === 'score' ? 'x' : 7));
}

figures.read =
  time((count) => {
    let total = 0;
    for (let index = 0; index < count; index++) {
      const object = objects[index & 63];
      total += object.name.length + object.age + object.email.length + (object.active ? 1 : 0) + object.score;
    }
    return total;
  }) / 5;

if (contender.checks !== 'construction') {
  let turn = 0;
  figures.write =
    time((count) => {
      for (let index = 0; index < count; index++) {
        // Each visit to an object brings other values, so that no contender can skip the write.
        const object = objects[turn & 63];
        const row = rows[(turn + (turn++ >> 6)) & 63];
        object.name = row.name;
        object.age = row.age;
        object.email = row.email;
        object.active = row.active;
        object.score = row.score;
      }
      return objects[0].age;
    }) / 5;
}

figures.construct = time((count) => {
  for (let index = 0; index < count; index++) objects[index & 63] = create(rows[index & 63]);
  return objects[0].age;
});

figures.bytes = bytes((index) => create(dataFor(index)));

if (contender.counter) {
  const counter = contender.counter();
  assert.throws(() => (counter.count = -1));
  assert.throws(() => counter.set(1.5));
  figures.protected = time((count) => {
    for (let index = 0; index < count; index++) counter.set(index);
    return counter.count;
  });
}

console.log(JSON.stringify(figures));
