// A world is the classes made from a plan, the variables of one program, and all that its listeners have heard.
import * as t from 'io-ts';
import { makeClass, onPatch, snapshot, watch } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { isaOf } from './plans.js';
import { codecOf, opaque } from './shapes.js';
import { copyOf, passes, weigh } from './values.js';

/** What the user's own functions throw. */
export class Tantrum extends Error {}

/** A class gives its inherited `level` no less than this, and an instance less, so a value shows whose it is. */
export const CLASS_VALUES = 100;

/** What the lazy field `total` must read as, unless its builder throws. */
export const totalOf = (plan, self) => weigh(plan.dependsOn.map((name) => self[name]));

/** Reads a field as the class's own code does. */
export const peek = (instance, { name, access }) => (access === 'wo' ? instance.peek(name) : instance[name]);

const settersOf = (plan) => Object.fromEntries(plan.fields.map(({ name }) => [`set_${name}`, name]));

function hasSnapshot(instance) {
  try {
    return !!snapshot(instance, { writeOnly: true });
  } catch {
    return false;
  }
}

/** What can be added to a world without changing any result. Each one closes some of the quick routes. */
export const EXTRAS = ['validation', 'invariant', 'listener', 'patches'];

export class World {
  /** The first is the instance under test. The others hold whatever the program has kept. */
  variables = [];
  /** Every instance that has been under test. Until one is collected, its rules bind the instances that it holds. */
  owners = [];
  /** The instance in which each guard was last seen. */
  homes = new Map();
  /** The instances in which each Date was seen. Their rules bind it, even once the program has let go of them. */
  holders = new Map();
  /** The guards that have been copied while in place, and those inside them. If such a one leaves, it may take over from its copy. */
  copied = new Set();
  frozen = new Set();
  /** Whether the program has frozen or sealed a container. */
  fixed = false;
  /** The guards that have a listener of their own, and the instance in which each got it. */
  watchedGuards = new Map();
  /** The triggers and listeners that have run in this step. */
  heard = [];
  /** Ends the reports of patches. It is absent if there are none. */
  stopPatches;
  /** Called by each of the user's functions, with its role. */
  onHook = (_role) => {};

  /** `extras` are some of EXTRAS. `hidden` makes each field's codec opaque. */
  constructor(
    readonly plan,
    readonly options: { storage: string; extras?: string[]; hidden?: boolean },
  ) {
    const cells = new WeakMap();
    this.Main = class Main extends (plan.schema ? fromJsonSchema(plan.schema) : this.#makeClasses()) {
      peek(name) {
        return this[name];
      }
      get_column() {
        return cells.get(this);
      }
      set_column(_name, value) {
        cells.set(this, value);
      }
    };
    const part = new t.Type('Part', (value) => value instanceof this.Part, t.success, t.identity);
    const typed = plan.schema ? [] : [...plan.fields, ...plan.part.fields];
    this.codecs = new Map(typed.map((field) => [field, codecOf(field.shape, part)]));
  }

  planOf(value) {
    if (value instanceof this.Main) return this.plan;
    return this.Part && value instanceof this.Part ? this.plan.part : undefined;
  }

  /** Makes an instance the one under test. */
  adopt(instance) {
    this.variables[0] = instance;
    this.owners.push(instance);
    if (this.plan.watched) this.watch(instance);
    if (this.#has('listener')) watch(instance, () => {});
    this.stopPatches?.();
    if ((this.plan.patched || this.#has('patches')) && hasSnapshot(instance)) this.#followPatches(instance);
  }

  watch(self) {
    watch(self, (change) => this.#hear({ role: 'listener', self, name: change.path[0], change }));
  }

  #followPatches(self) {
    const hear = (role) => (patches, inverse) => {
      if (this.plan.patched) this.heard.push({ role, self, patches, inverse });
    };
    const stops = [onPatch(self, hear('patches'), { writeOnly: true })];
    if (this.plan.fields.some(({ access }) => access === 'wo')) stops.push(onPatch(self, hear('public patches')));
    this.stopPatches = () => {
      for (const stop of stops) stop();
      this.stopPatches = undefined;
    };
  }

  #has(extra) {
    return this.options.extras?.includes(extra);
  }

  #hook(role, work) {
    this.onHook(role);
    return work();
  }

  #hear(call) {
    this.heard.push(call);
    this.onHook('reaction');
  }

  #makeClasses() {
    const { plan } = this;
    const { storage } = this.options;
    this.Part = makeClass({
      name: 'Part',
      storage,
      ...this.#sections(plan.part.fields),
      setters: settersOf(plan.part),
    });
    const inherited = plan.fields.filter((field) => field.fromParent || field.redeclared);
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
    return makeClass({
      extends: Base,
      coerce: plan.wild,
      ...this.#sections(plan.fields.filter((field) => !field.fromParent || field.redeclared)),
      ...(plan.dependsOn.length > 0 && {
        roLazy: { total: { isa: 'Int', dependsOn: plan.dependsOn, builder: total } },
      }),
      invariants: Object.fromEntries(this.#has('invariant') ? [...invariants, ['anything', () => true]] : invariants),
      setters: settersOf(plan),
    });
  }

  #sections(fields) {
    const schema = { types: {}, rw: {}, ro: {}, wo: {}, rwLazy: {} };
    for (const field of fields)
      schema[field.lazy ? 'rwLazy' : field.access][field.name] = this.#rule(field, schema.types);
    return schema;
  }

  #rule(field, types) {
    if (field.loose) return { isa: 'Any', optional: true };
    const validation = (value) => this.#hook('check', () => !field.modulus || passes(value, field.modulus));
    const rule = {
      isa: this.options.hidden ? opaque(codecOf(field.shape)) : isaOf(field, this.Part, types),
      default: field.shared ? CLASS_VALUES : copyOf(field.default),
      optional: field.shared ? undefined : field.optional,
      group: field.group,
      max: field.max,
      transform: field.transform,
      validation: field.modulus || this.#has('validation') ? validation : undefined,
      trigger: field.trigger ? (self) => this.#hear({ role: 'trigger', self, name: field.name }) : undefined,
      dependsOn: field.lazy ? [] : undefined,
      builder: field.lazy ? () => this.#hook('builder', () => copyOf(field.built)) : undefined,
    };
    return Object.fromEntries(Object.entries(rule).filter(([, value]) => value !== undefined));
  }
}
