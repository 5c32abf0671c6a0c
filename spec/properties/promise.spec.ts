import { expect } from 'chai';
import fc from 'fast-check';
import { eachStorage } from '../support/storages.js';
import { check, size } from './dice.js';
import { programs, runAgainstModel } from './program.js';

eachStorage('random programs on random schemas', (_make, storage) => {
  function run(runs, options?) {
    const tally = {};
    check(
      fc.property(programs, (program) => runAgainstModel(program, storage, tally, options)),
      runs,
    );

    // A run in which nearly all was refused, or nearly nothing, would prove little.
    const [accepted, refused] = ['accepted', 'refused'].map((outcome) =>
      Object.values(tally).reduce((sum, counts) => sum + counts[outcome], 0),
    );
    expect(refused / (accepted + refused)).to.be.within(0.1, 0.5);
    for (const verb of ['assign', 'update', 'push']) {
      expect(tally[verb].accepted, `${verb} accepted`).to.be.above(0);
      expect(tally[verb].refused, `${verb} refused`).to.be.above(0);
    }
    if (size > 1) console.table({ ...tally, all: { accepted, refused } });
  }

  it('keep every instance valid, and do what the reference model does', () => {
    run(80);
  }).timeout(60_000 * Math.max(1, size));

  it('keep every instance valid when text is coerced and opaque codecs decode', () => {
    run(30, { wild: true });
  }).timeout(60_000 * Math.max(1, size));
});
