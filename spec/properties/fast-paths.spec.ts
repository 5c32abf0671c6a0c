import { expect } from 'chai';
import fc from 'fast-check';
import { eachStorage } from '../support/storages.js';
import { checkKind } from './check-kind.js';
import { check, Dice, roll, size } from './dice.js';
import { codecOf, junk, nameOf, randomShape, sample } from './shapes.js';
import { evaluate } from './steps.js';
import { isContainer, mapEntries, print } from './values.js';

/** A value as it would arrive from JSON, or nearly. */
const encodedSample = (dice, shape) => {
  const encode = (value) => {
    if (value instanceof Date) return value.toJSON();
    return isContainer(value)
      ? mapEntries(value instanceof Set || value instanceof Map ? [...value] : value, encode)
      : value;
  };
  return encode(
    sample(dice, shape, (each, make) => {
      if (dice.chance(0.08)) return junk(dice, true);
      return each.leaf === 'numeral' ? String(make()) : make();
    }),
  );
};

describe('fast paths', function () {
  this.timeout(60_000 * Math.max(1, size));

  it('give the same results and issues on both storages', () => checkKind('storages', 'proxy', 30));

  it('write under a JSON Schema as an instance does that has listeners', () => checkKind('json-general', 'proxy', 12));

  eachStorage('against the general path', (make, storage) => {
    it('write as an instance does that has validations, an invariant or listeners', () =>
      checkKind('general', storage, 25));

    it('judge one element as the opaque codec judges the whole value', () => checkKind('opaque', storage, 30));

    it('decode as the codec itself does, given as a codec or as a type name', () => {
      const outcomes = { Left: 0, Right: 0 };
      const property = fc.property(roll, (start) => {
        const dice = new Dice(start);
        const shape = { kind: 'array', item: randomShape(dice, dice.below(4)) };
        const codec = codecOf(shape);
        const types = {};
        const declare = (part) => {
          const name = `T${Object.keys(types).length}`;
          types[name] = codecOf(part);
          return name;
        };
        const classes = [make({ rw: { value: codec } }), make({ rw: { value: nameOf(shape, declare) }, types })];
        for (let round = 0; round < 8; round++) {
          const input = [encodedSample(dice, shape.item)];
          const wanted = codec.decode(evaluate(input, []));
          outcomes[wanted._tag]++;
          for (const Class of classes) {
            const got = Class.decode({ value: input });
            const context = `${codec.name} on ${print(input)}`;
            if (wanted._tag === 'Right')
              expect(got.right && evaluate(got.right.value, []), context).to.deep.equal(wanted.right);
            // Beyond what the codec decodes, a field takes only what is decoded already, in whole or in part.
            else if (got._tag === 'Right')
              expect(/NumberFromString/.test(codec.name) && codec.is(got.right.value), context).to.equal(true);
          }
        }
      });
      check(property, 200);
      expect(outcomes.Left / (outcomes.Left + outcomes.Right)).to.be.within(0.1, 0.5);
    });

    it('construct, read and write primitives as a class does whose every rule needs a closer look', () => {
      const TYPES = [
        'Str',
        'Int',
        'Num',
        'Bool',
        'Any',
        'Defined',
        'Undef',
        'Maybe[Int]',
        'Str | Num',
        'bigint',
        "'a' | 1",
      ];
      const VALUES = [
        '',
        'a',
        '7',
        'true',
        1,
        -0,
        1.5,
        NaN,
        Infinity,
        2 ** 53,
        true,
        null,
        undefined,
        7n,
        Symbol.iterator,
        [1],
      ];
      const attempt = (work) => {
        try {
          return print(work());
        } catch (error) {
          return `${error.name}: ${error.message}`;
        }
      };
      let built = 0;
      const property = fc.property(roll, (start) => {
        const dice = new Dice(start);
        const names = ['a', 'b', 'c'].slice(dice.below(3));
        const rules = names.map((name) => ({
          name,
          section: dice.pick(['rw', 'rw', 'rw', 'ro', 'wo', 'rwLazy']),
          rule: { isa: dice.pick(TYPES), optional: dice.chance(0.3), protected: dice.chance(0.1) },
        }));
        const options = { name: 'Sample', coerce: dice.chance(0.2), unknown: dice.pick(['error', 'ignore', 'keep']) };
        const [Quick, General] = [{}, { validation: () => true }].map((extra) => {
          const schema = { ...options, rw: {}, ro: {}, wo: {}, rwLazy: {} };
          for (const { name, section, rule } of rules)
            schema[section][name] = { ...rule, ...extra, ...(section === 'rwLazy' && { builder: () => 1 }) };
          return make({ ...schema, getters: Object.fromEntries(names.map((name) => [`get_${name}`, name])) });
        });
        for (let round = 0; round < 20; round++) {
          const keys = [...names, ...(dice.chance(0.1) ? ['z'] : [])].filter(() => dice.chance(0.9));
          const data = Object.fromEntries(
            (dice.chance(0.3) ? keys.toReversed() : keys).map((key) => [key, dice.pick(VALUES)]),
          );
          let quick, general;
          expect(
            attempt(() => (quick = new Quick(data))),
            print([rules, data]),
          ).to.equal(attempt(() => (general = new General(data))));
          if (!quick) continue;
          built++;
          for (let write = 0; write < 6; write++) {
            const [name, value] = [dice.pick(names), dice.pick(VALUES)];
            if (dice.chance(0.05)) [quick, general].forEach(Object.freeze);
            const context = print([rules, data, name, value]);
            expect(
              attempt(() => (quick[name] = value)),
              context,
            ).to.equal(attempt(() => (general[name] = value)));
            expect(
              attempt(() => quick[name]),
              context,
            ).to.equal(attempt(() => general[`get_${name}`]()));
          }
        }
      });
      check(property, 100);
      expect(built).to.be.above(100 * size);
    });
  });
});
