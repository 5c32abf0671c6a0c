// Checks a value against a type, and in the same pass decodes and copies it. Each entry is read once, so what was
// checked is what is stored.
import { AccessError, ValidationError } from '../errors/errors.js';
import { expected, gather, Refusal, refusalOf, refuse, required, tooDeep } from '../errors/refusal.js';
import { printable } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { MAX_DEPTH } from '../limits.js';
import { isValidDate } from '../schema/type-names.js';
import { anyType, type Check, type Type } from '../schema/type.js';
import { emptyLike, entriesOf, isContainer, putEntry, type Container } from '../values/containers.js';
import {
  isDate,
  isObject,
  isPlainObject,
  isString,
  isThenable,
  setOwn,
  type Class,
  type Dictionary,
} from '../values/kinds.js';
import { bitOf } from '../values/primitives.js';
import { bigintFromText, dateFromText, primitiveFromText } from '../values/text.js';
import { closestRefusal, isPlainMismatch, wrongTag } from './unions.js';
import { drive, drivingIntake, runCodec } from './codec.js';
import { intakeFor, type Intake } from './context.js';
import type { Model } from '../model/model.js';
import { findNode, pathKey } from '../model/nodes.js';
import { runAsOwn } from '../protection/scope.js';
import { instantiate, requestFor } from './request.js';
import { findState, MODEL, SELF, type State } from '../model/state.js';

type Kind<K extends Type['kind']> = Type & { kind: K };

/** The value to store, or a `Refusal`. `depth` counts the containers and instances around the value. */
export function accept(type: Type, value: unknown, intake: Intake, depth: number): unknown {
  if (type.mask & bitOf(value)) return value;
  const result = acceptAsGiven(type, value, intake, depth);
  if (!intake.coerce || !(result instanceof Refusal) || !isString(value)) return result;
  const converted = primitiveFromText(value) ?? dateFromText(value, true);
  if (converted === undefined) return result;
  const second = accept(type, converted, intake, depth);
  return second instanceof Refusal && second.problems[0].code === 'type' ? result : second;
}

/** Why a value is not valid as it stands, if it is not. */
export function verify(type: Type, value: unknown, state?: State): Refusal | undefined {
  const result = accept(type, value, intakeFor('verify', state), 0);
  return result instanceof Refusal ? result : undefined;
}

/** The first check that the value fails. `shown` is the value as a user's function may have it. */
export function runChecks(
  checks: readonly Check[],
  value: unknown,
  state: State | undefined,
  shown = value,
): Refusal | undefined {
  for (const check of checks) {
    const usersOwn = check.test === check.setting;
    const verdict = !usersOwn
      ? check.test(value, undefined)
      : state
        ? runAsOwn(state[MODEL], check.test, state[SELF], [shown, state[SELF]])
        : check.test(shown, undefined);
    const code = check.source === 'refinement' ? 'type' : 'constraint';
    if (isString(verdict)) {
      const refusal = refuse(code, printable(verdict) || `expected ${check.expected}`);
      // The user's words may quote the value, which must not show if it is write-only.
      if (isObject(value) || verdict.includes(String(value)))
        refusal.problems[0].secretText = `expected ${check.expected}`;
      return refusal;
    }
    if (isThenable(verdict)) return refuse(code, 'its validation returned a promise, but must answer at once');
    if (!verdict) return expected(check.expected, value, code);
  }
  return undefined;
}

