import { show } from '../errors/show.js';
import { fingerprint, typeOf } from './json.js';
import { alternatives, closure, typesOf, type SchemaNode } from './node.js';
import { either, type Problem } from './problem.js';
import { keysOf } from './unevaluated.js';

/** A branch of a union, and why the value fails it. */
interface Attempt {
  branch: SchemaNode;
  problems: Problem[];
}

/** The value's keys that a branch names. */
function recognised(branch: SchemaNode, value: unknown): Set<string | number> {
  const nodes = closure([branch], alternatives);
  const names = (node: SchemaNode, key: string): boolean | undefined =>
    node.properties.has(key) || node.assertions.required?.includes(key);
  return new Set(keysOf(value).filter((key) => typeof key === 'string' && nodes.some((node) => names(node, key))));
}

/** The items with the lowest score. */
function lowest<T>(items: T[], score: (item: T) => number): T[] {
  const scores = items.map(score);
  const least = scores.reduce((a, b) => Math.min(a, b));
  return items.filter((_, index) => scores[index] === least);
}

/** One problem that stands for several at one place, each of which expects something else there. */
function merged(problems: (Problem | undefined)[]): Problem | undefined {
  const [first] = problems;
  const place = first && fingerprint(first.path);
  if (!first || !problems.every((each): each is Problem => !!each?.expected && fingerprint(each.path) === place)) {
    return undefined;
  }
  const expected = [...new Set(problems.flatMap((each) => each.expected ?? []))];
  const code = problems.some((each) => each.code === 'type') ? 'type' : first.code;
  return { ...first, code, expected, listed: problems.some((each) => each.listed) };
}

/** One problem for branches that each lack a single, different property. */
function anyRequired(attempts: Attempt[]): Problem | undefined {
  const lacking = ({ problems }: Attempt): boolean =>
    problems.length === 1 && problems[0].code === 'required' && problems[0].path.length === 1;
  if (!attempts.every(lacking)) return undefined;
  const [first] = attempts[0].problems;
  const others = [...new Set(attempts.map(({ problems }) => show(problems[0].path[0])))].slice(1);
  return others.length > 0 ? { ...first, text: `is required, unless there is ${either(others, ' or ')}` } : first;
}

/** The problems of the branch that the value was most likely meant for. Branches that tie are merged if they can be. */
export function closest(attempts: Attempt[], value: unknown): Problem[] {
  const ofType = attempts.filter(({ branch }) => typesOf(branch).includes(typeOf(value)));
  if (ofType.length === 0) {
    const whole = merged(
      attempts.map(({ problems }) => problems.find((each) => each.path.length === 0 && each.expected)),
    );
    if (whole) return [whole];
  }
  const open = (ofType.length > 0 ? ofType : attempts).map((each) => ({
    ...each,
    keys: recognised(each.branch, value),
  }));
  // A tag is a property such as `kind`, which several branches name and which this one wants to be something else.
  const wrongTag = ({ problems }: Attempt): Problem | undefined =>
    problems.find(
      ({ path, listed }) => listed && path.length === 1 && open.filter(({ keys }) => keys.has(path[0])).length > 1,
    );
  const tags = open.map(wrongTag);
  const unknownTag = merged(tags);
  if (unknownTag) return [unknownTag];

  let best = tags.every(Boolean) ? open : open.filter((_, index) => !tags[index]);
  best = lowest(best, ({ keys }) => -keys.size);
  best = lowest(best, ({ problems }) => -problems.reduce((deepest, each) => Math.max(deepest, depthOf(each)), 0));
  best = lowest(best, ({ problems }) => problems.length);
  const tie =
    merged(best.map(({ problems }) => (problems.length === 1 ? problems[0] : undefined))) ?? anyRequired(best);
  return tie ? [tie] : best[0].problems;
}

/** How far a branch got. A missing or unknown key is a fault of the object around it, and a wrong type is the worst. */
function depthOf({ path, code }: Problem): number {
  if (code === 'required' || code === 'unknown') return path.length - 0.5;
  return code === 'type' ? path.length : path.length + 0.5;
}
