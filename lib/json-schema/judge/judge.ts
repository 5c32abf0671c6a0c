// Compiles nodes to closures that say whether a value passes. No code is generated.
import { growth, GROWTH_PER_KEY } from '../../limits.js';
import { matches } from '../../values/pattern.js';
import { ALWAYS, assertionTests } from './assertion-tests.js';
import { isJsonObject, member } from '../json.js';
import { hasWildcard, unevaluatedAt, type Condition, type SchemaNode, type Test, type Union } from '../node.js';
import { unevaluatedKeys } from './unevaluated.js';

/** Following this many references for one value suggests routes that multiply, so verdicts are kept from then on. */
const CALLS_BEFORE_REMEMBERING = 20_000;

/** As in an `if`, or one of the many parts of an `allOf`. */
const FEW_PROPERTIES = 3;

function allOf(tests: Test[]): Test {
  const [first = ALWAYS, second, third] = tests;
  if (tests.length < 2) return first;
  if (tests.length === 2) return (value) => first(value) && second(value);
  if (tests.length === 3) return (value) => first(value) && second(value) && third(value);
  return (value) => {
    for (const test of tests) if (!test(value)) return false;
    return true;
  };
}

/**
 * Says whether a value passes a node. Each node is compiled the first time that a value reaches it, so a large schema
 * loads at once and any of its parts can be asked.
 */
export class Judge {
  readonly #formats: boolean;
  readonly #verdicts = new Map<SchemaNode, Map<unknown, boolean>>();
  #calls = 0;

  constructor(formats: boolean) {
    this.#formats = formats;
  }

  readonly passes = (node: SchemaNode, value: unknown): boolean => (node.test ?? this.#testOf(node))(value);

  /** Drops the verdicts that were kept. Call it before the values that were judged can change. */
  forget(): void {
    if (this.#calls > CALLS_BEFORE_REMEMBERING) this.#verdicts.clear();
    this.#calls = 0;
  }

  #testOf(node: SchemaNode): Test {
    if (node.test) return node.test;
    const own = assertionTests(node.assertions, this.#formats);
    const tests = [
      this.#properties(node),
      this.#propertyNames(node),
      this.#items(node),
      this.#contains(node),
      // These always run, and lead back here only through a property or an item.
      ...node.allOf.map((each) => this.#testOf(each)),
      ...node.unions.map((union) => this.#union(union)),
      ...node.conditions.map((condition) => this.#condition(condition)),
      this.#not(node),
      this.#unevaluated(node),
    ];
    const steps = tests.filter((each) => each !== ALWAYS);
    const test = allOf(own.concat(steps));
    return (node.test = node.shared && steps.length > 0 ? (value) => this.#remembering(node, test, value) : test);
  }

  #remembering(node: SchemaNode, test: Test, value: unknown): boolean {
    if (++this.#calls <= CALLS_BEFORE_REMEMBERING) return test(value);
    const verdicts = this.#verdicts.get(node) ?? new Map<unknown, boolean>();
    this.#verdicts.set(node, verdicts);
    const verdict = verdicts.get(value) ?? test(value);
    growth.watch?.(1, verdicts.size * GROWTH_PER_KEY);
    verdicts.set(value, verdict);
    return verdict;
  }

  /** Looks up each name, so that its time does not depend on how many keys the value has. */
  #fewProperties(properties: SchemaNode['properties']): Test {
    const [names, nodes] = [[...properties.keys()], [...properties.values()]];
    const { passes } = this;
    return (value) => {
      if (!isJsonObject(value)) return true;
      for (let index = 0; index < names.length; index++) {
        if (Object.hasOwn(value, names[index]) && !passes(nodes[index], value[names[index]])) return false;
      }
      return true;
    };
  }

  /** Goes through the value's keys, so that its time does not depend on how many the schema names. */
  #properties(node: SchemaNode): Test {
    const { properties, patternProperties, additionalProperties } = node;
    if (!hasWildcard(node) && properties.size <= FEW_PROPERTIES) {
      return properties.size === 0 ? ALWAYS : this.#fewProperties(properties);
    }
    const { passes } = this;
    return (value) => {
      if (!isJsonObject(value)) return true;
      for (const key in value) {
        if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
        const entry = value[key];
        let child = properties.get(key);
        if (child && !passes(child, entry)) return false;
        for (let index = 0; index < patternProperties.length; index++) {
          if (!matches(patternProperties[index].pattern, key)) continue;
          child = patternProperties[index].node;
          if (!passes(child, entry)) return false;
        }
        if (!child && additionalProperties && !passes(additionalProperties, entry)) return false;
      }
      return true;
    };
  }

  #propertyNames({ propertyNames }: SchemaNode): Test {
    if (!propertyNames) return ALWAYS;
    return (value) => !isJsonObject(value) || Object.keys(value).every((key) => this.passes(propertyNames, key));
  }

  #items({ prefixItems, items }: SchemaNode): Test {
    if (prefixItems.length === 0 && !items) return ALWAYS;
    const { passes } = this;
    return (value) => {
      if (!Array.isArray(value)) return true;
      for (let index = 0; index < value.length; index++) {
        const child = index < prefixItems.length ? prefixItems[index] : items;
        if (!child) break;
        if (!passes(child, value[index])) return false;
      }
      return true;
    };
  }

  #contains({ contains }: SchemaNode): Test {
    if (!contains) return ALWAYS;
    const { node, min, max } = contains;
    return (value) => {
      if (!Array.isArray(value)) return true;
      let found = 0;
      for (const item of value) if (this.passes(node, item) && ++found >= min && max === undefined) break;
      return found >= min && found <= (max ?? found);
    };
  }

  #union({ keyword, branches }: Union): Test {
    const { passes } = this;
    const enough = keyword === 'anyOf' ? 1 : 2;
    return (value) => {
      let passed = 0;
      for (let index = 0; index < branches.length && passed < enough; index++) {
        if (passes(branches[index], value)) passed++;
      }
      return passed === 1;
    };
  }

  #condition({ test, whenMet, otherwise }: Condition): Test {
    const { passes } = this;
    return (value) => {
      const outcome = passes(test, value) ? whenMet : otherwise;
      return !outcome || passes(outcome, value);
    };
  }

  #not({ not }: SchemaNode): Test {
    return not ? (value) => !this.passes(not, value) : ALWAYS;
  }

  #unevaluated(node: SchemaNode): Test {
    if (!node.unevaluatedProperties && !node.unevaluatedItems) return ALWAYS;
    const { passes } = this;
    return (value) =>
      unevaluatedKeys(node, value, passes).every((key) => passes(unevaluatedAt(node, key)!, member(value, key)));
  }
}
