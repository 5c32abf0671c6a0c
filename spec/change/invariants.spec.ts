import { expect } from 'chai';
import { makeRole, ValidationError } from 'makeclass';
import { thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('one function for two invariants', (make) => {
  const test = (self) => self.n > 0;
  const Base = make({ rw: { n: 'Int' }, invariants: { first: test } });
  const messagesOf = (Class) => thrown(ValidationError, () => new Class({ n: 0 })).issues.map(({ message }) => message);

  it('reports each of them, wherever the second comes from', () => {
    const classes = [
      make({ rw: { n: 'Int' }, invariants: { first: test, second: test } }),
      make({ extends: Base, invariants: { second: test } }),
      make({ extends: Base, with: [makeRole({ invariants: { second: test } })] }),
    ];
    for (const Class of classes) expect(messagesOf(Class)).to.deep.equal(['first', 'second']);
  });

  it('reports once what has the same words too', () => {
    expect(messagesOf(make({ extends: Base, invariants: { first: test } }))).to.deep.equal(['first']);
  });
});
