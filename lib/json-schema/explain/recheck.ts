// Judges a document that was valid until some changes, by the rules that can see them.
import type { Changed, DataView } from '../../schema/data-spec.js';
import type { Explainer } from './explain.js';
import { isJsonObject, member } from '../json.js';
import { binding, cached, childrenAt, soleBranch, unevaluatedAt, type SchemaNode, type Union } from '../node.js';
import { under, type Problem } from '../problem.js';
import { conditionSees, nodeSees, unionSees, type Key } from '../judge/sensitivity.js';

/** A node that binds an object or an array, with the unions that its type leaves undecided. */
interface Step {
  node: SchemaNode;
  unions: Union[];
}

function planner(type: string): (start: SchemaNode) => Step[] {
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

/** The changes at and inside one value. As a tree, they let each holder be judged once, however many pass through it. */
interface Changes {
  /** The value was set or removed, so all of it is judged. */
  replaced?: boolean;
  /** It is an array whose items came, left or moved. */
  spliced?: boolean;
  inside?: Map<Key, Changes>;
}

function changesAt(holder: Changes, key: Key): Changes {
  let changes = (holder.inside ??= new Map()).get(key);
  if (!changes) holder.inside.set(key, (changes = {}));
  return changes;
}

/** An object or array that changes pass through. The top one costs a step for each key, so it is made on demand. */
interface Holder {
  whole: () => unknown;
  get: (key: Key) => unknown;
  isArray: boolean;
}

/** One key of a holder that was changed. */
interface Entry {
  key: Key;
  /** What is there now. */
  value: unknown;
  /** The changes inside the value, unless all of it is to be judged. */
  within?: Changes;
}

/** Whether changes can lie inside a value. Where they cannot, a later write has replaced a container on their path. */
function fitsInside(value: unknown, { replaced, spliced, inside }: Changes): boolean {
  if (replaced) return false;
  if (!Array.isArray(value)) return !spliced && isJsonObject(value);
  for (const key of inside?.keys() ?? []) if (typeof key !== 'number') return false;
  return true;
}

/** A search for one simple item is far quicker than comparing all of them. */
function mayRepeat(items: unknown[], entries: Entry[]): boolean {
  if (entries.length !== 1) return entries.length > 1;
  const { value } = entries[0];
  if (typeof value === 'object' || typeof value === 'bigint') return true;
  if (Number.isInteger(value) && items.includes(BigInt(value as number))) return true;
  return items.indexOf(value) !== items.lastIndexOf(value);
}

/** What the changes can have broken among a node's rules for the holder as a whole. */
function recheckHolder(explain: Explainer, { node, unions }: Step, holder: Holder, entries: Entry[]): Problem[][] {
  const { assertions } = node;
  const { whole, isArray } = holder;
  const found: Problem[][] = [];
  const assert = (keyword: keyof typeof assertions): void => {
    if (keyword in assertions) found.push(explain.assertion(node, keyword, whole()));
  };
  const isSeenBy = (sees: (key: Key) => boolean): boolean => isArray || entries.some(({ key }) => sees(key));
  assert('enum');
  if (isArray) {
    assert('minItems');
    assert('maxItems');
    if (assertions.uniqueItems && mayRepeat(whole() as unknown[], entries)) assert('uniqueItems');
    if (node.contains) found.push(explain.contains(node, whole()));
  } else {
    if (entries.some(({ value }) => value === undefined)) {
      assert('minProperties');
      const gone = new Set(entries.filter(({ value }) => value === undefined).map(({ key }) => key));
      if (assertions.required?.some((key) => gone.has(key))) assert('required');
    }
    if (entries.some(({ value, within }) => value !== undefined && !within)) assert('maxProperties');
  }
  for (const union of unions) if (isSeenBy(unionSees(union))) found.push(explain.union(union, whole()));
  for (const each of node.conditions) if (isSeenBy(conditionSees(each))) found.push(explain.condition(each, whole()));
  if (node.not && isSeenBy(nodeSees(node.not))) found.push(explain.not(node, whole()));
  if (unevaluatedAt(node, isArray ? 0 : '') && isSeenBy((key) => !staysEvaluated(node, key))) {
    found.push(explain.unevaluated(node, whole()));
  }
  return found;
}

function descend(explain: Explainer, nodes: SchemaNode[], holder: Holder, changes: Changes): Problem[] {
  const plan = holder.isArray ? arrayPlan : objectPlan;
  const steps = nodes.length === 1 ? plan(nodes[0]) : nodes.flatMap(plan);
  const entries: Entry[] = [];
  const problems: Problem[] = [];
  const report = (found: Problem[]): void => found.forEach((problem) => problems.push(problem));
  for (const [step, inner] of changes.inside ?? []) {
    const key = holder.isArray ? step : String(step);
    const value = holder.get(key);
    const within = fitsInside(value, inner) ? inner : undefined;
    entries.push({ key, value, within });
    if (within) {
      const children = steps.length === 1 ? childrenAt(steps[0].node, key) : childrenUnder(steps, key);
      if (children.length > 0) report(under(key, descend(explain, children, holderOf(value), within)));
    } else if (value !== undefined) {
      for (const { node } of steps) report(explain.member(node, key, value, holder.whole));
    }
  }
  for (const step of steps) {
    // An item that only moved is judged again where its position decides its rule.
    if (changes.spliced && step.node.prefixItems.length > 0) {
      for (const [index, item] of (holder.whole() as unknown[]).entries()) {
        report(explain.member(step.node, index, item, holder.whole));
      }
    }
    recheckHolder(explain, step, holder, entries).forEach(report);
  }
  return problems;
}

function childrenUnder(steps: Step[], key: Key): SchemaNode[] {
  return [...new Set(steps.flatMap(({ node }) => childrenAt(node, key)))];
}

function holderOf(value: unknown): Holder {
  return { whole: () => value, get: (key) => member(value, key), isArray: Array.isArray(value) };
}

/** The problems of a document that was valid until these changes. */
export function recheck(explain: Explainer, root: SchemaNode, data: DataView, changed: Changed[]): Problem[] {
  const top: Changes = {};
  for (const { path, added } of changed) {
    const changes = path.reduce(changesAt, top);
    changes[added ? 'spliced' : 'replaced'] = true;
    if (added) for (const index of added) changesAt(changes, index).replaced = true;
  }
  let document: unknown;
  const whole = (): unknown => (document ??= data.all());
  if (top.replaced) return explain.node(root, whole());
  return descend(explain, [root], { whole, get: (key) => data.get(String(key)), isArray: false }, top);
}
