// Says what it is about a value that makes an `if` or a `not` come out as it does.
import { show, showPath, type Path } from '../../errors/show.js';
import { expectation, separately } from './expectations.js';
import { isJsonObject, member } from '../json.js';
import { childrenAt, hasWildcard, type SchemaNode } from '../node.js';
import { FORBIDDEN, either, inWords, type Alternative, type Problem } from '../problem.js';
import { keysOf, type Passes } from '../judge/unevaluated.js';

/** That a key is there or not, or with `expected`, that its value is so or not. It has the schema's words only. */
interface Fact {
  path: Path;
  holds: boolean;
  expected?: Alternative[];
}

const MOST_FACTS_SHOWN = 4;

const within = (inner: Path, outer: Path): boolean => outer.every((key, index) => inner[index] === key);

/** The facts behind a node's verdict: all that a pass rests on, or the first that makes it fail. */
function factsBehind(start: SchemaNode, whole: unknown, passes: Passes): Fact[] {
  const visited = new Map<SchemaNode, Set<string>>();

  function visit(node: SchemaNode, value: unknown, path: Path): Fact[] {
    const places = visited.get(node) ?? new Set();
    if (places.has(JSON.stringify(path))) return [];
    visited.set(node, places.add(JSON.stringify(path)));
    const holds = passes(node, value);
    const here = (each: SchemaNode): Fact[] => visit(each, value, path);
    const agrees = (each: SchemaNode): boolean => passes(each, value) === holds;
    const groups: Fact[][] = [];

    const said = [...separately(node)].filter(([keyword, alone]) => keyword !== 'required' && agrees(alone));
    // A type goes without saying once something more is said, and of an object whose keys are the point.
    const isPlain = isJsonObject(value) && (path.length === 0 || node.properties.size > 0);
    for (const [keyword] of said) {
      if (keyword === 'type' && holds && (said.length > 1 || isPlain)) continue;
      groups.push([{ path, holds, expected: expectation(node, keyword) }]);
    }
    const goesByName = isJsonObject(value) && !hasWildcard(node);
    for (const key of goesByName
      ? [...node.properties.keys()].filter((each) => Object.hasOwn(value, each))
      : keysOf(value)) {
      const item = member(value, key);
      const children = childrenAt(node, key).filter((child) => passes(child, item) === holds);
      groups.push(...children.map((child) => visit(child, item, [...path, key])));
    }
    if (isJsonObject(value)) {
      const has = (key: string): boolean => Object.hasOwn(value, key);
      const required = (node.assertions.required ?? []).filter((key) => has(key) === holds);
      groups.push(required.map((key) => ({ path: [...path, key], holds })));
      // `properties` passes a key that is absent, which surprises most authors.
      const absent = holds ? [...node.properties.keys()].filter((key) => !has(key)) : [];
      groups.push(absent.map((key) => ({ path: [...path, key], holds: false })));
    }
    groups.push(node.allOf.filter(agrees).flatMap(here));
    for (const { branches } of node.unions) {
      const passing = branches.find((branch) => passes(branch, value));
      if (holds || !passing) groups.push(passing ? here(passing) : branches.flatMap(here));
    }
    if (node.not && !agrees(node.not)) groups.push(here(node.not));
    if (holds && node.contains && Array.isArray(value)) {
      const { node: wanted } = node.contains;
      const index = value.findIndex((item) => passes(wanted, item));
      if (index >= 0) groups.push(visit(wanted, value[index], [...path, index]));
    }
    return holds ? groups.flat() : (groups.find((group) => group.length > 0) ?? []);
  }

  const facts = visit(start, whole, []);
  const isImplied = (fact: Fact): boolean =>
    fact.holds &&
    !fact.expected &&
    facts.some(({ path, expected }) => within(path, fact.path) && (expected || path.length > fact.path.length));
  return facts.slice(0, 10 * MOST_FACTS_SHOWN).filter((fact) => !isImplied(fact));
}

const subjectOf = (path: Path): string => (path.length === 0 ? 'it' : show(path.length > 1 ? showPath(path) : path[0]));

function clausesOf(facts: Fact[]): string {
  const clauses = facts.map(({ path, holds, expected }) => {
    if (!expected) return `there is ${holds ? '' : 'no '}${subjectOf(path)}`;
    if (expected.length === 0) return `there is ${subjectOf(path)}`;
    return `${subjectOf(path)} is ${holds ? '' : 'not '}${inWords(expected)}`;
  });
  const all = [...new Set(clauses)];
  return (all.length > MOST_FACTS_SHOWN ? [...all.slice(0, MOST_FACTS_SHOWN), '…'] : all).join(' and ');
}

/** The problems that a condition's outcome found, each with the reason why that outcome is in force. */
export function withReason(problems: Problem[], test: SchemaNode, value: unknown, passes: Passes): Problem[] {
  const facts = problems.length > 0 ? factsBehind(test, value, passes) : [];
  return problems.map((problem) => {
    // A wrong type is plain enough without a reason, and of several reasons the innermost says most.
    if (problem.because || (problem.code === 'type' && problem.expected?.length)) return problem;
    const news = facts.filter(({ path, holds, expected }) => expected ?? !(holds && within(problem.path, path)));
    return { ...problem, because: clausesOf(news) || undefined };
  });
}

/** The problem of keys that may not all be there at once. */
export function notTogether([path, ...others]: Path[]): Problem {
  return { path, code: 'constraint', text: `is not allowed together with ${either(others.map(subjectOf), ' and ')}` };
}

/** The problem of a value that matches the subschema of a `not`. */
export function forbiddenBy(not: SchemaNode, value: unknown, passes: Passes): Problem {
  const facts = factsBehind(not, value, passes);
  const isType = ({ expected }: Fact): boolean => expected?.every(({ kind }) => kind === 'type') ?? false;
  const present = facts.filter(({ path, holds }) => holds && path.length > 0);
  const keys = [...new Map(present.map(({ path }) => [showPath(path), path])).values()];
  const code = 'constraint';
  if (keys.length > 1 && present.every((fact) => !fact.expected || isType(fact))) return notTogether(keys);
  const culprit = present[0] ?? facts.find((fact) => fact.holds && !isType(fact));
  if (!culprit) {
    const because = clausesOf(facts.filter(({ holds }) => !holds)) || undefined;
    return { path: [], code, text: 'expected a value that the schema\'s "not" does not match', value, because };
  }
  const { path, expected } = culprit;
  const others = facts.filter((fact) => fact !== culprit && (fact.holds || fact.expected || present.length === 1));
  const because = clausesOf(others) || undefined;
  if (!expected) return { path, code, text: FORBIDDEN, because };
  const isObvious = expected.length === 1 && expected[0].kind === 'value';
  const got = isObvious ? undefined : path.reduce(member, value);
  return { path, code, text: `must not be ${inWords(expected)}`, value: got, because };
}
