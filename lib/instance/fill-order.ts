// Lets a function of a schema read a field that construction has not come to yet, by filling that field first.
import { Refusal } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { warnOnce } from '../errors/warn.js';
import type { Field } from '../model/model.js';
import { MODEL, poke, type State } from '../model/state.js';
import type { FillOrder } from '../model/under-way.js';

/** Thrown to give up on a field that turns out to need the one that asked for it. */
const CYCLE = new Error('its fields need each other');

const NO_VALUE = Symbol();

class Open {
  /** Its value, once only its `validation` is left. */
  value: unknown;

  constructor(readonly field: Field) {}
}

export class OnDemand implements FillOrder {
  /** By slot: the first value or the `Refusal`, `NO_VALUE`, or for a field that is being filled an `Open`. */
  readonly #outcomes: unknown[] = [];
  #current: Open | undefined;
  #cyclic = false;
  /** A field was refused, which a function that read it may have tripped over. */
  refused = false;

  constructor(
    readonly state: State,
    readonly firstValue: (field: Field) => unknown,
  ) {}

  /** A field's first value or `Refusal`, worked out once. */
  outcome(field: Field): unknown {
    const known = this.#outcomes[field.slot];
    if (known !== undefined) return known === NO_VALUE ? undefined : known;
    const outer = this.#current;
    let outcome: unknown;
    this.#outcomes[field.slot] = this.#current = new Open(field);
    try {
      const value = this.firstValue(field);
      // The user's function may have caught it.
      if (this.#cyclic) throw CYCLE;
      outcome = value === undefined ? NO_VALUE : value;
      if (value instanceof Refusal) this.refused = true;
      else poke(this.state, field, value);
      return value;
    } finally {
      this.#outcomes[field.slot] = outcome;
      this.#current = outer;
    }
  }

  validating(field: Field, value: unknown): void {
    if (field === this.#current?.field) this.#current.value = value;
  }

  read(field: Field): unknown {
    const reader = this.#current?.field;
    // As in any write, a field's own functions do not see the value that is on its way in.
    if (!reader || field === reader || field.slot < 0) return undefined;
    const open = this.#outcomes[field.slot];
    if (open instanceof Open) {
      if (open.value !== undefined) return open.value;
      this.#cyclic = true;
      throw CYCLE;
    }
    try {
      const value = this.outcome(field);
      return value instanceof Refusal ? undefined : value;
    } catch (error) {
      if (!this.#cyclic) throw error;
      this.#cyclic = false;
      const text = `reads ${showPath([field.name])} as undefined, since each needs the other; give one to the constructor, or make one lazy`;
      warnOnce(reader, 'cycle', () => `${showPath([reader.name], this.state[MODEL].name)}: ${text}`);
      return undefined;
    }
  }
}
