// What the compiler accepts as a schema.
import type { AnyMadeClass, Role } from './made.js';
import type { Anything, Callable } from './tools.js';

/** An io-ts codec, by the members that carry its types, so that codecs from any copy of io-ts fit. */
export interface Codec<Value = unknown, Encoded = unknown> {
  readonly _A: Value;
  readonly _O: Encoded;
}

/** A Standard Schema, such as those of zod, valibot and ArkType. */
export interface StandardSchema {
  readonly '~standard': { readonly validate: unknown };
}

/** Whose functions they are. */
export interface Site {
  self: unknown;
}

/** The functions of a schema. Declared as methods, so that one whose parameters are annotated more narrowly still fits. */
export interface Callbacks<Value, At extends Site> {
  default(self: At['self']): unknown;
  builder(self: At['self']): unknown;
  transform(value: Value, self: At['self']): unknown;
  validation(value: Value, self: At['self']): boolean | string;
  trigger(self: At['self'], value: Value, previous: Value): unknown;
  invariant(self: At['self']): boolean | string;
}

/** What those keys of a rule may hold that depend on its type or on its section. */
export type Takes = Record<'isa' | 'dependsOn' | 'async' | Exclude<keyof Callbacks<never, Site>, 'invariant'>, unknown>;

/** A schema that stands for a class, and takes its holder's `types` and options. */
export type InlineSchema = { [Name in SectionName]: Schema & Record<Name, unknown> }[SectionName];

/** A rule written as an object. Each key is declared here, and given its run-time test in lib/schema/rule.ts. */
export interface RuleObject<T extends Takes> {
  /** The field's type: a type name, an io-ts codec, a Standard Schema, a class or an inline schema. */
  isa?: T['isa'];
  /** A role, or the names of methods, that the value must have. */
  does?: Role | string | readonly string[];
  /** The value when none is given, and after a reset. A function is called for each instance and each reset. */
  default?: T['default'];
  /** The field may be absent, and then reads as `undefined`. */
  optional?: boolean;
  /** Builds a lazy field: a function, or a method's name. Without it, the method `_build_<field>` does. */
  builder?: T['builder'];
  /** A change to one of these fields, at any depth, drops this lazy field's built value. `'*'` is every field. */
  dependsOn?: T['dependsOn'];
  /** This lazy field reads as a promise, and the rule checks what it resolves to. */
  async?: T['async'];
  /** Rewrites an assigned value, after `isa` and before `validation`. */
  transform?: T['transform'];
  /** A further check. A string result is the error's message. */
  validation?: T['validation'];
  /** A regular expression that the value must match. */
  pattern?: string | RegExp;
  /** The least number, or length. */
  min?: number | bigint;
  /** The greatest number, or length. */
  max?: number | bigint;
  /** The only values allowed. */
  enum?: readonly unknown[];
  /** The text for a value that fails the rule's type or constraints. */
  message?: string;
  /** Keeps the rule that a parent or a role gives this field, but for the keys stated here. */
  inherit?: boolean;
  /** Only the class's own code may write the field. */
  protected?: boolean;
  /** Called after a change, not at construction: a function, or a method's name. */
  trigger?: T['trigger'];
  /** Methods to delegate to the value: their names, or a map of own name to the value's method. */
  handles?: readonly string[] | Readonly<Record<string, string>>;
  /** `false` holds the value by reference, unguarded. */
  deep?: boolean;
  /** Reads and writes go through `get_<group>` and `set_<group>`. */
  group?: 'simple' | 'inherited' | 'component_class' | (string & {});
  /** The name that the group's handlers are given, when it is not the accessor's. */
  field?: string;
  /** The number of the field's slot. */
  index?: number;
  /** For generated docs. */
  purpose?: string;
  /** For generated docs. */
  example?: unknown;
}

export type RuleKey = keyof RuleObject<Takes>;

/** The keys that generate methods. `Target` is a field's name or a slot's number. */
export interface AccessorKeys<Target = string | number> {
  /** Methods that read a field: `{ getFoo: 'foo' }`. */
  getters?: Readonly<Record<string, Target>>;
  /** Methods that write a field and return the stored value. */
  setters?: Readonly<Record<string, Target>>;
  /** Methods that read when called without an argument, and write when called with one. */
  accessors?: Readonly<Record<string, Target>>;
  /** Methods that tell whether a field has a value other than `undefined` or `null`. */
  predicates?: Readonly<Record<string, Target>>;
  /** Methods that reset a field. */
  clearers?: Readonly<Record<string, Target>>;
  /** Second property names for fields. */
  lvalueAccessors?: Readonly<Record<string, Target>>;
  /** Methods that return `true`, on instances and on the class. */
  true?: readonly string[];
  /** Methods that return `false`, on instances and on the class. */
  false?: readonly string[];
  /** Factories, on instances and on the class, that take the constructor's argument. */
  constructors?: readonly string[];
  /** These setters and accessors return the instance when they write. */
  chained?: boolean;
  /** A name that the class already has is replaced instead of refused. */
  replace?: boolean;
}

