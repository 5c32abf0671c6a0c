// What a class is.
import type { Refusal } from '../errors/refusal.js';
import { growth } from '../limits.js';
import { jsonType } from '../schema/data-fields.js';
import type { DataSpec } from '../schema/data-spec.js';
import { implicitField } from '../schema/field.js';
import { Place } from '../schema/place.js';
import { classes, type ClassFacts } from '../schema/registry.js';
import type { Invariant } from '../schema/role.js';
import { MADE_CLASS, type Options } from '../schema/schema.js';
import { someType } from '../schema/type.js';
import type { TypeScope } from '../schema/type-scope.js';
import { isFunction, isString, type Class } from '../values/kinds.js';
import { BoundField } from './field.js';
import { clock, tick } from './clock.js';
import { FIRST_SLOT } from './layout.js';
import { methodsOf, type MethodInfo, type Target } from './methods.js';

/** A field of one class. */
export type Field = BoundField<Model>;

/** What differs between the two storages. The rules call it, and never know which one they have. */
export interface Storage {
  /** What the constructor returns for a new object. */
  wrap(object: object): object;
  /** The prototype's property for a field. */
  accessor(field: Field): PropertyDescriptor;
  /** Gives the node of a container in a field its guard. */
  guard(node: object): object;
  /** Shows the fields as own keys of an instance or its target, to what is about to compare or print it. May give it a tag. */
  reveal(object: object, state: readonly unknown[]): string | void;
  /** Whether the instance is frozen, or at least the property of this name. */
  isFrozen(self: object, state: readonly unknown[], name: string): boolean;
  /** Makes an undeclared key that was kept readable on its instance. */
  showKept?(self: object, field: Field): void;
  /** Throws if a class, at its first construction, has something that this storage cannot carry. */
  checkClass?(model: Model, self: object): void;
  /** The same for what only a finished instance can reveal. */
  checkInstance?(model: Model, self: object): void;
}

/** What a class takes from its schema, or else from its parent. */
export interface Settings {
  readonly options: Options;
  readonly storage: Storage;
  /** The class whose `new: false` applies. */
  readonly closedBy?: Model;
  readonly purpose?: string;
  /** Its schema is data, which must never cause code to be loaded. */
  readonly fromDocument?: boolean;
  /** It comes from an inline schema. */
  readonly inline?: boolean;
  /** For a class made from a JSON Schema. */
  readonly data?: DataSpec;
  /** Has that judge a state. It is handed in, so that only a program with such a class bundles it. */
  checkData?(this: void, state: readonly unknown[], effects?: readonly object[]): Refusal | undefined;
  /** Users see only the value of its one field, so an error's path starts there. */
  readonly isHolder?: boolean;
}

const KEPT = new Place('');

type Table<T> = Record<PropertyKey, T | undefined>;

/** Everything that is known of one class: a made class, or a user's subclass of one. */
export class Model implements ClassFacts {
  readonly storage: Storage;

  // What this class itself declares.
  readonly ownFields = new Map<string, Field>();
  readonly ownMethods: Map<string, MethodInfo>;
  readonly ownInvariants: Invariant[] = [];
  readonly ownRoles = new Set<object>();
  readonly ownRequires = new Map<string, string>();

  // The same merged with the ancestors', as tables. `refresh` keeps them current.
  revision = 0;
  fields: Field[] = [];
  named: Table<Field> = Object.create(null);
  /** The names that lead straight to a field: fields and their aliases, less those that a subclass overrides. */
  properties: Table<Field> = this.named;
  bySlot = new Map<number, Field>();
  byKey = new Map<string, Field>();
  /** Field name → the lazy fields that depend on it. `*` serves the kept keys. */
  dependents = new Map<string, Field[]>();
  invariants: Invariant[] = [];
  /** By slot, the writable fields whose change nothing in the class has to hear of. */
  quickFields: (Field | undefined)[] = [];
  /** By slot, the readable fields of whose change only the invariants have to hear, if there are any. */
  directFields: (Field | undefined)[] = [];
  /** A new state. */
  blank: unknown[] = [];
  /** It has rules that span its fields. */
  checksWhole = false;
  /** The fields that may hold an instance or a Date. */
  nesting: Field[] = [];
  /** By slot, whether something in the class must hear of a write inside such a value. */
  listens: boolean[] = [];
  hasTriggers = false;
  /** A user's function can see the instance while its fields are filled. */
  exposesSelf = false;

