import { STACK_LEVELS } from '../limits.js';
import { emptyLike, entriesOf, isContainer, putEntry } from '../values/containers.js';
import { isDate, isObject } from '../values/kinds.js';
import { copying } from '../change/copying.js';
import { checkWhole } from '../change/invariants.js';
import type { Field } from '../model/model.js';
import { unguarded } from '../model/nodes.js';
import { instantiate, requestFor } from '../check/request.js';
import { Built, findState, MODEL, peek, stateOf, type State } from '../model/state.js';
import { orThrow, stateEntries, store } from '../change/store.js';

/** Copies values deeply. An instance that is reached twice is copied once, so shared and cyclic shapes survive. */
class Cloner {
  /** Original → copy; `undefined` while the copy is being made. */
  readonly #copies = new Map<State, object | undefined>();
  /** The instances that were too far down a chain to be copied on this call stack. */
  readonly #postponed: State[] = [];
  #depth = 0;
  #standIns = false;

  #map(given: unknown, leaf: (value: object) => unknown, seen = new Map<object, object>()): unknown {
    const value = unguarded(given);
    if (!isContainer(value)) return isObject(value) ? leaf(value) : value;
    if (seen.has(value)) return seen.get(value);
    const copy = emptyLike(value);
    seen.set(value, copy);
    for (const [key, entry] of entriesOf(value)) putEntry(copy, key, this.#map(entry, leaf, seen));
    return copy;
  }

  value(given: unknown): unknown {
    return this.#map(given, (value) => {
      const state = findState(value);
      if (!state) return isDate(value) ? new Date(value.getTime()) : value;
      if (!this.#copies.has(state)) {
        if (this.#depth < STACK_LEVELS) return this.instance(state, {});
        this.#postponed.push(state);
      }
      // For an instance that has no copy yet, the original stands in until `finish`.
      this.#standIns ||= !this.#copies.get(state);
      return this.#copies.get(state) ?? value;
    });
  }

  instance(state: State, patch: object): object {
    this.#copies.set(state, undefined);
    const values = new Map<string, [Field, unknown]>();
    this.#depth++;
    for (const [field, value] of stateEntries(state)) {
      if (Object.hasOwn(patch, field.name)) continue;
      values.set(field.name, [field, field.rule.deep === false ? value : this.value(value)]);
    }
    this.#depth--;
    const argument = { ...Object.fromEntries([...values].map(([name, [, value]]) => [name, value])), ...patch };
    const copy = instantiate(requestFor(state[MODEL].type, 'clone', 0, patch, values), argument);
    this.#copies.set(state, copy);
    return copy;
  }

  /** Replaces the originals that stood in for unfinished copies. `patched` keeps what its patch gave it. */
  finish(patched?: object, patch: object = {}): void {
    if (!this.#standIns) return;
    for (const state of this.#postponed) if (!this.#copies.has(state)) this.instance(state, {});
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

/** A deep copy of any value: containers, Dates and instances. */
export function cloneValue(value: unknown): unknown {
  if (!isObject(value)) return value;
  // The usual default.
  if (Array.isArray(value) && value.length === 0 && isContainer(value)) return [];
  return copying(() => {
    const cloner = new Cloner();
    const copy = cloner.value(value);
    cloner.finish();
    return copy;
  });
}

export function cloneInstance(state: State, patch: object): object {
  const copy = copying(() => {
    const cloner = new Cloner();
    const made = cloner.instance(state, patch);
    cloner.finish(made, patch);
    return made;
  });
  const copyState = stateOf(copy);
  const refusal = Object.keys(patch).length > 0 ? checkWhole(copyState) : undefined;
  // Nobody gets a refused copy, so it must let go of the instances that its patch gave it.
  if (refusal) for (const field of copyState[MODEL].fields) if (field.nests) store(copyState, field, undefined);
  orThrow(copyState, refusal);
  return copy;
}
