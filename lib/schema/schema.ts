// The keys of a schema.
import type { Callable, Class, Dictionary } from '../values/kinds.js';
import { FLAG, FUNCTION, MAP, NAMES, oneOf, TEXT, type Expectation } from './place.js';
import { factsOf } from './registry.js';
import { MEMBER_KEYS, type MemberKeys } from './role.js';

/** The keys that generate methods: in a schema, and as the argument of `installAccessors`. */
export interface GeneratorKeys {
  getters?: Dictionary;
  setters?: Dictionary;
  accessors?: Dictionary;
  predicates?: Dictionary;
  clearers?: Dictionary;
  lvalueAccessors?: Dictionary;
  true?: string[];
  false?: string[];
  constructors?: string[];
  chained?: boolean;
  replace?: boolean;
}

export const GENERATOR_KEYS: Record<keyof GeneratorKeys, Expectation> = {
  getters: MAP,
  setters: MAP,
  accessors: MAP,
  predicates: MAP,
  clearers: MAP,
  lvalueAccessors: MAP,
  true: NAMES,
  false: NAMES,
  constructors: NAMES,
  chained: FLAG,
  replace: FLAG,
};

/** What can be added to a class that exists. */
export interface PartKeys extends MemberKeys, GeneratorKeys {}

export const PART_KEYS: Record<keyof PartKeys, Expectation> = { ...MEMBER_KEYS, ...GENERATOR_KEYS };

/** The options that a subclass inherits. */
export interface Options {
  unknown: 'error' | 'ignore' | 'warn' | 'keep';
  coerce: boolean;
  storage: 'proxy' | 'array';
  protection: 'caller' | 'scope';
  componentLoader?: Callable;
}

export const DEFAULT_OPTIONS: Options = { unknown: 'error', coerce: false, storage: 'proxy', protection: 'caller' };

export const OPTION_KEYS: Record<keyof Options, Expectation> = {
  unknown: oneOf('error', 'ignore', 'warn', 'keep'),
  coerce: FLAG,
  storage: oneOf('proxy', 'array'),
  protection: oneOf('caller', 'scope'),
  componentLoader: FUNCTION,
};

/** A class's schema, once its keys are checked. */
export interface SchemaKeys extends PartKeys, Partial<Options> {
  name?: string;
  purpose?: string;
  extends?: Class;
  new?: boolean;
}

export const MADE_CLASS: Expectation = ['a class from makeClass, or a subclass of one', (value) => !!factsOf(value)];

export const SCHEMA_KEYS: Record<keyof SchemaKeys, Expectation> = {
  name: TEXT,
  purpose: TEXT,
  extends: MADE_CLASS,
  new: FLAG,
  ...OPTION_KEYS,
  ...PART_KEYS,
};
