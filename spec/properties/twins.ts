// Runs one program in several worlds that must answer alike, though they take different routes through the library.
import { ValidationError } from 'makeclass';
import { Author, bringsBack } from './author.js';
import { Dice } from './dice.js';
import { begin, prepare, reporting } from './program.js';
import { Mirror } from './reference.js';
import { isUnreported, perform, printStep } from './steps.js';
import { count, insist, isContainer, print } from './values.js';
import { insistSame, observe, tokensOf } from './view.js';

/** Only a world that asks for patches learns that a value has no encoding. */
const UNREPORTED = 'unreported';

const primitive = (value) => (typeof value === 'object' && value !== null ? 'an object' : String(value));

export const verdict = ({ error }) => (error ? 'a refusal' : 'no error');

/** Nothing fixes the order of two places that hold one instance, and so have the same patch at two paths. */
function inOrder(patches) {
  const writes = new Set(patches.map(({ op, path, value }) => print([op, path.split('/').at(-1), value])));
  return writes.size < patches.length ? patches.toSorted((a, b) => a.path.localeCompare(b.path)) : patches;
}

export function inFull({ error, result }, { heard }) {
  if (error && isUnreported(error)) return UNREPORTED;
  if (error && !(error instanceof ValidationError)) return 'a refusal';
  if (error) {
    const issues = error.issues.map(({ path, code, message }) => [path.map(primitive), code, message]);
    // A reset of `memo` is a write, and so has a place in the order, only if anyone had read it.
    return JSON.stringify(issues.toSorted(([[a]], [[b]]) => Number(a === 'memo') - Number(b === 'memo')));
  }
  // What `memo` was before depends on whether anyone had read it.
  const told = heard.map(({ role, change, name, patches }) => [
    role,
    change ? [...change.path, change.value, name !== 'memo' && change.previous].map(primitive) : name,
    patches && inOrder(patches),
  ]);
  // Nor that of `onPatch` among the other listeners.
  told.sort(([a], [b]) => Number(a === 'patches') - Number(b === 'patches'));
  return JSON.stringify([primitive(result), told]);
}

/** The fields to which a step may give a whole new value. */
function fieldsAssigned({ on, verb, args }, { variables }) {
  const target = on.read(variables);
  if (!(target instanceof Mirror)) return [];
  return target.plan.fields.filter(({ name }) => verb !== 'assign' || name === args[0]);
}

/** Whether a reference leads through a container that has left its field, to an element that has moved into an opaque one. */
function leadsBackToOpaque(reference, view) {
  if (!reference?.holder) return false;
  const [value, holder] = [reference, reference.holder].map((each) => each.read(view.variables));
  const leadsBack = view.live.get(value)?.field.opaque && isContainer(holder) && !view.live.has(holder);
  return leadsBack || leadsBackToOpaque(reference.holder, view);
}

/** Whether some world cannot be expected to answer as the others do. */
function isUnfair(step, worlds, view) {
  const { verb, args } = step;
  // When a transform rebuilds a container that had left its field, only the elements that were read have guards to move.
  if (bringsBack(view, step) && fieldsAssigned(step, view).some(({ transform }) => transform)) return true;
  // So it is when a codec that cannot be opened rebuilds one.
  if (leadsBackToOpaque(step.on, view)) return true;
  // Only a Proxy can tell `delete` from a reset, which a sealed instance allows.
  if (verb === 'seal') return true;
  // An opaque codec does not say which keys it requires, or what type belongs at one of them.
  const blind =
    ['transaction', 'merge', 'update', 'applyPatch'].includes(verb) || (verb === 'remove' && args[0] === 'p');
  return worlds.some(({ hidden }) => hidden) && (blind || bringsBack(view, step));
}

/** What is first read in a transaction may go when that is taken back. One world has read it before, so none keeps it. */
function performFairly(world, step, body) {
  const kept = [...world.variables];
  const outcome = perform(world, step, body);
  if (body && outcome.error && !isUnreported(outcome.error)) world.variables.splice(0, Infinity, ...kept);
  return outcome;
}

/**
 * Compares what `describe` says of each step, and the states at the end. Nothing reads any world but the first between
 * steps, so the others have only the guards that the program itself asked for. Their steps are counted as `repeated`.
 */
export function runTwins(program, tally, { worlds, describe = inFull, keeps = true, ...options }) {
  const setting = prepare(program, options);
  if (!setting) return;
  const steps = [];
  reporting(setting, steps, () => {
    const [world, ...twins] = worlds.map((each) => begin(setting, each));
    const author = new Author(setting.plan, { keeps, ambushes: false });
    const said = new Map();

    function lead(roll, list, depth) {
      const view = observe(world);
      for (const step of author.next(new Dice(roll), view, depth)) {
        if (isUnfair(step, worlds, view)) break;
        list.push(step);
        const body = step.rolls && (() => step.rolls.forEach((each) => lead(each, step.steps, depth + 1)));
        const outcome = performFairly(world, step, body);
        said.set(step, describe(outcome, world));
        count(tally, step.verb, !outcome.error);
        if (outcome.error) break;
      }
    }

    function follow(twin, list) {
      for (const step of list) {
        const outcome = performFairly(twin, step, step.rolls && (() => follow(twin, step.steps)));
        const [one, other] = [said.get(step), describe(outcome, twin)];
        insist(
          one === other || [one, other].includes(UNREPORTED),
          () =>
            `the twins disagree on ${printStep(step)}:\n${one} in ${print(world.options)}\n${other} in ${print(twin.options)}`,
        );
        count(tally, 'repeated', !outcome.error);
      }
    }

    for (const roll of program.steps) lead(roll, steps, 0);
    const end = tokensOf(observe(world).variables);
    for (const twin of twins) {
      follow(twin, steps);
      insistSame(tokensOf(observe(twin).variables), end, `the end in ${print(twin.options)}`);
    }
  });
}
