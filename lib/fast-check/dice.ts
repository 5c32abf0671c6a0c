// The random choices at one depth of a value. Deeper values are smaller, so that a recursive type comes to an end.
import fc, { type Arbitrary, type Random } from 'fast-check';
import { entryOf, leaf, type Draft, type Entry } from './draft.js';

/** By depth, the most items that a list has beyond those that it must, and how many optional keys an object has. */
const SPARE = [12, 8, 4, 3, 2, 1];

/** A type whose every branch recurs would be searched for ever. */
const MOST_CONTAINERS = 20_000;

/** How often a list draws again for an item that it must have. */
const TRIES_FOR_AN_ITEM = 20;

/** What all the dice of one attempt at an instance share. */
export interface Attempt {
  random: Random;
  bias: number | undefined;
  /** No container lies deeper. */
  deepest: number;
  containers: number;
  /** The field for which no value was found. */
  stuckAt?: string;
}

/** The bounds of a number, or of a length. */
export interface Bounds {
  min?: number;
  max?: number;
}

/** A named key of an object, and the way to its values. */
export interface Key {
  name: string;
  required: boolean;
  draw(dice: Dice): Draft | undefined;
}

export class Dice {
  constructor(
    private readonly attempt: Attempt,
    readonly depth = 0,
  ) {}

  get #spare(): number {
    return SPARE[this.depth] ?? 1;
  }

  /** The dice for the entries of a container, if there is room for one here. */
  inside(): Dice | undefined {
    const { attempt, depth } = this;
    return depth <= attempt.deepest && ++attempt.containers < MOST_CONTAINERS
      ? new Dice(attempt, depth + 1)
      : undefined;
  }

  chance(probability: number): boolean {
    return this.attempt.random.nextDouble() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.attempt.random.nextInt(0, choices.length - 1)];
  }

  shuffled<T>(choices: readonly T[]): T[] {
    const ranked = choices.map((choice) => ({ choice, rank: this.attempt.random.nextDouble() }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ choice }) => choice);
  }

  /** The draft of the first choice, in a random order, that gives one. */
  anyOf<T>(choices: readonly T[], draw: (choice: T) => Draft | undefined): Draft | undefined {
    for (const choice of this.shuffled(choices)) {
      const draft = draw(choice);
      if (draft) return draft;
    }
    return undefined;
  }

  from<T>(arbitrary: Arbitrary<T>): Draft {
    return leaf(arbitrary, arbitrary.generate(this.attempt.random, this.attempt.bias));
  }

  /** One of some values, which shrinks to the first. */
  among(values: readonly unknown[]): Draft | undefined {
    return values.length > 0 ? this.from(fc.nat(values.length - 1).map((index) => values[index])) : undefined;
  }

  /** The entries of a list or a dictionary. Those with the same `identity` count once. */
  several(
    { min = 0, max = Infinity }: Bounds,
    next: (index: number) => Entry | undefined,
    identity: (entry: Entry) => unknown = (entry) => entry,
  ): Entry[] | undefined {
    const wanted = Math.min(max, min + this.attempt.random.nextInt(0, this.#spare));
    const entries = new Map<unknown, Entry>();
    for (let repeats = 0; entries.size < wanted && repeats <= (entries.size < min ? TRIES_FOR_AN_ITEM * min : 0);) {
      const entry = next(entries.size);
      if (!entry) break;
      const id = identity(entry);
      if (entries.has(id)) repeats++;
      else entries.set(id, entry);
    }
    return entries.size >= min ? [...entries.values()] : undefined;
  }

  /** The entries for all the required keys and some of the rest, drawn with the dice `inner`. */
  someOf(keys: Key[], inner: Dice): Entry[] | undefined {
    const probability = Math.min(0.6, this.#spare / keys.filter(({ required }) => !required).length);
    const entries: Entry[] = [];
    for (const key of keys) {
      const entry = key.required || this.chance(probability) ? inner.entryFor(key) : undefined;
      if (entry) entries.push(entry);
      else if (key.required) {
        if (this.depth === 0) this.attempt.stuckAt = key.name;
        return undefined;
      }
    }
    return entries;
  }

  entryFor(key: Key): Entry | undefined {
    return entryOf(key.name, () => key.draw(this), !key.required);
  }
}