  /** The slots that this class and its subclasses have taken. */
  readonly familySlots = new Set<number>();
  /** It has been constructed. */
  prepared = false;
  /** That, and construction needs no more checks of the class or the caller. */
  open = false;
  /** Under `new: false`, it has a constructor of its own, which anyone may call. */
  selfConstructing = false;
  /** It has a written constructor, which might keep the instance or its argument. */
  mayLeak = false;
  /** An instance to look at, at the next construction, for class fields that the source did not show. */
  sample?: WeakRef<object>;
  /** For an inline class, the class in whose instance it was last made. */
  heldBy?: Model;
  /** It, or a subclass, has been constructed. */
  inUse = false;
  /** The names that its class fields have, as far as they have been seen. */
  readonly classFields = new Set<string>();
  /** The state that holds the class's own values of inherited fields. */
  classState?: unknown[];
  /** It changed after it had instances, which may hold nested ones that it has not yet been told of. */
  grown = false;

  #version = 0;
  #parentVersion = -1;

  constructor(
    readonly type: Class,
    readonly parent: Model | undefined,
    /** It came from `makeClass`, so it has no class body. */
    readonly made: boolean,
    public settings: Settings,
    public scope: TypeScope,
  ) {
    this.storage = settings.storage;
    this.ownMethods = methodsOf(type);
    classes.set(type, this);
  }

  get options(): Options {
    return this.settings.options;
  }

  get purpose(): string | undefined {
    return this.settings.purpose;
  }

  get data(): DataSpec | undefined {
    return this.settings.data;
  }

  get name(): string {
    const { name } = this.type;
    return (isString(name) && name) || (this.parent?.name ?? 'Anonymous');
  }

  /** This class, then its ancestors. */
  lineage(): Model[] {
    const models: Model[] = [this];
    for (let model = this.parent; model; model = model.parent) models.push(model);
    return models;
  }

  /** Whether this is `other` or one of its subclasses. */
  descendsFrom(other: Model): boolean {
    return this === other || (this.parent?.descendsFrom(other) ?? false);
  }

  does(role: object): boolean {
    return this.ownRoles.has(role) || (this.parent?.does(role) ?? false);
  }

  /** The generated and installed methods, a parent's first. */
  allMethods(): MethodInfo[] {
    return [
      ...new Map(
        this.lineage()
          .reverse()
          .flatMap((model) => [...model.ownMethods]),
      ).values(),
    ];
  }

  find(target: Target): Field | undefined {
    return isString(target) ? this.named[target] : this.bySlot.get(target + FIRST_SLOT);
  }

  /** The field that stands for an undeclared key. */
  keptField(name: string): Field {
    growth.watch?.(1);
    return new BoundField<Model>(implicitField(name, 'kept', KEPT, this.data && jsonType), this, -1);
  }

  /** Call after changing what this class declares. */
  touch(): void {
    this.#parentVersion = -1;
    this.grown = this.inUse;
    tick();
  }

  refresh(): this {
    if (this.revision === clock.revision) return this;
    const parentVersion = this.parent ? this.parent.refresh().#version : 0;
    if (parentVersion !== this.#parentVersion) {
      this.#mergeFields();
      this.#deriveTables();
      this.#parentVersion = parentVersion;
      this.#version++;
    }
    this.revision = clock.revision;
    return this;
  }

