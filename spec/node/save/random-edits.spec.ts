import { expect } from 'chai';
import fc from 'fast-check';
import { fromJsonSchema } from 'makeclass/json-schema';
import { editAndSave } from '../../../scripts/conformance/saves/run.js';
import { check, Dice, roll, size } from '../../properties/dice.js';
import { inEmptyFolder, save } from '../files.js';
import { oddFile } from './odd-files.js';

const Anything = fromJsonSchema({ type: 'object' });
const make = (edit) => (edit(), true);

describe('random edits of oddly laid out files', function () {
  this.timeout(20_000 * size);
  inEmptyFolder();

  for (const format of ['json', 'yaml', 'toml']) {
    it(`read back by a second reader, and leave the rest of the ${format} text alone`, () => {
      const kinds = new Set();
      const property = fc.property(roll, (start) => {
        const dice = new Dice(start);
        const file = save(`odd.${format}`, oddFile(format, dice));
        const { saved, fault } = editAndSave(file, Anything, { edits: 6, below: (limit) => dice.below(limit), make });
        for (const kind of saved) kinds.add(kind);
        if (fault) throw new Error(fault);
      });
      check(property, 25);
      expect(kinds.size).to.be.at.least(7);
    });
  }
});
