// The names that a schema can use as types, and the type that a rule states.
import { Refusal } from '../errors/refusal.js';
import { printable, show } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { MAX_DEPTH } from '../limits.js';
import { isClass, isFunction, isObject, isPlainObject, isString } from '../values/kinds.js';
import type { Class, Dictionary } from '../values/kinds.js';
import { NUMBER } from '../values/primitives.js';
import { checksOf } from './checks.js';
import { typeOfClass } from './classes.js';
import { isCodec, typeOfCodec } from './codecs.js';
import { ruleHint, STRAY_FIELD } from './hints.js';
import { NAMES, type Place } from './place.js';
import { doesRole, roles } from './registry.js';
import { RULE_KEYS, SECTION_KEYS, type RuleKeys } from './rule.js';
import { isStandard, runStandard, typeOfStandard } from './standard.js';
import { BUILT_IN_TYPES, builtIn, GENERIC_TYPES, parseTypeName } from './type-names.js';
import { anyType, forwardClass, isType, literalType, makeType, primitiveType, testType, unionType } from './type.js';
import type { Type } from './type.js';

/** An entry of `types`. */
interface Named {
  /** What the name means inside another type name. */
  type: Type;
  /** What it means as a rule's whole `isa`. That rule then gains `rest`, and so runs the `transform` as its own. */
  whole: Type;
  /** The keys that are not about the value's type, such as `default`. */
  rest: RuleKeys;
}

/** The class or role that a scope belongs to. */
export interface Holder {
  readonly name?: string;
  /** Makes the class of an inline schema that stands in it. */
  inline(schema: Dictionary, name: string, place: Place, scope: TypeScope): Class;
}

/** A rule with its keys checked. */
export interface Resolved {
  readonly rule: RuleKeys;
  /** Absent when the rule states no type. */
  readonly type: Type | undefined;
  /** What `isa` alone stands for. */
  readonly isa: Type | undefined;
}

/** Where a rule stands. */
interface Site {
  place: Place;
  /** What an inline schema there is called. */
  name: string;
  /** For a rule that was written as a bare type: the hint to give if it is none. */
  short?: string;
  /** The field's rule in a parent or a role. */
  before?: Resolved;
}

const TYPE_KEYS = ['isa', 'does', 'pattern', 'min', 'max', 'enum', 'validation'];

function typeOfDoes(does: unknown, place: Place): Type {
  const role = roles.get(does as object);
  if (role !== undefined)
    return testType(
      `an object that does ${role}`,
      'object',
      (value) => isObject(value) && doesRole(value, does as object),
    );
  place.expect(does, [`a role or ${NAMES[0]}`, NAMES[1]]);
  const names = [...(does as string[])];
  const members = names.map((name) => `${JSON.stringify(name)}(...args: any[]): unknown`);
  return makeType(printable(`an object with the methods ${names.join(', ')}`), {
    kind: 'test',
    typeScript: `{ ${members.join('; ')} }`,
    test: (value) =>
      (isObject(value) || isFunction(value)) && names.every((name) => isFunction((value as Dictionary)[name])),
    inspects: true,
  });
}

/** The type that a rule's constraints imply when it has no `isa`. */
function impliedType(rule: RuleKeys): Type | undefined {
  if (rule.pattern !== undefined) return builtIn('Str');
  if (rule.enum) return makeType(literalType(rule.enum).name, { kind: 'any' }, anyType.mask);
  if (rule.min === undefined && rule.max === undefined) return undefined;
  return unionType('Num | Str | ArrayRef', [primitiveType('Num', NUMBER), builtIn('Str'), builtIn('ArrayRef')]);
}

/** Whether an object is written out by the user, rather than being a type that looks like plain data. */
function isWritten(rule: unknown): rule is Dictionary {
  return isPlainObject(rule) && !isCodec(rule) && !isType(rule) && !roles.has(rule) && !isStandard(rule);
}

/** Whether it is a schema with sections, which stands for a class. */
export function isInlineSchema(rule: unknown): rule is Dictionary {
  return isWritten(rule) && Object.keys(SECTION_KEYS).some((key) => isObject(rule[key]));
}

/** Whether a rule is written out as an object, rather than being short for `{ isa }`. */
export function isRuleObject(rule: unknown): boolean {
  return isWritten(rule) && !isInlineSchema(rule);
}

/** An ArkType type is a function that returns its errors, which would pass for a yes or for a value. */
function withPlainFunctions(rule: RuleKeys): RuleKeys {
  const { validation, transform } = rule;
  if (isStandard(transform)) rule.transform = (value) => runStandard(transform, value);
  if (isStandard(validation)) {
    rule.validation = (value) => {
      const result = runStandard(validation, value);
      return !(result instanceof Refusal) || result.problems[0].text;
    };
  }
  return rule;
}

/** Whether checking against `type` would come back to `alias` without having stepped into the value. */
function loopsTo(type: Type, alias: Type, seen = new Set<Type>()): boolean {
  if (type === alias) return true;
  if (seen.has(type)) return false;
  seen.add(type);
  if (type.kind === 'union') return type.members.some((member) => loopsTo(member, alias, seen));
  if (type.kind === 'alias') return type.local === true && loopsTo(type.target(), alias, seen);
  return type.kind === 'checked' && loopsTo(type.base, alias, seen);
}

/** The type names that one schema can use: its `types`, its own name, its holder's and parent's, and the built-in ones. */
export class TypeScope {
  readonly #sources: Map<string, unknown>;
  readonly #named = new Map<string, Named>();
  #depth = 0;

