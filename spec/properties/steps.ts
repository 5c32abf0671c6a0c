// The steps of a program, as data: how to print one and carry it out.
import { inspect } from 'node:util';
import { applyPatch, clone, MakeClassError, merge, reset, transaction, update } from 'makeclass';
import { Mirror } from './reference.js';
import { copyOf, define, isContainer, mapEntries, print, weigh } from './values.js';
import { Tantrum } from './world.js';

function entryOf(holder, key) {
  if (holder instanceof Mirror) return holder[key];
  // An ambush may find a string where its object was, and must not take `constructor` from that.
  if (!isContainer(holder)) return holder.peek ? holder.peek(key) : key === 'constructor' ? undefined : holder[key];
  if (holder instanceof Map) return holder.get(key);
  if (holder instanceof Set) return [...holder][key];
  // Once a key such as __proto__ has gone, reading it plainly would lead to Object.prototype.
  return Object.hasOwn(holder, key) ? holder[key] : undefined;
}

/** A value that the program reads: one of its variables, or an entry of another such value. */
export class Reference {
  constructor(
    readonly key,
    readonly holder?: Reference,
  ) {}

  at(key) {
    return new Reference(key, this);
  }

  get variable() {
    return this.holder ? this.holder.variable : this.key;
  }

  read(variables) {
    return this.holder ? entryOf(this.holder.read(variables), this.key) : variables[this.key];
  }

  /** The JSON Pointer from `root` to here, if this lies within it. */
  pointerFrom(root) {
    if (this === root) return '';
    const start = this.holder?.pointerFrom(root);
    return start === undefined ? start : `${start}/${String(this.key).replaceAll('~', '~0').replaceAll('/', '~1')}`;
  }

  [inspect.custom]() {
    if (!this.holder) return `v${this.key}`;
    return `${print(this.holder)}${typeof this.key === 'number' ? `[${this.key}]` : `.${this.key}`}`;
  }
}

/** A new copy of a step's argument, with its references read. */
export function evaluate(value, variables) {
  if (value instanceof Reference) return value.read(variables);
  return isContainer(value) ? mapEntries(value, (item) => evaluate(item, variables)) : copyOf(value);
}

export function printStep({ on, verb, args, ambush, borrowed, steps, throws }) {
  const lines = steps && [...steps.map(printStep), ...(throws ? ['throw'] : [])];
  const text = lines
    ? `transaction {\n${lines.join('\n').replace(/^/gm, '  ')}\n}`
    : `${print(on)} ${borrowed ? 'borrowed ' : ''}${verb}(${args.map(print).join(', ')})`;
  return ambush ? `${text}, while a ${ambush.role} ${ambush.step ? `does ${printStep(ambush.step)}` : 'throws'}` : text;
}

/** What can be done to a container, besides calling a method of its own. */
const CONTAINER_VERBS = {
  assign: (target, key, value) => (key === '__proto__' ? define(target, key, value) : void (target[key] = value)),
  define,
  remove(target, key) {
    delete target[key];
  },
};

const byWeight = (a, b) => weigh(a) - weigh(b);

/** `borrowed` takes the method from `Array.prototype`, as lodash does. */
export function callOn(container, verb, values, borrowed = false) {
  if (CONTAINER_VERBS[verb]) return CONTAINER_VERBS[verb](container, ...values);
  return (borrowed ? Array.prototype : container)[verb].apply(container, verb === 'sort' ? [byWeight] : values);
}

/** What can be done to an instance. Array storage does not see `delete` and `defineProperty`. */
const INSTANCE_VERBS = {
  assign: CONTAINER_VERBS.assign,
  reflect(target, name, value) {
    if (!Reflect.set(target, name, value)) throw new TypeError('Reflect.set gave false');
  },
  copyIn: (target, name, value) => void Object.assign(target, { [name]: value }),
  setter: (target, name, value) => void target[`set_${name}`](value),
  define: (target, name, value, storage) =>
    CONTAINER_VERBS[storage === 'proxy' && value !== undefined ? 'define' : 'assign'](target, name, value),
  remove: (target, name, _, storage) =>
    storage === 'proxy' ? CONTAINER_VERBS.remove(target, name) : void reset(target, name),
  reset: (target, name) => void reset(target, name),
  read: (target, name) => target[name],
  share: (target, name, value) => void (target.constructor[name] = value),
};

/** These take an instance or a guard first, and return it. */
const OPERATIONS = { update, merge, applyPatch };

/** What is done to the world itself, and so is never taken back. */
export const WORLD_VERBS = {
  keepAs: (world, target, index) => void (world.variables[index] = target),
  freeze: (world, target) => fix(world, Object.freeze(target)),
  seal: (world, target) => fix(world, Object.seal(target)),
  new: (world, _target, data) => world.adopt(new world.Main(data)),
  clone(world, target, patch) {
    world.adopt(clone(target, patch));
    world.variables[1] = target;
  },
  watch(world, target) {
    world.watch(target);
    world.watchedGuards.set(target, world.homes.get(target));
  },
};

function fix(world, target) {
  world.fixed ||= isContainer(target);
  // Under array storage, sealing an instance that has no property of its own freezes it.
  if (Object.isFrozen(target)) world.frozen.add(target);
}

function act(world, { on, verb, args, borrowed }) {
  const { variables } = world;
  const [target, values] = [on.read(variables), evaluate(args, variables)];
  if (WORLD_VERBS[verb]) return WORLD_VERBS[verb](world, target, values[0]);
  if (OPERATIONS[verb]) return OPERATIONS[verb](target, values[0]) === target ? undefined : 'not its first argument';
  if (target instanceof Date) return target.setUTCDate(values[0]);
  if (world.planOf(target)) return INSTANCE_VERBS[verb](target, values[0], values[1], world.options.storage);
  return callOn(target, verb, values, borrowed);
}

const IDLE = () => {};

/**
 * Carries out a step. `sprung` says whether its ambush, a user's function that throws or writes, was set off. For a
 * transaction, `body` carries out the steps inside it, and the ambush lies in wait for its end.
 */
export function perform(world, step, body?) {
  const outcome = { result: undefined, error: undefined, sprung: false };
  const ambush = (role) => {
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
  let fault;
  const work = () => {
    try {
      body();
    } catch (error) {
      throw (fault = error);
    }
    world.onHook = ambush;
    if (step.throws) throw new Tantrum();
    return 'done';
  };
  world.heard = [];
  world.onHook = body ? IDLE : ambush;
  try {
    outcome.result = body ? transaction(work) : act(world, step);
  } catch (error) {
    outcome.error = error;
  }
  // The steps inside catch what the library throws, so this is a failed check.
  if (fault) throw fault;
  world.onHook = IDLE;
  return outcome;
}

export const isRefusal = (error) => error instanceof MakeClassError || error instanceof Tantrum;

export const isUnreported = (error) => error.message.includes('onPatch cannot report it');
