// Says why a value fails its schema.
import { printable, show } from '../../errors/show.js';
import { growth } from '../../limits.js';
import { isString } from '../../values/kinds.js';
import { closest } from './closest.js';
import { expectation, failed, separately, showPattern, type Keyword } from './expectations.js';
import { forbiddenBy, withReason } from './facts.js';
import { isJsonObject, member, typeOf } from '../json.js';
import {
  alternatives,
  binding,
  childrenAt,
  closure,
  hasWildcard,
  isFalse,
  typesOf,
  unevaluatedAt,
  type Condition,
  type SchemaNode,
  type Union,
} from '../node.js';
import {
  count,
  distinct,
  either,
  FORBIDDEN,
  isListed,
  under,
  type Alternative,
  type Keys,
  type Problem,
} from '../problem.js';
import { keysOf, unevaluatedKeys, type Passes } from '../judge/unevaluated.js';

/** Says why a value fails, by asking the judge about ever smaller parts. Each method returns nothing for a pass. */
export class Explainer {
  readonly passes: Passes;
  #known?: Map<SchemaNode, Map<unknown, Problem[]>>;
  #lastKeys?: { child: SchemaNode; holder: unknown; keys: Keys };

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

  assertion(node: SchemaNode, keyword: Keyword, value: unknown): Problem[] {
    const alone = separately(node).get(keyword);
    if (!alone || this.passes(alone, value)) return [];
    const advice = keyword === 'pattern' ? this.#aboutPattern(node) : undefined;
    const others = keyword === 'type' || keyword === 'enum' ? [] : otherTypes(node, value);
    // Whoever wrote a number that is too small did not mean null.
    const offered =
      keyword === 'pattern' || keyword === 'format' ? others : others.filter(({ text }) => text !== 'null');
    return failed(node, keyword, value).map((problem) =>
      problem.expected ? { ...problem, expected: [...problem.expected, ...offered], advice } : problem,
    );
  }

  union({ keyword, branches, tag }: Union, value: unknown): Problem[] {
    if (keyword === 'anyOf' && branches.some((branch) => this.passes(branch, value))) return [];
    const passing = branches.filter((branch) => this.passes(branch, value));
    if (passing.length === 1) return [];
    if (passing.length === 0 && tag !== undefined && isJsonObject(value)) return this.#picked(branches, tag, value);
    if (passing.length === 0) {
      const attempts = branches.map((branch) => ({ branch, problems: this.node(branch, value) }));
      return closest(attempts, value);
    }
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

  condition({ test, whenMet, otherwise }: Condition, value: unknown): Problem[] {
    const outcome = this.passes(test, value) ? whenMet : otherwise;
    return outcome ? withReason(this.node(outcome, value), test, value, this.passes) : [];
  }

