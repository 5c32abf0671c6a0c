// Gives each field of a new instance its first value.
import { contextFor } from '../check/context.js';
import { applyRule, missingValue } from '../check/rule.js';
import { checkValue } from '../check/type.js';
import { turnAway } from '../check/undeclared.js';
import { gather, Refusal, refuse } from '../errors/refusal.js';
import { writeOnArrival } from '../fields/write.js';
import type { Field, Model } from '../model/model.js';
import { MODEL, poke, SELF, type State } from '../model/state.js';
import type { Request } from '../model/under-way.js';
import { ownerName, protectedError } from '../protection/access.js';
import { isOwnCode } from '../protection/own-code.js';
import { anyType } from '../schema/type.js';
import { isThenable } from '../values/kinds.js';
import { bitOf } from '../values/primitives.js';
import type { Pair } from './argument.js';
import { OnDemand } from './fill-order.js';

export function isByOutsider(request: Request | undefined): boolean {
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

/** One construction. */
export interface Filling {
  readonly state: State;
  /** The values by slot, and the keys that need a closer look. */
  readonly given: unknown[];
  readonly others: Pair[];
  readonly request: Request | undefined;
  /** For `clone`: the copied values, by field name. */
  readonly copied?: Map<string, unknown>;
  /** What the contexts of the fields say, taken together. */
  nests: boolean;
  shares: boolean;
}

/** One field's first value, or a `Refusal`. */
export function firstValue(filling: Filling, field: Field, given: unknown): unknown {
  const { state, request } = filling;
  const mode = request?.mode === 'decode' || request?.mode === 'restore' ? request.mode : 'new';
  const depth = (request?.depth ?? 0) + 1;
  const copied = filling.copied?.get(field.name);
  if (copied !== undefined) {
    filling.nests = true;
    filling.shares ||= state[MODEL].mayLeak;
    if (field.rule.async && isThenable(copied))
      return writeOnArrival(state, field, copied, { decoded: true, transforms: false });
    // The user's constructors have seen this copy, so the instance takes another.
    return field.guarded ? checkValue(anyType, copied, contextFor(mode), depth) : copied;
  }
  const context = contextFor(given === undefined ? 'new' : mode, state);
  if (given === undefined) {
    const value = missingValue(state, field, context, depth);
    filling.nests ||= context.nests;
    filling.shares ||= context.shares;
    if (mode === 'restore' && field.access === 'wo' && value instanceof Refusal) {
      value.problems[0].text += '; a snapshot holds it only if taken with { writeOnly: true }';
    }
    return value;
  }
  if (mode === 'restore' && given === '' && field.missing === 'blank') return given;
  if (field.rule.async && mode === 'new' && isThenable(given)) return writeOnArrival(state, field, given);
  const value = applyRule(state, field, given, context, depth);
  filling.nests ||= context.nests;
  filling.shares ||= context.shares;
  return value;
}

export function fill(filling: Filling, order?: OnDemand): Refusal | undefined {
  const { state, given, others, request } = filling;
  const model = state[MODEL];
  let kept: Map<string, unknown> | undefined;
  let turnedAway: Refusal | undefined;
  if (request?.values)
    for (const [field] of request.values) if (field.slot < 0) (kept ??= new Map()).set(field.name, undefined);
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
  const { fields } = model;
  const keptNames = kept?.keys();
  const keptCount = kept?.size ?? 0;
  // A function can ask for a field to be filled, but not for a kept key, so those then come first.
  const first = order ? -keptCount : 0;
  for (let index = first; index < first + fields.length + keptCount; index++) {
    // One at a time, since a kept key's field is large, and there may be a million.
    const field = index >= 0 && index < fields.length ? fields[index] : model.keptField(keptNames!.next().value!);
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
