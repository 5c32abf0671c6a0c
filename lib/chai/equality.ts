// Makes chai's deep equality know instances.
import { findState } from '../model/state.js';
import { equals } from '../operations.js';
import { holdsInstance, readableOf } from './contents.js';

type Compare = (a: unknown, b: unknown, options?: object) => boolean;

/** chai's deep equality, in which two instances go by `equals`, and an instance and plain data by what is readable. */
export function deepEqual(utils: Chai.ChaiUtils, first: unknown, second: unknown): boolean {
  const { eql } = utils as unknown as { eql: Compare }; // chai's types leave out the options.
  // One object for each instance, and one `options`, in which deep-eql keeps its memory: so a cycle ends.
  const readable = new Map<unknown, unknown>();
  const options = { comparator };
  function plain(value: unknown): unknown {
    const state = findState(value);
    if (state && !readable.has(value)) readable.set(value, readableOf(state));
    return state ? readable.get(value) : value;
  }
  function comparator(a: unknown, b: unknown): boolean | null {
    const [stateA, stateB] = [findState(a), findState(b)];
    if (stateA && stateB) return equals(a, b);
    return stateA || stateB ? eql(plain(a), plain(b), options) : null;
  }
  return eql(first, second, options);
}

/** Reaches every deep assertion: `equal`, `include`, `members`, `property`, `keys` and `oneOf`. */
export function compareByEquals(chai: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  const config: { deepEqual?: ((a: unknown, b: unknown) => unknown) | null } = chai.config;
  const earlier = config.deepEqual;
  config.deepEqual = (a, b) => (earlier && !holdsInstance([a, b]) ? earlier(a, b) : deepEqual(utils, a, b));
}