  not({ not }: SchemaNode, value: unknown): Problem[] {
    return not && this.passes(not, value) ? [forbiddenBy(not, value, this.passes)] : [];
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
  member(node: SchemaNode, key: string | number, value: unknown, holder: () => unknown): Problem[] {
    const problems = childrenAt(node, key).flatMap((child) => this.#child(node, child, key, value, holder));
    if (!node.propertyNames || typeof key === 'number') return problems;
    const asKey = (each: Problem): Problem => ({
      ...each,
      path: [key],
      code: 'unknown',
      ofKey: true,
      value: undefined,
    });
    return [...this.node(node.propertyNames, key).map(asKey), ...problems];
  }

  unevaluated(node: SchemaNode, value: unknown): Problem[] {
    return unevaluatedKeys(node, value, this.passes).flatMap((key) =>
      this.#child(node, unevaluatedAt(node, key)!, key, member(value, key), () => value),
    );
  }

  #child(node: SchemaNode, child: SchemaNode, key: string | number, value: unknown, holder: () => unknown): Problem[] {
    growth.watch?.(1);
    if (!isFalse(child)) return under(key, this.node(child, value));
    if (typeof key === 'number') return [{ path: [key], code: 'constraint', text: 'no item is allowed here' }];
    if (child === node.properties.get(key)) return [{ path: [key], code: 'constraint', text: FORBIDDEN }];
    const last = this.#lastKeys;
    // One object can have thousands of unknown keys.
    if (last?.child !== child || last.holder !== holder()) {
      const namers = child === node.unevaluatedProperties ? closure([node], alternatives) : [node];
      this.#lastKeys = { child, holder: holder(), keys: keysFor(node, namers, holder()) };
    }
    return [{ path: [key], code: 'unknown', text: 'unknown key', keys: this.#lastKeys!.keys }];
  }

  /** The problems under the one branch that a `discriminator` picks, or else those of its tag. */
  #picked(branches: SchemaNode[], tag: string, value: object): Problem[] {
    const name = member(value, tag);
    if (name === undefined) return [{ path: [tag], code: 'required', text: 'is required' }];
    const rules = branches.map(({ properties }) => properties.get(tag));
    const picked = branches[rules.findIndex((rule) => rule && this.passes(rule, name))];
    if (picked) return this.node(picked, value);
    const expected = rules.flatMap((rule) => (rule ? expectation(rule, 'enum') : []));
    return [{ path: [tag], code: 'constraint', expected, value: name }];
  }

  /** Few can read a long pattern. Some schemas explain it, for VS Code, and some have an example. */
  #aboutPattern(node: SchemaNode): string | undefined {
    const { patternErrorMessage, examples } = node.written;
    if (isString(patternErrorMessage)) return `; ${printable(patternErrorMessage)}`;
    const example = [examples].flat().find((each) => isString(each) && this.passes(node, each));
    return example === undefined ? undefined : `; an example is ${show(example)}`;
  }

  /** For a value of the wrong type: the values that would do, if the node's parts list them all. */
  #listedWithin(node: SchemaNode, value: unknown): Problem | undefined {
    const listed = this.#inPlace(node, value).find(
      (each) => each.path.length === 0 && isListed(each) && each.expected!.every(({ kind }) => kind === 'value'),
    );
    const expected = listed?.expected?.filter((each) => this.passes(node, each.value));
    return expected?.length ? { path: [], code: 'type', expected, value } : undefined;
  }

  #inPlace({ allOf, unions }: SchemaNode, value: unknown): Problem[] {
    return [...allOf.flatMap((each) => this.node(each, value)), ...unions.flatMap((each) => this.union(each, value))];
  }

  #failures(node: SchemaNode, value: unknown): Problem[] {
    // Once a value is of the wrong kind altogether, its other faults are noise.
    const [unlisted] = this.assertion(node, 'enum', value);
    if (unlisted) return [unlisted];
    const [mistyped] = this.assertion(node, 'type', value);
    if (mistyped) return [this.#listedWithin(node, value) ?? mistyped];
    const problems = [
      ...(hasMembers(node) ? keysOf(value) : []).flatMap((key) =>
        this.member(node, key, member(value, key), () => value),
      ),
      ...[...separately(node).keys()].flatMap((keyword) => this.assertion(node, keyword, value)),
      ...this.#inPlace(node, value),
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

function hasMembers(node: SchemaNode): boolean {
  const { properties, propertyNames, prefixItems, items } = node;
  return hasWildcard(node) || properties.size + prefixItems.length > 0 || (propertyNames ?? items) !== undefined;
}

function requiredBy(node: SchemaNode, value: unknown): string[] {
  return isJsonObject(value) ? binding([node]).flatMap(({ assertions }) => assertions.required ?? []) : [];
}

/** The node's other types, which a rule for this value's type does not bind. */
function otherTypes(node: SchemaNode, value: unknown): Alternative[] {
  if (node.unions.length > 0 || node.assertions.enum) return [];
  const own = typeof value === 'number' || typeof value === 'bigint' ? ['number', 'integer'] : [typeOf(value)];
  return expectation(node, 'type')
    .filter(({ text }) => !own.includes(text) && typesOf(node).includes(text))
    .map((each) => each.form ?? each);
}

/** The keys that some nodes give an object, for one that `node` finds an unknown key in. */
function keysFor(node: SchemaNode, namers: SchemaNode[], holder: unknown): Keys {
  const named = namers.flatMap(({ properties }) => [...properties]).filter(([, child]) => !isFalse(child));
  const known = [...new Set(named.map(([key]) => key))];
  const required = new Set(requiredBy(node, holder));
  const patterns = namers.flatMap(({ patternProperties }) => patternProperties).filter((each) => !isFalse(each.node));
  const lacking = known.filter((key) => member(holder, key) === undefined && !required.has(key));
  return { known, lacking, patterns: patterns.map(({ source }) => showPattern(source)) };
}
