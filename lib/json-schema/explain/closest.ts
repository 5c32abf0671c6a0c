// Picks the branch of a union that a value was meant for, and adds the ways out that the other branches offer.
import { suggest } from '../../errors/suggest.js';
import { notTogether } from './facts.js';
import { fingerprint, typeOf } from '../json.js';
import { alternatives, closure, typesOf, type SchemaNode } from '../node.js';
import { FORBIDDEN, isListed, ruleOf, type Keys, type Problem } from '../problem.js';
import { keysOf } from '../judge/unevaluated.js';

/** A branch of a union, and why the value fails it. */
interface Attempt {
  branch: SchemaNode;
  problems: Problem[];
}

const MOST_KEYS_COMPARED = 20;

const placeOf = ({ path }: Problem): string => fingerprint(path);
const isAboutWhole = ({ path, expected }: Problem): boolean => path.length === 0 && expected !== undefined;
const isMissingKey = ({ path, code }: Problem): boolean => code === 'required' && path.length === 1;

/** The value's keys that a branch names. */
function recognised(branch: SchemaNode, value: unknown): Set<string | number> {
  const nodes = closure([branch], alternatives);
  const names = (node: SchemaNode, key: string): boolean | undefined =>
    node.properties.has(key) || node.assertions.required?.includes(key);
  return new Set(keysOf(value).filter((key) => typeof key === 'string' && nodes.some((node) => names(node, key))));
}

function nearMisses({ problems }: Attempt): number {
  const unknown = problems.filter(({ path, keys }) => path.length === 1 && keys).slice(0, MOST_KEYS_COMPARED);
  return unknown.filter(({ path, keys }) => suggest(String(path[0]), keys!.known)).length;
}

/** How far a branch got. A missing or unknown key is a fault of the object around it, and a wrong type is the worst. */
function depthOf({ path, code }: Problem): number {
  if (code === 'required' || code === 'unknown') return path.length - 0.5;
  return code === 'type' ? path.length : path.length + 0.5;
}

/** In how many of the sets each item is. */
function tally<T>(sets: Set<T>[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const set of sets) for (const item of set) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** The items with the highest score. */
function highest<T>(items: T[], score: (item: T) => number): T[] {
  if (items.length < 2) return items;
  const scores = items.map(score);
  const most = scores.reduce((a, b) => Math.max(a, b));
  return items.filter((_, index) => scores[index] === most);
}

/** One problem that stands for several at one place, each of which expects something else there. */
function merged(problems: (Problem | undefined)[], main = problems[0]): Problem | undefined {
  if (!main || !problems.every((each): each is Problem => !!each?.expected && placeOf(each) === placeOf(main))) {
    return undefined;
  }
  const offered = problems.flatMap((each) => each.expected ?? []).map((each) => each.form ?? each);
  const takesAnyText = offered.some(({ kind, text }) => kind === 'type' && text === 'string');
  const needed = takesAnyText ? offered.filter(({ kind }) => kind !== 'form') : offered;
  return { ...main, expected: [...new Map(needed.map((each) => [each.text, each])).values()] };
}

/** As `merged`, where no branch is closer than another. */
function tied(problems: (Problem | undefined)[]): Problem | undefined {
  return merged(problems, problems.find((each) => each?.code === 'type') ?? problems[0]);
}

function unlessThereIs(problem: Problem, missing: Problem[]): Problem {
  const keys = [...(problem.unless ?? []), ...missing.flatMap(({ path, unless = [] }) => [String(path[0]), ...unless])];
  const own = isMissingKey(problem) ? problem.path[0] : undefined;
  return { ...problem, unless: [...new Set(keys)].filter((key) => key !== own) };
}

/** One problem for several, of which mending any one would do. */
function forAll(problems: Problem[]): Problem | undefined {
  if (problems.every(isMissingKey)) return unlessThereIs(problems[0], problems);
  const places = new Map(problems.map((each) => [placeOf(each), each.path]));
  const [first] = problems;
  // Another value for a key is less to ask than its removal.
  const values =
    first.text === FORBIDDEN && tied(problems.filter((each) => each.expected && placeOf(each) === placeOf(first)));
  if (values) return values;
  const isClash = places.size > 1 && problems.every(({ text, because }) => text === FORBIDDEN && !because);
  return isClash ? notTogether([...places.values()]) : tied(problems);
}

/** The problems that equally close branches share, and one for the single problem in which they differ. */
function ofAll(best: Attempt[]): Problem[] {
  const [{ problems: first }] = best;
  if (best.length === 1) return first;
  const nameOf = (problem: Problem): string => placeOf(problem) + ruleOf(problem);
  const counts = tally(best.map(({ problems }) => new Set(problems.map(nameOf))));
  const own = best.map(({ problems }) => problems.filter((each) => counts.get(nameOf(each))! < best.length));
  if (!own.every((problems) => problems.length === 1)) return first;
  const differing = own.flat();
  const one = forAll(differing);
  return first.map((problem) => (problem === differing[0] && one) || problem);
}

/** An unknown key's problem, with the keys that equally close branches would take in its place. */
function withKeysOf(rivals: Attempt[], problem: Problem): Problem {
  if (!problem.keys || rivals.length < 2) return problem;
  const all = rivals.flatMap(
    ({ problems }) => problems.find((each) => each.keys && placeOf(each) === placeOf(problem))?.keys ?? [],
  );
  const unite = (part: keyof Keys): string[] => [...new Set(all.flatMap((keys) => keys[part]))];
  return { ...problem, keys: { known: unite('known'), lacking: unite('lacking'), patterns: unite('patterns') } };
}

/** The problems of the branch that the value was most likely meant for. Branches that tie are merged if they can be. */
export function closest(attempts: Attempt[], value: unknown): Problem[] {
  const ofType = attempts.filter(({ branch }) => typesOf(branch).includes(typeOf(value)));
  const whole = ofType.length === 0 && tied(attempts.map(({ problems }) => problems.find(isAboutWhole)));
  if (whole) return [whole];
  const open = (ofType.length > 0 ? ofType : attempts).map((each) => ({
    ...each,
    keys: recognised(each.branch, value),
  }));
  // A tag is a property such as `kind`, which several branches name and which this one wants to be something else.
  const namers = tally(open.map(({ keys }) => keys));
  const tags = open.map(({ problems }) =>
    problems.find((each) => isListed(each) && each.path.length === 1 && (namers.get(each.path[0]) ?? 0) > 1),
  );
  const unknownTag = tied(tags);
  if (unknownTag) return [unknownTag];

  const tagged = tags.every(Boolean) ? open : open.filter((_, index) => !tags[index]);
  const rivals = highest(
    highest(tagged, ({ keys }) => keys.size),
    nearMisses,
  );
  const deepest = highest(rivals, ({ problems }) => problems.reduce((most, each) => Math.max(most, depthOf(each)), 0));
  const best = highest(deepest, ({ problems }) => -problems.length);
  const problems = ofAll(best);
  const oneKeyShort = tagged.flatMap((each) => (each.problems.length === 1 ? each.problems.filter(isMissingKey) : []));
  return problems.map((problem) => {
    if (isAboutWhole(problem)) {
      const isChosen = (each: Attempt): boolean => each.branch === best[0].branch;
      return merged(
        attempts.flatMap((each) => (isChosen(each) ? problem : (each.problems.find(isAboutWhole) ?? []))),
        problem,
      )!;
    }
    const isLifted = problems.length === 1 && problem.path.length === 1 && isListed(problem);
    return isLifted ? unlessThereIs(problem, oneKeyShort) : withKeysOf(rivals, problem);
  });
}
