// A write in a transaction is never direct. So a write must end as it does when it is a transaction by itself.
import { format } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import * as t from 'io-ts';
import { transaction, watch } from 'makeclass';
import { eachStorage } from '../support/storages.js';
import { check, Dice, roll, size } from './dice.js';

const PARTS = 4;
const Grid = t.type({ top: t.number, rows: t.array(t.array(t.number)) });
const NUMBERS = [0, -0, 1, 2, 3, 9, NaN];

/** What a holding field may have beside its type. Any of it rules out some direct writes. */
const rulesOf = (log) => [
  { protected: true },
  { trigger: () => void log.push('trigger') },
  { validation: () => log.push('validation') > 0 },
];

function worldOf(make, start) {
  const dice = new Dice(start);
  const log = [];
  const rule = (isa, first) => ({ isa, default: first, ...(dice.chance(0.4) && dice.pick(rulesOf(log))) });
  const low = (name, numbers) => ({
    [`${name} is low`]: (self) => (log.push(name), !numbers(self).includes(9)),
  });
  const invariants = (name, numbers) => (dice.chance(0.3) ? low(name, numbers) : {});
  const Part = make({
    name: 'Part',
    invariants: invariants('part', ({ n, grid }) => [n, grid.rows[0][0]]),
    roLazy: dice.chance(0.2) ? { twice: { builder: ({ n }) => 2 * n, dependsOn: 'n' } } : {},
    rw: {
      n: { isa: 'Any', default: 1 },
      grid: rule(dice.pick([Grid, t.union([Grid, t.null])]), { top: 1, rows: [[1], [2]] }),
      short: { isa: t.refinement(t.array(t.number), (list) => list[0] !== 3), default: [1] },
      inner: rule({ rw: { n: 'Any' } }, { n: 1 }),
      rows: { isa: 'Maybe[Map<bigint, Num[]>]', default: () => new Map([[1n, [1]]]) },
      next: { isa: 'Part', optional: true },
      list: { isa: 'Part[]', default: [] },
    },
  });
  const Whole = make({
    name: 'Whole',
    types: { Part },
    invariants: invariants('whole', ({ one, byName }) => [one.inner.n, byName.a[0].grid.top]),
    rw: { one: rule('Part', () => parts[0]), byName: rule('HashRef[Part[]]', () => ({ a: [parts[1]] })) },
    wo: { secret: 'Part' },
  });
  const parts = Array.from({ length: PARTS }, () => new Part());
  const whole = new Whole({ secret: parts[2] });
  const rows = parts.map(({ grid }) => grid.rows[1]);
  return { log, parts, whole, rows, stops: [], write: undefined };
}

function randomWrite(dice: Dice) {
  const [index, value] = [dice.below(PARTS), dice.pick(NUMBERS)];
  const [name, place] = dice.pick([
    ['n', ({ parts }) => [parts[index], 'n']],
    ['inner.n', ({ parts }) => [parts[index].inner, 'n']],
    ['grid.top', ({ parts }) => [parts[index].grid, 'top']],
    ['grid.rows[0][0]', ({ parts }) => [parts[index].grid.rows[0], 0]],
    ['short[0]', ({ parts }) => [parts[index].short, 0]],
    ['a row by its number', ({ parts }) => [parts[index].rows.get(1n), 0]],
    ['a kept row', ({ rows }) => [rows[index], 0]],
  ]);
  const run = (world) => {
    const [target, key] = place(world);
    world.write(() => void (target[key] = value));
  };
  return { name: `${index} ${name} = ${value}`, run };
}

function randomListener(dice: Dice) {
  const [index, write] = [dice.below(PARTS + 2), randomWrite(dice)];
  const [name, react] = dice.pick([
    ['looks', () => {}],
    ['spoils its change', (_, change) => change.path.pop()],
    ['throws', () => expect.fail(`listener ${index} threw`)],
    ['stops the last', ({ stops }) => stops.pop()?.()],
    [`writes ${write.name}`, write.run],
  ]);
  const run = (world) => {
    let left = 3;
    const hear = (change) => {
      world.log.push([index, structuredClone(change.path), typeof change.value, change.value === change.previous]);
      if (typeof change.value === 'number') world.log.push([change.value, change.previous]);
      if (left-- > 0) react(world, change);
    };
    world.stops.push(watch(world.parts[index] ?? world.whole, hear));
  };
  return { name: `watch ${index}, which ${name}`, run };
}

function randomMove(dice: Dice) {
  const [index, other] = [dice.below(PARTS), dice.below(PARTS)];
  const [name, run] = dice.pick([
    ['links', ({ parts }) => (parts[index].next = parts[other])],
    ['lists', ({ parts }) => parts[index].list.unshift(parts[other])],
    ['drops', ({ parts }) => parts[index].list.shift()],
    ['makes way', ({ whole, parts }) => whole.byName.a.unshift(new parts[0].constructor())],
    ['joins the whole', ({ whole, parts }) => whole.byName.a.unshift(parts[index])],
    ['gains a row', ({ parts }) => parts[index].grid.rows.unshift([0])],
    ['loses a row', ({ parts }) => parts[index].grid.rows.splice(1, 1)],
    ['gets a new grid', ({ parts }) => (parts[index].grid = { top: 0, rows: [[0]] })],
    ['freezes', ({ parts }) => other === 0 && Object.freeze(parts[index])],
  ]);
  return { name: `${index} ${name} (${other})`, run };
}

function outcome(world, { run }) {
  try {
    run(world);
  } catch (error) {
    world.log.push(`${error.name}: ${error.message}`);
  }
  // Reading a row would tell it where it stands.
  const numbers = world.parts.map(({ n, twice, inner, grid, short }) => [
    n,
    twice,
    inner.n,
    short[0],
    format('%O', grid),
  ]);
  return [world.log.splice(0), numbers, world.rows.map(([first]) => first)];
}

eachStorage('a direct write', (make) => {
  it('is judged and announced as a transaction of that one write is', () => {
    let heard = 0;
    const property = fc.property(roll, roll, (shape, start) => {
      const worlds = [(work) => work(), transaction].map((write) => ({ ...worldOf(make, shape), write }));
      const dice = new Dice(start);
      const story = [];
      for (let round = 0; round < 40; round++) {
        const step = (round < 2 ? randomListener : dice.chance(0.75) ? randomWrite : randomMove)(dice);
        story.push(step.name);
        const [direct, general] = worlds.map((world) => outcome(world, step));
        expect(direct, story.join('\n')).to.deep.equal(general);
        if (direct[0].length > 0) heard++;
      }
    });
    check(property, 100);
    expect(heard).to.be.above(1000 * size);
  });
});
