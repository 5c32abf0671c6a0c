// Which branch of a union a value was meant for.
import { expected, required, type Refusal } from '../errors/refusal.js';
import { MAX_DEPTH } from '../limits.js';
import { literalType, type Type } from '../schema/type.js';
import { isPlainObject, isString, ownValue } from '../values/kinds.js';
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

/** The value was of the wrong kind altogether, rather than wrong somewhere inside. */
export function isPlainMismatch({ problems: [{ path, code }], fatal }: Refusal): boolean {
  return path.length === 0 && code === 'type' && !fatal;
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
