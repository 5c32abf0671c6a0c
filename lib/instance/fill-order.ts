// Lets a function of a schema read a field that construction has not come to yet, by filling that field first.
import { Refusal } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { warnOnce } from '../errors/warn.js';
import type { Field } from '../model/model.js';
import { MODEL, poke, type State } from '../model/state.js';
import type { FillOrder } from '../model/under-way.js';

/** Thrown to give up on a field that turns out to need the one that asked for it. */
const CYCLE = new Error('its fields need each other');

export class OnDemand implements FillOrder {
  /** The first value, or the `Refusal`, of each field that has one. */
  readonly #done = new Map<Field, unknown>();
  /** The fields being filled, each with its value once only its `validation` is left. */
  readonly #open = new Map<Field, unknown>();
  #current: Field | undefined;
  #cyclic = false;
  /** A field was refused, which a function that read it may have tripped over. */
  refused = false;

  constructor(
    readonly state: State,
    readonly firstValue: (field: Field) => unknown,
  ) {}

  /** A field's first value or `Refusal`, worked out once. */
  outcome(field: Field): unknown {
    if (this.#done.has(field)) return this.#done.get(field);
    const outer = this.#current;
    this.#open.set((this.#current = field), undefined);
    try {
      const value = this.firstValue(field);
      // The user's function may have caught it.
      if (this.#cyclic) throw CYCLE;
      this.#done.set(field, value);
      if (value instanceof Refusal) this.refused = true;
      else poke(this.state, field, value);
      return value;
    } finally {
      this.#open.delete(field);
      this.#current = outer;
    }
  }

  validating(field: Field, value: unknown): void {
    if (field === this.#current) this.#open.set(field, value);
  }

  read(field: Field): unknown {
    const reader = this.#current;
    // As in any write, a field's own functions do not see the value that is on its way in.
    if (!reader || field === reader || field.slot < 0) return undefined;
    if (this.#open.has(field)) {
      if (this.#open.get(field) !== undefined) return this.#open.get(field);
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
