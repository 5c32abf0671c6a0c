// Fills a new instance from the constructor's argument.
import { currentEntry, enter } from '../errors/entry.js';
import { AccessError } from '../errors/errors.js';
import { expected, gather, Refusal, refuse } from '../errors/refusal.js';
import { anyType } from '../schema/type.js';
import {
  findProperty,
  hasTag,
  isFunction,
  isPlainObject,
  isThenable,
  setOwn,
  type Dictionary,
} from '../values/kinds.js';
import { bitOf } from '../values/primitives.js';
import { checkValue } from '../check/type.js';
import { ownerName, protectedError } from '../protection/access.js';
import { applyRule, missingValue } from '../check/rule.js';
import { writeOnArrival } from '../fields/write.js';
import { contextFor } from '../check/context.js';
import { checkInvariants } from '../change/invariants.js';
import type { Field, Model } from '../model/model.js';
import { change } from '../change/change.js';
import { onUndo } from '../change/undo.js';
import { underWay, within, type Request } from '../model/under-way.js';
import { exposeField } from '../model/expose.js';
import { trackHeard, untrack } from '../change/owners.js';
import { OnDemand } from './fill-order.js';
import { checkSample, prepare } from './first-use.js';
import { isOwnCode, loweringHint } from '../protection/own-code.js';
import { takeRequest } from '../check/request.js';
import { Built, EXTRAS, findState, MODEL, poke, SELF, type State } from '../model/state.js';
import { isShown, orThrow, stateEntries } from '../change/store.js';
import { turnAway } from '../check/undeclared.js';

type Pair = [key: string, value: unknown];

const NONE: Pair[] = [];
/** The record inherits keys, and so was not as plain as it looked. */
const INHERITS: Pair[] = [];

/** The argument as a plain record. An instance gives what a spread of it would show. */
export function recordOf(state: State, data: unknown): Dictionary {
  if (isPlainObject(data)) return data;
  const source = findState(data);
  if (source)
    return Object.fromEntries(
      stateEntries(source)
        .filter(([field]) => isShown(field))
        .map(([field, value]) => [field.name, exposeField(source, field, value)]),
    );
  if (!hasTag(data, 'Object')) orThrow(state, expected('an object', data));
  const record = { ...(data as object) };
  for (const name of Object.keys(state[MODEL].named)) {
    const property =
      name in Object.prototype || Object.hasOwn(data as object, name) ? undefined : findProperty(data as object, name);
    if (property?.get) setOwn(record, name, (data as Dictionary)[name]);
    // Such a key may have come from a `__proto__` in untrusted data. A method is no value.
    else if (property?.enumerable && property.value !== undefined && !isFunction(property.value))
      orThrow(
        state,
        refuse('type', 'is inherited from a prototype, which is not read; give a plain object').under(name),
      );
  }
  return record;
}

/**
 * Sorts the values into `given` by slot, in one pass. Returns the keys that need a closer look, or `undefined` if
 * every field got a primitive that it takes as it is.
 */
function collect(model: Model, data: Dictionary, given: unknown[]): Pair[] | undefined {
  const { fields, named } = model;
  let others = NONE;
  let settled = 0;
  let next = 0;
  for (const key in data) {
    if (!Object.prototype.hasOwnProperty.call(data, key)) {
      if (key in Object.prototype) continue;
      return INHERITS;
    }
    const value = data[key];
    // Data usually comes in the order of declaration, and a comparison is cheaper than a lookup.
    const field = next < fields.length && fields[next].name === key ? fields[next++] : named[key];
    if (field?.plainInput) {
      given[field.slot] = value;
      if (field.mask & bitOf(value)) settled++;
    } else if (others === NONE) others = [[key, value]];
    else others.push([key, value]);
  }
  return settled === fields.length && others === NONE ? undefined : others;
}

function isByOutsider(request: Request | undefined): boolean {
  return request?.mode === 'nested' || request?.mode === 'decode';
}

