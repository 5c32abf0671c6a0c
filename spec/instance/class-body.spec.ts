import { expect } from 'chai';
import { makeClass } from 'makeclass';
import { eachStorage } from '../support/storages.js';
import { warningsOf } from '../support/warnings.js';

eachStorage('a setter in the class body that is named like a field', (make) => {
  it('warns once that only assignments run it, for subclasses too', () => {
    class Oven extends make({ rw: { heat: 'Int', door: 'Bool' } }) {
      get door() {
        return super.door;
      }
      get heat() {
        return super.heat;
      }
      set heat(value) {
        super.heat = value;
      }
    }
    class Kiln extends Oven {}
    const warnings = warningsOf(() => [Kiln, Oven, Oven].map((Class) => new Class({ heat: 1, door: true })));
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/^Oven\.heat: .*transform or validation/);
  });
});

describe('a class field that is named like a field', () => {
  const Base = makeClass({ rw: { retries: { isa: 'Int', optional: true } } });

  it("warns once when it overwrites the constructor's argument", () => {
    class Job extends Base {
      retries = 3;
    }
    expect(warningsOf(() => new Job())).to.deep.equal([]);
    const warnings = warningsOf(() => [new Job({ retries: 7 }), new Job({ retries: 8 })]);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/^Job\.retries: .*default/);
  });

  it('does not warn without an initialiser, nor of Object.defineProperty', () => {
    class Job extends Base {
      retries;
    }
    const define = (job) => Object.defineProperty(job, 'retries', { value: 1 });
    expect(warningsOf(() => [new Job({ retries: 7 }), define(new Base({ retries: 7 }))])).to.deep.equal([]);
  });
});