function acceptAsGiven(type: Type, value: unknown, intake: Intake, depth: number): unknown {
  switch (type.kind) {
    case 'any':
      return intake.mode !== 'verify' && isContainer(value) ? acceptContainer(type, value, intake, depth) : value;
    case 'array':
      return Array.isArray(value) ? acceptContainer(type, value, intake, depth) : expected(type.name, value);
    case 'record':
      return isPlainObject(value) ? acceptContainer(type, value, intake, depth) : expected(type.name, value);
    case 'object':
      if (isPlainObject(value)) return acceptContainer(type, value, intake, depth);
      return isObject(value) && !Array.isArray(value)
        ? acceptForeign(type, value, intake, depth)
        : expected(type.name, value);
    case 'union':
      return acceptUnion(type, value, intake, depth);
    case 'checked': {
      const result = accept(type.base, value, intake, depth);
      // "expected Positive" says more than "expected number".
      if (result instanceof Refusal) return isPlainMismatch(result) ? expected(type.name, value) : result;
      return runChecks(type.checks, result, intake.state) ?? result;
    }
    case 'made':
      return acceptInstance(type, value, intake, depth);
    case 'alias':
      return accept(type.target(), value, intake, depth);
    case 'test': {
      const copy = accept(anyType, value, intake, depth);
      return copy instanceof Refusal || type.test(copy) ? copy : expected(type.name, value);
    }
    case 'codec':
      return acceptForeign(type, value, intake, depth);
    case 'literal':
      return type.values.includes(value) ? value : expected(type.name, value);
    case 'date':
      return isValidDate(value)
        ? value
        : (readsText(value, intake) && dateFromText(value, false)) || expected(type.name, value);
    case 'bigint':
      return typeof value === 'bigint'
        ? value
        : ((readsText(value, intake) ? bigintFromText(value) : undefined) ?? expected(type.name, value));
    default:
      return expected(type.name, value);
  }
}

/** Whether the value may be the encoded form of a Date or a bigint. */
function readsText(value: unknown, { mode, coerce }: Intake): value is string {
  return isString(value) && (coerce || (mode !== 'assign' && mode !== 'verify'));
}

function acceptContainer(type: Type, value: Container, intake: Intake, depth: number): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  const guard = findNode(value);
  const source = guard?.raw ?? value;
  // A copy that is checked again still stands for the container that it was first made from.
  const node = intake.origins?.get(source) ?? guard;
  const moving = node !== undefined && node.state === intake.state && node.field.name === intake.field?.name;
  const { decoded } = intake;
  intake.decoded ||= moving;
  const item = type.kind === 'array' || type.kind === 'record' ? type.item : type;
  let copy: Container | Refusal;
  if (type.kind === 'object') copy = acceptProperties(type, source as Dictionary, intake, depth + 1);
  else if (Array.isArray(source)) copy = acceptItems(item, source, intake, depth + 1);
  else copy = acceptEntries(item, source, intake, depth + 1);
  intake.decoded = decoded;
  if (moving) (intake.origins ??= new Map()).set(copy, node);
  return copy;
}

function acceptItems(item: Type, source: unknown[], intake: Intake, depth: number): unknown[] | Refusal {
  const copy = [];
  let refusal: Refusal | undefined;
  for (let index = 0, { length } = source; index < length; index++) {
    const result = accept(item, source[index], intake, depth);
    if (!(result instanceof Refusal)) copy.push(result);
    else if ((refusal = gather(refusal, result.under(index))).fatal) break;
  }
  return refusal ?? copy;
}

function acceptEntries(item: Type, source: Container, intake: Intake, depth: number): Container | Refusal {
  const copy = emptyLike(source);
  let refusal: Refusal | undefined;
  for (const [key, entry] of entriesOf(source)) {
    const result = accept(item, entry, intake, depth);
    if (!(result instanceof Refusal)) putEntry(copy, key, result);
    else if ((refusal = gather(refusal, result.underData(pathKey(key)))).fatal) break;
  }
  return refusal ?? copy;
}

export function unknownKey(type: Kind<'object'>, key: string): Refusal {
  return refuse('unknown', `is not a key of ${type.name}${suggest(key, type.properties.keys())}`);
}

