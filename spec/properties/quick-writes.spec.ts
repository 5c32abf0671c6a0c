// An invariant turns every quick write off, and a trigger every direct one. So a class must answer as its twins do that
// have an empty invariant, and an empty trigger too.
import { expect } from 'chai';
import fc from 'fast-check';
import * as t from 'io-ts';
import { NumberFromString } from 'io-ts-types';
import { clone, update, watch } from 'makeclass';
import { eachStorage } from '../support/storages.js';
import { check, Dice, roll, size } from './dice.js';
import { print } from './values.js';

const types = { Small: { isa: 'Int', max: 5 }, Pair: { isa: 'Int[]', max: 2 } };
const Even = t.refinement(t.number, (number) => number % 2 === 0, 'Even');
const VALUES = [0, -0, 1, 2, 4, 7, 1.5, NaN, '', 'a', 'ab', '2', '7', 'true', true, null, undefined, 7n, [1], { a: 1 }];

const PRIMITIVE_RULES = [
  { isa: 'Int', default: 1 },
  { isa: 'Any', default: 1 },
  { isa: 'Int', min: 1, max: 4, default: 1 },
  { isa: 'Maybe[Num]', min: 1, optional: true },
  { isa: 'Str', pattern: '^a', max: 1, default: 'a' },
  { isa: 'Str | Undef', min: 1, default: 'a' },
  { isa: "'a' | 2 | true", default: 'a' },
  { isa: "Int | '7'", default: 1 },
  { isa: 'Small | Str', default: 1 },
  { isa: 'Int | Int[]', min: 1, default: [1] },
  { isa: 'bigint', max: 7, optional: true },
  { isa: Even, default: 2 },
  { isa: t.union([NumberFromString, t.string]), default: 2 },
  { isa: 'Int', transform: (number) => number + 1, default: 1 },
  { enum: [2, 'a', true], default: 2 },
  { validation: /^\d$/ },
];

const CONTAINER_RULES = [
  { isa: 'Int[]', default: [1] },
  { isa: 'Int[]', max: 2, default: [1] },
  { isa: 'ArrayRef', default: [1, [1]] },
  { isa: '(Str | Undef)[]', default: ['a'] },
  { isa: 'Small[]', default: [1] },
  { isa: 'Pair[]', default: [[1], [2]] },
  { isa: '(Int | Int[])[]', default: [[1], 2] },
  { isa: 'Int[] | Str[]', default: [] },
  { isa: 'Maybe[HashRef[Num]]', default: { a: 1 } },
  { isa: t.array(t.union([NumberFromString, t.string])), default: [2] },
  { isa: t.strict({ a: t.number }), default: { a: 1 } },
  { isa: t.partial({ a: t.array(t.number), b: t.array(t.string) }), default: { a: [], b: [] } },
];

/** Each has `write` and `push`, so that a write can come from the class's own code. */
function twinsOf(make, schema) {
  const invariants = { anything: () => true };
  const rw = { ...schema.rw, value: { ...schema.rw.value, trigger() {} } };
  return [{}, { invariants }, { invariants, rw }].map(
    (extra) =>
      class Sample extends make({ ...schema, types, ...extra }) {
        write(target, key, value) {
          target[key] = value;
        }
        push(target, value) {
          return target.push(value);
        }
      },
  );
}

const OUTSIDER = { write: (target, key, value) => void (target[key] = value), push: (list, value) => list.push(value) };

/** A step is a function of one twin: its instance, the containers that it has handed out, and what it has announced. */
function randomStep(dice: Dice, nested: boolean) {
  const [value, own, place] = [dice.pick(VALUES), dice.chance(0.6), dice.below(8)];
  const author = (twin) => (own ? twin.instance : OUTSIDER);
  const container = ({ instance, seen }) => {
    for (const each of [instance.value, ...Object.values(instance.value ?? {})])
      if (each instanceof Object && !seen.includes(each)) seen.push(each);
    return seen[place % seen.length];
  };
  const named = (name, run) => ({ name: `${own ? 'own' : 'outside'} ${name} ${print(value)} (${place})`, run });
  if (dice.chance(0.08)) {
    const [name, run] = dice.pick([
      ['freeze', (twin) => void Object.freeze(twin.instance)],
      ['seal a container', (twin) => void Object.seal(container(twin))],
      ['watch', (twin) => void (twin.stop = watch(twin.instance, (change) => twin.heard.push(print(change))))],
      ['stop watching', (twin) => twin.stop?.()],
      ['clone', (twin) => void (twin.instance = clone(twin.instance))],
    ]);
    return { name, run };
  }
  const key = dice.pick([0, 1, 3, 'a', 'b', '__proto__']);
  const write =
    !nested || dice.chance(0.1)
      ? named('assign', (twin) => author(twin).write(twin.instance, 'value', value))
      : dice.either(
          () => named('push', (twin) => author(twin).push(container(twin), value)),
          () => named(`set ${key}`, (twin) => author(twin).write(container(twin), key, value)),
        );
  if (dice.chance(0.9)) return write;
  return named(`${write.name}, in a refused change`, (twin) =>
    update(twin.instance, { errand: () => write.run(twin) }),
  );
}

function outcome(twin, step) {
  let result;
  try {
    result = print(step.run(twin));
  } catch (error) {
    result = `${error.name}: ${error.message}`;
  }
  return [result, print(twin.instance.value), print(twin.seen), twin.heard.splice(0)];
}

eachStorage('a quick write', (make) => {
  const errand = { optional: true, validation: (run) => void run() };

  for (const [subject, rules] of Object.entries({ 'a field': PRIMITIVE_RULES, 'a container': CONTAINER_RULES })) {
    for (const protection of ['caller', 'scope']) {
      it(`to ${subject} ends as the gate's would, under ${protection} protection`, () => {
        let changes = 0;
        const property = fc.property(roll, (start) => {
          const dice = new Dice(start);
          const value = { ...dice.pick(rules), protected: dice.chance(0.3) };
          const schema = { protection, coerce: dice.chance(0.2), rw: { errand, value } };
          const twins = twinsOf(make, schema).map((Class) => ({ instance: new Class(), seen: [], heard: [] }));
          const story = [print([schema.coerce, value.isa?.name ?? value])];
          let before;
          for (let round = 0; round < 20; round++) {
            const step = randomStep(dice, rules === CONTAINER_RULES);
            story.push(step.name);
            const [quick, direct, general] = twins.map((twin) => outcome(twin, step));
            expect(quick, story.join('\n')).to.deep.equal(general);
            expect(direct, story.join('\n')).to.deep.equal(general);
            if (before && quick[1] !== before) changes++;
            before = quick[1];
          }
        });
        check(property, 80);
        expect(changes).to.be.above(80 * size);
      });
    }
  }
});
