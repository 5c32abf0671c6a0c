// Random schemas. A plan is plain data; a world is the classes made from it, and the variables of one program.
import * as t from 'io-ts';
import { makeClass, watch } from 'makeclass';
import { Dice } from './dice.js';
import { admit, REFUSED } from './reference.js';
import {
  codecOf,
  isContainer,
  leaf,
  mapEntries,
  nameOf,
  opaque,
  passes,
  randomShape,
  sample,
  weigh,
} from './shapes.js';

/** What the user's own functions throw. */
export class Tantrum extends Error {}

/** It gives another result if it runs twice. */
function rewrite(value) {
  if (typeof value === 'number') return value + 1;
  return Array.isArray(value) ? value.toReversed() : value;
}

const copyOf = (value) => (isContainer(value) ? mapEntries(value, copyOf) : value);

/** A value that the field takes, if one turns up. */
export function fitting(dice, plan, field) {
  for (let tries = 0; tries < 20; tries++) {
    const value = sample(dice, field.shape);
    if (value !== undefined && admit(plan, field, value) !== REFUSED) return value;
  }
  return undefined;
}

/** A schema is refused for a `max` on a type that has nothing to measure. */
function takesMax(shape) {
  try {
    return !!makeClass({ rw: { field: { isa: codecOf(shape, makeClass({}).codec), max: 4 } } });
  } catch {
    return false;
  }
}

function randomField(dice, plan, name, shape) {
  const field = {
    name,
    shape,
    access: dice.chance(0.08) ? 'ro' : 'rw',
    byName: dice.chance(0.4),
    modulus: dice.chance(0.2) ? 4 + dice.below(4) : undefined,
    max: dice.chance(0.12) && takesMax(shape) ? 4 : undefined,
    transform: dice.chance(0.1) ? rewrite : undefined,
    trigger: dice.chance(0.2),
    simple: dice.chance(0.1),
    inherited: dice.chance(0.3),
    redeclared: dice.chance(0.1),
  };
  const value = fitting(dice, plan, field);
  if (value === undefined || dice.chance(0.25)) return { ...field, optional: true };
  return dice.chance(0.5) || name === 'load' ? { ...field, default: value } : field;
}

/**
 * `plain`: every value is its own encoding, and there are no nested instances. `wild`: text is coerced, and opaque
 * codecs decode and hold instances; the model can judge the states of such a class, but not foretell them.
 */
export function randomPlan(start, fieldRolls, { plain = false, wild = false } = {}) {
  const dice = new Dice(start);
  const part = { name: 'Part', wild, fields: [], invariants: [] };
  part.fields.push(
    { name: 'qty', shape: leaf('int'), access: 'rw' },
    randomField(dice, part, 'load', randomShape(dice, 1, { plain })),
  );
  const plan = {
    name: 'Main',
    part,
    plain,
    wild,
    fields: [],
    invariants: [],
    watched: dice.chance(0.3),
    dependsOn: [],
  };
  for (const [index, each] of fieldRolls.entries()) {
    const own = new Dice(each);
    const shape = randomShape(own, own.pick([0, 1, 2, 2, 3]), { plain, parts: !plain, wild });
    plan.fields.push(randomField(own, plan, `f${index}`, shape));
    if (own.chance(0.4)) plan.dependsOn.push(`f${index}`);
  }
  const names = plan.fields.map(({ name }) => name);
  if (dice.chance(0.35)) plan.invariants.push({ names: [dice.pick(names), dice.pick(names)], modulus: 7 });
  if (dice.chance(0.25)) {
    const shape = { kind: 'array', item: randomShape(dice, 1, { plain: true }) };
    const field = { name: 'memo', shape, access: 'rw', lazy: true };
    plan.fields.push({ ...field, built: fitting(dice, plan, field) ?? [] });
  }
  return plan;
}

/** What the lazy field `total` must read as, unless its builder throws. */
export const totalOf = (plan, self) => weigh(plan.dependsOn.map((name) => self[name]));

const settersOf = (plan) => Object.fromEntries(plan.fields.map(({ name }) => [`set_${name}`, name]));

