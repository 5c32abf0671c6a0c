// Runs a codec whose inside is not known.
import type { Context as Trail, Mixed, ValidationError as Failure } from 'io-ts';
import type { IssueCode } from '../errors/errors.js';
import { expected, Refusal, refuse, type Problem } from '../errors/refusal.js';
import { printable, type Path } from '../errors/show.js';
import { isCodec, type CodecParts } from '../schema/codecs.js';
import { entriesOf, isContainer, mapContainer, type Container } from '../values/containers.js';
import { isObject, isPlainObject, isThenable } from '../values/kinds.js';
import type { Context } from './context.js';
import { pathKey } from '../model/paths.js';
import { findState } from '../model/state.js';
import { within } from '../model/under-way.js';

/** An io-ts failure may name its own code, and may carry a whole problem from a made class's codec. */
export interface CodedFailure extends Failure {
  code?: IssueCode;
  problem?: Problem;
}

function tagOf(codec: unknown): string | undefined {
  const { _tag: tag, type } = codec as CodecParts;
  return tag === 'RecursiveType' || tag === 'ReadonlyType' || tag === 'ExactType' || tag === 'RefinementType'
    ? tagOf(type)
    : tag;
}

function pathOf(context: Trail): Path {
  const path: Path = [];
  for (let index = 1; index < context.length; index++) {
    const [above, { key }] = [context[index - 1], context[index]];
    const tag = tagOf(above.type);
    // The keys under a union or an intersection are the numbers of its branches.
    if (
      (tag === 'UnionType' || tag === 'IntersectionType') &&
      /^\d+$/.test(key) &&
      Object.is(above.actual, context[index].actual)
    )
      continue;
    path.push(Array.isArray(above.actual) && /^\d+$/.test(key) ? Number(key) : key);
  }
  return path;
}

function problemOf({ context, value, message, code = 'type', problem }: CodedFailure): Problem {
  if (problem)
    return { ...problem, path: [...pathOf(context.slice(0, context.length - problem.path.length)), ...problem.path] };
  const path = pathOf(context);
  const wanted = `expected ${printable(context.at(-1)?.type.name ?? 'another value')}`;
  return {
    path,
    code,
    text: message === undefined ? wanted : printable(message),
    got: message === undefined ? [value] : undefined,
    secretText: message === undefined ? undefined : wanted,
  };
}

/** Where a union failed, only the branches that got furthest are worth reading. */
function refusalFrom(failures: Failure[], codec: Mixed, value: unknown): Refusal {
  const problems = failures.map(problemOf);
  if (problems.length === 0) return expected(codec.name, value);
  const inUnion = failures.map(({ context }) => context.some(({ type }) => tagOf(type) === 'UnionType'));
  const deepest = problems.reduce((most, { path }, index) => (inUnion[index] ? Math.max(most, path.length) : most), 0);
  const first = problems.findIndex(({ path }, index) => inUnion[index] && path.length === deepest);
  return new Refusal(problems.filter((_, index) => !inUnion[index] || index === first));
}

function validate(codec: Mixed, value: unknown): unknown {
  const result = codec.validate(value, [{ key: '', type: codec, actual: value }]);
  return result._tag === 'Right' ? result.right : refusalFrom(result.left, codec, value);
}

/** A value in decoded form must pass `is`, and its encoding must decode: an invalid Date passes only the first. */
function isDecoded(codec: Mixed, value: unknown): boolean {
  try {
    return codec.is(value) && !(validate(codec, codec.encode(value)) instanceof Refusal);
  } catch {
    return false;
  }
}

/** Decoding the value itself would blame the parts that are rightly in decoded form, so its encoding is judged. */
function whyNotDecoded(codec: Mixed, value: unknown): Refusal {
  for (const form of [() => codec.encode(value), () => value]) {
    try {
      const result = validate(codec, form());
      return result instanceof Refusal ? result : expected(codec.name, value);
    } catch {
      // An invalid value need not have an encoding.
    }
  }
  return expected(codec.name, value);
}

