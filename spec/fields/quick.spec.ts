// The simplest writes skip the gate. These are the cases that look simple and are not.
import { expect } from 'chai';
import * as t from 'io-ts';
import { meta, update, watch } from 'makeclass';
import sinon from 'sinon';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const Trimmed = new t.Type(
  'Trimmed',
  t.string.is,
  (value, context) => (typeof value === 'string' ? t.success(value.trim()) : t.failure(value, context)),
  String,
);

eachStorage('a write that nobody listens to', (make) => {
  const box = (rule, value, types = {}) => new (make({ types, rw: { value: rule } }))({ value });

  it('is taken back with the refused change whose validation made it', () => {
    const [plain, bounded, list] = [box('Int', 1), box({ isa: 'Int', max: 9 }, 1), box('Int[]', [])];
    const validation = (value) => {
      if (value === 0) return true;
      plain.value = bounded.value = value;
      list.value.push(value);
      return false;
    };
    expectIssues(() => update(box({ validation }, 0), { value: 2 }), 'constraint at value');
    expect([plain.value, bounded.value, list.value]).to.deep.equal([1, 1, []]);
  });

  for (const rule of ['Int', { isa: 'Int', max: 9 }]) {
    it(`to ${JSON.stringify(rule)} obeys an invariant that a parent has just gained`, () => {
      const Parent = make({ rw: { value: rule } });
      const item = new (class extends Parent {})({ value: 1 });
      meta(Parent).extend({ invariants: { small: (self) => self.value < 5 } });
      expectIssues(() => (item.value = 7), 'invariant');
    });
  }

  it('obeys a redeclared rule when it comes through super', () => {
    class Parent extends make({ rw: { value: 'Int' } }) {
      store(value) {
        super.value = value;
      }
    }
    const child = new (make({ extends: Parent, rw: { value: { isa: 'Int', max: 5 } } }))({ value: 1 });
    expectIssues(() => child.store(7), 'constraint at value');
  });

  it('copies a container that replaces a primitive', () => {
    const [item, given] = [box('Maybe[Int[]]', null), [1]];
    item.value = given;
    given.push(2);
    expect(item.value).to.deep.equal([1]);
  });

  it('lets go of an instance that a primitive replaces', () => {
    const part = box('Int', 1);
    const owner = box('Maybe[Part]', part, { Part: part.constructor });
    const listener = sinon.spy();
    watch(owner, listener)();
    owner.value = null;
    watch(owner, listener);
    part.value = 2;
    expect(listener.callCount).to.equal(0);
  });

  it('lets go of a container that a primitive replaces', () => {
    const item = box('HashRef[Int | Int[]]', { a: [1] });
    const left = item.value.a;
    item.value.a = 1;
    left.push('free');
    expect([left, item.value]).to.deep.equal([[1, 'free'], { a: 1 }]);
  });

  it('adds no unknown key to an exact object', () => {
    const item = box(t.strict({ a: t.number }), { a: 1 });
    expectIssues(() => (item.value.b = 1), 'unknown at value.b');
  });

  it("shows the instance to a named type's validation", () => {
    const validation = sinon.spy(() => true);
    const item = box('Checked', 1, { Checked: { isa: 'Int', validation } });
    item.value = 2;
    expect(validation.lastCall.args[1]).to.equal(item);
  });

  it('asks a validation once, even if it refuses', () => {
    const validation = sinon.spy((value) => value < 5);
    const item = box({ isa: 'Int', validation }, 1);
    validation.resetHistory();
    expectIssues(() => (item.value = 7), 'constraint at value');
    expect(validation.callCount).to.equal(1);
  });

  it('is decoded by a codec that would also take it as it is', () => {
    const Tree = t.recursion('Tree', (self) => t.union([Trimmed, t.array(self)]));
    for (const item of [box(Trimmed, 'a'), box(Tree, 'a')]) {
      item.value = ' b ';
      expect(item.value).to.equal('b');
    }
  });

  it('follows the type of the place that its container has moved to', () => {
    const item = box(t.partial({ numbers: t.array(t.number), names: t.array(t.string) }), { numbers: [] });
    const list = item.value.numbers;
    list.push(1);
    list.pop();
    item.value = { names: list };
    expect(item.value.names).to.equal(list);
    expectIssues(() => list.push(1), 'type at value.names.0');
  });
});

eachStorage('a write that only a watcher hears of', (make) => {
  it('has the path of a kept element after that has shifted', () => {
    const table = new (make({ rw: { rows: 'Int[][]' } }))({ rows: [[1]] });
    const [row, paths] = [table.rows[0], []];
    watch(table, ({ path }) => paths.push(path.join('.')));
    row[0] = 2;
    table.rows.unshift([0]);
    row[0] = 3;
    expect(paths).to.deep.equal(['rows.0.0', 'rows', 'rows.1.0']);
  });
});
