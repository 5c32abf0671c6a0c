// Chooses the steps of a program, each in view of the state that it will meet.
import { Mirror, originals } from './reference.js';
import { ANY, junk, KEYS, sample, shapeAt } from './shapes.js';
import { evaluate, Reference, WORLD_VERBS } from './steps.js';
import { copyOf, eachEntry, entriesOf, isContainer, isPlain, mapEntries } from './values.js';
import { CLASS_VALUES } from './world.js';

/** Beyond this, a state costs more to compare than it adds to a proof. */
const MOST_PLACES = 24;
const PART = { kind: 'part' };

/** A type that a container might have, with no union or wrapper around it. */
function likelyShape(dice, value, declared) {
  let shape = declared;
  while (shape.base ?? shape.members) {
    const members = shape.members?.filter(({ kind }) => kind !== 'constant');
    const likely = members?.filter(({ kind }) => (kind === 'array') === Array.isArray(value) && kind !== 'leaf');
    shape = shape.base ?? dice.pick(likely.length > 0 ? likely : members);
  }
  return shape;
}

/** Every instance and container that the variables lead to, with a type that it might have; and every Date. */
function placesIn(dice, view, shapesSeen) {
  const [places, dates] = [[], []];
  const visit = (holder, key, value, declared) => {
    if (typeof value !== 'object') return;
    const on = new Reference(key, holder);
    if (value instanceof Mirror) {
      places.push({ on, value, shape: PART });
      for (const { name, shape } of value.plan.fields) visit(on, name, value[name], shape);
    } else if (value instanceof Date) {
      dates.push(on);
    } else if (isContainer(value)) {
      const shape = likelyShape(dice, value, declared);
      shapesSeen.set(originals.get(value), shape);
      places.push({ on, value, shape });
      eachEntry(value, (item, inner) => visit(on, inner, item, shapeAt(shape, inner)));
    }
  };
  for (const [index, value] of view.variables.entries())
    visit(undefined, index, value, shapesSeen.get(originals.get(value)) ?? ANY);
  return [places, dates];
}

export function contents(value, found = []) {
  found.push(value);
  if (value instanceof Mirror) for (const each of Object.values(value)) contents(each, found);
  else if (isContainer(value)) eachEntry(value, (item) => contents(item, found));
  return found;
}

/** Whether a step is given a container that has left its field. */
export function bringsBack({ variables, live }, { args }) {
  return contents(evaluate(args, variables)).some(
    (each) => isContainer(each) && originals.has(each) && !live.has(each),
  );
}

export class Author {
  /** A container's type, remembered for when it has left its field. */
  #shapes = new Map();
  #keys;
  // What the step that is being chosen is chosen from.
  #dice;
  #view;
  #places;
  #dates;

  /** `keeps`: whether the program may keep references. `ambushes`: whether the user's functions may misbehave. */
  constructor(
    readonly plan,
    readonly options = { keeps: true, ambushes: true },
  ) {
    // io-ts cannot decode a key named __proto__, and ajv's `uniqueItems` stumbles over one named constructor.
    const decodes = plan.plain || [...plan.fields, ...plan.part.fields].some(({ opaque }) => opaque);
    this.#keys = KEYS.slice(0, plan.schema ? -2 : decodes ? -1 : undefined);
  }

