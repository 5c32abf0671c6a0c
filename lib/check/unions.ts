// Which branch of a union a value was meant for.
import { expected, required, type Refusal } from '../errors/refusal.js';
import { MAX_DEPTH } from '../limits.js';
import { literalType, someType, type Type } from '../schema/type.js';
import { isObject, isPlainObject, isString, ownValue } from '../values/kinds.js';
import { modelOf } from '../model/model.js';

/** A key that can hold only these values. */
type Tag = [key: string, values: readonly unknown[], mayLack: boolean];

const tags = new WeakMap<Type, Tag[]>();

function literalsOf(type: Type | undefined): readonly unknown[] | undefined {
  if (type?.kind === 'literal') return type.values;
  const parts = type?.kind === 'union' ? type.members.map(literalsOf) : [undefined];
  return parts.includes(undefined) ? undefined : parts.flat();
}

function findTags(type: Type): Tag[] {
  if (type.kind === 'alias') return tagsOf(type.target());
  if (type.kind === 'checked') return tagsOf(type.base);
  const candidates: [string, readonly unknown[] | undefined, boolean][] = [];
  if (type.kind === 'object') {
    for (const [key, property] of type.properties) candidates.push([key, literalsOf(property.type), property.optional]);
  } else if (type.kind === 'made') {
    // A class's constructor may supply what the data lacks.
    for (const field of modelOf(type.target()).fields)
      if (field.access !== 'wo')
        candidates.push([
          field.name,
          literalsOf(field.type) ?? (field.type?.kind === 'any' && !field.rule.transform ? field.rule.enum : undefined),
          true,
        ]);
  }
  return candidates.filter((tag): tag is Tag => tag[1] !== undefined);
}

function tagsOf(type: Type): Tag[] {
  let found = tags.get(type);
  if (!found) tags.set(type, (found = findTags(type)));
  return found;
}

/** The tag that rules a branch out for this value, if one does. */
export function wrongTag(member: Type, value: unknown): Tag | undefined {
  if (member.kind === 'primitive' || !isPlainObject(value)) return undefined;
  return tagsOf(member).find(([key, values, mayLack]) => {
    const given = ownValue(value, key);
    // Text that spells a number or a boolean may yet be coerced into one.
    return given === undefined
      ? !mayLack
      : !values.some((each) => each === given || (isString(given) && String(each) === given));
  });
}

/** How many of the data's keys a branch's class would drop; or nothing, if the branch is not for a class. */
function keysDropped(type: Type, value: unknown): number | undefined {
  if (type.kind === 'checked') return keysDropped(type.base, value);
  if (type.kind === 'alias') return keysDropped(type.target(), value);
  if (type.kind === 'made' && isPlainObject(value)) {
    const { options, named } = modelOf(type.target());
    return options.unknown === 'keep' ? 0 : Object.keys(value).filter((key) => !named[key]).length;
  }
  const isList = type.kind === 'array' && Array.isArray(value);
  const parts = isList
    ? value.map((item) => keysDropped(type.item, item))
    : type.kind === 'union'
      ? type.members.map((member) => keysDropped(member, value))
      : [];
  const counts = parts.filter((count) => count !== undefined);
  return counts.length > 0 ? counts.reduce((a, b) => (isList ? a + b : Math.min(a, b))) : undefined;
}

function dropsKeys(type: Type): boolean {
  return type.kind === 'made' && /ignore|warn/.test(modelOf(type.target()).options.unknown);
}

const dropping = new WeakMap<Type, boolean>();

/** A union's branches in the order to try them: among its classes, those that keep more of the data come first. */
export function branchesFor(type: Type & { kind: 'union' }, value: unknown): Type[] {
  const { members } = type;
  if (!isObject(value)) return members;
  if (!dropping.has(type)) dropping.set(type, someType(type, dropsKeys));
  if (!dropping.get(type)) return members;
  const counts = new Map(members.map((member) => [member, keysDropped(member, value)]));
  const isForClass = (member: Type): boolean => counts.get(member) !== undefined;
  const best = members.filter(isForClass).sort((a, b) => counts.get(a)! - counts.get(b)!);
  return members.map((member) => (isForClass(member) ? best.shift()! : member));
}

/** The value was of the wrong kind altogether, rather than wrong somewhere inside. */
export function isPlainMismatch({ problems: [{ path, code, voice }], fatal }: Refusal): boolean {
  return path.length === 0 && code === 'type' && !fatal && voice !== 'schema' && voice !== 'message';
}

/** How far off a branch was: fewer problems are closer, and then deeper ones. */
function distance({ problems }: Refusal): number {
  return problems.length - problems[0].path.length / (MAX_DEPTH + 2);
}

/** One explanation for a union that refused a value, given the refusals of the branches that were tried. */
export function closestRefusal(type: Type & { kind: 'union' }, value: unknown, refusals: Refusal[]): Refusal {
  const [closest] = refusals.filter((refusal) => !isPlainMismatch(refusal)).sort((a, b) => distance(a) - distance(b));
  if (closest) return closest;
  const missed = type.members.flatMap((member) => {
    const tag = wrongTag(member, value);
    return tag ? [{ key: tag[0], values: tag[1], rank: tagsOf(member).indexOf(tag) }] : [];
  });
  if (missed.length === 0) return expected(type.name, value);
  // A branch that failed at a later tag matched the earlier ones.
  const [{ key }] = missed.toSorted((a, b) => b.rank - a.rank);
  const { name } = literalType([...new Set(missed.flatMap((tag) => (tag.key === key ? tag.values : [])))]);
  const given = ownValue(value as object, key);
  return (given === undefined ? required(name) : expected(name, given)).under(key);
}
