// Checks a value against a type, and in the same pass decodes and copies it. Each entry is read once, so what was
// checked is what is stored.
import { expected, gather, Refusal, refusals, refuse, required, tooDeep } from '../errors/refusal.js';
import { suggest } from '../errors/suggest.js';
import { beforeCopying, MAX_DEPTH } from '../limits.js';
import { findNode, nodeNow } from '../model/node.js';
import { pathKey } from '../model/paths.js';
import type { State } from '../model/state.js';
import { entryType, mayHold } from '../schema/entries.js';
import { isValidDate } from '../schema/type-names.js';
import { anyType, someType, type Property, type Type } from '../schema/type.js';
import { emptyLike, entriesOf, isContainer, putEntry, type Container } from '../values/containers.js';
import { isDate, isObject, isPlainObject, isString, setOwn, type Dictionary } from '../values/kinds.js';
import { withInputOf } from '../values/outputs.js';
import { bitOf, UNDEFINED } from '../values/primitives.js';
import { bigintFromText, dateFromText, isLocalDate, primitiveFromText } from '../values/text.js';
import { runCodec } from './codec.js';
import { checkCollection, isDataFor } from './collections.js';
import { runChecks, runTransform } from './constraints.js';
import { contextFor, type Context } from './context.js';
import { checkInstance } from './instances.js';
import { checkStandard } from './standard.js';
import { branchesFor, closestRefusal, isPlainMismatch, wrongTag } from './unions.js';

/** Any value, in which an instance of a subclass of Array is copied too. */
const anyArrays: Type = { ...anyType };

type Kind<K extends Type['kind']> = Type & { kind: K };

/** The value to store, or a `Refusal`. `depth` counts the containers and instances around the value. */
export function checkValue(type: Type, value: unknown, context: Context, depth: number): unknown {
  if (type.mask & bitOf(value)) return value;
  const result = checkAsGiven(type, value, context, depth);
  if (!isString(value) || !(result instanceof Refusal)) return result;
  if (isLocalDate(value) && readsText(value, context) && someType(type, ({ kind }) => kind === 'date')) {
    result.problems[0].hint = '; a Date needs a time and a zone, as in 2024-12-31T00:00:00Z';
  }
  if (!context.coerce) return result;
  const converted = primitiveFromText(value) ?? dateFromText(value, true);
  if (converted === undefined) return result;
  const second = checkValue(type, converted, context, depth);
  return second instanceof Refusal && second.problems[0].code === 'type' ? result : second;
}

/** The same for a write. In a transaction, a value that only lacks something gets in, to be checked again at the end. */
export function checkIncoming(type: Type, value: unknown, context: Context, depth: number): unknown {
  const result = checkValue(type, value, context, depth);
  if (!context.waits || context.lenient || !(result instanceof Refusal) || result.fatal) return result;
  context.lenient = true;
  return checkValue(type, value, context, depth);
}

function onlyLacks({ problems }: Refusal): boolean {
  return problems.every(
    ({ code, got, path }) => code === 'required' || (path.length > 0 && got && got[0] === undefined),
  );
}

/** Why a value is not valid as it stands, if it is not. */
export function verify(type: Type, value: unknown, state?: State): Refusal | undefined {
  const result = checkValue(type, value, contextFor('verify', state), 0);
  return result instanceof Refusal ? result : undefined;
}

function checkNamed(type: Kind<'checked'>, value: unknown, context: Context, depth: number): unknown {
  const { base, transform } = type;
  const { mode, state, field, decoded } = context;
  let result = checkValue(base, value, context, depth);
  // "expected Positive" says more than "expected number".
  if (result instanceof Refusal) return isPlainMismatch(result) ? expected(type.name, value) : result;
  if (transform && context.transforms && !decoded && mode !== 'verify') {
    // An element that only moves within its field has been through it.
    const node = findNode(value);
    if (!node || node.state !== state || node.field !== field) result = runTransform(transform, result, state!);
    context.decoded = true;
    if (!(result instanceof Refusal)) result = checkValue(base, result, context, depth);
    context.decoded = false;
    if (result instanceof Refusal) return result;
  }
  const checks = context.lenient ? type.checks.filter(({ source }) => source === 'refinement') : type.checks;
  return runChecks(checks, result, state) ?? result;
}

/** What a Map stores for a key, or a `Refusal`. An object is found by its identity, so a valid one is kept as it is. */
export function checkKey(type: Type, key: unknown, context: Context, depth: number): unknown {
  return isObject(key) && !verify(type, key, context.state) ? key : checkValue(type, key, context, depth);
}

