import { expect } from 'chai';
import { docs, Installer, ValidationError } from 'makeclass';
import { eachStorage } from '../support/storages.js';

class Counters extends Installer {
  mkCounters(...fields) {
    for (const field of fields) {
      this.installAccessor({
        name: [`add_${field}`, `${field}_add`],
        code(step = 1) {
          return (this[field] += step);
        },
        purpose: `Adds to the ${field}.`,
        example: [`match.add_${field}()`, `match.add_${field}(2)`],
      });
    }
    return this;
  }
}

eachStorage('what Class::Accessor::Installer offers', (make) => {
  let Match;
  beforeEach(() => {
    Match = make({ name: 'Match', rw: [{ names: ['goals', 'fouls'], isa: 'Int', default: 0 }] });
    new Counters(Match).mkCounters('goals').mkCounters('fouls');
  });

  it('is the base of a generator whose calls chain and whose methods have aliases', () => {
    const match = new Match();
    expect([match.add_goals(), match.goals_add(2), match.add_fouls()]).to.deep.equal([1, 3, 1]);
  });

  it('installs into a class other than its own on request', () => {
    class Referee {}
    new Counters(Match).installAccessor({ target: Referee, name: 'whistle', code: () => 'peep' });
    expect([new Referee().whistle(), 'whistle' in new Match()]).to.deep.equal(['peep', false]);
  });

  it('names the method in a stack trace', () => {
    expect(() => new Match().goals_add(0.5))
      .to.throw(ValidationError)
      .with.property('stack')
      .that.includes('Match.goals_add');
  });

  it('hands the purpose and the examples to the generated documentation', () => {
    expect(docs(Match))
      .to.include('Adds to the fouls.')
      .and.include('match.add_fouls()')
      .and.include('match.add_fouls(2)');
  });
});
