// A program is a few rolls of the dice. This turns them into a plan and a first instance, and runs them.
import * as t from 'io-ts';
import { Dice } from './dice.js';
import { randomJsonPlan } from './json-schemas.js';
import { fitting, randomPlan } from './plans.js';
import { Referee } from './referee.js';
import { construct, originals, REFUSED } from './reference.js';
import { codecOf } from './shapes.js';
import { evaluate, isRefusal, printStep } from './steps.js';
import { print } from './values.js';
import { World } from './world.js';

function printPlan(plan) {
  const { name, invariants, dependsOn, watched, patched, part, schema } = plan;
  if (schema) return `${name} ${print({ watched, patched })} ${JSON.stringify(schema)}`;
  const lines = plan.fields.map(({ name: field, shape, type: _type, opaque: _opaque, byTag: _byTag, ...rule }) => {
    const stated = Object.entries(rule).filter(([, value]) => value !== undefined && value !== false);
    return `  ${field}: ${codecOf(shape, t.type({}, 'Part')).name} ${print(Object.fromEntries(stated))}`;
  });
  if (!part) return [name, ...lines].join('\n');
  return [printPlan(part), `${name} ${print({ invariants, dependsOn, watched, patched })}`, ...lines].join('\n');
}

/** A program's plan and its constructor's argument, unless no valid argument turns up. */
export function prepare(program, options = {}) {
  originals.clear();
  const plan = (options.json ? randomJsonPlan : randomPlan)(program.start, program.fields, options);
  const dice = new Dice(program.start);
  for (let tries = 0; tries < 30; tries++) {
    const isGiven = ({ name, lazy, shared, group }) =>
      group !== 'column' &&
      dice.chance(lazy || shared ? 0.3 : !plan.schema || plan.schema.required.includes(name) ? 1 : 0.8);
    const init = Object.fromEntries(
      plan.fields.filter(isGiven).map((field) => [field.name, fitting(dice, plan, field)]),
    );
    if (construct(plan, init) !== REFUSED) return { plan, init };
  }
  return undefined;
}

export function begin({ plan, init }, options) {
  const world = new World(plan, options);
  world.adopt(new world.Main(evaluate(init, [])));
  return world;
}

/** Runs `work`, and adds the program so far to whatever it throws. */
export function reporting({ plan, init }, steps, work) {
  try {
    work();
  } catch (error) {
    const listing = [printPlan(plan), `v0 = new Main(${print(init)})`, ...steps.map(printStep)];
    throw new Error(`${listing.join('\n')}\n${error.message}`, { cause: error });
  }
}

/** Runs a program against the model, and counts the steps in `tally`. */
export function runAgainstModel(program, tally, { storage = 'proxy', ...options }) {
  const setting = prepare(program, options);
  if (!setting) return;
  const steps = [];
  reporting(setting, steps, () => {
    let world;
    try {
      world = begin(setting, { storage });
    } catch (error) {
      if (options.wild && isRefusal(error)) return;
      throw error;
    }
    new Referee(world, tally).play(program.steps, steps);
  });
}
