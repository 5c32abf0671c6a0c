import type { Path } from '../errors/show.js';
import type { DataView } from '../schema/data-spec.js';
import type { Explainer } from './explain.js';
import { isJsonObject, member } from './json.js';
import {
  binding,
  cached,
  childrenAt,
  closure,
  inPlace,
  soleBranch,
  unevaluatedAt,
  type Condition,
  type SchemaNode,
  type Union,
} from './node.js';
import { under, type Problem } from './problem.js';

type Key = string | number;

/** Makes the test of whether a change at, or inside, one key can alter the verdict of any of these nodes. */
function sensitivity(start: SchemaNode[]): (key: Key) => boolean {
  const nodes = closure(start, inPlace);
  const seesAll = ({ assertions, ...node }: SchemaNode) =>
    node.additionalProperties ??
    node.unevaluatedProperties ??
    node.propertyNames ??
    assertions.minProperties ??
    assertions.maxProperties ??
    assertions.enum?.find(isJsonObject);
  if (nodes.some((node) => seesAll(node) !== undefined)) return () => true;
  const names = new Set(
    nodes.flatMap(({ properties, assertions }) => [...properties.keys(), ...(assertions.required ?? [])]),
  );
  const patterns = nodes.flatMap((node) => node.patternProperties);
  return (key) => typeof key === 'number' || names.has(key) || patterns.some(({ pattern }) => pattern.test(key));
}

const nodeSees = cached((node: SchemaNode) => sensitivity([node]));
const unionSees = cached(({ branches }: Union) => sensitivity(branches));
const conditionSees = cached(({ test, whenMet, otherwise }: Condition) =>
  sensitivity([test, whenMet, otherwise].filter((each) => each !== undefined)),
);

/** What binds an object or an array, with the unions that its type leaves undecided. */
function planner(type: string) {
  return cached((start: SchemaNode) =>
    binding([start], type).map((node) => ({ node, unions: node.unions.filter((union) => !soleBranch(union, type)) })),
  );
}

const [objectPlan, arrayPlan] = [planner('object'), planner('array')];

/** Whether a key is out of reach of the node's `unevaluatedProperties`, and cannot bring another key into it. */
function staysEvaluated(node: SchemaNode, key: Key): boolean {
  if (typeof key === 'number') return false;
  const plan = objectPlan(node);
  return (
    plan.some((step) => childrenAt(step.node, key).length > 0) &&
    plan.every(
      (step) =>
        !step.unions.some((each) => unionSees(each)(key)) &&
        !step.node.conditions.some((each) => conditionSees(each)(key)),
    )
  );
}

/** The object or array that a change passes through. The top one costs a step for each key, so it is made on demand. */
interface Holder {
  whole(): unknown;
  key: Key;
  /** What is at `key` now. */
  value: unknown;
  /** Whether the change is to `key` itself, and not to something inside its value. */
  direct: boolean;
}

/** What the change can have broken among a node's rules for the holder as a whole. */
function recheckHolder(explain: Explainer, node: SchemaNode, unions: Union[], holder: Holder): Problem[] {
  const { key, value, direct } = holder;
  const { assertions } = node;
  const found: Problem[][] = [];
  const assert = (keyword: keyof typeof assertions) => {
    if (keyword in assertions) found.push(explain.assertion(node, keyword, holder.whole()));
  };
  assert('enum');
  if (typeof key === 'number') {
    assert('minItems');
    assert('maxItems');
    if (assertions.uniqueItems && mayRepeat(holder.whole(), value)) assert('uniqueItems');
    if (node.contains) found.push(explain.contains(node, holder.whole()));
  } else if (direct && value === undefined) {
    assert('minProperties');
    if (assertions.required?.includes(key)) assert('required');
  } else if (direct) {
    assert('maxProperties');
  }
  for (const union of unions) if (unionSees(union)(key)) found.push(explain.union(union, holder.whole()));
  for (const each of node.conditions) if (conditionSees(each)(key)) found.push(explain.condition(each, holder.whole()));
  if (node.not && nodeSees(node.not)(key)) found.push(explain.not(node, holder.whole()));
  if (unevaluatedAt(node, key) && !staysEvaluated(node, key)) found.push(explain.unevaluated(node, holder.whole()));
  return found.length > 0 ? found.flat() : [];
}

/** A search for one simple item is far quicker than comparing all of them. */
function mayRepeat(items: unknown, item: unknown): boolean {
  return typeof item === 'object' || (Array.isArray(items) && items.indexOf(item) !== items.lastIndexOf(item));
}

/**
 * The problems of a document that was valid until the value at `path` was set or removed. Only the rules that can see
 * that place are judged again.
 */
export function recheck(explain: Explainer, root: SchemaNode, data: DataView, path: Path): Problem[] {
  let document: unknown;
  const key = String(path[0]);
  const whole = () => (document ??= data.all());
  if (path.length === 0) return explain.node(root, whole());
  return descend(explain, [root], { whole, key, value: data.get(key), direct: path.length === 1 }, path.slice(1));
}

function descend(explain: Explainer, nodes: SchemaNode[], holder: Holder, rest: Path): Problem[] {
  const { key, value } = holder;
  // Where the path no longer fits, a later write of the same update has replaced a container on it.
  const direct = holder.direct || !(Array.isArray(value) ? typeof rest[0] === 'number' : isJsonObject(value));
  const plan = typeof key === 'number' ? arrayPlan : objectPlan;
  const steps = nodes.length === 1 ? plan(nodes[0]) : nodes.flatMap(plan);
  const children = new Set<SchemaNode>();
  let problems: Problem[] = [];
  for (const { node, unions } of steps) {
    if (!direct) for (const child of childrenAt(node, key)) children.add(child);
    else if (value !== undefined) problems = problems.concat(explain.member(node, key, value));
    problems = problems.concat(recheckHolder(explain, node, unions, holder));
  }
  if (children.size === 0) return problems;
  const next = Array.isArray(value) ? rest[0] : String(rest[0]);
  const inner = { whole: () => value, key: next, value: member(value, next), direct: rest.length === 1 };
  return [...under(key, descend(explain, [...children], inner, rest.slice(1))), ...problems];
}