/** Why a declared field cannot be given to this construction, if it cannot. */
function refuseKey(model: Model, field: Field, request: Request | undefined): Refusal | undefined {
  const pointer = '; to read back a snapshot, use restore';
  if (field.home === 'handler') {
    return refuse(
      'unknown',
      `cannot be given to the constructor: set_${field.rule.group} may have nowhere to store it yet; assign it afterwards`,
    );
  }
  if (request?.mode === 'restore') return undefined;
  if (field.rule.protected && isByOutsider(request)) {
    return refuse('protected', `is protected: only ${ownerName(model, field)} and its subclasses may set it${pointer}`);
  }
  if (field.rule.protected && !isOwnCode(model, field.owner)) throw protectedError(model, field);
  return request?.mode === 'decode' && field.lazy && field.access === 'ro'
    ? refuse('protected', `is built by the class, so data cannot give it${pointer}`)
    : undefined;
}

function checkOpen(model: Model, request: Request | undefined): void {
  const { closedBy } = model.settings;
  if (!closedBy || (request && !isByOutsider(request))) return;
  if (model.selfConstructing) return;
  if (request || !isOwnCode(model, closedBy)) {
    throw new AccessError(
      model.name,
      'constructor',
      'protected',
      `only the class's own code may construct it (new: false)${loweringHint(model)}`,
    );
  }
}

/** One construction. */
interface Filling {
  readonly state: State;
  readonly data: Dictionary;
  /** The values by slot, and the keys that need a closer look. */
  readonly given: unknown[];
  readonly others: Pair[];
  readonly request: Request | undefined;
  /** A field holds an instance or a Date that the caller has too. */
  shares: boolean;
}

/** One field's first value, or a `Refusal`. */
function firstValue(filling: Filling, field: Field, given: unknown): unknown {
  const { state, request, data } = filling;
  const mode = request?.mode === 'decode' || request?.mode === 'restore' ? request.mode : 'new';
  const depth = (request?.depth ?? 0) + 1;
  const copied = request?.values?.get(field.name);
  if (copied && !Object.hasOwn(data, field.name)) {
    filling.shares ||= state[MODEL].mayLeak;
    if (field.rule.async && isThenable(copied[1]))
      return writeOnArrival(state, field, copied[1], { decoded: true, transforms: false });
    // The user's constructors have seen this copy, so the instance takes another.
    return field.guarded ? checkValue(anyType, copied[1], contextFor(mode), depth) : copied[1];
  }
  const context = contextFor(given === undefined ? 'new' : mode, state);
  if (given === undefined) {
    const value = missingValue(state, field, context, depth);
    filling.shares ||= context.shares;
    if (mode === 'restore' && field.access === 'wo' && value instanceof Refusal) {
      value.problems[0].text += '; a snapshot holds it only if taken with { writeOnly: true }';
    }
    return value;
  }
  if (mode === 'restore' && given === '' && field.missing === 'blank') return given;
  if (field.rule.async && mode === 'new' && isThenable(given)) return writeOnArrival(state, field, given);
  const value = applyRule(state, field, given, context, depth);
  filling.shares ||= context.shares;
  return value;
}

function fill(filling: Filling, order?: OnDemand): Refusal | undefined {
  const { state, given, others, request } = filling;
  const model = state[MODEL];
  let kept: Map<string, unknown> | undefined;
  let turnedAway: Refusal | undefined;
  if (request?.values)
    for (const [name, [field]] of request.values) if (field.slot < 0) (kept ??= new Map()).set(name, undefined);
  for (const [key, value] of others) {
    const field = model.named[key];
    let problem: Refusal | undefined;
    if (!field || (field.origin === 'slot' && request?.mode !== 'restore')) {
      if (model.options.unknown === 'keep') (kept ??= new Map()).set(key, value);
      else problem = turnAway(model, key);
    } else if (value !== undefined) {
      problem = refuseKey(model, field, request)?.under(key);
      if (field.home !== 'handler') given[field.slot] = value;
    }
    if (problem) turnedAway = gather(turnedAway, problem);
  }

  let refusal: Refusal | undefined;
  const keptFields = kept && Array.from(kept.keys(), (name) => model.keptField(name));
  // A function can ask for a field to be filled, but not for a kept key.
  const fields = !keptFields
    ? model.fields
    : order
      ? [...keptFields, ...model.fields]
      : [...model.fields, ...keptFields];
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    let value = field.slot < 0 ? kept!.get(field.name) : given[field.slot];
    try {
      if (!(field.mask & bitOf(value)))
        value = order && field.slot >= 0 ? order.outcome(field) : firstValue(filling, field, value);
    } catch (error) {
      // A user's function may have tripped over a field that was refused before it; that refusal is the news.
      if (!refusal && !order?.refused) throw error;
      value = undefined;
    }
    poke(state, field, value instanceof Refusal ? undefined : value);
    if (value instanceof Refusal && (refusal = gather(refusal, value)).fatal) return refusal;
    if (field.slot < 0) model.storage.showKept?.(state[SELF], field);
  }
  return turnedAway ? gather(refusal, turnedAway) : refusal;
}

