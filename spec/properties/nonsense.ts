// Schemas that are mostly right. Sheer noise would be refused at its first key, and reach nothing behind it.
import * as t from 'io-ts';
import { DateFromISOString } from 'io-ts-types';
import { makeClass, makeRole } from 'makeclass';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
const ODD_NAMES = [
  '',
  '0',
  'a b',
  '__proto__',
  'constructor',
  'prototype',
  'toString',
  'toJSON',
  'then',
  'name',
  'length',
  'names',
  'isa',
  'decode',
  'codec',
  'get_simple',
  '_build_a',
  'caller',
  'Str',
  '\u{1F600}',
  '\n',
];
const TYPES = [
  'Any',
  'Defined',
  'Undef',
  'Bool',
  'Str',
  'Num',
  'Int',
  'Object',
  'CodeRef',
  'RegexpRef',
  'Date',
  'ArrayRef',
  'HashRef',
  'string',
  'bigint',
  'null',
  "'a'",
  '-1.5',
  'true',
];
const TOKENS = [
  ...TYPES,
  'Maybe',
  'Record',
  'A',
  '[',
  ']',
  '[]',
  '(',
  ')',
  '<',
  '>',
  ',',
  '|',
  "'",
  '"',
  '\\',
  ' ',
  '1e999',
  '-',
  '\0',
  '__proto__',
];

export const USER_TYPES = ['A', 'B', 'C'];

/** A well-formed type name, from the built-in names and `known`. */
export function typeName(dice, known = [], depth = 2) {
  const inner = () => typeName(dice, known, depth - 1);
  if (depth === 0 || dice.chance(0.5)) return dice.pick(known.length > 0 && dice.chance(0.4) ? known : TYPES);
  return dice.either(
    () => `${dice.pick(['ArrayRef', 'HashRef', 'Maybe'])}[${inner()}]`,
    () => `${inner()}[]`,
    () => `Record<string, ${inner()}>`,
    () => `${inner()} | ${inner()}`,
    () => `(${inner()})`,
  );
}

/** A type name with a piece cut out, put in or repeated many times. */
export function brokenTypeName(dice) {
  const text = typeName(dice, [], 4);
  const [at, times] = [dice.below(text.length + 1), dice.pick([2, 255, 257, 20_000])];
  const [open, close] = dice.pick([
    ['(', ')'],
    ['Maybe[', ']'],
    ['', '[]'],
    ['Int | ', ''],
    ['Record<string, ', '>'],
  ]);
  return dice.either(
    () => text.slice(0, at) + text.slice(at + 1 + dice.below(3)),
    () => text.slice(0, at) + dice.pick(TOKENS) + text.slice(at),
    () => dice.some(8, () => dice.pick(TOKENS)).join(''),
    () => (dice.chance(0.2) ? open.repeat(times) + text + close.repeat(dice.chance(0.8) ? times : 1) : text.slice(at)),
  );
}

function cyclic(value) {
  return Object.assign(value, Array.isArray(value) ? [value] : { isa: value, rw: value, a: value });
}

function deep(wrap) {
  let value = 'Int';
  for (let level = 0; level < 20_000; level++) value = wrap(value);
  return value;
}

const DEEP = [deep((inner) => [inner]), deep((inner) => ({ isa: inner }))];

/** Writes schemas. `slips` is the share of places that get a wrong value; `asData` keeps to what a document can hold. */
export class Scribe {
  constructor(
    readonly dice,
    readonly slips,
    readonly asData = false,
  ) {}

  /** The type names that a schema may use, besides the built-in ones. */
  known = [];