  constructor(
    types: Dictionary,
    readonly place: Place,
    readonly holder: Holder,
    readonly outer: TypeScope[] = [],
    readonly own?: Type,
  ) {
    this.#sources = new Map(Object.entries(types));
    for (const name of this.#sources.keys()) this.#find(name);
  }

  /** Whether the schema, or a parent, gives the name a meaning. */
  knows(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  /** What `types` holds under a name, as the user wrote it. */
  source(name: string): unknown {
    return this.#sources.get(name) ?? this.outer.map((scope) => scope.source(name)).find(Boolean);
  }

  /** The class that `types` holds under a name. */
  classNamed(name: string): Class | undefined {
    const source = this.source(name);
    if (isClass(source)) return source;
    return isType(source) && source.kind === 'made' ? source.target() : undefined;
  }

  /** The name under which `types` holds a class. */
  nameOf(type: unknown): string | undefined {
    return this.#names().find((name) => this.classNamed(name) === type);
  }

  #names(): string[] {
    const inherited = this.outer.flatMap((scope) => scope.#names());
    return [...this.#sources.keys(), ...(this.own ? [this.own.name] : []), ...inherited];
  }

  #find(name: string): Named | undefined {
    if (this.#sources.has(name)) return this.#named.get(name) ?? this.#define(name);
    if (this.own?.name === name && !BUILT_IN_TYPES.has(name)) return { type: this.own, whole: this.own, rest: {} };
    return this.outer.map((scope) => scope.#find(name)).find(Boolean);
  }

  #define(name: string): Named {
    const place: Place = this.place.at(name);
    if (++this.#depth > MAX_DEPTH)
      place.fail(`types refer to each other through more than ${MAX_DEPTH} levels of nesting`);
    // While its definition is read, the name stands for an alias, so that the definition may use it.
    const alias = makeType(name, { kind: 'alias', target: () => named.type, local: true });
    const named: Named = { type: alias, whole: alias, rest: {} };
    this.#named.set(name, named);
    const source = this.#sources.get(name);
    const { rule, type: base = anyType } = isRuleObject(source)
      ? this.resolve(source, { place, name })
      : this.resolve({ isa: source ?? null }, { place, name, short: '' });
    const { transform, message } = rule;
    const checked = { kind: 'checked' as const, base, checks: checksOf(rule, base, name, place), message };
    named.whole = checked.checks.length > 0 || message ? makeType(name, checked) : base;
    named.type = transform ? makeType(name, { ...checked, transform }) : named.whole;
    named.rest = Object.fromEntries(Object.entries(rule).filter(([key]) => !TYPE_KEYS.includes(key)));
    if (loopsTo(named.type, alias)) place.fail('is defined as itself');
    this.#depth--;
    return named;
  }

  #typeOf(isa: unknown, site: Site): Type {
    const { name, short: hint = '' } = site;
    const place: Place = site.short === undefined ? site.place.at('isa') : site.place;
    if (isString(isa)) {
      const known = (): string[] => [...this.#names(), ...BUILT_IN_TYPES.keys(), ...GENERIC_TYPES.keys()];
      const lookUp = (word: string): Type =>
        this.#find(word)?.type ??
        BUILT_IN_TYPES.get(word) ??
        place.fail(`unknown type ${show(word)}${suggest(word, known()) || hint}`);
      return parseTypeName(isa, lookUp, (reason) => place.fail(reason));
    }
    if (isType(isa)) return isa;
    if (isCodec(isa)) return typeOfCodec(isa);
    if (roles.has(isa as object)) return typeOfDoes(isa, place);
    // Not `isClass`, which `Function` fails: its prototype is a function.
    if (isFunction(isa) && isa.prototype) return typeOfClass(isa as unknown as Class);
    if (isStandard(isa)) return typeOfStandard(isa);
    if (isInlineSchema(isa)) {
      const type = this.holder.inline(isa, name, place, this);
      return forwardClass(printable(type.name), () => type, true);
    }
    return place.fail(
      `expected a type name, an io-ts codec or a class, got ${show(isa)}${isFunction(isa) ? hint : isWritten(isa) ? `; ${STRAY_FIELD}` : ''}`,
    );
  }

  /**
   * Checks a rule's keys and finds the type that it states, if any. A rule gains the other keys of a named rule that
   * is its `isa`, and then, under `inherit`, those of the rule that it replaces.
   */
  resolve(source: unknown, site: Site): Resolved {
    const { place } = site;
    const written = withPlainFunctions(place.read<RuleKeys>(source, RULE_KEYS, ruleHint));
    const stated = (key: string): boolean => Object.hasOwn(source as object, key);
    // A misspelt import is `undefined`, and must not leave the field unchecked.
    if (written.isa === undefined && stated('isa')) place.at('isa').fail('expected a type, got undefined');
    const before = written.inherit
      ? (site.before ?? place.at('inherit').fail('no parent or role has this field'))
      : undefined;
    const named = isString(written.isa) ? this.#find(written.isa) : undefined;
    const kept = Object.entries(before?.rule ?? {}).filter(([key]) => !stated(key));
    const rule: RuleKeys = { ...Object.fromEntries(kept), ...named?.rest, ...written };
    const isa = stated('isa') ? (named?.whole ?? this.#typeOf(rule.isa, site)) : before?.isa;
    const { does } = rule;
    if (does === undefined) return { rule, isa, type: isa ?? impliedType(rule) };
    if (before && !stated('isa') && !stated('does')) return { rule, isa, type: before.type };
    const duck = typeOfDoes((isString(does) && this.source(does)) || does, place.at('does'));
    if (!isa || duck.kind !== 'test') return { rule, isa, type: duck };
    const test = (value: unknown): boolean => value === null || duck.test(value);
    const checks = [{ source: 'refinement' as const, setting: does, expected: duck.name, test }];
    return { rule, isa, type: makeType(isa.name, { kind: 'checked', base: isa, checks }) };
  }
}
