import { printable, show } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { MAX_DEPTH } from '../limits.js';
import { sourceOf } from '../values/class-source.js';
import { hasTag, isClass, isFunction, isObject, isPlainObject, isString } from '../values/kinds.js';
import type { Class, Dictionary } from '../values/kinds.js';
import { NUMBER } from '../values/primitives.js';
import { checksOf } from './checks.js';
import { isCodec, typeOfCodec } from './codecs.js';
import { NAMES, type Place } from './place.js';
import { doesRole, factsOf, roles } from './registry.js';
import { RULE_KEYS, type RuleKeys } from './rule.js';
import { BUILT_IN_TYPES, GENERIC_TYPES, parseTypeName } from './type-names.js';
import { anyType, forwardClass, isType, literalType, makeType, primitiveType, testType, unionType } from './type.js';
import type { Type } from './type.js';

/** An entry of `types`. `rest` holds a named rule's keys that are not about the value's type, such as `default`. */
interface Named {
  type: Type;
  rest: RuleKeys;
}

const TYPE_KEYS = ['isa', 'does', 'pattern', 'min', 'max', 'enum', 'validation'];

/** What `isa: String` and its like mean. `instanceof` would refuse primitives, and values from another realm. */
const BUILT_IN_CLASSES: Dictionary = {
  String: 'Str',
  Number: 'Num',
  Boolean: 'Bool',
  BigInt: 'bigint',
  Date: 'Date',
  Array: 'ArrayRef',
  Object: 'Object',
  Function: 'CodeRef',
  RegExp: 'RegexpRef',
};

function builtIn(name: unknown): Type {
  return BUILT_IN_TYPES.get(name as string) as Type;
}

function typeOfClass(type: Class): Type {
  const name = printable(String(type.name));
  const facts = factsOf(type);
  if (facts) return forwardClass(name || facts.name, () => type);
  if (sourceOf(type).endsWith('{ [native code] }')) {
    if (Object.hasOwn(BUILT_IN_CLASSES, name)) return builtIn(BUILT_IN_CLASSES[name]);
    if (name === 'Map') return testType(name, 'Map<unknown, unknown>', (value) => hasTag(value, name), type);
    if (name === 'Set') return testType(name, 'Set<unknown>', (value) => hasTag(value, name), type);
  }
  return testType(name || 'an instance of its class', 'object', (value) => value instanceof type, type);
}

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

/** Whether a rule is written out as an object, rather than being short for `{ isa }`. */
export function isRuleObject(rule: unknown): boolean {
  return isPlainObject(rule) && !isCodec(rule) && !isType(rule) && !roles.has(rule);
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

/** The type names that one schema can use: its `types`, its own name, its parent's, and the built-in ones. */
export class TypeScope {
  readonly #sources: Map<string, unknown>;
  readonly #named = new Map<string, Named>();
  #depth = 0;

  constructor(
    types: Dictionary,
    readonly place: Place,
    readonly parent?: TypeScope,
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
    return this.#sources.get(name) ?? this.parent?.source(name);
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
    const inherited = this.parent ? this.parent.#names() : [...BUILT_IN_TYPES.keys(), ...GENERIC_TYPES.keys()];
    return [...this.#sources.keys(), ...(this.own ? [this.own.name] : []), ...inherited];
  }

  #find(name: string): Named | undefined {
    if (this.#sources.has(name)) return this.#named.get(name) ?? this.#define(name);
    if (this.own?.name === name && !BUILT_IN_TYPES.has(name)) return { type: this.own, rest: {} };
    return this.parent && this.parent.#find(name);
  }

  #define(name: string): Named {
    const place: Place = this.place.at(name);
    if (++this.#depth > MAX_DEPTH)
      place.fail(`types refer to each other through more than ${MAX_DEPTH} levels of nesting`);
    // While its definition is read, the name stands for an alias, so that the definition may use it.
    const named: Named = { type: makeType(name, { kind: 'alias', target: () => named.type, local: true }), rest: {} };
    const alias = named.type;
    this.#named.set(name, named);
    const source = this.#sources.get(name);
    const { rule, type = anyType } = isRuleObject(source)
      ? this.resolve(source, place)
      : this.resolve({ isa: source ?? null }, place, '');
    const checks = checksOf(rule, type, name, place);
    named.type = checks.length > 0 ? makeType(name, { kind: 'checked', base: type, checks }) : type;
    named.rest = Object.fromEntries(Object.entries(rule).filter(([key]) => !TYPE_KEYS.includes(key)));
    if (loopsTo(named.type, alias)) place.fail('is defined as itself');
    this.#depth--;
    return named;
  }

  #typeOf(isa: unknown, place: Place, hint: string, whole: boolean): Type {
    if (isString(isa)) {
      const lookUp = (name: string): Type => {
        const named = this.#find(name);
        if (named?.rest.transform && !whole)
          place.fail(`${name} has a transform, so it can only be a field's whole type`);
        return (
          named?.type ??
          BUILT_IN_TYPES.get(name) ??
          place.fail(`unknown type ${show(name)}${suggest(name, this.#names()) || hint}`)
        );
      };
      return whole ? lookUp(isa) : parseTypeName(isa, lookUp, (reason) => place.fail(reason));
    }
    if (isType(isa)) return isa;
    if (isCodec(isa)) return typeOfCodec(isa);
    if (roles.has(isa as object)) return typeOfDoes(isa, place);
    if (isClass(isa)) return typeOfClass(isa);
    return place.fail(
      `expected a type name, an io-ts codec or a class, got ${show(isa)}${isFunction(isa) ? hint : ''}`,
    );
  }

  /**
   * Checks a rule's keys and finds the type that it states, if any. A rule whose `isa` is a named rule gains that
   * rule's other keys. `short` is the hint for a rule that was written as a bare type.
   */
  resolve(source: unknown, place: Place, short?: string): { rule: RuleKeys; type?: Type } {
    const written = place.read<RuleKeys>(source, RULE_KEYS);
    const { isa, does } = written;
    // A misspelt import is `undefined`, and must not leave the field unchecked.
    if (isa === undefined && Object.hasOwn(source as object, 'isa'))
      place.at('isa').fail('expected a type, got undefined');
    const named = isString(isa) ? this.#find(isa) : undefined;
    const rule = { ...named?.rest, ...written };
    const base =
      isa === undefined
        ? undefined
        : this.#typeOf(isa, short === undefined ? place.at('isa') : place, short ?? '', !!named);
    if (does === undefined) return { rule, type: base ?? impliedType(rule) };
    const duck = typeOfDoes((isString(does) && this.source(does)) || does, place.at('does'));
    if (!base || duck.kind !== 'test') return { rule, type: duck };
    const test = (value: unknown): boolean => value === null || duck.test(value);
    const checks = [{ source: 'refinement' as const, setting: does, expected: duck.name, test }];
    return { rule, type: makeType(base.name, { kind: 'checked', base, checks }) };
  }
}