  #mergeFields(): void {
    const fields = new Map(this.parent?.fields.map((field) => [field.name, field]));
    for (const [name, field] of this.ownFields) fields.set(name, field);
    this.bySlot = new Map();
    // A slot that had only a number gives way to a field that claims it.
    for (const field of fields.values()) {
      if (field.origin !== 'slot' || !this.bySlot.has(field.slot)) this.bySlot.set(field.slot, field);
    }
    this.fields = [...fields.values()].filter((field) => this.bySlot.get(field.slot) === field);
    this.named = Object.create(null);
    this.byKey = new Map();
    for (const field of this.fields) {
      this.named[field.name] = field;
      if (field.key === field.name || !this.byKey.has(field.key)) this.byKey.set(field.key, field);
    }

    const properties: Table<Field> = (this.properties = Object.create(null));
    for (const model of this.lineage().reverse()) {
      for (const name of Object.getOwnPropertyNames(model.type.prototype)) {
        const method = model.ownMethods.get(name);
        const target = model.ownFields.has(name) ? name : method?.kind === 'lvalue' ? method.target : undefined;
        if (target !== undefined) properties[name] = this.find(target);
        else if (name in properties && properties[name]?.origin !== 'data') properties[name] = undefined;
      }
      for (const field of model.ownFields.values())
        if (field.origin === 'data') properties[field.name] = this.named[field.name];
    }
  }

  #deriveTables(): void {
    const { fields } = this;
    this.grown ||= this.inUse && !!this.parent?.grown;
    this.invariants = [...(this.parent?.invariants ?? []), ...this.ownInvariants].filter(
      // One role may come in twice.
      ([test, message], index, all) => all.findIndex((each) => each[0] === test && each[1] === message) === index,
    );
    this.dependents = new Map();
    for (const field of fields) {
      const all = field.dependsOn.includes('*') && !this.named['*'];
      const state = all ? fields.flatMap((each) => (each === field || each.home === 'handler' ? [] : each.name)) : [];
      for (const name of new Set([...field.dependsOn, ...state])) {
        if (!this.dependents.get(name)?.push(field)) this.dependents.set(name, [field]);
      }
    }
    const size = fields.reduce((most, field) => Math.max(most, field.slot + 1), FIRST_SLOT);
    this.blank = Array.from({ length: size }, (_, index) => (index === 0 ? this : undefined));
    this.quickFields = this.blank.map(() => undefined);
    this.directFields = this.quickFields.slice();
    const checksWhole = (this.checksWhole = this.invariants.length > 0 || this.data !== undefined);
    for (const field of fields) {
      const { name, slot, access, rule } = field;
      if (rule.trigger || this.dependents.has(name)) continue;
      if (!checksWhole && access !== 'ro') this.quickFields[slot] = field;
      if (!this.data && !this.grown && access !== 'wo' && !rule.group && !field.builder && field.checks.length === 0)
        this.directFields[slot] = field;
    }
    this.nesting = fields.filter((field) => field.nests);
    this.listens = this.blank.map(() => false);
    for (const { slot, name, rule, judgesNested, type } of this.nesting)
      this.listens[slot] =
        checksWhole ||
        judgesNested ||
        !!rule.trigger ||
        this.dependents.has(name) ||
        someType(type!, (each) => each.kind === 'made' && !!each.inline);
    this.hasTriggers = fields.some(({ rule }) => rule.trigger);
    this.exposesSelf = fields.some(
      ({ rule, judgesNested }) => isFunction(rule.default) || rule.transform || judgesNested,
    );
  }
}

/** The model of a made class or of any subclass of one. */
export function modelOf(type: unknown): Model {
  let model = classes.get(type as object) as Model | undefined;
  if (!model) {
    new Place('').expect(type, MADE_CLASS);
    // A Proxy around a class, as a decorator or a spy makes, is that class.
    const { prototype } = type as Class;
    if (prototype.constructor !== type && prototype.constructor?.prototype === prototype)
      return modelOf(prototype.constructor);
    const parent = modelOf(Object.getPrototypeOf(type));
    model = new Model(type as Class, parent, false, parent.settings, parent.scope);
  }
  return model.refresh();
}
