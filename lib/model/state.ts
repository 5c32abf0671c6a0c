// What one instance holds, and how to find that from the instance.
import { MakeClassError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { addKey, removeKey } from '../values/key-order.js';
import { isObject, MADE } from '../values/kinds.js';
import { EXTRAS, MODEL, OWNERS, SELF } from './layout.js';
import type { Link, Owners } from './links.js';
import { modelOf, type Field, type Model } from './model.js';

export { EXTRAS, MODEL, OWNERS, SELF };

/** All that an instance holds, in one array, so that an instance costs little more than its values. */
export type State = [
  model: Model,
  self: object,
  extras: Extras | undefined,
  owners: Owners<Holder> | undefined,
  ...slots: unknown[],
];

/** Something that holds values for an instance: one of its fields, or a container inside one. */
export interface Holder {
  readonly state: State;
  readonly field: Field;
  /** How the instances and Dates in it point back here. */
  link: Link<Holder> | undefined;
}

/** What only some instances need. An instance that has any of it takes fewer quick writes. */
export class Extras {
  /** Undeclared keys that are state. */
  kept?: Map<string, unknown>;
  /** What a group's built-in handler stores under a name that no field has. */
  loose?: Map<string, unknown>;
  /** What an async field reads as: a promise of its stored `value`, or one that was assigned and has yet to arrive. */
  promises?: Map<string, { promise: Promise<unknown>; value?: unknown } | undefined>;
  /** Each is a `Listener`. */
  listeners?: Set<object>;
  /** By slot, the fields whose instances and Dates report their writes here. */
  tracked?: (Holder | undefined)[];
  /** The class's revision when `tracked` was last brought up to date. */
  trackedAt?: number;
  /** A built value may hold any of its instances and Dates, so none may keep it alive. */
  leaked?: boolean;
  /** One of its containers has been copied to a second place in it. */
  hasTwins?: boolean;
  /** The fields that were keys when a Proxy's target was made non-extensible. */
  locked?: string[];
}

/** What an instance that has an owner holds in the place of none, so that the quickest write looks at one slot. */
export const NO_EXTRAS = new Extras();

/** A lazy field's cached value. A slot that holds one holds no state. */
export class Built {
  constructor(
    public value: unknown,
    /** What an async field reads as. */
    public promise?: Promise<unknown>,
  ) {}
}

/** `instanceof` is slow on an instance's Proxy, so the field is asked first. */
export function isBuilt(field: Field, value: unknown): value is Built {
  return field.builder !== undefined && value instanceof Built;
}

/** The base of every instance. Its private field keeps the state out of keys, spreads and inspection. */
export class Stateful {
  readonly #state: State;

  constructor(state: State) {
    this.#state = state;
  }

  /** The state of an array-stored instance or of a Proxy's target. Throws for anything else. */
  static readonly own = (object: object): State => (object as Stateful).#state;

  static readonly has = (object: object): boolean => #state in object;
}

export const { own: ownState, has: hasOwnState } = Stateful;
// Made classes descend from this one, and must not inherit a way to their instances' state.
for (const key of ['own', 'has']) Reflect.deleteProperty(Stateful, key);

/**
 * The key that asks an instance or a guard what is behind it. The answer is not the value read, which someone else's
 * Proxy around it would see, or would wrap as Vue does.
 */
export const BEHIND = Symbol('makeclass');

let answered: object | undefined;

export function answer(behind: object | undefined): undefined {
  answered = behind;
}

/** The state behind an instance or the node behind a guard, also through other Proxies and prototypes. */
export function ask(value: object): object | undefined {
  const behind = (value as { [BEHIND]?: unknown })[BEHIND] === undefined ? answered : undefined;
  answered = undefined;
  return behind;
}

/** The state of an instance, or `undefined` for any other value. */
export function findState(value: unknown): State | undefined {
  const state = isObject(value) && (ask(value) as State | undefined);
  if (!Array.isArray(state)) return undefined;
  // A Proxy around an instance acts as the instance; an object that only inherits from one does not.
  return state[SELF] === value || Object.getPrototypeOf(value) === state[MODEL].type.prototype ? state : undefined;
}

/** The state of an instance, with its class's tables brought up to date. */
export function stateOf(value: unknown): State {
  const state = findState(value);
  if (state) return (state[MODEL].refresh(), state);
  throw new MakeClassError(
    isObject(value) && MADE in value
      ? `${show(value)} has no fields behind it: it is a generic copy (use clone instead), a Proxy around array storage, or from another copy of makeclass`
      : `expected an instance of a class from makeClass, got ${show(value)}`,
  );
}

/** A class holds its values of inherited fields in a state of its own, so that the same rules guard them. */
export function classStateOf(model: Model): State {
  return (model.classState ??= [model, model.type, undefined, undefined]) as State;
}

/** The state behind `this` in a method that works on instances and on classes alike. */
export function levelOf(self: unknown): State {
  return typeof self === 'function' ? classStateOf(modelOf(self)) : stateOf(self);
}

export function extrasOf(state: State): Extras {
  const extras = state[EXTRAS];
  return extras && extras !== NO_EXTRAS ? extras : (state[EXTRAS] = new Extras());
}

/** Whether anyone might be told of a change to this instance. */
export function mayBeHeard(state: State): boolean {
  return state[OWNERS] !== undefined || !!state[EXTRAS]?.listeners?.size;
}

/** What a field's slot holds, with no rule applied. */
export function peek(state: State, field: Field): unknown {
  return field.slot >= 0 ? state[field.slot] : state[EXTRAS]?.kept?.get(field.name);
}

/** Fills a field's slot, with no rule applied. A kept key that goes gives its rank, with which it can come back. */
export function poke(state: State, field: Field, value: unknown, rank?: number): number | undefined {
  if (field.slot >= 0) state[field.slot] = value;
  else if (value !== undefined) addKey((extrasOf(state).kept ??= new Map()), field.name, value, rank);
  else if (state[EXTRAS]?.kept) return removeKey(state[EXTRAS].kept, field.name);
  return undefined;
}

/** The value in a field's slot, whether it is state or was built. */
export function held(state: State, field: Field): unknown {
  const value = peek(state, field);
  return isBuilt(field, value) ? value.value : value;
}

/** The class's fields, then a field for each key that this instance has kept. */
export function fieldsOf(state: State): Field[] {
  const model = state[MODEL].refresh();
  const kept = state[EXTRAS]?.kept;
  if (!kept?.size) return model.fields;
  return [...model.fields, ...[...kept.keys()].flatMap((name) => (model.named[name] ? [] : model.keptField(name)))];
}
