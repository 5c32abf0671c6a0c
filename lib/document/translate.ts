// From a document's schemas to those that `makeClass` takes.
import { SchemaError } from '../errors/errors.js';
import type { Path } from '../errors/show.js';
import { MAX_DEPTH, MAX_FIELDS, TOO_DEEP, TOO_MANY_FIELDS } from '../limits.js';
import { ANYTHING, type Expectation } from '../schema/place.js';
import { RULE_KEYS, SECTION_KEYS } from '../schema/rule.js';
import { isInlineSchema, isRuleObject } from '../schema/type-scope.js';
import { isObject, isPlainObject, ownValue, type Dictionary } from '../values/kinds.js';
import type { FunctionNames, RuleUse } from './functions.js';

/** Whether a rule's key takes a function, which a document gives by name. */
function takesFunction(key: string): key is RuleUse {
  const takes = ownValue(RULE_KEYS, key) as Expectation | undefined;
  return key === 'default' || (takes !== ANYTHING && !!takes?.[1](takesFunction));
}

/** Sees each rule, in its long form and with its functions in place, and gives the rule to use. */
type RuleVisitor = (rule: Dictionary, path: Path) => Dictionary;

/** A map with each value changed. Anything else is left for the schema's own checks to refuse. */
function mapValues(map: unknown, path: Path, change: (value: unknown, path: Path, key: string) => unknown): unknown {
  if (!isPlainObject(map)) return map;
  return Object.fromEntries(Object.entries(map).map(([key, value]) => [key, change(value, [...path, key], key)]));
}

/** Copies a document's schemas and rules, with functions in place of their names. The document is left as it was. */
export class Translator {
  constructor(
    private readonly functions: FunctionNames,
    private readonly visit: RuleVisitor,
    /** Gives a schema's `extends` and `with`, with what their names stand for. */
    private readonly bases: (schema: Dictionary, path: Path) => Dictionary,
  ) {}

  /** A class's or a role's schema. */
  schema(schema: Dictionary, path: Path): Dictionary {
    return Object.fromEntries(
      Object.entries(schema).map(([key, value]) => [key, this.#member(key, value, [...path, key])]),
    );
  }

  /** A field's rule, or an entry of `types`. */
  rule(rule: unknown, path: Path): unknown {
    if (isInlineSchema(rule)) return this.#inline(rule, path);
    if (!isPlainObject(rule) || !isRuleObject(rule)) {
      this.visit({ isa: rule }, path);
      return rule;
    }
    const copy = { ...rule };
    for (const key of Object.keys(copy).filter(takesFunction))
      copy[key] = this.functions.resolve(key, copy[key], [...path, key]);
    if (isInlineSchema(copy.isa)) copy.isa = this.#inline(copy.isa, [...path, 'isa']);
    return this.visit(copy, path);
  }

  #inline(schema: Dictionary, path: Path): Dictionary {
    if (path.length > MAX_DEPTH) throw new SchemaError(path, TOO_DEEP);
    return { ...this.schema(schema, path), ...this.bases(schema, path) };
  }

  #member(key: string, value: unknown, path: Path): unknown {
    if (key === 'componentLoader') return this.functions.resolve(key, value, path);
    if (key === 'methods' || key === 'invariants') {
      return mapValues(value, path, (name, here) =>
        key === 'invariants' && isPlainObject(name) && 'test' in name
          ? { ...name, test: this.functions.resolve(key, name.test, [...here, 'test']) }
          : this.functions.resolve(key, name, here),
      );
    }
    if (Object.hasOwn(SECTION_KEYS, key)) return this.#section(value, path);
    return key === 'types' ? this.#rules(value, path) : value;
  }

  #section(section: unknown, path: Path): unknown {
    // Counted at once, since translating so many rules would take seconds.
    if (isObject(section) && Object.keys(section).length > MAX_FIELDS) {
      throw new SchemaError(path, TOO_MANY_FIELDS);
    }
    if (!Array.isArray(section)) return this.#rules(section, path);
    return section.map((item, index) => this.#item(item, [...path, index]));
  }

  #item(item: unknown, path: Path): unknown {
    const isGroup = isPlainObject(item) && Array.isArray(item.names);
    return isGroup ? this.rule(item, path) : this.#rules(item, path);
  }

  #rules(rules: unknown, path: Path): unknown {
    return mapValues(rules, path, (rule, here) => this.rule(rule, here));
  }
}
