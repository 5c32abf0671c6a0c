// `meta`: a class's description, and the way to add to it.
import { enter } from '../errors/entry.js';
import { AccessError } from '../errors/errors.js';
import { handlersOf } from '../model/field.js';
import { callHandler } from '../fields/dispatch.js';
import { type MethodInfo } from '../model/methods.js';
import { FIRST_SLOT } from '../model/layout.js';
import { modelOf, type Field } from '../model/model.js';
import { locate } from '../protection/own-code.js';
import { readField } from '../fields/read.js';
import { levelOf, MODEL } from '../model/state.js';
import type { Access } from '../schema/field.js';
import { either, NAMES, Place, TEXT } from '../schema/place.js';
import type { RuleKeys } from '../schema/rule.js';
import type { AnyMadeClass } from '../typing/index.js';
import { hasWrittenConstructor, sourceOf } from '../values/class-source.js';
import { isString } from '../values/kinds.js';
import { entryMethod, writeAndTell } from './generated.js';
import { Installer, type Instances } from './installer.js';
import { extendClass } from './members.js';

/** A field as `meta` describes it: its rule as written, and what follows from that. */
export interface FieldInfo extends Readonly<RuleKeys> {
  readonly name: string;
  readonly access: 'rw' | 'ro' | 'wo';
  /** The type's name; `Any` if the rule states none. */
  readonly type: string;
  readonly lazy: boolean;
  /** The constructor must be given it. */
  readonly required: boolean;
  readonly index: number;
}

/** A field's name, or `[accessor, field]`. */
type GroupSpec = string | readonly [accessor: string, field: string];

/** One item of a section: a name, a map of names to rules, or a group of names that share a rule. */
type SectionItem = string | object;

/** Reads with no argument, and writes with one. */
// `any`, since the field and its type are known only at run time.
type CallStyle = (this: object, value?: unknown) => any;

function describe({ name, access, type, lazy, missing, slot, rule, owner }: Field): FieldInfo {
  const data = owner.data?.fields[slot - FIRST_SLOT];
  const required = data?.required ?? missing === 'required';
  return Object.freeze({
    ...rule,
    ...(access === 'wo' && 'default' in rule && { default: undefined }),
    name,
    access,
    type: data?.typeName ?? type?.name ?? 'Any',
    lazy,
    required,
    index: slot - FIRST_SLOT,
  });
}

function groupAccessor(group: string, key: string, access: Access): CallStyle {
  for (const text of [group, key]) new Place('').expect(text, TEXT);
  const method = entryMethod((self, args) => {
    const state = levelOf(self);
    const writes = args.length > 0;
    if (access === (writes ? 'ro' : 'wo')) {
      const code = writes ? 'read-only' : 'write-only';
      throw new AccessError(state[MODEL].name, key, code, `is ${code}`);
    }
    // A declared field's rule and access hold here too.
    const field = state[MODEL].byKey.get(key);
    if (field?.rule.group === group) return writes ? writeAndTell(state, field, args[0]) : readField(state, field);
    return callHandler(state, handlersOf(group), writes ? [key, args[0]] : [key]);
  });
  // The caller check takes this name to mean that the user chooses the real one.
  return Object.defineProperty(method, 'name', { value: 'accessor' });
}

/* oxlint-disable typescript/unbound-method -- each method passes itself, to mark a place on the stack */

/** Describes a made class, and adds to it. What is added reaches existing subclasses and live instances. */
export class Meta<Target extends Instances = AnyMadeClass> extends Installer<Target> {
  static override readonly name: string = 'Meta';

  get name(): string {
    return modelOf(this.target).name;
  }

  /** Every field, a parent's first. */
  get fields(): FieldInfo[] {
    return modelOf(this.target)
      .fields.filter(({ origin }) => origin !== 'slot')
      .map(describe);
  }

  /** Every generated or installed method, a parent's first. */
  get methods(): MethodInfo[] {
    return modelOf(this.target).allMethods();
  }

  /** The class's ancestors, nearest first. */
  get superPaths(): AnyMadeClass[] {
    return modelOf(this.target)
      .lineage()
      .slice(1)
      .map(({ type }) => type as unknown as AnyMadeClass);
  }

