// Runs one random program, and holds every step of it to the promise and to the reference model.
import fc from 'fast-check';
import * as t from 'io-ts';
import { equals, restore, snapshot } from 'makeclass';
import { Dice, roll } from './dice.js';
import { predict } from './predict.js';
import { construct, isEncodable, isValid, Mirror, observe, originals, REFUSED } from './reference.js';
import { codecOf, entriesOf, hasOpaquePart, isContainer, isPlain } from './shapes.js';
import { Author, evaluate, isRefusal, perform, print, printStep } from './steps.js';
import { fitting, randomPlan, Tantrum, World } from './world.js';

export const programs = fc.record({
  start: roll,
  fields: fc.array(roll, { minLength: 1, maxLength: 4 }),
  steps: fc.array(roll, { maxLength: 60, size: 'max' }),
});

export function insist(condition, complaint) {
  if (!condition) throw new Error(complaint());
}

/** A value as text. Equal values give equal text, and the order of keys counts. */
export function spell(value) {
  if (value instanceof Mirror) {
    const present = value.plan.fields.filter(({ name }) => value[name] !== undefined);
    return `${value.plan.name}(${present.map(({ name }) => `${name}: ${spell(value[name])}`).join(', ')})`;
  }
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (!isContainer(value)) return typeof value === 'string' ? `'${value}'` : String(value);
  const entries = entriesOf(value).map(([key, item]) => `${key}: ${spell(item)}`);
  return `${isPlain(value) ? '' : value.constructor.name}{${entries.join(', ')}}`;
}

/** The guards and instances in an instance's fields, in order. A copy that is yet to be made gives `undefined`. */
function identities(mirror) {
  const within = (value) => {
    if (value instanceof Mirror) return [originals.get(value)];
    return isContainer(value) ? [originals.get(value), ...entriesOf(value).flatMap(([, item]) => within(item))] : [];
  };
  return mirror.plan.fields.flatMap(({ name }) => within(mirror[name]));
}

function checkPromise(world, view) {
  for (const mirror of view.instances) {
    const [real, { plan }] = [originals.get(mirror), mirror];
    for (const field of plan.fields) {
      if (mirror[field.name] === undefined) continue;
      insist(world.codecs.get(field).is(real[field.name]), () => `${field.name} fails its codec: ${spell(mirror)}`);
    }
    insist(isValid(mirror), () => `an instance is invalid: ${spell(mirror)}`);
    if (!plan.fields.every(({ name, shape }) => isEncodable(shape, mirror[name], plan))) continue;
    const data = structuredClone(snapshot(real));
    insist(equals(restore(real.constructor, data), real), () => `${spell(mirror)} is not restored from ${print(data)}`);
  }
}

/** Compares each instance of `expected` with the same instance now. */
function checkState(world, expected, known, withIdentities) {
  const now = observe(
    world,
    expected.instances.map((each) => originals.get(each)),
  );
  for (const [index, mirror] of expected.instances.entries()) {
    const actual = now.variables[index];
    insist(spell(actual) === spell(mirror), () => `expected ${spell(mirror)}\n     got ${spell(actual)}`);
    if (!withIdentities) continue;
    const found = identities(actual);
    for (const [place, wanted] of identities(mirror).entries()) {
      insist(
        wanted ? found[place] === wanted : !known.has(found[place]),
        () => `object ${place} of ${spell(actual)} should ${wanted ? 'have kept its identity' : 'be a copy'}`,
      );
    }
  }
  return now;
}

/** Whether the design says which container is which after this step. */
function fixesIdentities(view, { verb, on }) {
  const target = on.read(view.variables);
  const fields = target instanceof Mirror ? target.plan.fields : [view.live.get(target)?.field];
  // A codec that cannot be opened may build new containers, and a frozen one cannot take new contents.
  const rebuilds = fields.some((field) => hasOpaquePart(field?.shape));
  const fixed = [...view.copies.keys()].some((each) => isContainer(each) && !Object.isExtensible(each));
  return !rebuilds && !fixed && verb !== 'fill' && verb !== 'copyWithin';
}

function checkHeard(world, before, after) {
  for (const [index, mirror] of before.instances.entries()) {
    const self = originals.get(mirror);
    for (const { name, trigger, lazy } of mirror.plan.fields) {
      if (lazy || spell(mirror[name]) === spell(after.variables[index][name])) continue;
      for (const role of [trigger && 'trigger', mirror.plan.watched && 'listener'].filter(Boolean)) {
        const told = world.heard.some((call) => call.role === role && call.self === self && call.name === name);
        insist(told, () => `${name} changed, and its ${role} was not called`);
      }
    }
  }
}

