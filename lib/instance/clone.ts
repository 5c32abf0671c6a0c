// Deep copies.
import { change } from '../change/change.js';
import { fieldEffect } from '../change/effects.js';
import { checkEffects } from '../change/end-checks.js';
import { checkInvariants } from '../change/invariants.js';
import { orThrow, stateEntries, store } from '../change/store.js';
import { copying } from '../change/undo.js';
import { instantiate, requestFor } from '../check/request.js';
import { required } from '../errors/refusal.js';
import { STACK_LEVELS } from '../limits.js';
import type { Field } from '../model/model.js';
import { dataBehind } from '../model/node.js';
import { Built, EXTRAS, findState, MODEL, peek, stateOf, type State } from '../model/state.js';
import { underWay } from '../model/under-way.js';
import { emptyLike, entriesOf, isContainer, putEntry, type Container } from '../values/containers.js';
import { isDate, isObject, setOwn, type Dictionary } from '../values/kinds.js';
import { unboxedAll, withInputOf } from '../values/outputs.js';
import { NO_PATCH } from './construct.js';

/** Copies values deeply. An instance that is reached twice is copied once, so shared and cyclic shapes survive. */
class Cloner {
  /** Original → copy; `undefined` while the copy is being made. */
  readonly #copies = new Map<State, object | undefined>();
  /** The instances that were too far down a chain to be copied on this call stack. */
  readonly #postponed: State[] = [];
  #depth = 0;
  #standIns = false;

