// A guarded array has reading methods and iterators of its own. A plain array, given the same work, is their judge.
import { expect } from 'chai';
import fc from 'fast-check';
import * as t from 'io-ts';
import { snapshot, ValidationError, watch } from 'makeclass';
import { eachStorage } from '../support/storages.js';
import { check, Dice, roll } from './dice.js';
import { print } from './values.js';

/** For each kind of item: its type, how to make one, and where it keeps its number. */
const ITEMS = {
  numbers: { isa: 'Int[]', make: (n) => n },
  'plain lines': { isa: t.array(t.type({ n: t.Int })), make: (n) => ({ n }), key: 'n' },
  instances: { isa: 'Line[]', make: (n) => ({ n }), key: 'n' },
  rows: { isa: 'Int[][]', make: (n) => [n], key: 0 },
};

const VISITING = 'forEach map filter find findIndex findLast findLastIndex some every flatMap'.split(' ');

/** What a callback, or a loop's body, may do to the array on its way. */
const MEDDLING = [
  (list, make) => list.push(make(9)),
  (list) => list.pop(),
  (list) => list.shift(),
  (list) => list.reverse(),
  (list) => void (list.length = 0),
  (list, make) => list.length > 0 && void (list[list.length - 1] = make(8)),
];

/** Reads a list in some way, and returns all that it saw. An object is told by the order in which it first came. */
function readSomehow(dice, list, { make, key }) {
  const [log, met] = [[], []];
  const numberOf = (item) => (key === undefined ? item : item?.[key]);
  const see = (value) => {
    if (value === list) return 'the list';
    if (typeof value !== 'object') return value;
    if (!met.includes(value)) met.push(value);
    return `#${met.indexOf(value)} with ${numberOf(value)}`;
  };
  const seeAll = (result) =>
    Array.isArray(result) ? [result.constructor.name, Object.keys(result), result.map(see)] : see(result);
  const [meddle, turn, modulus] = [dice.chance(0.4) && dice.pick(MEDDLING), dice.below(3), 2 + dice.below(2)];
  const visit = (...args) => {
    if (log.push(args.map(see)) === turn + 1 && meddle) meddle(list, make);
  };
  const bounds = () => dice.some(2, () => dice.pick([0, 1, 2, -1, -9, 9, 1.5, NaN, undefined, '1']));
  const context = {};

  const ways = [
    () => {
      const name = dice.pick(VISITING);
      function callback(item, ...rest) {
        visit(item, ...rest, this === context);
        return name.endsWith('ap') ? item : numberOf(item) % modulus === 0;
      }
      return seeAll(list[name](callback, context));
    },
    () => {
      const callback = (kept, item, ...rest) => (visit(kept, item, ...rest), rest[0] % modulus ? kept : item);
      return see(
        list[dice.pick(['reduce', 'reduceRight'])](callback, ...dice.some(1, () => dice.pick([undefined, 0]))),
      );
    },
    () => {
      const name = dice.pick([Symbol.iterator, 'values', 'entries', 'keys']);
      const iterator = list[name]();
      // Leaving a loop does not close an array's iterator, and once it is done it stays so.
      for (const stop of [dice.below(3), Infinity]) {
        for (const value of iterator) {
          visit(...(name === 'entries' ? value : [value]));
          if (log.length > stop) break;
        }
      }
      list.push(make(7));
      return [iterator.next(), Object.prototype.toString.call(iterator)];
    },
    () => seeAll(list[dice.pick(['slice', 'toSpliced', 'toReversed', 'flat'])](...bounds())),
    () => see(list.at(...bounds())),
    () => seeAll(list.with(dice.below(3) - 1, 'new')),
    () => seeAll(list.toSorted((a, b) => (see(a), see(b), numberOf(b) - numberOf(a)))),
    () =>
      seeAll(
        dice.pick([() => list.concat(list, 5), () => [0].concat(list), () => [...list], () => Array.from(list)])(),
      ),
    () => {
      const sought = dice.chance(0.7) ? list[dice.below(list.length)] : make(key === undefined ? 1 : 99);
      return list[dice.pick(['includes', 'indexOf', 'lastIndexOf'])](sought, ...bounds());
    },
    () => [JSON.stringify(list), Object.keys(list), key === 'n' || list.join(...dice.some(1, () => '+'))],
    () => list[dice.pick(VISITING)]('no function'),
  ];
  let result;
  try {
    result = dice.either(...ways);
  } catch (error) {
    result = error.constructor.name;
  }
  return { met, seen: { result, log, end: Array.from({ length: list.length }, (_, index) => see(list[index])) } };
}

eachStorage('reading a guarded array', (make) => {
  const Line = make({ rw: { n: 'Int' } });

  for (const [name, items] of Object.entries(ITEMS)) {
    it(`of ${name} gives what a plain array gives, and hands out only what is guarded`, () => {
      const classes = [{}, { anything: () => true }].map((invariants) =>
        make({ types: { Line }, rw: { list: items.isa }, invariants }),
      );
      const property = fc.property(roll, (start) => {
        const dice = new Dice(start);
        const plain = dice.some(5, () => items.make(dice.below(4)));
        const holder = new (dice.pick(classes))({ list: structuredClone(plain) });
        if (dice.chance(0.5)) watch(holder, () => {});
        for (let round = 0; round < 4; round++) {
          const [way, context] = [dice.roll(), print(plain)];
          const [got, wanted] = [holder.list, plain].map((list) => readSomehow(new Dice(way), list, items));
          expect(got.seen, context).to.deep.equal(wanted.seen);
          for (const [index, item] of got.met.entries()) {
            if (plain.includes(wanted.met[index]))
              expect(() => (item[items.key] = 'x'), context).to.throw(ValidationError);
          }
          expect(snapshot(holder).list, context).to.deep.equal(plain);
        }
      });
      check(property, 40);
    });
  }
});
