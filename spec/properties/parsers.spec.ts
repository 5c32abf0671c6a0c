import { inspect } from 'node:util';
import { createContext, Script } from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { docs, installAccessors, makeClass, makeClasses, MakeClassError, makeRole, meta, SchemaError } from 'makeclass';
import { check, Dice, roll, size } from './dice.js';
import { brokenTypeName, Scribe, typeName, USER_TYPES } from './nonsense.js';

// Mocha cannot interrupt a loop that never yields, and a script's timeout can.
const [watchdog, context] = [new Script('work()'), createContext()];
const unlessItHangs = (work) => watchdog.runInContext(Object.assign(context, { work }), { timeout: 30_000 });

/** A class that was let through must work: whatever goes wrong in using it is one of the library's own errors. */
function use(Class) {
  const attempt = (work) => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof MakeClassError)) throw error;
    }
  };
  attempt(() => JSON.stringify(new Class()) + inspect(new Class()));
  for (const value of [1, 'a', [{}]])
    attempt(() => Class.decode(Object.fromEntries(meta(Class).fields.map(({ name }) => [name, value]))));
  docs(Class);
}

/** `write` gives a source, and `define` its classes. Both outcomes must be common. */
function fuzz(runs, write, define) {
  const outcomes = { made: 0, refused: 0 };
  const property = fc.property(roll, (start) => {
    const dice = new Dice(start);
    const source = write(dice, dice.pick([0, 0.03, 0.15]));
    try {
      unlessItHangs(() => define(source, dice).forEach(use));
      outcomes.made++;
    } catch (error) {
      if (!(error instanceof SchemaError))
        throw new Error(
          `${inspect(source, { depth: 7, maxStringLength: 200, breakLength: Infinity, compact: true })}\n${error.stack}`,
          { cause: error },
        );
      expect(error.message.length, error.message.slice(0, 200)).to.be.below(3000);
      outcomes.refused++;
    }
  });
  check(property, runs);
  expect(outcomes.made / (outcomes.made + outcomes.refused)).to.be.within(0.15, 0.85);
}

const parent = (dice) =>
  makeClass({ storage: dice.pick(['proxy', 'array']), rw: { a: { isa: 'Int', default: 1 } }, ro: ['b'] });

/** Changes a class that has a subclass and an instance. A change that is refused must leave no trace. */
function changing(change) {
  return (source, dice) => {
    const Parent = parent(dice);
    const Child = makeClass({ extends: Parent, rw: ['c'] });
    const child = new Child();
    const outline = () => [
      docs(Parent),
      docs(Child),
      Reflect.ownKeys(Parent),
      Reflect.ownKeys(Parent.prototype),
      inspect(child),
    ];
    const before = outline();
    try {
      change(Parent, source);
    } catch (error) {
      expect(outline()).to.deep.equal(before);
      throw error;
    }
    return [Parent, Child];
  };
}

describe('a class or a SchemaError is the only outcome', function () {
  this.timeout(60_000 * Math.max(1, size));

  it('of a type name', () => {
    fuzz(
      500,
      (dice) => (dice.chance(0.2) ? typeName(dice, [], 4) : brokenTypeName(dice)),
      (isa) => [makeClass({ rw: { a: isa } })],
    );
  });

  it('of a schema', () => {
    const write = (dice, slips) => {
      const scribe = new Scribe(dice, slips);
      if (dice.chance(0.6)) return scribe.schema(() => parent(dice));
      scribe.known = USER_TYPES;
      return Object.assign(
        { types: scribe.types() },
        [scribe.schema(() => parent(dice))].find((each) => typeof each === 'object'),
      );
    };
    fuzz(500, write, (schema) => [makeClass(schema)]);
  });

  it('of a role', () => {
    fuzz(
      200,
      (dice, slips) => new Scribe(dice, slips).role(),
      (role) => [makeClass({ with: [makeRole(role)] })],
    );
  });

  it('of meta().extend', () => {
    fuzz(
      200,
      (dice, slips) => new Scribe(dice, slips).part(),
      changing((Class, part) => meta(Class).extend(part)),
    );
  });

  it('of installAccessors', () => {
    fuzz(200, (dice, slips) => new Scribe(dice, slips).generators(), changing(installAccessors));
  });

  it('of a document', () => {
    fuzz(
      500,
      (dice, slips) => new Scribe(dice, slips, true).document(),
      (document) => Object.values(makeClasses(document, { functions: { yes: () => true } })),
    );
  });
});
