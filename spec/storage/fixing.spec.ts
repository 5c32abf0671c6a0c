import { expect } from 'chai';
import { AccessError, makeClass, MakeClassError, snapshot } from 'makeclass';
import { expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

describe('a sealed instance with proxy storage', () => {
  it('is not frozen, even if no field has a value yet', () => {
    const Note = makeClass({ rw: { text: { isa: 'Str', optional: true } } });
    for (const fix of [Object.seal, Object.preventExtensions]) {
      const note = fix(new Note());
      note.text = 'x';
      expect([note.text, Object.isFrozen(note)]).to.deep.equal(['x', false]);
    }
  });
});

eachStorage('sealing', (make) => {
  const Cart = make({ rw: { count: 'Int', ids: 'Int[]', extra: 'HashRef[Int]' } });
  const cart = () => new Cart({ count: 0, ids: [1, 2], extra: { a: 1 } });

  it('leaves the fields of an instance that has been assigned to writable and checked, until it is frozen', () => {
    const sealed = Object.seal(Object.assign(cart(), { count: 1 }));
    sealed.count++;
    sealed.ids.push(3);
    expectIssues(() => (sealed.count = 'x'), 'type at count');
    thrown(AccessError, () => Object.freeze(sealed).count++);
    expect([sealed.count, sealed.ids.length]).to.deep.equal([2, 3]);
  });

  it("fixes a container's keys, but not its values", () => {
    const owner = cart();
    const [ids, extra] = [Object.seal(owner.ids), Object.seal(owner.extra)];
    ids.reverse()[0] = 5;
    extra.a++;
    for (const act of [() => ids.push(1), () => ids.pop(), () => (extra.b = 1), () => delete extra.a])
      thrown(MakeClassError, act);
    expect(snapshot(owner)).to.deep.equal({ count: 0, ids: [5, 1], extra: { a: 2 } });
  });
});