/** Carries out one step and checks it. Returns whether it was accepted. */
function checkStep(world, step, before) {
  const target = step.on.read(before.variables);
  const fixed = !Object.isExtensible(originals.get(target));
  const withIdentities = fixesIdentities(before, step);
  const expected = observe(world);
  const unforeseen = world.plan.wild && step.verb !== 'read';
  const prediction = unforeseen ? REFUSED : predict(expected, step);
  const { result, error, sprung } = perform(world, step);
  if (error && !isRefusal(error) && !(fixed && error instanceof TypeError)) throw error;

  const reacted = sprung && step.ambush.role === 'reaction';
  const wrote = sprung && step.ambush.step;
  const refused = error && !(reacted && error instanceof Tantrum);
  // What a builder or a constructor's check wrote elsewhere is a change of its own.
  if (wrote && (!refused || ['read', 'new', 'clone'].includes(step.verb))) return !refused;
  if (refused) {
    const now = checkState(world, before, before.copies, true);
    insist(world.heard.length === 0, () => 'a refused step was announced');
    insist(now.cached.size === before.cached.size, () => 'a refused step made a built value state');
    // An opaque codec does not say which keys it requires, so none can be left in place as undefined.
    const blind = step.verb === 'remove' && isPlain(target) && hasOpaquePart(before.live.get(target)?.field.shape);
    insist(prediction === REFUSED || sprung || fixed || blind, () => `the model accepts this, but: ${error.message}`);
    return false;
  }
  if (unforeseen) {
    checkHeard(
      world,
      before,
      observe(
        world,
        before.instances.map((each) => originals.get(each)),
      ),
    );
    return true;
  }
  insist(prediction !== REFUSED, () => 'the model refuses this, but it was accepted');
  checkHeard(world, before, checkState(world, expected, before.copies, withIdentities));
  const [made, returned] = observe(world, [world.variables[0], result]).variables;
  if (expected.made)
    insist(spell(made) === spell(expected.made), () => `expected ${spell(expected.made)}\n     got ${spell(made)}`);
  else if (!error && result !== originals.get(target))
    insist(spell(returned) === spell(prediction), () => `returned ${spell(returned)}, not ${spell(prediction)}`);
  return true;
}

function printPlan(plan) {
  const lines = plan.fields.map(({ name, shape, ...rule }) => {
    const stated = Object.entries(rule).filter(([, value]) => value !== undefined && value !== false);
    return `  ${name}: ${codecOf(shape, t.type({}, 'Part')).name} ${print(Object.fromEntries(stated))}`;
  });
  const { name, invariants, dependsOn, watched } = plan;
  return [`${name} ${print({ invariants, dependsOn, watched })}`, ...lines].join('\n');
}

/** A program's plan and its constructor's argument. */
export function prepare(program, options?) {
  const plan = randomPlan(program.start, program.fields, options);
  const dice = new Dice(program.start);
  for (let tries = 0; tries < 20; tries++) {
    const given = plan.fields.filter((field) => !field.lazy || dice.chance(0.3));
    const init = Object.fromEntries(given.map((field) => [field.name, fitting(dice, plan, field)]));
    if (construct(plan, init) !== REFUSED) return { plan, init };
  }
  return fc.pre(false);
}

export function begin({ plan, init }, options) {
  const world = new World(plan, options);
  world.adopt(new world.Main(evaluate(init, [])));
  return world;
}

function canBegin(setting) {
  try {
    return Boolean(begin(setting, { storage: 'proxy' }));
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
}

/** Runs `work`, and adds the program so far to whatever it throws. */
export function reporting({ plan, init }, steps, work) {
  try {
    work();
  } catch (error) {
    const listing = [printPlan(plan.part), printPlan(plan), `v0 = new Main(${print(init)})`, ...steps.map(printStep)];
    throw new Error(`${listing.join('\n')}\n${error.message}`, { cause: error });
  }
}

/** Runs a program against the model, and counts the steps in `tally`. */
export function runAgainstModel(program, storage, tally, options?) {
  const setting = prepare(program, options);
  fc.pre(!setting.plan.wild || canBegin(setting));
  const steps = [];
  reporting(setting, steps, () => {
    const world = begin(setting, { storage });
    const author = new Author(setting.plan);
    let view = observe(world);
    checkPromise(world, view);
    for (const each of program.steps) {
      for (const step of author.next(new Dice(each), view)) {
        steps.push(step);
        const accepted = checkStep(world, step, view);
        const counts = (tally[step.verb] ??= { accepted: 0, refused: 0 });
        counts[accepted ? 'accepted' : 'refused']++;
        view = observe(world);
        checkPromise(world, view);
        if (!accepted) break;
      }
    }
  });
}
