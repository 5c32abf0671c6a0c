import { expect } from 'chai';
import { clone, reset, snapshot, update, watch } from 'makeclass';
import sinon from 'sinon';
import { expectDenied, expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('a nested instance', (make) => {
  class Line extends make({
    name: 'Line',
    ro: { sku: { default: 'a' } },
    rw: { qty: 'Int', tags: { isa: 'Str[]', default: [] } },
  }) {}
  class Order extends make({
    name: 'Order',
    types: { Line },
    rw: { lines: { isa: 'Line[]', validation: (lines) => lines.every((line) => line.qty !== 13) || 'unlucky' } },
    roLazy: { total: { dependsOn: ['lines'], builder: (self) => self.lines.reduce((sum, line) => sum + line.qty, 0) } },
    invariants: { 'at most 100 items': (self) => self.total <= 100 },
  }) {}
  const order = (...quantities) => new Order({ lines: quantities.map((qty) => ({ qty })) });
  const pathsOf = (instance) => {
    const paths: string[] = [];
    watch(instance, ({ path }) => paths.push(path.join('.')));
    return paths;
  };

  it('is held by reference', () => {
    const line = new Line({ qty: 1 });
    expect(new Order({ lines: [line] }).lines[0]).to.equal(line);
  });

  it('follows its own access rules, not those of the field that holds it', () => {
    const holder = new (make({ ro: { line: Line } }))({ line: { qty: 1 } });
    holder.line.qty = 2;
    expect(holder.line.qty).to.equal(2);
    expectDenied(() => (holder.line.sku = 'b'), 'read-only', 'sku');
  });

  it("refreshes its owner's lazy fields", () => {
    const cart = order(1, 2);
    expect(cart.total).to.equal(3);
    cart.lines[0].qty = 3;
    expect(cart.total).to.equal(5);
  });

  it("passes its owner's validation and invariants, by any kind of write", () => {
    const cart = order(1, 2);
    const [line] = cart.lines;
    expect(() => (line.qty = 13)).to.throw('unlucky');
    expect(() => (line.qty = 99)).to.throw('at most 100 items');
    expect(() => update(line, { qty: 99, tags: ['big'] })).to.throw('at most 100 items');
    expect([snapshot(cart), cart.total]).to.deep.equal([snapshot(order(1, 2)), 3]);
  });

  it("reaches its owner's trigger", () => {
    const trigger = sinon.spy();
    const holder = new (make({ rw: { line: { isa: Line, trigger } } }))({ line: { qty: 1 } });
    holder.line.qty = 2;
    holder.line.tags.push('a');
    expect(trigger.callCount).to.equal(2);
  });

  it('reaches a listener that came after it, through any number of owners', () => {
    const Middle = make({ rw: { line: Line } });
    const top = new (make({ types: { Middle }, rw: { byName: 'HashRef[Middle]' } }))({
      byName: { a: { line: { qty: 1 } } },
    });
    const listener = sinon.spy();
    watch(top, listener);
    top.byName.a.line.qty = 2;
    expect(listener.args).to.deep.equal([[{ path: ['byName', 'a', 'line', 'qty'], value: 2, previous: 1 }]]);
  });

  it('passes the invariants of an owner above one that has none', () => {
    const Middle = make({ rw: { line: Line } });
    const Top = make({ rw: { middle: Middle }, invariants: { small: (self) => self.middle.line.qty < 5 } });
    const top = new Top({ middle: { line: { qty: 1 } } });
    expect(() => (top.middle.line.qty = 5)).to.throw('small');
    top.middle.line = { qty: 2 };
    expect(() => (top.middle.line.qty = 5)).to.throw('small');
  });

  it('answers to each of several owners, and none hears of a refused write', () => {
    const line = new Line({ qty: 1 });
    const [roomy, full] = [new Order({ lines: [line] }), new Order({ lines: [line, { qty: 98 }] })];
    const paths = pathsOf(roomy);
    line.qty = 2;
    expect(() => (line.qty = 3)).to.throw('at most 100 items');
    expect([roomy.total, full.total, paths]).to.deep.equal([2, 100, ['lines.0.qty']]);
  });

  it('is reported at its new place after a move', () => {
    const cart = order(1, 2);
    const [, line] = cart.lines;
    cart.lines.shift();
    const paths = pathsOf(cart);
    line.qty = 3;
    expect(paths).to.deep.equal(['lines.0.qty']);
  });

  it('no longer answers to an owner that it has left', () => {
    for (const remove of [
      (cart) => cart.lines.pop(),
      (cart) => (cart.lines = []),
      (cart) => (cart.lines[0] = { qty: 1 }),
    ]) {
      const cart = order(1);
      const [line] = cart.lines;
      remove(cart);
      const paths = pathsOf(cart);
      line.qty = 500;
      expect([line.qty, paths]).to.deep.equal([500, []]);
    }
  });

  it('still answers when one of its two places is gone', () => {
    const line = new Line({ qty: 1 });
    const cart = new Order({ lines: [line, line] });
    cart.lines.pop();
    expect(() => (line.qty = 101)).to.throw('at most 100 items');
  });

  it('does not answer to an owner that refused it', () => {
    const [cart, line] = [order(1), new Line({ qty: 200 })];
    expectIssues(() => cart.lines.push(line), 'invariant');
    expectIssues(() => new Order({ lines: [line] }), 'invariant');
    line.qty = 300;
    expect([line.qty, cart.total]).to.deep.equal([300, 1]);
  });

  it('still answers after its removal was refused', () => {
    const Holder = make({
      rw: { line: { isa: Line, optional: true } },
      invariants: { one: (self) => self.line?.qty === 1 },
    });
    const holder = new Holder({ line: { qty: 1 } });
    expectIssues(() => reset(holder, 'line'), 'invariant');
    expectIssues(() => (holder.line.qty = 2), 'invariant');
  });

  it('answers to a clone of its owner as a copy', () => {
    const cart = order(1);
    const copy = clone(cart);
    copy.lines[0].qty = 2;
    expect([cart.total, copy.total]).to.deep.equal([1, 2]);
    expect(() => (copy.lines[0].qty = 101)).to.throw('at most 100 items');
  });

  it('answers to an owner whose lazy field built it', () => {
    const line = { isa: Line, builder: () => ({ qty: 1 }), validation: ({ qty }) => qty !== 3 || 'not three' };
    const holder = new (make({ roLazy: { line }, invariants: { small: (self) => self.line.qty < 5 } }))();
    expect(() => (holder.line.qty = 3)).to.throw('not three');
    expect(() => (holder.line.qty = 5)).to.throw('small');
  });

  it('may own its owner', () => {
    const Peer = make({
      name: 'Peer',
      rw: { size: { isa: 'Int', default: 0 }, peer: { isa: 'Peer', optional: true } },
    });
    const [a, b] = [new Peer(), new Peer()];
    a.peer = b;
    b.peer = a;
    const paths = pathsOf(a);
    b.size = 1;
    a.size = 1;
    expect(paths).to.deep.equal(['peer.size', 'size']);
  });

  it('does not report from an untyped field, or under deep: false', () => {
    const line = new Line({ qty: 1 });
    const paths = pathsOf(new (make({ rw: { a: {}, b: { isa: Line, deep: false } } }))({ a: line, b: line }));
    line.qty = 2;
    expect(paths).to.deep.equal([]);
  });

  it("keeps its values out of an owner's events when the owner's field is write-only", () => {
    const line = new Line({ qty: 1 });
    const listener = sinon.spy();
    watch(new (make({ wo: { line: Line } }))({ line }), listener);
    line.qty = 8642;
    expect(JSON.stringify(listener.args)).not.to.include('8642');
  });

  it('is announced once when a built value holds it too', () => {
    const Basket = make({ rw: { line: Line }, roLazy: { first: { isa: Line, builder: (self) => self.line } } });
    const basket = new Basket({ line: { qty: 1 } });
    const paths = pathsOf(basket);
    basket.first.qty = 2;
    expect(paths).to.deep.equal(['line.qty']);
  });

  it('is not bound by an owner whose construction was refused', () => {
    const Owner = make({
      rw: {
        line: { isa: Line, validation: ({ qty }) => qty < 5 },
        stop: { default: (self) => watch(self, () => {}) },
        size: 'Int',
      },
    });
    const line = new Line({ qty: 1 });
    expectIssues(() => new Owner({ line }), 'required at size');
    line.qty = 7;
    expect(line.qty).to.equal(7);
  });

  it('is not judged by a list that left its owner during the same change', () => {
    const Part = make({ rw: { qty: 'Int', errand: { optional: true, validation: (run) => Boolean(run()) } } });
    const types = { Few: { isa: Part, validation: ({ qty }) => qty < 5 } };
    const owner = new (make({ types, rw: { parts: 'Few[]' } }))({ parts: [{ qty: 1 }] });
    const [part] = owner.parts;
    update(part, { qty: 7, errand: () => (owner.parts = []) });
    expect([part.qty, owner.parts]).to.deep.equal([7, []]);
  });
});