function checkAsGiven(type: Type, value: unknown, context: Context, depth: number): unknown {
  switch (type.kind) {
    case 'any':
      if (context.mode === 'verify' || !isObject(value)) return value;
      if (isContainer(value) || (type === anyArrays && Array.isArray(value)))
        return checkContainer(type, value, context, depth);
      context.shares = context.nests = true;
      return value;
    case 'array':
      return Array.isArray(value) ? checkContainer(type, value, context, depth) : expected(type.name, value);
    case 'record':
      return isPlainObject(value) ? checkContainer(type, value, context, depth) : expected(type.name, value);
    case 'object':
      if (isPlainObject(value)) return checkContainer(type, value, context, depth);
      return isObject(value) && !Array.isArray(value)
        ? checkForeign(type, value, context, depth)
        : expected(type.name, value);
    case 'union':
      return checkUnion(type, value, context, depth);
    case 'checked': {
      const result = checkNamed(type, value, context, depth);
      return result instanceof Refusal ? result.worded(type.message) : result;
    }
    case 'tuple':
      return Array.isArray(value) && (value.length === type.members.length || context.lenient)
        ? checkContainer(type, value, context, depth)
        : expected(type.name, value);
    case 'set':
    case 'map':
      return mayHold(type, value) || (readsData(context) && isDataFor(type, value))
        ? checkContainer(type, value as Container, context, depth)
        : expected(type.name, value);
    case 'standard':
      return checkStandard(type.schema, value, context, (each, its) => checkValue(anyType, each, its, depth));
    case 'made':
      return checkInstance(type, value, context, depth);
    case 'alias':
      return checkValue(type.target(), value, context, depth);
    case 'test': {
      const copy = checkValue(anyType, value, context, depth);
      return copy instanceof Refusal || type.test(copy) ? copy : expected(type.name, value);
    }
    case 'codec':
      return checkForeign(type, value, context, depth);
    case 'literal':
      return type.values.includes(value) ? value : expected(type.name, value);
    case 'date':
      context.shares ||= isObject(value);
      context.nests = true;
      return isValidDate(value)
        ? value
        : (readsText(value, context) && dateFromText(value, false)) || expected(type.name, value);
    case 'bigint':
      return typeof value === 'bigint'
        ? value
        : ((readsText(value, context) ? bigintFromText(value) : undefined) ?? expected(type.name, value));
    default:
      return expected(type.name, value);
  }
}

/** Whether a value may come as a snapshot holds it. */
function readsData({ mode, coerce }: Context): boolean {
  return coerce || (mode !== 'assign' && mode !== 'verify');
}

function readsText(value: unknown, context: Context): value is string {
  return isString(value) && readsData(context);
}

function checkContainer(type: Type, value: Container, context: Context, depth: number): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  const { field, decoded } = context;
  const guarded = nodeNow(value);
  const source = guarded?.raw ?? value;
  beforeCopying(source);
  // A copy that is checked again still stands for the container that it was first made from.
  const origin = field && (context.origins?.get(source) ?? guarded);
  if (origin && origin.state === context.state && origin.field.name === field.name) context.decoded = true;
  let copy: Container | Refusal;
  if (type.kind === 'object') copy = checkProperties(type, source as Dictionary, context, depth + 1);
  else if (type.kind === 'set' || type.kind === 'map')
    copy = checkCollection(type, source, (part, entry, isKey) =>
      (isKey ? checkKey : checkValue)(part, entry, context, depth + 1),
    );
  else if (Array.isArray(source)) copy = checkItems(type, source, context, depth + 1);
  else
    copy = checkEntries(
      type.kind === 'record' ? type.item : type,
      source,
      context,
      depth + 1,
      'dropsUndefined' in type,
    );
  if (type.kind === 'any') withInputOf(source, copy);
  context.decoded = decoded;
  if (origin) (context.origins ??= new Map()).set(copy, origin);
  return copy;
}

function checkItems(whole: Type, source: unknown[], context: Context, depth: number): unknown[] | Refusal {
  const copy: unknown[] = source.length < 1000 ? Array(source.length) : [];
  let refusal: Refusal | undefined;
  const item = whole.kind === 'array' ? whole.item : whole.kind === 'tuple' ? undefined : whole;
  for (let index = 0, { length } = source; index < length; index++) {
    const entry = source[index];
    const type = item ?? entryType(whole, index);
    const made = refusals.made;
    const result = entry === undefined && context.lenient ? entry : checkValue(type, entry, context, depth);
    if (refusals.made === made || !(result instanceof Refusal)) copy[index] = result;
    else if ((refusal = gather(refusal, result.under(index))).fatal) break;
  }
  return refusal ?? copy;
}

function checkEntries(
  item: Type,
  source: Container,
  context: Context,
  depth: number,
  dropsUndefined: boolean,
): Container | Refusal {
  const copy = emptyLike(source);
  let refusal: Refusal | undefined;
  for (const [key, entry] of entriesOf(source)) {
    if (entry === undefined && dropsUndefined) continue;
    const result = checkValue(item, entry, context, depth);
    if (!(result instanceof Refusal)) putEntry(copy, key, result);
    else if ((refusal = gather(refusal, result.underData(pathKey(key)))).fatal) break;
  }
  return refusal ?? copy;
}

export function unknownKey(type: Kind<'object'>, key: string): Refusal {
  return refuse('unknown', `is not a key of ${type.name}${suggest(key, type.properties.keys())}`);
}

