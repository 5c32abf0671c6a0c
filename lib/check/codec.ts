// Runs a codec whose inside is not known.
import type { Context as Trail, Mixed, ValidationError as Failure } from 'io-ts';
import type { IssueCode } from '../errors/errors.js';
import { expected, Refusal, refuse, type Problem } from '../errors/refusal.js';
import { printable, type Path } from '../errors/show.js';
import { isCodec, type CodecParts } from '../schema/codecs.js';
import { entriesOf, isContainer } from '../values/containers.js';
import { isObject, isPlainObject } from '../values/kinds.js';
import type { Context } from './context.js';
import { pathKey } from '../model/paths.js';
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
  return (
    tag === 'ExactType' || [type, codomain, ...types, ...Object.values(props)].some((each) => hasExact(each, seen))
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

/** The path of an own `__proto__` key in a value, if it has one. */
function protoKeyIn(value: unknown, seen?: Set<unknown>): Path | undefined {
  if (!isContainer(value) || seen?.has(value)) return undefined;
  if (Object.hasOwn(value, '__proto__')) return ['__proto__'];
  (seen ??= new Set()).add(value);
  for (const [key, entry] of entriesOf(value)) {
    const path = protoKeyIn(entry, seen);
    if (path) return [pathKey(key), ...path];
  }
  return undefined;
}

/** The decoded value or a refusal. The encoded form is tried first, unless the value is known to be decoded. */
export function runCodec(codec: Mixed, value: unknown, context: Context): unknown {
  return within('codec', context, () => {
    const verifying = context.mode === 'verify';
    // io-ts copies objects by assignment, which would turn this key into the copy's prototype.
    const hazard = protoKeyIn(value);
    if (hazard && validate(codec, value) !== value && !('jsonSchema' in codec)) {
      return refuse('unknown', `is a key that ${printable(codec.name)} cannot hold`).under(...hazard);
    }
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
    return !context.decoded && isDecoded(codec, value) ? value : result;
  });
}
