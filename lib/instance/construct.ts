// Fills a new instance from the constructor's argument.
import { currentEntry, enter } from '../errors/entry.js';
import { AccessError } from '../errors/errors.js';
import { expected, gather, Refusal, refuse } from '../errors/refusal.js';
import { anyType } from '../schema/type.js';
import { hasTag, isPlainObject, isThenable, type Dictionary } from '../values/kinds.js';
import { bitOf } from '../values/primitives.js';
import { accept } from '../check/type.js';
import { ownerName, protectedError } from '../protection/access.js';
import { admit, admitMissing } from '../check/rule.js';
import { writeOnArrival } from '../fields/write.js';
import { intakeFor } from '../check/context.js';
import { checkWhole } from '../change/invariants.js';
import type { Field, Model } from '../model/model.js';
import { markCopy, undoCopyWrites } from '../change/copying.js';
import { exposeField } from '../model/nodes.js';
import { trackIfHeard } from '../change/owners.js';
import { checkSample, prepare } from './first-use.js';
import { isOwnCode } from '../protection/own-code.js';
import { isBeingMade, takeRequest, type Request } from '../check/request.js';
import { Built, findState, MODEL, poke, SELF, unfinished, type State } from '../model/state.js';
import { isShown, orThrow, stateEntries } from '../change/store.js';
import { turnAway } from '../check/undeclared.js';

type Pair = [key: string, value: unknown];

const NONE: Pair[] = [];

/** The argument as a plain record. An instance gives what a spread of it would show. */
export function recordOf(state: State, data: unknown): Dictionary {
  const source = findState(data);
  if (source)
    return Object.fromEntries(
      stateEntries(source)
        .filter(([field]) => isShown(field))
        .map(([field, value]) => [field.name, exposeField(source, field, value)]),
    );
  return (hasTag(data, 'Object') ? data : orThrow(state, expected('an object', data))) as Dictionary;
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
    if (!Object.prototype.hasOwnProperty.call(data, key)) continue;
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
      "only the class's own code may construct it (new: false)",
    );
  }
}

/** One field's first value, or a `Refusal`. */
function firstValue(
  state: State,
  field: Field,
  given: unknown,
  request: Request | undefined,
  data: Dictionary,
): unknown {
  const mode = request?.mode === 'decode' || request?.mode === 'restore' ? request.mode : 'new';
  const depth = (request?.depth ?? 0) + 1;
  const copied = request?.values?.get(field.name);
  if (copied && !Object.hasOwn(data, field.name)) {
    // The user's constructors have seen this copy, so the instance takes another.
    return field.guarded ? accept(anyType, copied[1], intakeFor(mode), depth) : copied[1];
  }
  const intake = intakeFor(mode, state, field);
  if (given === undefined) {
    const value = admitMissing(state, field, mode === 'new' ? intake : intakeFor('new', state, field), depth);
    if (mode === 'restore' && field.access === 'wo' && value instanceof Refusal) {
      value.problems[0].text += '; a snapshot holds it only if taken with { writeOnly: true }';
    }
    return value;
  }
  if (mode === 'restore' && given === '' && field.missing === 'blank') return given;
  if (field.rule.async && mode === 'new' && isThenable(given)) return writeOnArrival(state, field, given);
  return admit(state, field, given, intake, depth, mode !== 'restore');
}

function fill(
  state: State,
  data: Dictionary,
  given: unknown[],
  others: Pair[],
  request: Request | undefined,
): Refusal | undefined {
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
  const fillOne = (field: Field, value: unknown): void => {
    let result = value;
    try {
      if (!(field.mask & bitOf(value))) result = firstValue(state, field, value, request, data);
    } catch (error) {
      // A user's function may have tripped over a field that was refused before it; that refusal is the news.
      if (!refusal) throw error;
      result = undefined;
    }
    if (result instanceof Refusal) refusal = gather(refusal, result);
    poke(state, field, result instanceof Refusal ? undefined : result);
  };
  for (const field of model.fields) {
    fillOne(field, given[field.slot]);
    if (refusal?.fatal) return refusal;
  }
  for (const [name, value] of kept ?? []) {
    const field = model.keptField(name);
    fillOne(field, value);
    if (refusal?.fatal) return refusal;
    model.storage.showKept?.(state[SELF], field);
  }
  return turnedAway ? gather(refusal, turnedAway) : refusal;
}

function finish(state: State, data: Dictionary, given: unknown[], others: Pair[], request: Request | undefined): void {
  const model = state[MODEL];
  unfinished.push(state);
  try {
    orThrow(state, fill(state, data, given, others, request));
    if (model.exposesSelf) {
      // A value that was built from half the fields must not outlive them.
      for (const { slot, dependsOn } of model.fields) {
        const value = state[slot];
        if (dependsOn.length > 0 && value instanceof Built) state[slot] = undefined;
      }
    }
    // A clone's instances may stand in for each other as yet. They were valid, and a patch is checked at the end.
    if (request?.mode !== 'clone') orThrow(state, checkWhole(state));
  } finally {
    unfinished.pop();
  }
  trackIfHeard(state, true);
  if (request?.mode === 'restore' || request?.mode === 'clone') {
    markCopy(state);
    request.done = undoCopyWrites;
  }
}

/** Runs the part of a construction that can throw. Whoever wrote `new` is its caller, not the constructors between. */
function forCaller<Rest extends unknown[]>(
  work: (state: State, ...rest: Rest) => void,
  state: State,
  ...rest: Rest
): void {
  if (isBeingMade(state) && currentEntry()) work(state, ...rest);
  else enter(state[MODEL].type, () => work(state, ...rest));
}

function initialiseAny(state: State, argument: unknown, base: object, request: Request | undefined): void {
  const model = state[MODEL];
  if (model.sample) checkSample(model);
  if (!model.prepared) prepare(model, state[SELF], base);
  checkOpen(model, request);
  const input = request?.data ?? (argument === undefined ? {} : argument);
  const data = isPlainObject(input) ? input : recordOf(state, input);
  // Unless a user's function could see them there, values can wait in their slots to be checked.
  const given = model.exposesSelf ? model.blank.slice() : state;
  finish(state, data, given, collect(model, data, given) ?? NONE, request);
}

/** Fills a new state, or throws. `base` is the root constructor, which is running. */
export function initialise(state: State, argument: unknown, base: object): void {
  const model = state[MODEL];
  const request = takeRequest(model.type);
  if (request) request.state = state;
  const routine = model.open && !model.exposesSelf && !request?.data;
  // Looking up `constructor` is much quicker than asking for the prototype, and any other record takes the long way.
  if (!routine || (argument as object | undefined)?.constructor !== Object) {
    forCaller(initialiseAny, state, argument, base, request);
    return;
  }
  const others = collect(model, argument as Dictionary, state);
  if (others || model.checksWhole) forCaller(finish, state, argument as Dictionary, state, others ?? NONE, request);
}
