import fc from 'fast-check';
import { arbitrary } from 'makeclass/fast-check';

export function drawn(Class, overrides = {}, numRuns = 40) {
  return fc.sample(arbitrary(Class, overrides), { seed: 1, numRuns });
}

/** The instance that shrinking ends at, among those for which `fails` holds. */
export function smallest(Class, fails, overrides = {}) {
  const property = fc.property(arbitrary(Class, overrides), (instance) => !fails(instance));
  return fc.check(property, { seed: 1, numRuns: 500 }).counterexample![0];
}
