// The steps of a program, as data: how to choose one, print it and carry it out.
import { inspect } from 'node:util';
import { clone, MakeClassError, reset, update } from 'makeclass';
import { Mirror, originals, shapeAt } from './reference.js';
import {
  ANY,
  entriesOf,
  hasOpaquePart,
  isContainer,
  isPlain,
  junk,
  KEYS,
  mapEntries,
  sample,
  weigh,
} from './shapes.js';
import { Tantrum } from './world.js';

function entryOf(container, key) {
  if (container instanceof Map) return container.get(key);
  if (container instanceof Set) return [...container][key];
  return Object.hasOwn(container, key) ? container[key] : undefined;
}

/** A value that the program reads from one of its variables. */
export class Reference {
  constructor(
    readonly variable,
    readonly path: (string | number)[] = [],
  ) {}

  at(key) {
    return new Reference(this.variable, [...this.path, key]);
  }

  read(variables) {
    return this.path.reduce(
      // Once a key such as __proto__ has gone, reading it plainly would lead to Object.prototype.
      (value, key) => (isContainer(value) ? entryOf(value, key) : value[key]),
      variables[this.variable],
    );
  }

  [inspect.custom]() {
    return `v${this.variable}${this.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('')}`;
  }
}

/** A new copy of a step's argument, with its references read. */
export function evaluate(value, variables) {
  if (value instanceof Reference) return value.read(variables);
  return isContainer(value) ? mapEntries(value, (item) => evaluate(item, variables)) : value;
}

export const print = (value) => inspect(value, { depth: 12, breakLength: Infinity, compact: true });

export function printStep({ on, verb, args, ambush }) {
  const text = `${print(on)} ${verb}(${args.map(print).join(', ')})`;
  return ambush ? `${text}, while a ${ambush.role} ${ambush.step ? `does ${printStep(ambush.step)}` : 'throws'}` : text;
}

const DATA = { writable: true, enumerable: true, configurable: true };

/** What can be done to a container, besides calling a method of its own. */
export const CONTAINER_VERBS = {
  assign: (target, key, value) =>
    key === '__proto__' ? CONTAINER_VERBS.define(target, key, value) : void (target[key] = value),
  define: (target, key, value) => void Object.defineProperty(target, key, { ...DATA, value }),
  remove(target, key) {
    delete target[key];
  },
  sortByWeight: (target) => target.sort((a, b) => weigh(a) - weigh(b)),
};

export const callOn = (container, verb, values) =>
  CONTAINER_VERBS[verb] ? CONTAINER_VERBS[verb](container, ...values) : container[verb](...values);

/** What can be done to an instance. Array storage does not see `delete` and `defineProperty`. */
const INSTANCE_VERBS = {
  assign: CONTAINER_VERBS.assign,
  reflect: (target, name, value) => void Reflect.set(target, name, value),
  merge: (target, name, value) => void Object.assign(target, { [name]: value }),
  setter: (target, name, value) => void target[`set_${name}`](value),
  define: (target, name, value, storage) =>
    CONTAINER_VERBS[storage === 'proxy' && value !== undefined ? 'define' : 'assign'](target, name, value),
  remove: (target, name, _, storage) =>
    storage === 'proxy' ? CONTAINER_VERBS.remove(target, name) : void reset(target, name),
  reset: (target, name) => void reset(target, name),
  update: (target, patch) => void update(target, patch),
  read: (target, name) => target[name],
};

function act(world, { on, verb, args }) {
  const { variables } = world;
  const [target, values] = [on.read(variables), evaluate(args, variables)];
  if (verb === 'keepAs') return void (variables[values[0]] = target);
  if (verb === 'freeze' || verb === 'seal') return void Object[verb](target);
  if (verb === 'new') return world.adopt(new world.Main(values[0]));
  if (verb === 'clone') {
    world.adopt(clone(target, values[0]));
    return void (variables[1] = target);
  }
  if (world.planOf(target)) return INSTANCE_VERBS[verb](target, values[0], values[1], world.options.storage);
  return callOn(target, verb, values);
}

