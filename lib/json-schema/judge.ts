import { _, Ajv, type CodeKeywordDefinition } from 'ajv';
import addFormats from 'ajv-formats';
import { toRegExp } from '../values/text.js';
import { findRepeat, isAmong, isMultiple } from './exact.js';
import { isJsonObject, member, type JsonObject } from './json.js';
import { cached, unevaluatedAt, type SchemaNode } from './node.js';
import { spell } from './spell.js';
import { unevaluatedKeys } from './unevaluated.js';

type Test = (value: unknown) => boolean;

/** ajv nests a block for each entry of a list that it may leave early, and runs out of stack on a long one. */
const LONGEST_NESTED_LIST = 100;

/** Following this many references for one value suggests routes that multiply, so verdicts are kept from then on. */
const CALLS_BEFORE_REMEMBERING = 1000;

/** Lets a compiled schema call functions. Only this file writes the keyword: a user's keywords never reach ajv. */
const TESTS: CodeKeywordDefinition = {
  keyword: 'tests',
  code(context) {
    for (const test of context.schema) {
      context.pass(_`${context.gen.scopeValue('func', { ref: test })}(${context.data})`);
    }
  },
};

function makeAjv(allErrors: boolean, validateFormats: boolean): Ajv {
  const ajv = new Ajv({
    allErrors,
    validateFormats,
    keywords: [TESTS],
    next: true,
    ownProperties: true,
    strict: false,
    logger: false,
    messages: false,
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    code: { optimize: false, regExp: Object.assign((source: string) => toRegExp(source), { code: 'toRegExp' }) },
  });
  addFormats.default(ajv, { keywords: false });
  return ajv;
}

/** Whether ajv may stop at the first failure. In that mode it overlooks a required `""`, and `contains` after a tuple. */
function canStopEarly({
  assertions,
  allOf,
  conditions,
  properties,
  patternProperties,
  prefixItems,
}: SchemaNode): boolean {
  const entries = allOf.length + conditions.length + properties.size + patternProperties.length;
  return entries <= LONGEST_NESTED_LIST && prefixItems.length === 0 && !assertions.required?.includes('');
}

/** The keywords that a node states, without writing its subschemas. */
const keywordsOf = cached((node: SchemaNode) => Object.keys(spell(node, '7', () => true)));

/**
 * Says whether a value passes a node. ajv compiles each node on its own, the first time that a value reaches it, so a
 * large schema loads at once and any of its parts can be asked.
 */
export class Judge {
  readonly #formats: boolean;
  readonly #compilers = new Map<boolean, Ajv>();
  readonly #verdicts = new Map<SchemaNode, Map<unknown, boolean>>();
  #calls = 0;

  constructor(formats: boolean) {
    this.#formats = formats;
  }

  readonly passes = (node: SchemaNode, value: unknown): boolean => this.#testOf(node)(value);

  /** Drops the verdicts that were kept. Call it before the values that were judged can change. */
  forget(): void {
    if (this.#calls > CALLS_BEFORE_REMEMBERING) this.#verdicts.clear();
    this.#calls = 0;
  }

  readonly #testOf: (node: SchemaNode) => Test = cached((node) => {
    let compiled: Test | undefined;
    const test: Test = (value) => (compiled ??= this.#compile(node))(value);
    return node.shared ? (value) => this.#remembering(node, test, value) : test;
  });

  #remembering(node: SchemaNode, test: Test, value: unknown): boolean {
    if (++this.#calls <= CALLS_BEFORE_REMEMBERING) return test(value);
    const verdicts = this.#verdicts.get(node) ?? new Map<unknown, boolean>();
    this.#verdicts.set(node, verdicts);
    const verdict = verdicts.get(value) ?? test(value);
    verdicts.set(value, verdict);
    return verdict;
  }

  #compile(node: SchemaNode): Test {
    const keywords = keywordsOf(node);
    if (keywords.length === 0) return () => true;
    if (keywords.length === 1 && node.allOf.length === 1 && node.conditions.length === 0) {
      return this.#testOf(node.allOf[0]);
    }
    const allErrors = !canStopEarly(node);
    const ajv = this.#compilers.get(allErrors) ?? makeAjv(allErrors, this.#formats);
    this.#compilers.set(allErrors, ajv);
    return ajv.compile(this.#schemaOf(node));
  }

  /** The node as ajv gets it: subschemas are calls, and so is each keyword that ajv would get wrong. */
  #schemaOf(node: SchemaNode): JsonObject {
    const schema = spell(node, '7', (child) => ({ tests: [this.#testOf(child)] }));
    const tests: Test[] = [];
    const replace = (keyword: string, test: Test): void => {
      delete schema[keyword];
      tests.push(test);
    };
    const { enum: values, multipleOf, uniqueItems } = node.assertions;
    if (values) replace('enum', isAmong(values));
    if (multipleOf) replace('multipleOf', (value) => typeof value !== 'number' || isMultiple(value, multipleOf));
    if (uniqueItems) replace('uniqueItems', (value) => !Array.isArray(value) || !findRepeat(value));
    for (const { keyword, branches } of node.unions) {
      if (branches.length <= LONGEST_NESTED_LIST) continue;
      replace(keyword, (value) => {
        const { length } = branches.filter((branch) => this.passes(branch, value));
        return keyword === 'oneOf' ? length === 1 : length > 0;
      });
    }
    if (node.unevaluatedProperties || node.unevaluatedItems) {
      // ajv's draft 7 class passes over these keywords; its later ones misjudge them after `if` and `contains`.
      tests.push((value) =>
        unevaluatedKeys(node, value, this.passes).every((key) =>
          this.passes(unevaluatedAt(node, key)!, member(value, key)),
        ),
      );
    }
    // ajv skips the name `__proto__` in both maps, so it goes in as an equivalent pattern.
    const named = member(schema.properties, '__proto__');
    const matched = member(schema.patternProperties, '__proto__');
    if (named || matched) {
      const patterns = isJsonObject(schema.patternProperties) ? { ...schema.patternProperties } : {};
      const add = (pattern: string, child: unknown): unknown =>
        (patterns[pattern] = { allOf: [child, patterns[pattern] ?? true] });
      if (named) add('^__proto__$', named);
      if (matched) add('(?:__proto__)', matched);
      schema.patternProperties = patterns;
    }
    return tests.length > 0 ? { ...schema, tests } : schema;
  }
}