/** The keys that a class's schema and a role's share, apart from the sections and `methods`. */
export interface CommonKeys<Types, Invariants> {
  /** For messages, stack traces and generated docs; also a type name for the class itself. */
  name?: string;
  /** For generated docs. */
  purpose?: string;
  /** Roles to take in. */
  with?: readonly Role[];
  /** Type names for this schema, each a codec, a class, a role or a rule. */
  types?: Types;
  /** Conditions that hold after construction and after every write, each under its error message. */
  invariants?: Invariants;
}

/** An invariant's test, alone or with the path that its issue gets. */
export type Invariant<Test> = Test | { test: Test; path?: string | readonly (string | number)[] };

/** The keys of a class's schema that a role's lacks. `Wide` is `string` for a schema whose literals were widened. */
export interface ClassKeys<Wide = never> extends AccessorKeys {
  /** The parent: a made class, or a subclass of one. */
  extends?: AnyMadeClass;
  /** What to do with an undeclared key. The default is `'error'`. */
  unknown?: 'error' | 'ignore' | 'warn' | 'keep' | Wide;
  /** `false`: only the class's own code may construct it. */
  new?: boolean;
  /** Convert text that spells a number, boolean or date without loss. */
  coerce?: boolean;
  /** Where values live. The default is `'proxy'`. */
  storage?: 'proxy' | 'array' | Wide;
  /** How the class's own code is recognised. The default is `'caller'`. */
  protection?: 'caller' | 'scope' | Wide;
  /** Loads the class that a `component_class` field names. */
  componentLoader?: (specifier: string) => unknown;
}

/** The keys of a role's schema that a class's lacks. */
export interface RoleKeys {
  /** Methods that a class must have to take the role in. */
  requires?: readonly string[];
}

/** The five sections. */
export interface Sections<Rw, Ro = Rw, Wo = Rw, RwLazy = Rw, RoLazy = Rw> {
  /** Fields that can be read and written. */
  rw?: Rw;
  /** Fields that only the constructor sets. */
  ro?: Ro;
  /** Fields that only the class's own code can read. */
  wo?: Wo;
  /** Fields that are built on first read, and can be written. */
  rwLazy?: RwLazy;
  /** Fields that are built on first read, and cannot be written. */
  roLazy?: RoLazy;
}

export type SectionName = keyof Sections<unknown>;
export type LazySection = 'rwLazy' | 'roLazy';
export type ReadOnlySection = 'ro' | 'roLazy';

export type AnyType = string | Codec | Callable | Role | StandardSchema;

type AnyCallbacks = Callbacks<any, { self: any }>;

/** What the keys of a rule may hold when nothing is known of its type. */
export interface Loose {
  isa: AnyType | InlineSchema;
  default: Anything | AnyCallbacks['default'];
  builder: string | AnyCallbacks['builder'];
  dependsOn: string | readonly string[];
  async: boolean;
  transform: AnyCallbacks['transform'];
  validation: RegExp | AnyCallbacks['validation'];
  trigger: string | AnyCallbacks['trigger'];
}

/** A section about whose fields nothing is known. */
export type LooseSection =
  | Readonly<Record<string, Rule>>
  | readonly (string | Readonly<Record<string, Rule>> | ({ names: readonly string[] } & RuleObject<Loose>))[];

/**
 * Any field's rule: a type, a lazy field's builder or a rule object. The parameters of its
 * functions are `any`, since it belongs to no class.
 */
export type Rule = AnyType | InlineSchema | AnyCallbacks['builder'] | RuleObject<Loose>;

/**
 * Any schema. `makeClass` infers nothing from a value of this type, and gives it `Record<string, unknown>` fields; to
 * keep the inference for a schema in a variable, write `as const satisfies Schema`.
 */
export interface Schema
  extends
    CommonKeys<Readonly<Record<string, Rule>>, Readonly<Record<string, Invariant<AnyCallbacks['invariant']>>>>,
    ClassKeys,
    Sections<LooseSection> {
  /** Methods, for a class that has no class body. */
  methods?: Readonly<Record<string, Callable>> & ThisType<any>;
}
