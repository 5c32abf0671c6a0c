// Runs one kind of random program as a spec.
import { expect } from 'chai';
import fc from 'fast-check';
import { checkAsync, roll, size } from './dice.js';
import { KINDS } from './kinds.js';

const programs = fc.record({
  start: roll,
  fields: fc.array(roll, { minLength: 1, maxLength: 4 }),
  steps: fc.array(roll, { maxLength: 60, size: 'max' }),
});

/** Each of `verbs` must have been both accepted and refused. */
export async function checkKind(kind, storage, runs, verbs: string[] = []) {
  const tally = {};
  await checkAsync(
    fc.asyncProperty(programs, async (program) => KINDS[kind](program, tally, storage)),
    runs,
  );

  // A run in which nearly all was refused, or nearly nothing, would prove little.
  const [accepted, refused] = ['accepted', 'refused'].map((outcome) =>
    Object.values(tally).reduce((sum, counts) => sum + counts[outcome], 0),
  );
  expect(refused / (accepted + refused)).to.be.within(0.1, 0.5);
  for (const verb of verbs) {
    expect(tally[verb].accepted, `${verb} accepted`).to.be.above(0);
    expect(tally[verb].refused, `${verb} refused`).to.be.above(0);
  }
  if (size > 1) console.table({ ...tally, all: { accepted, refused } });
}
