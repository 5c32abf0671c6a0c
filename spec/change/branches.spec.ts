import { expect } from 'chai';
import * as t from 'io-ts';
import { DateFromISOString } from 'io-ts-types';
import { applyPatch, clone, equals, merge, onPatch, snapshot, transaction } from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('a change that moves a union to another branch', (make) => {
  const Part = make({ name: 'Part', rw: { qty: 'Int' } });
  const Order = make({
    rw: {
      state: t.union([
        t.type({ tag: t.literal('draft'), item: t.number }),
        t.type({ tag: t.literal('sent'), item: Part.codec, at: DateFromISOString }),
      ]),
    },
  });
  const draft = (): any => new Order({ state: { tag: 'draft', item: 1 } });
  const sent = { item: { qty: 2 }, at: new Date(0).toISOString(), tag: 'sent' };

  it('decodes its values for the branch that it ends in, whichever key comes first', () => {
    for (const patch of [sent, Object.fromEntries(Object.entries(sent).reverse())]) {
      const { state } = merge(draft(), { state: patch });
      expect(state.item).to.be.instanceOf(Part);
      expect([state.at, snapshot(state)]).to.deep.equal([new Date(0), sent]);
    }
  });

  it('is refused whole if that branch does not take them', () => {
    const order = draft();
    expectIssues(
      () => transaction(() => Object.assign(order.state, { ...sent, item: { qty: 'two' } })),
      'type at state.item',
    );
    expect(snapshot(order)).to.deep.equal(snapshot(draft()));
  });

  it('can be replayed and undone by its patches', () => {
    const order = draft();
    const replica = clone(order);
    let undo;
    onPatch(order, (patches, inverse) => {
      applyPatch(replica, patches, { trusted: true });
      undo = inverse;
    });
    merge(order, { state: sent });
    expect(equals(replica, order)).to.equal(true);
    expect(equals(applyPatch(replica, undo, { trusted: true }), draft())).to.equal(true);
  });
});
