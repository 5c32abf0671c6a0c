// Where an object takes any key, a misspelt one shows only as a required key that is missing.
import { show, type Path } from '../../errors/show.js';
import { suggest } from '../../errors/suggest.js';
import { fingerprint } from '../json.js';
import { alternatives, closure, possibleAt, type SchemaNode } from '../node.js';
import type { Problem } from '../problem.js';
import { keysOf } from '../judge/unevaluated.js';

/** Each search goes through all of an object's keys, and a message shows no more problems than this. */
const MOST_SEARCHES = 20;

/** Points from each missing key to a near miss of it that the schema neither names nor refuses. */
export function withMisspellings(problems: Problem[], root: SchemaNode, valueAt: (path: Path) => unknown): Problem[] {
  const refused = new Set(problems.filter(({ code }) => code === 'unknown').map(({ path }) => fingerprint(path)));
  let searches = 0;
  return problems.map((problem) => {
    const at = problem.path.slice(0, -1);
    if (problem.code !== 'required' || ++searches > MOST_SEARCHES) return problem;
    const nodes = closure(at.reduce(possibleAt, [root]), alternatives);
    const isNamed = (key: string): boolean =>
      nodes.some(({ properties, assertions }) => properties.has(key) || assertions.required?.includes(key));
    const missing = [String(problem.path.at(-1)), ...(problem.unless ?? [])];
    const stray = keysOf(valueAt(at))
      .map(String)
      .find((key) => suggest(key, missing) && !isNamed(key) && !refused.has(fingerprint([...at, key])));
    return stray === undefined ? problem : { ...problem, advice: `; is ${show(stray)} misspelt?` };
  });
}