  /** With no recursion, since untyped data may be of any depth. */
  #map(given: unknown, leaf: (value: object) => unknown): unknown {
    if (!isObject(given)) return given;
    const copies = new Map<Container, Container>();
    const copyOf = (each: unknown): unknown => {
      if (!isObject(each)) return each;
      const value = dataBehind(each) as object;
      if (!isContainer(value)) return leaf(value);
      if (!copies.has(value)) copies.set(value, withInputOf(value, emptyLike(value)));
      return copies.get(value);
    };
    const result = copyOf(given);
    for (const [value, copy] of copies) {
      // Any other object that is a Map's key is found only by its identity.
      for (const [key, entry] of entriesOf(value))
        putEntry(copy, findState(key) ? leaf(key as object) : key, copyOf(entry));
    }
    return result;
  }

  readonly #leaf = (value: object, state = findState(value)): unknown => {
    if (!state) return isDate(value) ? withInputOf(value, new Date(value.getTime())) : value;
    if (!this.#copies.has(state)) {
      if (this.#depth < STACK_LEVELS) return withInputOf(value, this.instance(state, NO_PATCH));
      this.#postponed.push(state);
    }
    // For an instance that has no copy yet, the original stands in until `finish`.
    this.#standIns ||= !this.#copies.get(state);
    return this.#copies.get(state) ?? value;
  };

  value(given: unknown): unknown {
    return this.#map(given, this.#leaf);
  }

  /** The same, more quickly, for the arrays and objects of a guarded field, which form a tree. */
  #tree(value: unknown): unknown {
    if (!isObject(value)) return value;
    const state = findState(value);
    if (state) return this.#leaf(value, state);
    if (this.#depth >= STACK_LEVELS || !isContainer(value))
      return isContainer(value) ? this.value(value) : this.#leaf(value);
    let copy: Container;
    this.#depth++;
    if (Array.isArray(value)) {
      copy = value.map((item) => this.#tree(item));
    } else if (value.constructor === Object) {
      copy = {};
      for (const key in value as Dictionary)
        if (Object.prototype.hasOwnProperty.call(value, key)) setOwn(copy, key, this.#tree((value as Dictionary)[key]));
    } else {
      copy = this.value(value) as Container;
    }
    this.#depth--;
    return withInputOf(value, copy);
  }

  instance(state: State, patch: object): object {
    this.#copies.set(state, undefined);
    let values = stateEntries(state);
    if (patch !== NO_PATCH) values = values.filter(([{ name }]) => !Object.hasOwn(patch, name));
    this.#depth++;
    for (const entry of values) {
      const field = entry[0];
      const value = entry[1];
      if (isObject(value) && field.rule.deep !== false)
        entry[1] = field.guarded ? this.#tree(value) : this.value(value);
    }
    this.#depth--;
    if (state[EXTRAS]?.promises) values.push(...arrivingIn(state, patch));
    const argument: Dictionary = {};
    for (const entry of values) setOwn(argument, entry[0].name, unboxedAll(entry[1]));
    if (patch !== NO_PATCH) for (const [name, value] of Object.entries(patch)) setOwn(argument, name, value);
    const copy = instantiate(requestFor(state[MODEL].type, 'clone', 0, patch, values), argument);
    this.#copies.set(state, copy);
    // A rejection that the original's user has handled must not end the process for the copy's sake.
    if (state[EXTRAS]?.promises)
      for (const [name, arriving] of stateOf(copy)[EXTRAS]?.promises ?? [])
        if (!Object.hasOwn(patch, name)) arriving?.promise.catch(() => {});
    return copy;
  }

  /** Throws unless each copy is valid, which an original need not be in the middle of a transaction. */
  check(): void {
    const effects = [...this.#copies.values()].map(stateOf).flatMap((state) =>
      state[MODEL].fields.map((field) => {
        const lacks = field.missing === 'required' && peek(state, field) === undefined;
        return fieldEffect(state, field, undefined, lacks ? required(field.type!.name).under(field.name) : 'type');
      }),
    );
    checkEffects(effects, 0);
    for (const state of [...this.#copies.values()].map(stateOf)) orThrow(state, checkInvariants(state));
  }

  /** Replaces the originals that stood in for unfinished copies. `patched` keeps what its patch gave it. */
  finish(patched?: object, patch: object = {}): void {
    if (!this.#standIns) return;
    for (const state of this.#postponed) if (!this.#copies.has(state)) this.instance(state, NO_PATCH);
    for (const copy of this.#copies.values()) {
      const state = stateOf(copy);
      // A constructor may have built a value from the stand-ins.
      for (const field of state[MODEL].fields) if (peek(state, field) instanceof Built) store(state, field, undefined);
      for (const [field, value] of stateEntries(state)) {
        if (field.rule.deep === false || (copy === patched && Object.hasOwn(patch, field.name))) continue;
        store(
          state,
          field,
          this.#map(value, (leaf) => this.#copies.get(findState(leaf)!) ?? leaf),
        );
      }
    }
  }
}

/** The async fields whose values have yet to arrive. The original's promise gives each once it has passed the rule. */
function arrivingIn(state: State, patch: object): [Field, unknown][] {
  return [...state[EXTRAS]!.promises!]
    .filter(([name, entry]) => entry && entry.value === undefined && !Object.hasOwn(patch, name))
    .map(([name, entry]) => [state[MODEL].named[name]!, entry!.promise.then(cloneValue)]);
}

/** A deep copy of any value: containers, Dates and instances. */
export function cloneValue(value: unknown): unknown {
  if (!isObject(value)) return value;
  // The usual default.
  if (Array.isArray(value) && value.length === 0 && isContainer(value)) return withInputOf(value, []);
  return cloning((cloner) => {
    const copy = cloner.value(value);
    cloner.finish();
    return copy;
  });
}

/** A refused copy lets go of the instances that it was given, as the change is taken back. */
function cloning<T>(work: (cloner: Cloner) => T, check?: (copy: T) => void): T {
  return change(() => {
    const cloner = new Cloner();
    const copy = copying(() => work(cloner));
    if (underWay.waits) cloner.check();
    check?.(copy);
    return copy;
  });
}

export function cloneInstance(state: State, patch: object): object {
  return cloning(
    (cloner) => {
      const copy = cloner.instance(state, Object.keys(patch).length > 0 ? patch : NO_PATCH);
      cloner.finish(copy, patch);
      return copy;
    },
    (copy) => Object.keys(patch).length > 0 && orThrow(stateOf(copy), checkInvariants(stateOf(copy))),
  );
}