function hasExact(codec: unknown, seen = new Set()): boolean {
  if (!isCodec(codec) || seen.has(codec)) return false;
  seen.add(codec);
  const { _tag: tag, type, codomain, types = [], props = {} } = codec as Partial<CodecParts>;
  // A codec that hides its parts, as `nonEmptyArray` does, still has their names in its own.
  return (
    tag === 'ExactType' ||
    /\{\| |Exact</.test(codec.name) ||
    [type, codomain, ...types, ...Object.values(props)].some((each) => hasExact(each, seen))
  );
}

/** The path of a key that `value` has and `decoded` lacks. */
function strippedKey(value: unknown, decoded: unknown): Path | undefined {
  if (!(Array.isArray(value) || isPlainObject(value)) || !isObject(decoded) || value === decoded) return undefined;
  for (const [key, entry] of entriesOf(value)) {
    const path = (key as string) in decoded ? strippedKey(entry, Reflect.get(decoded, key as string)) : [];
    if (path) return [pathKey(key), ...path];
  }
  return undefined;
}

/** `t.strict` strips an unknown key, but its `is` lets one pass. */
function unknownKeyIn(codec: Mixed, value: unknown): Refusal | undefined {
  const path = isObject(value) && hasExact(codec) && strippedKey(value, validate(codec, codec.encode(value)));
  return path ? refuse('unknown', `is not a key of ${printable(codec.name)}`).under(...path) : undefined;
}

/** The keys that lead to the first object in a value that passes the test. */
function keysTo(value: unknown, test: (each: object) => boolean, seen?: Set<unknown>): unknown[] | undefined {
  if (!isObject(value) || seen?.has(value)) return undefined;
  if (test(value)) return [];
  if (!isContainer(value)) return undefined;
  (seen ??= new Set()).add(value);
  for (const [key, entry] of entriesOf(value)) {
    const keys = keysTo(entry, test, seen);
    if (keys) return [key, ...keys];
  }
  return undefined;
}

function replacedAt(value: unknown, keys: unknown[], standIn: unknown): unknown {
  if (keys.length === 0) return standIn;
  return mapContainer(value as Container, (entry, key) =>
    key === keys[0] ? replacedAt(entry, keys.slice(1), standIn) : entry,
  );
}

const hasProtoKey = (value: object): boolean => Object.hasOwn(value, '__proto__') && isContainer(value);
const isPromise = (value: object): boolean => isThenable(value) && !isPlainObject(value) && !findState(value);
const isHazard = (value: object): boolean => hasProtoKey(value) || isPromise(value);

/** What io-ts would let in, though it should not. */
function refuseHazard(codec: Mixed, value: unknown): Refusal | undefined {
  const [proto, promise] = [keysTo(value, hasProtoKey), keysTo(value, isPromise)];
  // io-ts copies objects by assignment, which would turn this key into the copy's prototype.
  if (proto && validate(codec, value) !== value && !('jsonSchema' in codec))
    return refuse('unknown', `is a key that ${printable(codec.name)} cannot hold`).under(
      ...proto.map(pathKey),
      '__proto__',
    );
  // Where a codec takes any object of options, it would take a promise of one, whose `await` was forgotten.
  const lacksAwait = (takes: (each: unknown) => boolean): boolean =>
    takes(replacedAt(value, promise!, {})) && !takes(replacedAt(value, promise!, 0));
  return promise && (lacksAwait(codec.is) || lacksAwait((each) => !(validate(codec, each) instanceof Refusal)))
    ? refuse('type', 'expected an object, got a promise; await it first').under(...promise.map(pathKey))
    : undefined;
}

/** The decoded value or a refusal. The encoded form is tried first, unless the value is known to be decoded. */
export function runCodec(codec: Mixed, value: unknown, context: Context): unknown {
  return within('codec', context, () => {
    const verifying = context.mode === 'verify';
    const hazard = keysTo(value, isHazard) && refuseHazard(codec, value);
    if (hazard) return hazard;
    if ((verifying || context.decoded) && isDecoded(codec, value)) {
      const unknown = unknownKeyIn(codec, value);
      if (!unknown || verifying) return unknown ?? value;
    }
    if (verifying) return whyNotDecoded(codec, value);
    let result: unknown;
    try {
      result = validate(codec, value);
    } catch (error) {
      // A codec from, say, strings need not cope with its own output.
      if (isDecoded(codec, value)) return value;
      throw error;
    }
    if (!(result instanceof Refusal)) return result;
    if (context.decoded || !isDecoded(codec, value)) return result;
    return unknownKeyIn(codec, value) ? validate(codec, codec.encode(value)) : value;
  });
}
