import { show } from '../errors/show.js';
import { closest } from './closest.js';
import { isJsonObject, member } from './json.js';
import {
  alternatives,
  asserting,
  binding,
  cached,
  childrenAt,
  closure,
  isFalse,
  unevaluatedAt,
  type Assertions,
  type Condition,
  type SchemaNode,
  type Union,
} from './node.js';
import { count, either, failed, messageOf, under, unknownKey, type Problem } from './problem.js';
import { keysOf, unevaluatedKeys, type Passes } from './unevaluated.js';

/** Each assertion of a node as a node of its own, so that it can be judged alone. */
const separately = cached(
  (node: SchemaNode) =>
    // The entries of `assertions` have its keys, which Object.entries forgets.
    new Map(
      Object.entries(node.assertions).map(([keyword, limit]) => [
        keyword as keyof Assertions,
        asserting({ [keyword]: limit }),
      ]),
    ),
);

/** Says why a value fails, by asking the judge about ever smaller parts. Each method returns nothing for a pass. */
export class Explainer {
  readonly passes: Passes;
  #known?: Map<SchemaNode, Map<unknown, Problem[]>>;

  constructor(passes: Passes) {
    this.passes = passes;
  }

  node(node: SchemaNode, value: unknown): Problem[] {
    if (this.passes(node, value)) return [];
    // The branches of a recursive union meet the same values again, at every level.
    const known = (this.#known ??= new Map()).get(node) ?? new Map<unknown, Problem[]>();
    this.#known.set(node, known);
    const problems = known.get(value) ?? distinct(this.#failures(node, value));
    known.set(value, problems);
    return problems;
  }

  assertion(node: SchemaNode, keyword: keyof Assertions, value: unknown): Problem[] {
    const alone = separately(node).get(keyword);
    return !alone || this.passes(alone, value) ? [] : failed(node.assertions, keyword, value);
  }

  union({ keyword, branches }: Union, value: unknown): Problem[] {
    if (keyword === 'anyOf' && branches.some((branch) => this.passes(branch, value))) return [];
    const passing = branches.filter((branch) => this.passes(branch, value));
    if (passing.length === 1) return [];
    if (passing.length === 0)
      return closest(
        branches.map((branch) => ({ branch, problems: this.node(branch, value) })),
        value,
      );
    const demands = passing.map((branch) => requiredBy(branch, value));
    const rivals = demands.flatMap((keys) => keys.find((key) => demands.some((others) => !others.includes(key))) ?? []);
    const text =
      rivals.length > 1
        ? `expected only one of ${either(
            rivals.map((key) => show(key)),
            ', ',
          )}`
        : `matches ${passing.length} alternatives of a oneOf, and must match exactly one`;
    return [{ path: [], code: 'constraint', text }];
  }

  condition({ test, whenMet, otherwise, key }: Condition, value: unknown): Problem[] {
    const outcome = this.passes(test, value) ? whenMet : otherwise;
    const problems = outcome ? this.node(outcome, value) : [];
    if (key === undefined) return problems;
    const text = `is required when there is ${show(key)}`;
    return problems.map((each) => (each.code === 'required' && each.path.length === 1 ? { ...each, text } : each));
  }

  not({ not }: SchemaNode, value: unknown): Problem[] {
    if (!not || !this.passes(not, value)) return [];
    const matched = binding([
      not,
      ...not.unions.flatMap(({ branches }) => branches.find((each) => this.passes(each, value)) ?? []),
    ]);
    const keys = matched.flatMap((each) => requiredBy(each, value));
    const [key, ...others] = new Set(keys);
    if (key === undefined || matched.some(({ properties }) => properties.size > 0)) {
      return [
        { path: [], code: 'constraint', text: 'expected a value that the schema\'s "not" does not match', value },
      ];
    }
    const company =
      others.length > 0
        ? `together with ${either(
            others.map((each) => show(each)),
            ' and ',
          )}`
        : 'here';
    return [{ path: [key], code: 'constraint', text: `is not allowed ${company}` }];
  }

  contains({ contains }: SchemaNode, value: unknown): Problem[] {
    if (!contains || !Array.isArray(value)) return [];
    const { node, min, max = Infinity } = contains;
    const { length } = value.filter((item) => this.passes(node, item));
    if (length >= min && length <= max) return [];
    const bound = length < min ? `at least ${count(min, 'item')}` : `at most ${count(max, 'item')}`;
    const wanted = node.assertions.enum
      ? `equal to ${either(node.assertions.enum.map((each) => show(each)))}`
      : 'matching "contains"';
    return [{ path: [], code: 'constraint', text: `expected ${bound} ${wanted}, found ${length}` }];
  }

  /** One property or item, under the subschemas that its holder's own keywords give it. */
  member(node: SchemaNode, key: string | number, value: unknown): Problem[] {
    const problems = childrenAt(node, key).flatMap((child) => this.#child(node, child, key, value));
    if (!node.propertyNames || typeof key === 'number') return problems;
    const names = this.node(node.propertyNames, key);
    return [
      ...names.map((each): Problem => ({ path: [key], code: 'unknown', text: `as a key, ${messageOf(each)}` })),
      ...problems,
    ];
  }

  unevaluated(node: SchemaNode, value: unknown): Problem[] {
    return unevaluatedKeys(node, value, this.passes).flatMap((key) =>
      this.#child(node, unevaluatedAt(node, key)!, key, member(value, key)),
    );
  }

  #child(node: SchemaNode, child: SchemaNode, key: string | number, value: unknown): Problem[] {
    if (!isFalse(child)) return under(key, this.node(child, value));
    if (child === node.properties.get(String(key)))
      return [{ path: [key], code: 'constraint', text: 'is not allowed here' }];
    const namers = child === node.unevaluatedProperties ? closure([node], alternatives) : [node];
    return [
      unknownKey(
        key,
        namers.flatMap(({ properties }) => [...properties.keys()]),
      ),
    ];
  }

  #failures(node: SchemaNode, value: unknown): Problem[] {
    // Once a value is of the wrong kind altogether, its other faults are noise.
    for (const keyword of ['enum', 'type'] as const) {
      const problems = this.assertion(node, keyword, value);
      if (problems.length > 0) return problems;
    }
    const problems = [
      ...keysOf(value).flatMap((key) => this.member(node, key, member(value, key))),
      ...[...separately(node).keys()].flatMap((keyword) => this.assertion(node, keyword, value)),
      ...node.allOf.flatMap((each) => this.node(each, value)),
      ...node.unions.flatMap((union) => this.union(union, value)),
      ...node.conditions.flatMap((condition) => this.condition(condition, value)),
      ...this.not(node, value),
      ...this.contains(node, value),
      ...this.unevaluated(node, value),
    ];
    // The verdict is the judge's, even if no part of the schema owns up to it.
    return problems.length > 0
      ? problems
      : [{ path: [], code: 'constraint', text: 'does not match its schema', value }];
  }
}

function requiredBy(node: SchemaNode, value: unknown): string[] {
  return isJsonObject(value) ? binding([node]).flatMap(({ assertions }) => assertions.required ?? []) : [];
}

/** Without repeats, which arise where several subschemas state the same rule. */
export function distinct(problems: Problem[]): Problem[] {
  if (problems.length < 2) return problems;
  return [...new Map(problems.map((each) => [JSON.stringify([each.path, messageOf(each)]), each])).values()];
}
