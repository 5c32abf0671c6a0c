import { expect, test } from 'vitest';
import check from './checks.cjs';

/** What Vitest's reporter prints for a failure. Only a matcher is handed the function that makes it. */
function diffOf({ actual, expected }) {
  let diff;
  expect.extend({
    toGiveDiff() {
      diff = this.utils.printDiffOrStringify(actual, expected);
      return { pass: true };
    },
  });
  expect(actual).toGiveDiff();
  return diff;
}

check({ test, expect, load: (name) => import(/* @vite-ignore */ name), diffOf });