/** Carries out a step. `sprung` says whether its ambush, a user's function that throws or writes, was set off. */
export function perform(world, step) {
  const outcome = { result: undefined, error: undefined, sprung: false };
  world.heard = [];
  world.onHook = (role) => {
    if (role !== step.ambush?.role || outcome.sprung) return;
    outcome.sprung = true;
    if (!step.ambush.step) throw new Tantrum();
    try {
      act(world, step.ambush.step);
    } catch (error) {
      // The outer step may have taken away what this one was to write to, which is a plain TypeError.
      if (!(error instanceof TypeError)) throw error;
    }
  };
  try {
    outcome.result = act(world, step);
  } catch (error) {
    outcome.error = error;
  }
  world.onHook = () => {};
  return outcome;
}

export const isRefusal = (error) => error instanceof MakeClassError || error instanceof Tantrum;

/** Every instance and container that the variables lead to, with a type that it might have. */
function placesIn(dice, view, shapesSeen) {
  const places = [];
  const visit = (on, value, declared) => {
    if (value instanceof Mirror) {
      places.push({ on, value, shape: { kind: 'part' } });
      for (const { name, shape } of value.plan.fields) visit(on.at(name), value[name], shape);
    } else if (isContainer(value)) {
      let shape = declared;
      while (shape.base ?? shape.members) {
        const members = shape.members?.filter(({ kind }) => kind !== 'constant');
        const likely = members?.filter(({ kind }) => (kind === 'array') === Array.isArray(value) && kind !== 'leaf');
        shape = shape.base ?? dice.pick(likely.length > 0 ? likely : members);
      }
      shapesSeen.set(originals.get(value), shape);
      places.push({ on, value, shape });
      for (const [key, item] of entriesOf(value)) visit(on.at(key), item, shapeAt(shape, key));
    }
  };
  for (const [index, value] of view.variables.entries())
    visit(new Reference(index), value, shapesSeen.get(originals.get(value)) ?? ANY);
  return places;
}

function contents(value) {
  if (value instanceof Mirror) return [value, ...Object.values(value).flatMap(contents)];
  return isContainer(value) ? [value, ...entriesOf(value).flatMap(([, item]) => contents(item))] : [value];
}

/** Chooses the steps of one program, each in view of the state that it will meet. */
export class Author {
  /** A container's type, remembered for when it has left its field. */
  #shapes = new WeakMap();

  /** `keeps`: whether the program may keep references. `ambushes`: whether the user's functions may misbehave. */
  constructor(
    readonly plan,
    readonly options = { keeps: true, ambushes: true },
  ) {}

  /** One step, or the few that make up a move or a swap. */
  next(dice, view) {
    const places = placesIn(dice, view, this.#shapes);
    const steps = this.#choose(dice, view, places);
    if (this.options.ambushes && steps.length === 1 && dice.chance(0.15)) {
      const [inner] = this.#choose(dice, view, places);
      const writes = dice.chance(0.7) && !['new', 'clone', 'keepAs', 'freeze', 'seal'].includes(inner.verb);
      steps[0].ambush = { role: dice.pick(['reaction', 'check', 'builder']), step: writes ? inner : undefined };
    }
    return steps;
  }

  #choose(dice, view, places) {
    const containers = places.filter(({ value }) => isContainer(value));
    const instances = places.filter(({ value }) => value instanceof Mirror);
    const place = dice.pick(containers.length > 0 && dice.chance(0.65) ? containers : instances);
    const step = (verb, ...args) => ({ on: place.on, verb, args });
    if (this.options.keeps && dice.chance(0.08)) return [step('keepAs', 1 + dice.below(3))];
    if (dice.chance(0.008)) return [step(dice.pick(['freeze', 'freeze', 'seal']))];

    const owner = place.value instanceof Mirror ? place.value : view.live.get(place.value)?.mirror;
    // No instance may come to hold itself, and no value may keep doubling.
    const mayMove = ({ value }) =>
      contents(value).length < 25 &&
      contents(value).every((each) => !(each instanceof Mirror) || (each.plan.name === 'Part' && owner.plan.part));
    const valueFor = (wanted) =>
      sample(dice, wanted, (shape, make) => {
        if (dice.chance(0.06)) return junk(dice, this.plan.plain);
        if (!owner || !dice.chance(0.3)) return make();
        const alike = dice.chance(0.05)
          ? places
          : places.filter((each) => each.shape === shape || (each.shape.kind === 'part' && shape.kind === 'part'));
        const source = dice.pick(alike);
        if (!source || !mayMove(source)) return make();
        if (source.value instanceof Mirror || dice.chance(0.6)) return source.on;
        // As `filter` or a spread would give: a new container around the same elements.
        const spread = mapEntries(source.value, (_, key) => source.on.at(key));
        return Array.isArray(spread) ? spread.filter(() => dice.chance(0.7)) : spread;
      });
    if (place.value instanceof Mirror) return [this.#onInstance(dice, place, step, valueFor)];
    const item = (key) => valueFor(shapeAt(place.shape, key));
    return [
      Array.isArray(place.value)
        ? this.#onArray(dice, place, step, item, owner)
        : this.#onKeyed(dice, place, step, item),
    ].flat();
  }

  #onInstance(dice, { on, value: { plan } }, step, valueFor) {
    const { name, shape } = dice.pick(plan.fields);
    const patch = (fields) => Object.fromEntries(fields.map((field) => [field.name, valueFor(field.shape)]));
    const someFields = () => plan.fields.filter(() => dice.chance(0.5));
    const lazy = [
      ...(plan.dependsOn?.length ? ['total'] : []),
      ...plan.fields.filter((field) => field.lazy).map((field) => field.name),
    ];
    if (lazy.length > 0 && dice.chance(0.25)) return step('read', dice.pick(lazy));
    if (on.variable === 0 && on.path.length === 0 && dice.chance(0.08))
      return dice.chance(0.6) ? step('clone', patch(someFields())) : step('new', patch(plan.fields));
    if (dice.chance(0.2)) return step('update', patch(someFields()));
    if (dice.chance(0.12)) return step(dice.pick(['remove', 'reset']), name);
    if (dice.chance(0.05) && name !== 'memo') return step('assign', name, on.at(name));
    return step(dice.pick(['assign', 'assign', 'reflect', 'merge', 'setter', 'define']), name, valueFor(shape));
  }