  #extend(entry: object, part: () => object): this {
    enter(entry, () => extendClass(modelOf(this.target), part(), new Place(this.name)));
    return this;
  }

  #extendGroup(entry: object, access: Access, group: string, specs: GroupSpec[]): this {
    const item = (spec: GroupSpec, index: number): object => {
      const place = new Place(this.name, [access, index]);
      place.at('group').expect(group, TEXT);
      place.expect(spec, either(TEXT, ['[accessor, field]', (pair) => NAMES[1](pair) && spec.length === 2]));
      return isString(spec) ? { [spec]: { group } } : { [spec[0]]: { group, field: spec[1] } };
    };
    return this.#extend(entry, () => ({ [access]: specs.map(item) }));
  }

  /** Adds sections, roles, types, methods, invariants and generated methods. No new field may be required. */
  extend(part: object): this {
    return this.#extend(Meta.prototype.extend, () => part);
  }

  /** Adds `rw` fields. */
  mkAccessors(...items: SectionItem[]): this {
    return this.#extend(Meta.prototype.mkAccessors, () => ({ rw: items }));
  }

  /** Adds `ro` fields. */
  mkRoAccessors(...items: SectionItem[]): this {
    return this.#extend(Meta.prototype.mkRoAccessors, () => ({ ro: items }));
  }

  /** Adds `wo` fields. */
  mkWoAccessors(...items: SectionItem[]): this {
    return this.#extend(Meta.prototype.mkWoAccessors, () => ({ wo: items }));
  }

  /** Adds `rwLazy` fields. */
  mkLazyAccessors(...items: SectionItem[]): this {
    return this.#extend(Meta.prototype.mkLazyAccessors, () => ({ rwLazy: items }));
  }

  /** Adds `roLazy` fields. */
  mkRoLazyAccessors(...items: SectionItem[]): this {
    return this.#extend(Meta.prototype.mkRoLazyAccessors, () => ({ roLazy: items }));
  }

  /** Adds fields that are read and written through `get_<group>` and `set_<group>`. */
  mkGroupAccessors(group: string, ...specs: GroupSpec[]): this {
    return this.#extendGroup(Meta.prototype.mkGroupAccessors, 'rw', group, specs);
  }

  /** Adds read-only fields of a group. */
  mkGroupRoAccessors(group: string, ...specs: GroupSpec[]): this {
    return this.#extendGroup(Meta.prototype.mkGroupRoAccessors, 'ro', group, specs);
  }

  /** Adds write-only fields of a group. */
  mkGroupWoAccessors(group: string, ...specs: GroupSpec[]): this {
    return this.#extendGroup(Meta.prototype.mkGroupWoAccessors, 'wo', group, specs);
  }

  /** A call-style function for one field of a group. Nothing is installed. */
  makeGroupAccessor(group: string, field: string): CallStyle {
    return enter(Meta.prototype.makeGroupAccessor, () => groupAccessor(group, field, 'rw'));
  }

  /** The same, refusing to write. */
  makeGroupRoAccessor(group: string, field: string): CallStyle {
    return enter(Meta.prototype.makeGroupRoAccessor, () => groupAccessor(group, field, 'ro'));
  }

  /** The same, refusing to read. */
  makeGroupWoAccessor(group: string, field: string): CallStyle {
    return enter(Meta.prototype.makeGroupWoAccessor, () => groupAccessor(group, field, 'wo'));
  }
}

/**
 * The meta-object of a made class, or of a subclass of one.
 *
 * @example meta(Account).mkAccessors({ note: { isa: 'Str', default: '' } }).fields;
 */
export function meta<Target extends AnyMadeClass>(target: Target): Meta<Target> {
  return enter(meta, () => {
    const model = modelOf(target);
    // The caller check can know only the subclasses that it has met, and this is one way to introduce one.
    // Finding a class that has a constructor would run it.
    const guarded = model.fields.some(({ access, rule }) => rule.protected || access === 'wo');
    if (guarded && !hasWrittenConstructor(sourceOf(model.type))) locate(model);
    return new Meta(target);
  });
}