  /** One step, or the few that make up a move or a swap. `depth` counts the transactions that are open. */
  next(dice, view, depth = 0) {
    [this.#dice, this.#view] = [dice, view];
    [this.#places, this.#dates] = placesIn(dice, view, this.#shapes);
    if (this.#places.length > MOST_PLACES && dice.chance(0.5)) return [this.#shrink()];
    const steps = depth < 3 && dice.chance(0.08) ? [this.#transaction()] : this.#choose(depth);
    if (this.options.ambushes && depth === 0 && steps.length === 1 && dice.chance(0.15)) {
      const [inner] = this.#choose(depth, false);
      const writes = dice.chance(0.7) && !WORLD_VERBS[inner.verb] && !steps[0].rolls;
      steps[0].ambush = { role: dice.pick(['reaction', 'check', 'builder']), step: writes ? inner : undefined };
    }
    return steps;
  }

  /** Lets go of something: a variable's value, an array's items, or a field's old value. */
  #shrink() {
    const dice = this.#dice;
    const { on, value } = dice.pick(this.#places);
    if (on.variable > 0) return { on: new Reference(0), verb: 'keepAs', args: [on.variable] };
    if (Array.isArray(value)) return { on, verb: 'splice', args: [dice.below(2)] };
    const { name, shape } = dice.pick(this.plan.fields);
    return { on: new Reference(0), verb: 'assign', args: [name, sample(dice, shape)] };
  }

  /** Its steps are chosen from `rolls` as it runs, and are then kept in `steps`. */
  #transaction() {
    const dice = this.#dice;
    return { verb: 'transaction', rolls: dice.some(6, () => dice.roll()), throws: dice.chance(0.2), steps: [] };
  }

  /** `final`: the step is part of no larger change. */
  #choose(depth, final = depth === 0) {
    const dice = this.#dice;
    // A Date whose owner has no rule and no listener is not followed, so nothing could take this write back.
    if (final && this.#dates.length > 0 && dice.chance(0.08))
      return [{ on: dice.pick(this.#dates), verb: 'setDay', args: [1 + dice.below(9)] }];
    const containers = this.#places.filter(({ value }) => !(value instanceof Mirror));
    const instances = this.#places.filter(({ value }) => value instanceof Mirror);
    const place = dice.pick(containers.length > 0 && dice.chance(0.65) ? containers : instances);
    const { on, value } = place;
    const step = (verb, ...args) => ({ on, verb, args });
    if (this.options.keeps && dice.chance(0.05)) return [step('keepAs', 1 + dice.below(3))];
    if (depth === 0 && dice.chance(0.005)) return [step(dice.pick(['freeze', 'freeze', 'seal']))];

    const owner = value instanceof Mirror ? value : this.#view.live.get(value)?.mirror;
    const valueFor = (shape) => this.#valueFor(shape, owner);
    if (owner && (value instanceof Mirror || isPlain(value) || Array.isArray(value))) {
      if (dice.chance(value instanceof Mirror ? 0.12 : 0.04)) return [step('merge', this.#changes(place, true))];
      if (value instanceof Mirror && dice.chance(0.15)) return [step('applyPatch', this.#operations(place))];
      if (!(value instanceof Mirror) && dice.chance(0.05)) return [step('update', this.#changes(place, false))];
      if (!(value instanceof Mirror) && this.options.keeps && depth === 0 && dice.chance(0.01)) return [step('watch')];
    }
    if (value instanceof Mirror) return [this.#onInstance(place, step, valueFor, depth)];
    const item = (key) => valueFor(shapeAt(place.shape, key));
    const moves = this.options.keeps && owner && on.variable !== 3 && dice.chance(0.12) && this.#move(place, owner);
    return moves || [Array.isArray(value) ? this.#onArray(place, step, item) : this.#onKeyed(place, step, item)];
  }

  /** Mostly a value of that type. With an `owner`, parts of it may be read from elsewhere. */
  #valueFor(wanted, owner?) {
    const dice = this.#dice;
    // No instance may come to hold itself, and no value may keep doubling.
    const mayMove = (all) =>
      all.length < 20 &&
      all.every((each) => !(each instanceof Mirror) || (each.plan.name === 'Part' && owner.plan.part));
    return sample(dice, wanted, (shape, make) => {
      if (dice.chance(0.05)) return junk(dice, this.plan.plain);
      if (!owner || !dice.chance(0.3)) return make();
      const alike = dice.chance(0.05)
        ? this.#places
        : this.#places.filter((each) => each.shape === (shape.kind === 'part' ? PART : shape));
      const source = dice.pick(alike);
      if (!source || !mayMove(contents(source.value))) return make();
      if (source.value instanceof Mirror || dice.chance(0.6)) return source.on;
      // As `filter` or a spread would give: a new container around the same elements.
      const spread = mapEntries(source.value, (_, key) => source.on.at(key));
      return Array.isArray(spread) ? spread.filter(() => dice.chance(0.7)) : spread;
    });
  }

  /** A key of an instance, an object or an array, which it may lack, and the type that belongs there. */
  #entryIn({ value, shape }) {
    const dice = this.#dice;
    if (value instanceof Mirror) {
      const field = dice.pick(value.plan.fields);
      return [field.name, field.shape];
    }
    const present = Array.isArray(value) ? [] : entriesOf(value).map(([key]) => key);
    const key = Array.isArray(value)
      ? dice.below(value.length + (dice.chance(0.3) ? 1 : 0))
      : dice.pick(present.length > 0 && dice.chance(0.7) ? present : this.#keys);
    return [key, shapeAt(shape, key)];
  }

  /** What `update` takes, or with `deep` what `merge` does. */
  #changes(place, deep) {
    const dice = this.#dice;
    const entries = [0, ...dice.some(2, () => 0)].map(() => {
      const [key, shape] = this.#entryIn(place);
      const inner = deep && this.#places.find(({ on }) => on.holder === place.on && on.key === key);
      if (inner && (inner.value instanceof Mirror || isPlain(inner.value)) && dice.chance(0.7))
        return [key, this.#changes(inner, true)];
      return [key, dice.chance(0.1) && !Array.isArray(place.value) ? undefined : this.#valueFor(shape)];
    });
    return Object.fromEntries(entries);
  }

  /** A JSON Patch for an instance. Its later operations may miss, since all are chosen from the state before it. */
  #operations(root) {
    const dice = this.#dice;
    const holders = this.#places.filter(
      ({ on, value }) => !(value instanceof Map || value instanceof Set) && on.pointerFrom(root.on) !== undefined,
    );
    const target = (holder) => {
      const [key, shape] = this.#entryIn(holder);
      const appends = Array.isArray(holder.value) && dice.chance(0.1);
      const path = holder.on.at(appends ? '-' : key).pointerFrom(root.on);
      return { path, shape, held: holder.on.at(key).read(this.#view.variables) };
    };
    const operation = () => {
      const holder = dice.pick(holders);
      const { path, shape, held } = target(holder);
      const op = dice.pick(['add', 'add', 'replace', 'replace', 'remove', 'move', 'move', 'copy', 'test']);
      if (op === 'remove') return { op, path };
      const all = contents(held);
      if (op === 'test' && !all.some((each) => each instanceof Mirror) && dice.chance(0.8))
        return { op, path, value: copyOf(held) };
      if ((op !== 'move' && op !== 'copy') || all.length > 20)
        return { op: op === 'test' || op === 'add' ? op : 'replace', path, value: this.#valueFor(shape) };
      const alike = dice.chance(0.2) ? holders : holders.filter((each) => each.shape === holder.shape);
      // No instance may come to hold one of its own class.
      const holds = all.some((each) => each instanceof Mirror);
      return { op, from: path, path: target(holds ? holder : dice.pick(alike)).path };
    };
    return dice.chance(0.6) ? [operation()] : dice.some(3, operation);
  }

  #onInstance({ on, value: { plan } }, step, valueFor, depth) {
    const dice = this.#dice;
    const { name, shape, access, lazy, shared } = dice.pick(plan.fields);
    const patch = (fields) => Object.fromEntries(fields.map((field) => [field.name, valueFor(field.shape)]));
    const someFields = () => plan.fields.filter(() => dice.chance(0.5));
    if (plan.dependsOn.length > 0 && dice.chance(0.2)) return step('read', 'total');
    if ((lazy || access === 'wo') && dice.chance(lazy ? 0.4 : 0.1)) return step('read', name);
    if (shared && dice.chance(0.3)) return step('share', name, dice.pick([CLASS_VALUES + dice.below(3), 'a']));
    if (depth === 0 && on.key === 0 && !on.holder && this.#view.world.owners.length < 3 && dice.chance(0.05)) {
      const keys = plan.fields.filter(({ group }) => group !== 'column');
      return dice.chance(0.6) ? step('clone', patch(someFields())) : step('new', patch(keys));
    }
    if (dice.chance(0.2)) return step('update', patch(someFields()));
    if (dice.chance(0.12)) return step(dice.pick(['remove', 'reset']), name);
    if (dice.chance(0.05) && !lazy && !shared) return step('assign', name, on.at(name));
    const verbs = ['assign', 'assign', 'reflect', 'copyIn', 'define', plan.schema ? 'assign' : 'setter'];
    return step(dice.pick(verbs), name, valueFor(shape));
  }

  /** A swap within a container, or an element's move to another of its kind in the same instance. */
  #move({ on, value, shape }, owner) {
    const dice = this.#dice;
    const keys = isPlain(value) || Array.isArray(value) ? entriesOf(value).map(([key]) => key) : [];
    if (keys.length === 0) return undefined;
    const [i, j] = [dice.pick(keys), dice.pick(keys)];
    const [keep, kept] = [{ on: on.at(i), verb: 'keepAs', args: [3] }, new Reference(3)];
    const step = (at, verb, ...args) => ({ on: at, verb, args });
    if (dice.chance(0.4)) return [keep, step(on, 'assign', i, on.at(j)), step(on, 'assign', j, kept)];
    // Its own container, or one that taking the element out leaves where it is.
    const { on: to } = dice.pick(
      this.#places.filter(
        (each) =>
          each.on === on ||
          (each.shape === shape &&
            each.on.variable !== 3 &&
            each.on.holder === on.holder &&
            Array.isArray(each.value) === Array.isArray(value) &&
            isPlain(each.value) === isPlain(value) &&
            this.#view.live.get(each.value)?.mirror === owner),
      ),
    );
    if (Array.isArray(value)) return [keep, step(on, 'splice', i, 1), step(to, 'splice', j, 0, kept)];
    return [keep, step(on, 'remove', i), step(to, 'assign', dice.pick([j, 'p', 'q']), kept)];
  }

  #onArray({ value: { length } }, step, item) {
    const dice = this.#dice;
    const i = dice.below(length);
    const bound = () => dice.below(length + 4) - 2;
    const items = () => dice.some(2, () => item(i));
    const call = (...args) => ({ ...step(...args), borrowed: dice.chance(0.2) });
    if (length > 5) return call('splice', dice.below(3), 4);
    return dice.either(
      () => call('push', item(length)),
      () => call('push', ...items()),
      () => call('unshift', ...items()),
      () => call(dice.pick(['pop', 'shift'])),
      () => call('splice', bound(), dice.below(3), ...items()),
      () => call(dice.pick(['reverse', 'sort'])),
      () => step(dice.pick(['assign', 'define']), i, item(i)),
      () => step('assign', dice.below(length + 3), item(i)),
      () =>
        dice.either(
          () => call('splice', ...dice.some(1, bound)),
          () => step('fill', item(i), ...dice.some(2, bound)),
          () => step('copyWithin', bound(), bound(), ...dice.some(1, bound)),
          () => step('assign', 'length', dice.below(length + 2)),
          () => step('remove', dice.below(length + 1)),
        ),
    );
  }

  #onKeyed(place, step, item) {
    const dice = this.#dice;
    const { on, value } = place;
    const [key] = this.#entryIn(place);
    if (isPlain(value))
      return dice.chance(0.2) ? step('remove', key) : step(dice.pick(['assign', 'define']), key, item(key));
    if (dice.chance(0.1)) return step('clear');
    if (value instanceof Map)
      return dice.chance(0.3) ? step('delete', key) : step('set', dice.chance(0.9) ? key : 1, item(key));
    return dice.chance(0.3) ? step('delete', typeof key === 'number' ? on.at(key) : key) : step('add', item(key));
  }
}