function checkProperties(
  type: Kind<'object'>,
  source: Dictionary,
  context: Context,
  depth: number,
): Dictionary | Refusal {
  const copy = source.constructor === Object ? {} : (emptyLike(source) as Dictionary);
  const { properties, exact } = type;
  const verifying = context.mode === 'verify';
  let refusal: Refusal | undefined;
  const { inOrder } = type;
  let declared = 0;
  for (const key in source) {
    if (!Object.prototype.hasOwnProperty.call(source, key)) continue;
    // Data usually comes in the order of declaration, and a comparison is cheaper than a lookup.
    const property =
      declared < inOrder.length && inOrder[declared].key === key ? inOrder[declared] : properties.get(key);
    // An exact codec strips what it does not know, so a stored value never has it.
    if (!property && exact && !verifying) continue;
    const entry = source[key];
    if (property && property.type.mask & bitOf(entry) & ~UNDEFINED && key !== '__proto__') {
      copy[key] = entry;
      declared++;
      continue;
    }
    let result = entry;
    if (!property) result = exact ? unknownKey(type, key) : checkValue(anyType, entry, context, depth);
    else if (entry !== undefined) result = checkValue(property.type, entry, context, depth);
    else result = checkAbsence(property, context, depth);
    if (property) declared++;
    if (!(result instanceof Refusal)) setOwn(copy, key, result);
    else if ((refusal = gather(refusal, result.under(key))).fatal) return refusal;
  }
  if (declared === properties.size) return refusal ?? copy;
  for (const [key, property] of properties) {
    if ((verifying && property.optional) || Object.prototype.propertyIsEnumerable.call(source, key)) continue;
    // Decoding adds a key that admits `undefined`, and the codec's `is` insists on it.
    const result = verifying ? required(property.type.name) : checkAbsence(property, context, depth);
    if (result instanceof Refusal) refusal = gather(refusal, result.under(key));
    else if (result !== undefined || !(property.optional || (context.lenient && verify(property.type, undefined))))
      setOwn(copy, key, result);
  }
  return refusal ?? copy;
}

function mayFallBack(type: Type): boolean {
  if (type.kind === 'union') return type.members.some(mayFallBack);
  return !type.mask && someType(type, ({ kind }) => kind === 'codec');
}

/** What a key holds that was given nothing: `undefined`, or what its codec makes of that, as a fallback does. */
export function checkAbsence({ type, optional }: Property, context: Context, depth: number): unknown {
  if (optional && (context.mode === 'verify' || !mayFallBack(type))) return undefined;
  const result = checkValue(type, undefined, context, depth);
  if (!(result instanceof Refusal)) return result;
  return optional || context.lenient ? undefined : required(type.name);
}

function checkForeign({ codec }: Kind<'codec' | 'object'>, value: unknown, context: Context, depth: number): unknown {
  // A codec's `instanceof Date` would refuse a Date from another realm.
  const local = isDate(value) && !((value as unknown) instanceof Date) ? new Date(value.getTime()) : value;
  const run = (copying: Type): unknown => {
    const copy = checkValue(copying, local, context, depth);
    if (copy instanceof Refusal) return copy;
    const { decoded } = context;
    const origin = context.origins?.get(copy as object);
    context.decoded ||= !!origin && origin.state === context.state && origin.field.name === context.field?.name;
    const result = runCodec(codec, copy, context);
    context.decoded = decoded;
    if (result instanceof Refusal) return context.lenient && onlyLacks(result) ? copy : result;
    // What a codec makes may be shared, as a fallback value is.
    return result === copy ? result : checkValue(anyType, result, context, depth);
  };
  const result = run(anyArrays);
  // The codec may be one for the subclass itself.
  return result instanceof Refusal && !result.fatal && context.mode !== 'verify' && holdsArraySubclass(value, depth)
    ? run(anyType)
    : result;
}

function holdsArraySubclass(value: unknown, depth: number): boolean {
  if (!isContainer(value)) return Array.isArray(value);
  return depth < MAX_DEPTH && [...entriesOf(value)].some(([, entry]) => holdsArraySubclass(entry, depth + 1));
}

function checkUnion(type: Kind<'union'>, value: unknown, context: Context, depth: number): unknown {
  const { coerce } = context;
  let refused: Refusal[] = [];
  // Text is converted only if no branch takes it as it is.
  for (let pass = coerce ? 0 : 1; pass < 2; pass++) {
    refused = [];
    for (const member of branchesFor(type, value)) {
      // Looking inside a branch whose tag is wrong would double the work at each level of a recursive type.
      if (wrongTag(member, value)) continue;
      context.coerce = coerce && pass === 1;
      const result = checkValue(member, value, context, depth);
      context.coerce = coerce;
      if (!(result instanceof Refusal) || result.fatal) return result;
      refused.push(result);
    }
  }
  const refusal = closestRefusal(type, value, refused);
  return context.lenient && isContainer(value) && onlyLacks(refusal)
    ? checkValue(anyType, value, context, depth)
    : refusal;
}
