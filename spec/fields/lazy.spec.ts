import { expect } from 'chai';
import { BuildError, equals, has, makeClass, meta, reset, snapshot, update, ValidationError, watch } from 'makeclass';
import sinon from 'sinon';
import { expectDenied, expectIssues, rejection, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';
import { warningsOf } from '../support/warnings.js';

eachStorage('a lazy field', (make) => {
  const box = (rule, data = {}) => new (make({ name: 'Box', rwLazy: { value: rule } }))(data);

  it('is built on first read, from the instance, and kept', () => {
    const builder = sinon.stub().returns(1);
    const item = box({ builder });
    expect(builder.callCount).to.equal(0);
    expect([item.value, item.value, builder.callCount]).to.deep.equal([1, 1, 1]);
    expect(builder.firstCall.args[0]).to.equal(item);
  });

  it('is kept when it is falsy or undefined', () => {
    for (const value of [0, '', false, null, undefined]) {
      const builder = sinon.stub().returns(value);
      const item = box({ builder });
      expect([item.value, item.value, builder.callCount]).to.deep.equal([value, value, 1]);
    }
  });

  it('checks what was built', () => {
    expectIssues(() => box({ isa: 'Int', builder: () => 'x' }).value, 'type at value');
    expectIssues(() => box({ min: 1, builder: () => 0 }).value, 'constraint at value');
    expect(() => box({ isa: 'Int', builder: () => undefined }).value).to.throw(ValidationError);
    expect(box({ isa: 'Int', optional: true, builder: () => undefined }).value).to.equal(undefined);
  });

  it('is not built when the constructor was given a value, roLazy included', () => {
    const builder = sinon.spy();
    const item = new (make({ rwLazy: { a: { builder } }, roLazy: { b: { builder } } }))({ a: 0, b: null });
    expect([item.a, item.b, builder.callCount]).to.deep.equal([0, null, 0]);
  });

  it('is built by _build_<field> or a named method, which a subclass may override', () => {
    class Base extends make({ roLazy: ['a', { b: { builder: 'makeB' } }] }) {
      _build_a() {
        return 'a';
      }
      makeB() {
        return 'b';
      }
    }
    class Child extends Base {
      override makeB() {
        return `${super.makeB()}${String(this.a)}`;
      }
    }
    expect([new Base().a, new Base().b, new Child().b]).to.deep.equal(['a', 'b', 'ba']);
  });

  it('names a missing builder', () => {
    expect(() => box('Int').value).to.throw(BuildError, /Box\.value.*_build_value/);
  });

  it('tries again after a build that threw', () => {
    const item = box({ builder: sinon.stub().onFirstCall().throws(new RangeError()).onSecondCall().returns(1) });
    thrown(RangeError, () => item.value);
    expect(item.value).to.equal(1);
  });

  it('names the chain of a cycle, and recovers', () => {
    const item = new (make({ rwLazy: { a: (self) => self.b, b: (self) => self.c, c: (self) => self.a } }))();
    expect(() => item.a).to.throw(BuildError, /a\b.*b\b.*c\b.*a\b/);
    item.c = 1;
    expect(item.a).to.equal(1);
  });

  it('sees no cycle in the same field of another instance', () => {
    const Link = make({
      name: 'Link',
      rw: { next: 'Maybe[Link]' },
      roLazy: { length: (self) => 1 + (self.next?.length ?? 0) },
    });
    expect(new Link({ next: { next: { next: null } } }).length).to.equal(3);
  });

  it('is a cache when built: no key, no snapshot, no change, no effect on equality', () => {
    const listener = sinon.spy();
    const item = box({ builder: () => 1, trigger: listener });
    watch(item, listener);
    expect(item.value).to.equal(1);
    expect([Object.keys(item), snapshot(item), JSON.stringify(item)]).to.deep.equal([[], {}, '{}']);
    expect([equals(item, new item.constructor()), listener.callCount]).to.deep.equal([true, 0]);
  });

  it('is state when given or assigned', () => {
    const rule = { builder: () => 1 };
    expect(snapshot(box(rule, { value: 2 }))).to.deep.equal({ value: 2 });
    expect(snapshot(Object.assign(box(rule), { value: 2 }))).to.deep.equal({ value: 2 });
  });

  it('becomes state by a nested write', () => {
    const item = box({ isa: 'Int[]', builder: () => [1] });
    expectIssues(() => item.value.push('x'), 'type at value.1');
    expect(snapshot(item)).to.deep.equal({});
    item.value.push(2);
    expect(snapshot(item)).to.deep.equal({ value: [1, 2] });
  });

  it('refuses writes, nested ones and resets too, when it is roLazy', () => {
    const item = new (make({ roLazy: { list: { isa: 'Int[]', builder: () => [1] } } }))();
    for (const write of [() => (item.list = []), () => item.list.push(2), () => reset(item, 'list')]) {
      expectDenied(write, 'read-only', 'list');
    }
  });

  it('is built again after a reset', () => {
    let count = 0;
    const item = box(() => ++count);
    expect([item.value, reset(item, 'value').value]).to.deep.equal([1, 2]);
  });

  describe('with dependsOn', () => {
    const Cart = make({
      rw: { rows: { isa: 'HashRef[Int][]', default: [{ qty: 1 }] }, note: {} },
      rwLazy: {
        total: { dependsOn: ['rows'], builder: (self) => ({ qty: self.rows.reduce((sum, row) => sum + row.qty, 0) }) },
        text: { dependsOn: ['total'], builder: (self) => `${self.total.qty} items` },
      },
    });

    it('is dropped by a change at any depth', () => {
      const cart = new Cart();
      const totals = [cart.total.qty];
      for (const change of [
        () => (cart.rows = [{ qty: 2 }]),
        () => cart.rows.push({ qty: 1 }),
        () => (cart.rows[0].qty = 3),
        () => update(cart, { rows: [] }),
        () => reset(cart, 'rows'),
      ]) {
        change();
        totals.push(cart.total.qty);
      }
      expect(totals).to.deep.equal([1, 2, 3, 4, 0, 1]);
    });

    it('is kept through another change, and through a refused one', () => {
      const cart = new Cart();
      const { total } = cart;
      cart.note = 'gift';
      expectIssues(() => cart.rows.push(1), 'type at rows.1');
      expect(cart.total).to.equal(total);
    });

    it('is dropped when a lazy field that it depends on is', () => {
      const cart = new Cart();
      expect(cart.text).to.equal('1 items');
      cart.rows = [];
      expect(cart.text).to.equal('0 items');
    });

    it('keeps a value that was given or assigned', () => {
      const cart = new Cart({ total: { qty: 9 } });
      cart.text = 'mine';
      cart.rows = [];
      expect([cart.total, cart.text]).to.deep.equal([{ qty: 9 }, 'mine']);
    });

    it('is already dropped when a listener runs', () => {
      const cart = new Cart();
      const seen = [cart.text];
      watch(cart, () => seen.push(cart.text));
      cart.rows = [];
      expect(seen).to.deep.equal(['1 items', '0 items']);
    });
  });

  describe('with async', () => {
    it('reads as one promise, of a checked value', async () => {
      const item = box({ isa: 'Int', async: true, builder: async () => 1 });
      expect(item.value).to.be.instanceOf(Promise).and.equal(item.value);
      expect(await item.value).to.equal(1);
      expect(await rejection(box({ isa: 'Int', async: true, builder: async () => 'x' }).value)).to.be.instanceOf(
        ValidationError,
      );
    });

    it('reads as a promise when the builder is synchronous, or throws', async () => {
      expect(await box({ async: true, builder: () => 1 }).value.then((value) => value + 1)).to.equal(2);
      expect(
        await rejection(box({ async: true, builder: sinon.stub().throws(new RangeError()) }).value),
      ).to.be.instanceOf(RangeError);
    });

    it('tries again after a rejection', async () => {
      const builder = sinon.stub().onFirstCall().rejects(new RangeError()).onSecondCall().resolves(1);
      const item = box({ async: true, builder });
      expect(await rejection(item.value)).to.be.instanceOf(RangeError);
      expect(has(item, 'value')).to.equal(false);
      expect(await item.value).to.equal(1);
    });

    it('reads a given value as a promise, and snapshots the value', async () => {
      const item = box({ isa: 'Int', async: true }, { value: 5 });
      expect(item.value).to.be.instanceOf(Promise);
      expect([await item.value, snapshot(item)]).to.deep.equal([5, { value: 5 }]);
    });

    it('does not let a slow build overwrite a newer value', async () => {
      const item = box({ isa: 'Int', async: true, builder: async () => 1 });
      const slow = item.value;
      item.value = 2;
      await slow;
      expect(await item.value).to.equal(2);
    });

    it('does not keep a build that began before a dependency changed', async () => {
      const Page = make({
        rw: { id: 'Int' },
        roLazy: { body: { async: true, dependsOn: ['id'], builder: async (self) => self.id } },
      });
      const page = new Page({ id: 1 });
      const stale = page.body;
      page.id = 2;
      expect([await stale, await page.body]).to.deep.equal([1, 2]);
    });

    it('guards what it resolves to', async () => {
      const list = await box({ isa: 'Int[]', async: true, builder: async () => [1] }).value;
      expectIssues(() => list.push('x'), 'type at value.1');
    });

    it('rejects a cycle that closes before the first await', async () => {
      const Loop = make({
        roLazy: {
          a: { async: true, builder: async (self) => self.b },
          b: { async: true, builder: async (self) => self.a },
        },
      });
      expect(await rejection(new Loop().a)).to.be.instanceOf(BuildError);
    });
  });
});

eachStorage("dependsOn: '*'", (make) => {
  it("drops the built value when any state changes: nested, a child's, a kept key, a field added later", () => {
    let builds = 0;
    const Base = make({
      unknown: 'keep',
      rw: { list: 'Int[]' },
      wo: { pin: 'Int' },
      rwLazy: { other: () => 1, count: { dependsOn: '*', builder: () => ++builds } },
    });
    const Child = makeClass({
      extends: Base,
      rw: { item: { rw: { n: 'Int' } } },
      roLazy: { also: { dependsOn: ['*'], builder: () => 1 } },
    });
    const made = new Child({ list: [], pin: 1, item: { n: 1 }, kept: 1 });
    meta(Base).mkAccessors({ added: { default: 1 } });
    const changes = [
      () => made.list.push(1),
      () => (made.pin = 2),
      () => made.item.n++,
      () => made.kept++,
      () => made.added++,
      () => (made.other = 2),
    ];
    for (const change of changes) {
      const before = made.count;
      expect([made.also, made.other > 0, made.count]).to.deep.equal([1, true, before]);
      change();
      expect(made.count, String(change)).to.equal(before + 1);
    }
    made.count = 0;
    made.pin = 3;
    expect(made.count).to.equal(0);
  });
});

eachStorage('a builder that gives a promise', (make) => {
  it('warns once without async, since a rejection would be kept', () => {
    const builder = async () => 1;
    const Feed = make({
      roLazy: {
        news: builder,
        meant: { builder, async: false },
        typed: { builder, isa: Promise },
        fine: { builder, async: true },
      },
    });
    const warnings = warningsOf(() =>
      [new Feed(), new Feed()].map(({ news, meant, typed, fine }) => [news, meant, typed, fine]),
    );
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/news: .*async: true/);
  });
});
