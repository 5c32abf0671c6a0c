import type { Changed, DataView } from '../schema/data-spec.js';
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
  const seesAll = ({ assertions, ...node }: SchemaNode): unknown =>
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
function planner(type: string): (start: SchemaNode) => { node: SchemaNode; unions: Union[] }[] {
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
  whole: () => unknown;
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
  const assert = (keyword: keyof typeof assertions): void => {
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

/** An array whose items came, left or moved. An old item is judged again only where its position decides its rule. */
function recheckItems(explain: Explainer, nodes: SchemaNode[], items: unknown[], added: number[]): Problem[] {
  // Several new items stand as one that is not simple, so that `uniqueItems` compares them all.
  const value = added.length > 1 ? items : items[added[0]];
  return nodes.flatMap(arrayPlan).flatMap(({ node, unions }) => {
    const indexes = node.prefixItems.length > 0 ? [...items.keys()] : added.filter((index) => index < items.length);
    return [
      ...indexes.flatMap((index) => explain.member(node, index, items[index])),
      ...recheckHolder(explain, node, unions, { whole: () => items, key: 0, value, direct: true }),
    ];
  });
}

/** The problems of a document that was valid until this change. Only the rules that can see it are judged again. */
export function recheck(explain: Explainer, root: SchemaNode, data: DataView, { path, added }: Changed): Problem[] {
  let document: unknown;
  const key = String(path[0]);
  const whole = (): unknown => (document ??= data.all());
  if (path.length === 0) return explain.node(root, whole());
  return descend(explain, [root], { whole, key, value: data.get(key) }, { path: path.slice(1), added });
}

/** `path` is the rest of the way, from the holder's value. */
function descend(
  explain: Explainer,
  nodes: SchemaNode[],
  at: Omit<Holder, 'direct'>,
  { path, added }: Changed,
): Problem[] {
  const { key, value } = at;
  const isArray = Array.isArray(value);
  const spliced = isArray && path.length === 0 && added;
  // Where the path no longer fits, a later write of the same update has replaced a container on it.
  const fits = path.length > 0 && (isArray ? typeof path[0] === 'number' : isJsonObject(value));
  const holder = { whole: at.whole, key, value, direct: !fits && !spliced };
  const plan = typeof key === 'number' ? arrayPlan : objectPlan;
  const steps = nodes.length === 1 ? plan(nodes[0]) : nodes.flatMap(plan);
  const children = new Set<SchemaNode>();
  let problems: Problem[] = [];
  for (const { node, unions } of steps) {
    if (!holder.direct) for (const child of childrenAt(node, key)) children.add(child);
    else if (value !== undefined) problems = problems.concat(explain.member(node, key, value));
    problems = problems.concat(recheckHolder(explain, node, unions, holder));
  }
  if (children.size === 0) return problems;
  if (spliced) return [...under(key, recheckItems(explain, [...children], value, spliced)), ...problems];
  const next = isArray ? path[0] : String(path[0]);
  const inner = { whole: () => value, key: next, value: member(value, next) };
  return [...under(key, descend(explain, [...children], inner, { path: path.slice(1), added })), ...problems];
}