  #odd() {
    const { dice } = this;
    return dice.either(
      () => dice.pick([undefined, null, true, 0, -1, 1.5, NaN, 1e9, 5n, Symbol('odd'), /a/g, new Date(0), new Map()]),
      () => dice.pick([[], [[]], [null], [1], Array(2), {}, { a: null }, Object.create(null), { length: 1 }]),
      () => dice.pick([cyclic({}), cyclic([]), ...DEEP, () => true, Math.max, Date, t.string, { validate: 1 }]),
      () => dice.pick([...NAMES, ...ODD_NAMES, '(', ...USER_TYPES]),
      () => brokenTypeName(dice),
    );
  }

  #or(make) {
    return this.dice.chance(this.slips) ? this.#odd() : make();
  }

  #name = () => this.dice.pick(this.dice.chance(0.04 + this.slips) ? ODD_NAMES : NAMES);
  #flag = () => this.dice.chance(0.5);
  #code = () => (this.asData ? 'yes' : () => true);
  #list = (make, most = 2) => this.dice.some(most, () => this.#or(make));
  #map = (make, key = this.#name) => Object.fromEntries(this.dice.some(2, () => [key(), this.#or(make)]));
  #methodName = () => (this.dice.chance(0.1) ? this.#name() : `${this.#name()}Of${this.dice.below(3)}`);

  /** An object with about `count` of these keys. */
  #some(count, makers) {
    const all = Object.entries(makers);
    const entries = all.filter(() => this.dice.chance(count / all.length)).map(([key, make]) => [key, this.#or(make)]);
    return Object.fromEntries(this.dice.chance(this.slips) ? [...entries, [this.#name(), this.#odd()]] : entries);
  }

  #type = () => {
    const { dice } = this;
    if (this.asData || dice.chance(0.8)) return typeName(dice, this.known);
    return dice.pick([t.string, t.array(t.Int), DateFromISOString, Date, Map, makeClass({ rw: ['a'] })]);
  };

  #rule = (lazy = false) => {
    const { dice } = this;
    if (dice.chance(0.4)) return this.#type();
    const rare = dice.chance(0.1) ? !lazy : lazy;
    const rest = this.#some(1.5, {
      ...(rare
        ? { builder: this.#code, dependsOn: () => this.#list(this.#name, 1), async: this.#flag }
        : { default: () => dice.pick([1, 'a', null, [], {}]) }),
      does: () => this.#list(this.#name),
      optional: this.#flag,
      transform: this.#code,
      validation: this.#code,
      pattern: () => dice.pick(['^a', '\\-', '\\p{L}']),
      min: () => dice.below(3),
      max: () => dice.below(9),
      enum: () => [1, 'a', null],
      protected: this.#flag,
      trigger: this.#code,
      handles: () => (this.#flag() ? this.#list(this.#methodName) : this.#map(this.#name, this.#methodName)),
      deep: this.#flag,
      group: () => dice.pick(['simple', 'inherited', 'component_class', 'column']),
      index: () => dice.below(12),
      purpose: this.#name,
      example: () => this.#odd(),
      ...(dice.chance(0.2) && { field: this.#name }),
    });
    return dice.chance(0.7) ? { isa: this.#or(this.#type), ...rest } : rest;
  };

  #section(lazy) {
    const rules = () => this.#map(() => this.#rule(lazy));
    const group = () => ({ names: this.#list(this.#name), isa: this.#type() });
    return this.#flag() ? rules() : this.#list(() => this.dice.either(this.#name, rules, group));
  }

  #memberKeys(role) {
    return {
      rw: () => this.#section(false),
      ro: () => this.#section(false),
      wo: () => this.#section(false),
      rwLazy: () => this.#section(true),
      roLazy: () => this.#section(true),
      methods: () => this.#map(this.#code, this.#methodName),
      invariants: () => this.#map(this.#code),
      with: () => this.#list(role),
    };
  }

  #generatorKeys() {
    const targets = () =>
      this.#map(() => (this.dice.chance(0.7) ? this.dice.below(5) : this.#name()), this.#methodName);
    const names = () => this.#list(this.#methodName);
    return {
      ...Object.fromEntries(
        ['getters', 'setters', 'accessors', 'predicates', 'clearers', 'lvalueAccessors'].map((key) => [key, targets]),
      ),
      true: names,
      false: names,
      constructors: names,
      chained: this.#flag,
      replace: this.#flag,
    };
  }

  #madeRole = () => makeRole({ rw: [this.dice.pick(NAMES)], requires: this.dice.some(1, () => this.dice.pick(NAMES)) });

  types() {
    return this.#or(() => Object.fromEntries(USER_TYPES.map((name) => [name, this.#or(this.#rule)])));
  }

  generators() {
    return this.#or(() => this.#some(2, this.#generatorKeys()));
  }

  /** An argument for `meta().extend`. */
  part() {
    return this.#or(() => ({
      ...this.#some(2, this.#memberKeys(this.#madeRole)),
      ...this.#some(1, this.#generatorKeys()),
    }));
  }

  role(role = this.#madeRole) {
    return this.#or(() => this.#some(3, { ...this.#memberKeys(role), requires: () => this.#list(this.#name) }));
  }

  schema(parent, role = this.#madeRole) {
    const { dice } = this;
    const options = {
      name: () => dice.pick(['A', this.#name()]),
      purpose: this.#name,
      extends: parent,
      new: this.#flag,
      coerce: this.#flag,
      unknown: () => dice.pick(['error', 'ignore', 'keep']),
      storage: () => dice.pick(['proxy', 'array']),
      protection: () => dice.pick(['caller', 'scope']),
    };
    if (this.asData) delete options.name;
    return this.#or(() => ({
      ...this.#some(2, options),
      ...this.#some(2, this.#memberKeys(role)),
      ...this.#some(0.5, this.#generatorKeys()),
    }));
  }

  document() {
    const { dice } = this;
    const [classes, roles] = [['X', 'Y', 'Z'].slice(dice.below(3)), ['R', 'S']];
    const role = () => dice.pick(roles);
    const typed = dice.chance(0.4);
    this.known = [...classes, ...(typed ? USER_TYPES : [])];
    return this.#or(() => ({
      ...this.#some(0.3, { version: () => 1 }),
      ...(typed && { types: this.types() }),
      roles: this.#or(() => Object.fromEntries(roles.map((name) => [name, dice.chance(0.4) ? this.role(role) : {}]))),
      classes: this.#or(() =>
        Object.fromEntries(classes.map((name) => [name, this.schema(() => dice.pick(classes), role)])),
      ),
    }));
  }
}