export class World {
  /** The first is the instance under test. The others hold whatever the program has kept. */
  variables = [];
  /** Every instance that has been under test. Until one is collected, its rules bind the instances that it holds. */
  owners = [];
  /** The triggers and listeners that have run in this step. */
  heard = [];
  /** Called by each of the user's functions, with its role. */
  onHook = (_role) => {};

  /**
   * `general` adds rules that refuse nothing, and a listener, so that no quick route applies. `hidden` makes each
   * field's codec opaque.
   */
  constructor(
    readonly plan,
    readonly options: { storage: string; general?: boolean; hidden?: boolean },
  ) {
    const { storage, general } = options;
    this.Part = makeClass({
      name: 'Part',
      storage,
      ...this.#sections(plan.part.fields),
      setters: settersOf(plan.part),
    });
    const inherited = plan.fields.filter((field) => field.inherited || field.redeclared);
    const Base = makeClass({
      storage,
      ...this.#sections(inherited.map((field) => (field.redeclared ? { ...field, loose: true } : field))),
    });
    const invariants = plan.invariants.map(({ names, modulus }) => [
      `${names.join(' and ')} agree`,
      (self) =>
        this.#hook('check', () =>
          passes(
            names.map((name) => self[name]),
            modulus,
          ),
        ),
    ]);
    const total = (self) =>
      this.#hook('builder', () => {
        if (totalOf(plan, self) % 5 === 4) throw new Tantrum();
        return totalOf(plan, self);
      });
    const Made = makeClass({
      extends: Base,
      coerce: plan.wild,
      ...this.#sections(plan.fields.filter((field) => !field.inherited || field.redeclared)),
      ...(plan.dependsOn.length > 0 && {
        roLazy: { total: { isa: 'Int', dependsOn: plan.dependsOn, builder: total } },
      }),
      invariants: Object.fromEntries(general ? [...invariants, ['anything', () => true]] : invariants),
      setters: settersOf(plan),
    });
    this.Main = class Main extends Made {};

    const { Part } = this;
    const part = new t.Type('Part', (value) => value instanceof Part, t.success, t.identity);
    this.codecs = new Map([...plan.fields, ...plan.part.fields].map((field) => [field, codecOf(field.shape, part)]));
  }

  planOf(value) {
    return value instanceof this.Main ? this.plan : value instanceof this.Part ? this.plan.part : undefined;
  }

  /** Makes an instance the one under test. */
  adopt(instance) {
    this.variables[0] = instance;
    this.owners.push(instance);
    if (this.plan.watched) watch(instance, ({ path }) => this.#hear('listener', instance, path[0]));
    if (this.options.general) watch(instance, () => {});
  }

  #hook(role, work) {
    this.onHook(role);
    return work();
  }

  #hear(role, self, name) {
    this.heard.push({ role, self, name });
    this.onHook('reaction');
  }

  #sections(fields) {
    const schema = { types: {}, rw: {}, ro: {}, rwLazy: {} };
    for (const field of fields)
      schema[field.lazy ? 'rwLazy' : field.access][field.name] = this.#rule(field, schema.types);
    return schema;
  }

  #rule(field, types) {
    if (field.loose) return { isa: 'Any', optional: true };
    const { general, hidden } = this.options;
    const codec = (shape) => codecOf(shape, this.Part?.codec);
    const declare = (shape) => {
      const name = `${field.name.toUpperCase()}T${Object.keys(types).length}`;
      types[name] = shape.kind === 'part' ? this.Part : codec(shape);
      return name;
    };
    const validation = (value) => this.#hook('check', () => !field.modulus || passes(value, field.modulus));
    const rule = {
      isa: hidden ? opaque(codec(field.shape)) : field.byName ? nameOf(field.shape, declare) : codec(field.shape),
      default: copyOf(field.default),
      optional: field.optional,
      // A group's field is never required.
      group: field.simple && (field.optional || 'default' in field) ? 'simple' : undefined,
      max: field.max,
      transform: field.transform,
      validation: field.modulus || general ? validation : undefined,
      trigger: field.trigger ? (self) => this.#hear('trigger', self, field.name) : undefined,
      builder: field.lazy ? () => this.#hook('builder', () => copyOf(field.built)) : undefined,
    };
    return Object.fromEntries(Object.entries(rule).filter(([, value]) => value !== undefined));
  }
}
