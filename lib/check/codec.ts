// Runs a codec whose inside is not known.
import type { Context, Mixed, ValidationError as Failure } from 'io-ts';
import type { IssueCode } from '../errors/errors.js';
import { expected, Refusal, refuse, type Problem } from '../errors/refusal.js';
import { printable, type Path } from '../errors/show.js';
import type { CodecParts } from '../schema/codecs.js';
import { entriesOf, isContainer } from '../values/containers.js';
import type { Intake } from './context.js';
import { pathKey } from '../model/nodes.js';

/** An io-ts failure may name its own code, and may carry a whole problem from a made class's codec. */
export interface CodedFailure extends Failure {
  code?: IssueCode;
  problem?: Problem;
}

let driver: Intake | undefined;

/** The intake for which a foreign codec is running. A made class's codec inside it must act for that intake. */
export function drivingIntake(): Intake | undefined {
  return driver;
}

export function drive<T>(intake: Intake | undefined, work: () => T): T {
  const outer = driver;
  driver = intake;
  try {
    return work();
  } finally {
    driver = outer;
  }
}

function tagOf(codec: unknown): string | undefined {
  const { _tag: tag, type } = codec as CodecParts;
  return tag === 'RecursiveType' || tag === 'ReadonlyType' || tag === 'ExactType' || tag === 'RefinementType'
    ? tagOf(type)
    : tag;
}

function pathOf(context: Context): Path {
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
export function runCodec(codec: Mixed, value: unknown, intake: Intake): unknown {
  return drive(intake, () => {
    const verifying = intake.mode === 'verify';
    // io-ts copies objects by assignment, which would turn this key into the copy's prototype.
    const hazard = protoKeyIn(value);
    if (hazard && validate(codec, value) !== value && !('jsonSchema' in codec)) {
      return refuse('unknown', `is a key that ${printable(codec.name)} cannot hold`).under(...hazard);
    }
    if ((verifying || intake.decoded) && isDecoded(codec, value)) return value;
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
    return !intake.decoded && isDecoded(codec, value) ? value : result;
  });
}
