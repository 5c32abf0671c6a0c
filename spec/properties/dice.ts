import fc from 'fast-check';

/** `SEED=7 SIZE=100 npm test` tries other cases, and a hundred times as many. */
const seed = Number(process.env.SEED ?? 1);
export const size = Number(process.env.SIZE ?? 1);

const settings = (runs: number) => ({ seed, numRuns: Math.ceil(runs * size), includeErrorInReport: true });

/** Checks a property `runs` times, scaled by SIZE. */
export const check = (property: fc.IProperty<unknown>, runs: number) => fc.assert(property, settings(runs));
export const checkAsync = (property: fc.IAsyncProperty<unknown>, runs: number) => fc.assert(property, settings(runs));

/** Small choices from one number. What a step may do depends on the state before it, so it is chosen late. */
export class Dice {
  #state: number;

  constructor(start: number) {
    this.#state = start;
  }

  below(limit: number) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(this.#state ^ (this.#state >>> 15), 0x2c1b3c6d);
    return Math.floor(((mixed >>> 0) / 2 ** 32) * limit);
  }

  /** The start for other dice. */
  roll() {
    return this.below(2 ** 32) | 0;
  }

  chance(share: number) {
    return this.below(1000) < share * 1000;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** Calls one of the functions. */
  either(...makers) {
    return this.pick(makers)();
  }

  /** Up to `most` results of `make`. */
  some(most: number, make) {
    const results = [];
    for (let count = this.below(most + 1); results.length < count;) results.push(make(results.length));
    return results;
  }
}

/** A number for `Dice`. A list of them shrinks by losing items, since a smaller number is no simpler a case. */
export const roll = fc.noShrink(fc.noBias(fc.integer()));