  #onArray(dice, { on, value: { length } }, step, item, isLive) {
    const [i, j] = [dice.below(length), dice.below(length)];
    const bound = () => dice.below(length + 4) - 2;
    const items = () => dice.some(2, () => item(i));
    const keep = { on: on.at(i), verb: 'keepAs', args: [3] };
    const kept = new Reference(3);
    if (length > 6) return step('splice', dice.below(3), 4);
    if (this.options.keeps && isLive && length > 1 && on.variable !== 3 && dice.chance(0.15)) {
      return dice.either(
        () => [keep, step('assign', i, on.at(j)), step('assign', j, kept)],
        () => [keep, step('splice', i, 1), step('splice', j, 0, kept)],
      );
    }
    return dice.either(
      () => step('push', item(length)),
      () => step('push', ...items()),
      () => step('unshift', ...items()),
      () => step(dice.pick(['pop', 'shift'])),
      () => step('splice', bound(), dice.below(3), ...items()),
      () => step(dice.pick(['reverse', 'sortByWeight'])),
      () => step(dice.pick(['assign', 'define']), i, item(i)),
      () => step('assign', dice.below(length + 3), item(i)),
      () =>
        dice.either(
          () => step('splice', ...dice.some(1, bound)),
          () => step('fill', item(i), ...dice.some(2, bound)),
          () => step('copyWithin', bound(), bound(), ...dice.some(1, bound)),
          () => step('assign', 'length', dice.below(length + 2)),
          () => step('remove', dice.below(length + 1)),
        ),
    );
  }

  #onKeyed(dice, { on, value }, step, item) {
    const present = entriesOf(value).map(([key]) => key);
    // io-ts cannot decode a key named __proto__, so only the library's own checks meet one.
    const others =
      this.plan.plain || [...this.plan.fields, ...this.plan.part.fields].some(({ shape }) => hasOpaquePart(shape))
        ? KEYS.slice(0, -1)
        : KEYS;
    const key = dice.pick(present.length > 0 && dice.chance(0.7) ? present : others);
    if (isPlain(value))
      return dice.chance(0.2) ? step('remove', key) : step(dice.pick(['assign', 'define']), key, item(key));
    if (dice.chance(0.1)) return step('clear');
    if (value instanceof Map)
      return dice.chance(0.3) ? step('delete', key) : step('set', dice.chance(0.9) ? key : 1, item(key));
    return dice.chance(0.3) ? step('delete', present.includes(key) ? on.at(key) : key) : step('add', item(key));
  }
}
