// What the reference model expects of one step.
import {
  admit,
  conform,
  construct,
  DELETED,
  homes,
  Incoming,
  isValid,
  Mirror,
  newcomers,
  originals,
  REFUSED,
} from './reference.js';
import { ANY, entriesOf, isContainer, isPlain } from './shapes.js';
import { callOn, CONTAINER_VERBS, evaluate } from './steps.js';
import { totalOf } from './world.js';

/** Where the values that enter a container start among a verb's arguments, and where they end. */
const ENTERING = { push: [0], unshift: [0], splice: [2], fill: [0, 1], assign: [1], define: [1], set: [1], add: [0] };

const containersIn = (value) =>
  isContainer(value) ? [value, ...entriesOf(value).flatMap(([, item]) => containersIn(item))] : [];

/** A container that comes into its own field is itself again, unless it is there already. Any other is a copy. */
function settleIdentities(mirror, field) {
  const all = containersIn(mirror[field.name]);
  const taken = new Set(all.filter((each) => !newcomers.has(each)).map((each) => originals.get(each)));
  for (const container of all.filter((each) => newcomers.has(each))) {
    const guard = originals.get(container);
    const home = homes.get(guard);
    if (home?.real !== originals.get(mirror) || home?.field !== field || taken.has(guard)) originals.delete(container);
    else taken.add(guard);
  }
}

const isLocked = (mirror, field) => field.access === 'ro' || Object.isFrozen(originals.get(mirror));

function writeFields(view, mirror, patch) {
  const fields = Object.keys(patch).map((name) => mirror.plan.fields.find((field) => field.name === name));
  if (fields.some((field) => isLocked(mirror, field))) return REFUSED;
  for (const field of fields) {
    const given = patch[field.name];
    if (field.lazy) view.cached.delete(mirror);
    if (given !== undefined && Object.is(given, mirror[field.name])) continue;
    mirror[field.name] = admit(mirror.plan, field, given);
    if (mirror[field.name] === REFUSED) return REFUSED;
    settleIdentities(mirror, field);
  }
  return undefined;
}

function writeInside(view, target, verb, values) {
  const place = view.live.get(target);
  if (verb === 'remove' && !Object.hasOwn(target, values[0])) return undefined;
  if (place && isLocked(place.mirror, place.field)) return REFUSED;
  const [from, to = Infinity] = ENTERING[verb] ?? [Infinity];
  const held =
    (verb === 'add' && target.has(values[0])) || (Array.isArray(target) && values[0] === 'length' && from === 1);
  const args = values.map((value, index) =>
    index >= from && index < to && !held ? new Incoming(conform(ANY, value, false)) : value,
  );
  if (Array.isArray(target) && from === 1 && isContainer(values[1]) && target.includes(values[1])) {
    // In `a[i] = a[j]` the element moves to i, and leaves a copy at j.
    if (values[0] < target.length) {
      target[target.indexOf(values[1])] = new Incoming(values[1]);
      args[1] = values[1];
    }
  }
  const result =
    place && isPlain(target) && verb === 'remove'
      ? CONTAINER_VERBS.define(target, values[0], DELETED)
      : callOn(target, verb, args);
  if (!place) return result;
  const { mirror, field } = place;
  mirror[field.name] = conform(field.shape, mirror[field.name], false, mirror.plan);
  if (mirror[field.name] === REFUSED) return REFUSED;
  settleIdentities(mirror, field);
  return result;
}

function run(view, { on, verb, args }) {
  const { variables } = view;
  const [target, values] = [on.read(variables), evaluate(args, variables)];
  if (['keepAs', 'freeze', 'seal'].includes(verb)) return undefined;
  if (!(target instanceof Mirror)) return writeInside(view, target, verb, values);
  const { plan } = target;
  if (verb === 'new' || verb === 'clone') {
    const base = view.cached.has(target) ? Object.assign(new Mirror(plan), target, { memo: undefined }) : target;
    view.made = construct(plan, values[0], verb === 'clone' ? base : undefined);
    return view.made === REFUSED ? REFUSED : undefined;
  }
  if (verb !== 'read') return writeFields(view, target, verb === 'update' ? values[0] : { [values[0]]: values[1] });
  if (values[0] === 'total') return totalOf(plan, target) % 5 === 4 ? REFUSED : totalOf(plan, target);
  if (target.memo === undefined) {
    target.memo = admit(plan, plan.fields.at(-1), plan.fields.at(-1).built);
    view.cached.add(target);
  }
  return target.memo;
}

/** Makes the step in a view of the state. Returns the step's result, or REFUSED; then the view is of no more use. */
export function predict(view, step) {
  const result = run(view, step);
  return result !== REFUSED && view.instances.every(isValid) ? result : REFUSED;
}