function acceptProperties(
  type: Kind<'object'>,
  source: Dictionary,
  intake: Intake,
  depth: number,
): Dictionary | Refusal {
  const copy = emptyLike(source) as Dictionary;
  const { properties, exact } = type;
  const verifying = intake.mode === 'verify';
  let refusal: Refusal | undefined;
  let declared = 0;
  for (const key in source) {
    if (!Object.prototype.hasOwnProperty.call(source, key)) continue;
    const property = properties.get(key);
    // An exact codec strips what it does not know, so a stored value never has it.
    if (!property && exact && !verifying) continue;
    const entry = source[key];
    let result = entry;
    if (!property) result = exact ? unknownKey(type, key) : accept(anyType, entry, intake, depth);
    else if (entry !== undefined) result = accept(property.type, entry, intake, depth);
    else if (!property.optional) result = acceptAbsence(property.type, intake, depth);
    if (property) declared++;
    if (!(result instanceof Refusal)) setOwn(copy, key, result);
    else if ((refusal = gather(refusal, result.under(key))).fatal) return refusal;
  }
  if (declared === properties.size) return refusal ?? copy;
  for (const [key, property] of properties) {
    if (property.optional || Object.prototype.propertyIsEnumerable.call(source, key)) continue;
    // Decoding adds a key that admits `undefined`, and the codec's `is` insists on it.
    const result = verifying ? required(property.type.name) : acceptAbsence(property.type, intake, depth);
    if (result instanceof Refusal) refusal = gather(refusal, result.under(key));
    else setOwn(copy, key, result);
  }
  return refusal ?? copy;
}

function acceptAbsence(type: Type, intake: Intake, depth: number): unknown {
  const result = accept(type, undefined, intake, depth);
  return result instanceof Refusal ? required(type.name) : result;
}

function acceptForeign({ codec }: Kind<'codec' | 'object'>, value: unknown, intake: Intake, depth: number): unknown {
  // A codec's `instanceof Date` would refuse a Date from another realm.
  const local = isDate(value) && !((value as unknown) instanceof Date) ? new Date(value.getTime()) : value;
  const copy = accept(anyType, local, intake, depth);
  if (copy instanceof Refusal) return copy;
  const { decoded } = intake;
  intake.decoded ||= intake.origins?.has(copy as object) ?? false;
  const result = runCodec(codec, copy, intake);
  intake.decoded = decoded;
  // What a codec makes may be shared, as a fallback value is.
  return result === copy || result instanceof Refusal ? result : accept(anyType, result, intake, depth);
}

function acceptUnion(type: Kind<'union'>, value: unknown, intake: Intake, depth: number): unknown {
  const { coerce } = intake;
  let refusals: Refusal[] = [];
  // Text is converted only if no branch takes it as it is.
  for (let pass = coerce ? 0 : 1; pass < 2; pass++) {
    refusals = [];
    for (const member of type.members) {
      // Looking inside a branch whose tag is wrong would double the work at each level of a recursive type.
      if (wrongTag(member, value)) continue;
      intake.coerce = coerce && pass === 1;
      const result = accept(member, value, intake, depth);
      intake.coerce = coerce;
      if (!(result instanceof Refusal) || result.fatal) return result;
      refusals.push(result);
    }
  }
  return closestRefusal(type, value, refusals);
}

/** The class that a schema's own name means for one instance: the user's subclass of the made class. */
export function ownClass(made: Class, name: string, of: Model | undefined): Class {
  const heirs = of?.lineage().filter(({ type }) => type.prototype instanceof made) ?? [];
  const direct = heirs.at(-1);
  return (
    (heirs.findLast((model) => !model.made && model.type.name === name) ?? (direct?.made ? undefined : direct))?.type ??
    made
  );
}

function acceptInstance(type: Kind<'made'>, value: unknown, intake: Intake, depth: number): unknown {
  const target = type.target();
  if (!isPlainObject(value)) return value instanceof target && findState(value) ? value : expected(type.name, value);
  const { mode } = intake;
  if (mode === 'verify') return expected(type.name, value);
  if (depth >= MAX_DEPTH) return tooDeep();
  return construct(
    type.own ? ownClass(target, type.name, intake.state?.[MODEL]) : target,
    value,
    mode === 'decode' || mode === 'restore' ? mode : 'nested',
    depth,
  );
}

/** An instance made from data for the library, or a `Refusal`. */
export function construct(type: Class, data: unknown, mode: 'nested' | 'decode' | 'restore', depth: number): object {
  try {
    const argument = mode === 'restore' ? { ...(data as object) } : data;
    const request = requestFor(type, mode, depth, mode === 'restore' ? data : undefined);
    return drivingIntake() ? drive(undefined, () => instantiate(request, argument)) : instantiate(request, argument);
  } catch (error) {
    if (error instanceof ValidationError) return refusalOf(error);
    if (error instanceof AccessError) return refuse('protected', error.message);
    throw error;
  }
}