function fillAndCheck(filling: Filling): void {
  const { state, request } = filling;
  const model = state[MODEL];
  const { unfinished } = underWay;
  unfinished.push(state);
  try {
    if (!model.exposesSelf) {
      orThrow(state, fill(filling));
    } else {
      const order = new OnDemand(state, (field) => firstValue(filling, field, filling.given[field.slot]));
      orThrow(state, within('filling', order, fill.bind(undefined, filling, order)));
      // A value that was built from half the fields must not outlive them.
      for (const { slot, dependsOn } of model.fields) {
        const value = state[slot];
        if (dependsOn.length > 0 && value instanceof Built) state[slot] = undefined;
      }
    }
    // A clone's instances may stand in for each other as yet. They were valid, and a patch is checked at the end.
    if (model.checksWhole && request?.mode !== 'clone') orThrow(state, checkInvariants(state));
  } finally {
    unfinished.pop();
  }
  // A built value may have been kept by whoever built it.
  trackHeard(state, filling.shares || model.nesting.some(({ slot }) => state[slot] instanceof Built));
  if (request && request.mode !== 'factory' && state[EXTRAS]?.tracked)
    onUndo(undefined, untrack.bind(undefined, state));
  if (request?.data) underWay.copying?.states.add(state);
}

/**
 * What the user's functions write to other instances meanwhile stands or falls with this one. Whoever wrote `new` is the
 * caller, not the constructors between. Nested data repeats these frames at each level, and bound functions have none.
 */
function finish(filling: Filling): void {
  const work = fillAndCheck.bind(undefined, filling);
  if (filling.request && currentEntry()) change(work);
  else enter(filling.state[MODEL].type, () => change(work));
}

/** All that comes before the fields, for any class and any argument. */
function start(state: State, argument: unknown, base: object, request: Request | undefined): Filling {
  const model = state[MODEL];
  const work = (): Filling => {
    if (model.sample) checkSample(model);
    if (!model.prepared) prepare(model, state[SELF], base);
    checkOpen(model, request);
    const data = recordOf(state, request?.data ?? (argument === undefined ? {} : argument));
    // Unless a user's function could see them there, values can wait in their slots to be checked.
    const given = model.exposesSelf ? model.blank.slice() : state;
    return { state, data, given, others: collect(model, data, given) ?? NONE, request, shares: false };
  };
  return request && currentEntry() ? work() : enter(model.type, work);
}

/** Fills a new state, or throws. `base` is the root constructor, which is running. */
export function initialise(state: State, argument: unknown, base: object): void {
  const model = state[MODEL];
  const request = takeRequest(model.type, state);
  if (model.hasTriggers && !request && underWay.depth > 0) (underWay.born ??= new Set()).add(state);
  // Looking up `constructor` is much quicker than asking for the prototype, and any other record takes the long way.
  const routine =
    model.open && !model.exposesSelf && !request?.data && (argument as object | undefined)?.constructor === Object;
  const others = routine ? collect(model, argument as Dictionary, state) : INHERITS;
  if (others === INHERITS) finish(start(state, argument, base, request));
  else if (others || model.checksWhole)
    finish({ state, data: argument as Dictionary, given: state, others: others ?? NONE, request, shares: false });
}
