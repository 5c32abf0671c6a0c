// What the reference model expects of one step.
import { contents } from './author.js';
import {
  admit,
  ASSIGNED,
  conform,
  construct,
  DATA,
  dataOf,
  DELETED,
  fallBack,
  HELD,
  Incoming,
  isEncodable,
  isValid,
  Mirror,
  newcomers,
  originals,
  REFUSED,
} from './reference.js';
import { ANY } from './shapes.js';
import { callOn, evaluate, WORLD_VERBS } from './steps.js';
import { copyOf, define, eachEntry, isContainer, isPlain, mapEntries, sameData } from './values.js';
import { sameTokens, tokensOf } from './view.js';
import { totalOf } from './world.js';

/** The design leaves this step open. It must still end in a valid state, or change nothing. */
export const UNSURE = Symbol('unsure');

/** Where the values that enter a container start among a verb's arguments, and where they end. */
const ENTERING = { push: [0], unshift: [0], splice: [2], fill: [0, 1], assign: [1], define: [1], set: [1], add: [0] };

function containersIn(value, found = []) {
  if (!isContainer(value)) return found;
  found.push(value);
  eachEntry(value, (item) => containersIn(item, found));
  return found;
}

const fieldNamed = (mirror, name) => mirror.plan.fields.find((field) => field.name === name);

/** Whether a wrong value must be refused at its write, even in a transaction: no rule of a container is involved. */
const isClearCut = ({ kind, item }) => kind === 'leaf' || ((kind === 'array' || kind === 'record') && isClearCut(item));

/** A copy of a value that shares nothing with it, instances included. */
function cloneOf(value) {
  if (value instanceof Mirror)
    return Object.assign(new Mirror(value.plan), cloneOf(Object.fromEntries(Object.entries(value))));
  return isContainer(value) ? mapEntries(value, cloneOf) : copyOf(value);
}

