import { expect } from 'chai';
import fc from 'fast-check';
import { check, size } from './dice.js';
import { programs, runAgainstModel } from './program.js';

describe('random programs on random schemas', () => {
  for (const storage of ['proxy', 'array']) {
    it(`keep every instance valid, and do what the reference model does (${storage} storage)`, function () {
      this.timeout(60_000 * Math.max(1, size));
      const tally = {};
      check(
        fc.property(programs, (program) => runAgainstModel(program, storage, tally)),
        100,
      );

      // A run in which nearly all was refused, or nearly nothing, would prove little.
      const [accepted, refused] = ['accepted', 'refused'].map((outcome) =>
        Object.values(tally).reduce((sum, counts) => sum + counts[outcome], 0),
      );
      expect(refused / (accepted + refused)).to.be.within(0.15, 0.5);
      for (const verb of ['assign', 'define', 'remove', 'update', 'push', 'unshift', 'splice']) {
        expect(tally[verb].accepted, `${verb} accepted`).to.be.above(0);
        expect(tally[verb].refused, `${verb} refused`).to.be.above(0);
      }
      if (size > 1) console.table({ ...tally, all: { accepted, refused } });
    });
  }
});
