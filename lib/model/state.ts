import { MakeClassError } from '../errors/errors.js';
import { show, type Path } from '../errors/show.js';
import type { Container } from '../values/containers.js';
import { isObject } from '../values/kinds.js';
import { EXTRAS, MODEL, SELF } from './layout.js';
import { Model, modelOf, type Field } from './model.js';

export { EXTRAS, MODEL, SELF };

/** All that an instance holds, in one array, so that an instance costs little more than its values. */
export type State = [model: Model, self: object, extras: Extras | undefined, ...slots: unknown[]];

/** What `watch` reports. For a write-only field, the path stops at the field and both values are `undefined`. */
export interface Change {
  /** From the watched instance down to what changed: `['lines', 0, 'qty']`. */
  path: Path;
  value: unknown;
  previous: unknown;
}

/** Something that holds values for an instance: one of its fields, or a guarded container inside one. */
export interface Holder {
  readonly state: State;
  readonly field: Field;
  /** Absent for the field itself. */
  readonly raw?: Container;
  /** How nested instances point back here without keeping the owner alive. */
  weak?: WeakRef<Holder>;
}

/** How a holder has a nested instance: how many times, and where it was last seen. */
export interface Link {
  count: number;
  key: unknown;
}

/** What only some instances need. An instance that has any of it takes no quick writes. */
export class Extras {
  /** Undeclared keys that are state. */
  kept?: Map<string, unknown>;
  /** What a group's built-in handler stores under a name that no field has. */
  loose?: Map<string, unknown>;
  /** What an async field reads as: a promise of its stored `value`, or one that was assigned and has yet to arrive. */
  promises?: Map<string, { promise: Promise<unknown>; value?: unknown } | undefined>;
  listeners?: Set<(change: Change) => void>;
  owners?: Map<WeakRef<Holder>, Link>;
  /** How many owners there may be before the collected ones are swept out. */
  sweepAt = 8;
  /** Present once nested instances report their writes here: each field as a holder. */
  anchors?: Map<string, Holder>;
  /** Collects how to undo what the constructor does during `clone` and `restore`. */
  undoLog?: (() => void)[];
  /** The fields that were keys when a Proxy's target was made non-extensible. */
  locked?: string[];
}

/** A lazy field's cached value. A slot that holds one holds no state. */
export class Built {
  constructor(
    public value: unknown,
    /** What an async field reads as. */
    public promise?: Promise<unknown>,
  ) {}
}

/** The instances whose fields are being filled. Their invariants must wait, and their triggers do not run. */
export const unfinished: State[] = [];

/** The key under which an instance's Proxy gives up its state. */
export const STATE = Symbol('makeclass.state');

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

/** The state of an instance, or `undefined` for any other value. */
export function findState(value: unknown): State | undefined {
  if (!isObject(value)) return undefined;
  if (hasOwnState(value)) return ownState(value);
  // Someone else's Proxy might answer anything.
  const state = (value as { [STATE]?: State })[STATE];
  if (!Array.isArray(state) || !(state[MODEL] instanceof Model)) return undefined;
  // A Proxy around an instance acts as the instance; an object that only inherits from one does not.
  return state[SELF] === value || Object.getPrototypeOf(value) === state[MODEL].type.prototype ? state : undefined;
}

/** The state of an instance, with its class's tables brought up to date. */
export function stateOf(value: unknown): State {
  const state = findState(value);
  if (!state) throw new MakeClassError(`expected an instance of a class from makeClass, got ${show(value)}`);
  state[MODEL].refresh();
  return state;
}

/** A class holds its values of inherited fields in a state of its own, so that the same rules guard them. */
export function classStateOf(model: Model): State {
  return (model.classState ??= [model, model.type, undefined]) as State;
}

/** The state behind `this` in a method that works on instances and on classes alike. */
export function levelOf(self: unknown): State {
  return typeof self === 'function' ? classStateOf(modelOf(self)) : stateOf(self);
}

export function extrasOf(state: State): Extras {
  return (state[EXTRAS] ??= new Extras());
}

/** Drops extras that no longer hold anything, so that the instance takes quick writes again. */
export function shedExtras(state: State): void {
  if (Object.values(state[EXTRAS] ?? {}).every((part) => !part || typeof part === 'number')) state[EXTRAS] = undefined;
}

/** What a field's slot holds, with no rule applied. */
export function peek(state: State, field: Field): unknown {
  return field.slot >= 0 ? state[field.slot] : state[EXTRAS]?.kept?.get(field.name);
}

/** Fills a field's slot, with no rule applied. */
export function poke(state: State, field: Field, value: unknown): void {
  if (field.slot >= 0) state[field.slot] = value;
  else if (value === undefined) state[EXTRAS]?.kept?.delete(field.name);
  else (extrasOf(state).kept ??= new Map()).set(field.name, value);
}

/** The value in a field's slot, whether it is state or was built. */
export function held(state: State, field: Field): unknown {
  const value = peek(state, field);
  return value instanceof Built ? value.value : value;
}

/** The class's fields, then a field for each key that this instance has kept. */
export function fieldsOf(state: State): Field[] {
  const model = state[MODEL].refresh();
  const kept = [...(state[EXTRAS]?.kept?.keys() ?? [])].filter((name) => !model.named[name]);
  return kept.length > 0 ? [...model.fields, ...kept.map((name) => model.keptField(name))] : model.fields;
}