/** A patch for `merge` without its undefined keys, or the objects that held nothing else. */
function pruned(value) {
  if (!isPlain(value) || Object.keys(value).length === 0) return value;
  const entries = Object.entries(mapEntries(value, pruned)).filter(([, item]) => item !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Makes one step's writes in a view. Its methods throw REFUSED or UNSURE. */
class Prediction {
  /** The fields that have been written inside, and are yet to be held to their types. */
  #touched = new Map();
  /** The instances that a patch has gone into. It may have made them itself, and they are judged even if they leave. */
  #entered = new Set();

  // What is known of the step: its arguments, whether it is a JSON Patch, whether it makes several writes in an order
  // that must not matter, and whether it removes a key that every branch of a union requires.
  values;
  patches = false;
  several = false;
  removes = false;

  /** `midway`: in a transaction. */
  constructor(
    readonly view,
    readonly midway,
  ) {}

  run({ on, verb, args, borrowed }) {
    const { variables } = this.view;
    const [target, values] = [on.read(variables), evaluate(args, variables)];
    this.values = values;
    this.patches = verb === 'applyPatch';
    this.several = ['update', 'merge'].includes(verb);
    // Nothing tells the library of a borrowed method that writes nothing, so it cannot refuse one.
    if (borrowed && target.length < 2 && ['reverse', 'sort'].includes(verb)) throw UNSURE;
    const result = this.#do(target, verb, values);
    this.#conform(this.midway);
    if ([...newcomers].some((each) => originals.has(each))) this.#settleIdentities();
    return result;
  }

  #do(target, verb, values) {
    const [first, second] = values;
    if (verb === 'new' || verb === 'clone') {
      this.view.made = construct(target.plan, first, verb === 'clone' ? target : undefined);
      if (this.view.made === REFUSED) throw REFUSED;
    }
    if (WORLD_VERBS[verb]) return undefined;
    if (target instanceof Date) return target.setUTCDate(first);
    if (verb === 'update' || verb === 'merge') return this.#merge(target, first, verb === 'merge');
    if (verb === 'applyPatch') return this.#applyPatch(target, first);
    if (!(target instanceof Mirror)) return this.#writeInside(target, verb, values);
    if (verb === 'read') return this.#read(target, first);
    // A key that is no field, and is not there, is deleted as from any object.
    if (verb === 'remove' && first === 'other' && target.other === undefined) return undefined;
    if (verb !== 'share') return this.#writeField(target, first, second);
    if (typeof second !== 'number') throw REFUSED;
    this.view.classValue = second;
    return undefined;
  }

  #read(mirror, name) {
    const { plan } = mirror;
    const field = fieldNamed(mirror, name);
    if (!field && totalOf(plan, mirror) % 5 !== 4) return totalOf(plan, mirror);
    if (!field?.lazy) throw REFUSED;
    if (mirror[name] === undefined) {
      mirror[name] = admit(plan, field, field.built, ASSIGNED);
      mirror.cached = true;
    }
    return mirror[name];
  }

  #demandAccess(mirror, field) {
    if (field.access === 'ro' || this.view.world.frozen.has(originals.get(mirror))) throw REFUSED;
  }

  /** Whether a value is refused at once can depend on rules that wait for a transaction's end. */
  #illTyped(field, midway = this.midway) {
    return midway && !(isClearCut(field.type) && !this.patches && !contents(this.values).includes(undefined))
      ? UNSURE
      : REFUSED;
  }

  #writeField(mirror, name, given, source = ASSIGNED, transforms = true) {
    const field = fieldNamed(mirror, name);
    if (!field) throw mirror.plan.schema ? UNSURE : REFUSED;
    this.#demandAccess(mirror, field);
    if (field.lazy) mirror.cached = false;
    if (given !== undefined && Object.is(given, mirror[name])) return;
    mirror[name] = admit(mirror.plan, field, given, source, transforms);
    if (mirror[name] === REFUSED) throw this.#illTyped(field);
    fallBack(mirror);
  }

  #writeInside(target, verb, values, source = ASSIGNED) {
    const place = this.view.live.get(target);
    const clears = place?.mirror.plan.schema && isPlain(target) && values[1] === undefined;
    if ((verb === 'remove' || clears) && !Object.hasOwn(target, values[0])) return undefined;
    if (place) this.#touch(place);
    // A Set knows the original of a copy that it was given, and the model does not remember those.
    if (verb === 'add' && this.view.live.has(values[0]) && !target.has(values[0])) throw UNSURE;
    this.removes ||= verb === 'remove' && values[0] === 'p';
    const [from, to = Infinity] = ENTERING[verb] ?? [Infinity];
    const held =
      (verb === 'add' && target.has(values[0])) || (Array.isArray(target) && values[0] === 'length' && from === 1);
    const args = values.map((value, index) =>
      index >= from && index < to && !held ? new Incoming(conform(ANY, value, HELD, {}), source) : value,
    );
    return place && isPlain(target) && verb === 'remove'
      ? define(target, values[0], DELETED)
      : callOn(target, verb, args);
  }

  #touch(place) {
    const { mirror, field } = place;
    this.#demandAccess(mirror, field);
    if (!this.#touched.has(place))
      this.#touched.set(place, field.lazy && mirror.cached && tokensOf(mirror[field.name]));
  }

  /** Decodes what has come into containers. `midway` leaves out the rules that wait. */
  #conform(midway, undecided = this.midway) {
    for (const [place, cached] of this.#touched) {
      const { mirror, field } = place;
      // What is decoded, and which key is left as undefined, can depend on the branch that a union is in at that write.
      if (this.removes && (midway || this.several) && JSON.stringify(field.type).includes('"union"')) throw UNSURE;
      if (field.byTag && !mirror.plan.plain && (midway || this.several)) throw UNSURE;
      if (field.opaque && (midway || this.several)) throw UNSURE;
      const value = conform(field.type, mirror[field.name], HELD, midway ? { ...mirror.plan, midway } : mirror.plan);
      // A refined branch may refuse the key's absence, and yet take it as undefined.
      if (value === REFUSED && this.removes && /"union".*"refined"/.test(JSON.stringify(field.type))) throw UNSURE;
      if (value === REFUSED) throw this.#illTyped(field, undecided);
      // A write into a built value makes it state. One that alters nothing may or may not count.
      if (cached && sameTokens(cached, tokensOf(value))) throw UNSURE;
      if (cached) mirror.cached = false;
      mirror[field.name] = value;
    }
    this.#touched.clear();
  }

  /** A container that comes in is itself again, unless it is in a field already. Then it is a copy. */
  #settleIdentities() {
    const all = [];
    for (const mirror of this.view.instances)
      for (const { name } of mirror.plan.fields) containersIn(mirror[name], all);
    const taken = new Set(all.filter((each) => !newcomers.has(each)).map((each) => originals.get(each)));
    for (const container of all.filter((each) => newcomers.has(each) && originals.has(each))) {
      const guard = originals.get(container);
      if (taken.has(guard)) {
        originals.delete(container);
        this.view.world.copied.add(guard);
      }
      taken.add(guard);
    }
  }

  #merge(target, patch, deep) {
    const isInstance = target instanceof Mirror;
    if (!isInstance && !this.view.live.has(target)) throw UNSURE;
    for (const [key, given] of Object.entries(patch)) {
      const held = Object.hasOwn(target, key) ? target[key] : undefined;
      const opens = deep && isPlain(given) && !(isInstance && fieldNamed(target, key)?.access === 'wo');
      const value = opens ? pruned(given) : given;
      if (opens && (held instanceof Mirror || isPlain(held))) this.#merge(held, given, true);
      else if (opens && value === undefined) continue;
      else if (isInstance) this.#writeField(target, key, value);
      else if (Array.isArray(target) && (value === undefined || !/^\d+$/.test(key))) throw UNSURE;
      else this.#writeInside(target, value === undefined ? 'remove' : 'define', [key, value]);
    }
  }

  #applyPatch(root, operations) {
    for (const [index, operation] of operations.entries()) {
      const last = index === operations.length - 1;
      try {
        this.#operate(root, operation);
        // Only a later operation could mend what this one leaves ill typed.
        this.#conform(this.midway || !last, this.midway || !last);
      } catch (verdict) {
        throw verdict === REFUSED && !last && !root.plan.schema ? UNSURE : verdict;
      }
    }
    if (operations.length > 1 && !this.midway && !root.plan.schema && !isValid(root)) throw UNSURE;
    if (!this.midway && ![...this.#entered].every(isValid)) throw REFUSED;
  }

  /** The instance or container that a pointer's last key is in, that key, and whether a snapshot has it. */
  #locate(root, pointer, reads) {
    const keys = pointer
      .split('/')
      .slice(1)
      .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
    let [holder, place] = [root, undefined];
    for (const [index, key] of keys.entries()) {
      let data = holder;
      if (holder instanceof Mirror) {
        this.#entered.add(holder);
        const field = fieldNamed(holder, key);
        if (field?.access === 'wo' && reads) throw REFUSED;
        if (!field || field.access === 'wo' || field.group === 'column' || field.opaque) throw UNSURE;
        [data, place] = [dataOf(holder), { mirror: holder, field }];
      } else if (!isPlain(holder) && !Array.isArray(holder)) throw REFUSED;
      else this.view.live.set(holder, place);
      const exists = Object.hasOwn(data, key);
      // JSON has no key whose value is undefined, and no hole.
      if (exists && data[key] === undefined) throw UNSURE;
      if (index === keys.length - 1) return { holder, key, exists, value: exists ? data[key] : undefined };
      if (!exists) throw REFUSED;
      holder = data[key];
    }
    throw UNSURE;
  }

  #operate(root, { op, path, from, value }) {
    const moves = op === 'move' || op === 'copy';
    if (!moves && op !== 'remove' && value === undefined) throw UNSURE;
    const source = op === 'add' ? undefined : this.#locate(root, from ?? path, moves || op === 'test');
    if (source && !source.exists) throw REFUSED;
    if (op === 'move' && path.startsWith(`${from}/`)) throw REFUSED;
    // The model has no encoder, so it compares only plain values, and carries others only within their array.
    const isNear = moves && Array.isArray(source.holder) && from.replace(/[^/]*$/, '') === path.replace(/[^/]*$/, '');
    if ((moves || op === 'test') && !root.plan.plain && !isNear) throw UNSURE;
    const isJson = (each) =>
      each === null ||
      isContainer(each) ||
      (typeof each !== 'object' && typeof each !== 'bigint' && each !== undefined && !Number.isNaN(each));
    if (!moves && op !== 'remove' && !contents(value).every(isJson)) throw UNSURE;
    if ((op === 'move' && from === path) || (moves && !isEncodable(root))) throw UNSURE;
    if (op === 'test' && !sameData(source.value, value)) throw REFUSED;
    if (op === 'test') return;
    if (op === 'remove' || op === 'move') this.#take(source);
    if (op === 'remove') return;
    if (op === 'move') this.#conform(true, true);
    const brought = op === 'move' ? source.value : op === 'copy' ? cloneOf(source.value) : copyOf(value);
    this.#put(op === 'replace' ? source : this.#locate(root, path, false), brought, op);
  }

  #take({ holder, key }) {
    if (holder instanceof Mirror) this.#writeField(holder, key, undefined);
    else if (Array.isArray(holder)) this.#writeInside(holder, 'splice', [Number(key), 1]);
    else this.#writeInside(holder, 'remove', [key]);
  }

  #put({ holder, key }, value, op) {
    if (holder instanceof Mirror) return this.#writeField(holder, key, value, DATA, op === 'add' || op === 'replace');
    if (!Array.isArray(holder)) return this.#writeInside(holder, 'define', [key, value], DATA);
    const index = key === '-' ? holder.length : Number(key);
    if (!(index <= holder.length)) throw REFUSED;
    return this.#writeInside(holder, 'splice', [index, op === 'replace' ? 1 : 0, value], DATA);
  }
}

/**
 * Makes the step in a view of the state. Returns the step's result; or REFUSED or UNSURE, and then the view is of no
 * more use. `midway` says that a transaction is open.
 */
export function predict(view, step, midway) {
  newcomers.clear();
  try {
    const result = new Prediction(view, midway).run(step);
    return midway || WORLD_VERBS[step.verb] || view.instances.every(isValid) ? result : REFUSED;
  } catch (verdict) {
    if (verdict === REFUSED || verdict === UNSURE) return verdict;
    throw verdict;
  }
}
