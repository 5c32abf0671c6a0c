/// <reference types="chai" preserve="true" />
import { addAssertions } from './assertions.js';
import { compareByEquals } from './equality.js';
import { compareParts } from './subsets.js';
import { showInstancesInDiffs } from './diff.js';

declare global {
  namespace Chai {
    interface Assertion {
      /** The class's `decode` takes the data. */
      accept(data: unknown): Assertion;
      /** The class's `decode` refuses the data; with a path, such as `'lines[0].qty'`, for an issue at that path. */
      refuse(data: unknown, path?: string | readonly (string | number)[]): Assertion;
      /** The instance refuses an outsider's write. Either way it is left as it was, and nothing hears of the write. */
      refuseWrite(field: string, value: unknown): Assertion;
      /** The lazy field holds a value from its builder. Asking builds nothing. */
      built(field: string): Assertion;
    }
  }
}

/**
 * Adds `accept`, `refuse`, `refuseWrite` and `built` to chai, and makes `deep.equal` of two instances mean `equals`.
 *
 * @example
 * chai.use(makeclassChai);
 * expect(account).to.refuseWrite('balance', 1e6);
 */
export default function makeclassChai(chai: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  addAssertions(chai, utils);
  compareByEquals(chai, utils);
  compareParts(chai, utils);
  showInstancesInDiffs(chai, utils);
}
