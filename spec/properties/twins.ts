// Runs one program in two worlds that must answer alike, though they take different routes through the library.
import { ValidationError } from 'makeclass';
import { Author } from './author.js';
import { Dice } from './dice.js';
import { begin, prepare, reporting } from './program.js';
import { isUnreported, perform, printStep } from './steps.js';
import { insist, print } from './values.js';
import { insistSame, observe, tokensOf } from './view.js';

/** Only a world that asks for patches learns that a value has no encoding. */
const UNREPORTED = 'unreported';

const primitive = (value) => (typeof value === 'object' && value !== null ? 'an object' : String(value));

export const verdict = ({ error }) => (error ? 'a refusal' : 'no error');

export function inFull({ error, result }, { heard }) {
  if (error && isUnreported(error)) return UNREPORTED;
  if (error)
    return error instanceof ValidationError
      ? JSON.stringify(error.issues.map(({ path, code, message }) => [path.map(primitive), code, message]))
      : 'a refusal';
  // What `memo` was before depends on whether anyone had read it.
  const told = heard.map(({ role, change, name, patches }) => [
    role,
    change ? [...change.path, change.value, name !== 'memo' && change.previous].map(primitive) : name,
    patches,
  ]);
  return JSON.stringify([primitive(result), told]);
}

/**
 * Compares what `describe` says of each step, and the states at the end. Nothing reads the second world between steps,
 * so it has only the guards that the program itself asked for.
 */
export function runTwins(program, tally, { worlds, describe = inFull, keeps = true, ...options }) {
  const setting = prepare(program, options);
  if (!setting) return;
  const steps = [];
  reporting(setting, steps, () => {
    const [world, twin] = worlds.map((each) => begin(setting, each));
    const author = new Author(setting.plan, { keeps, ambushes: false });
    const said = new Map();

    const isUnfair = ({ verb, args }) =>
      // Only a Proxy can tell `delete` from a reset, which a sealed instance allows.
      verb === 'seal' ||
      // An opaque codec does not say which keys it requires, or what type belongs at one of them.
      (twin.options.hidden &&
        (['transaction', 'merge', 'update', 'applyPatch'].includes(verb) || (verb === 'remove' && args[0] === 'p')));

    function lead(roll, list, depth) {
      const chosen = [];
      for (const step of author.next(new Dice(roll), observe(world), depth)) {
        if (isUnfair(step)) break;
        chosen.push(step);
        list.push(step);
        const outcome = perform(
          world,
          step,
          step.rolls && (() => step.rolls.forEach((each) => lead(each, step.steps, depth + 1))),
        );
        said.set(step, describe(outcome, world));
        (tally[step.verb] ??= { accepted: 0, refused: 0 })[outcome.error ? 'refused' : 'accepted']++;
        if (outcome.error) break;
      }
      return chosen;
    }

    function follow(step) {
      const outcome = perform(twin, step, step.rolls && (() => step.steps.forEach(follow)));
      const [one, other] = [said.get(step), describe(outcome, twin)];
      insist(
        one === other || [one, other].includes(UNREPORTED),
        () => `the twins disagree on ${printStep(step)}:\n${one}\n${other}`,
      );
    }

    for (const roll of program.steps) lead(roll, steps, 0).forEach(follow);
    const [first, second] = [world, twin].map((each) => tokensOf([...observe(each).variables]));
    insistSame(second, first, `the end in ${print(twin.options)}`);
  });
}
