import { AssertionError, expect, use } from 'chai';
import { clone, equals, reset, watch } from 'makeclass';
import makeclassChai from 'makeclass/chai';
import { fromJsonSchema } from 'makeclass/json-schema';
import { thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

use(makeclassChai);

const failure = (assertion) => thrown(AssertionError, assertion).message;

eachStorage('the chai assertions', (make) => {
  let heard;
  const Line = make({ name: 'Line', rw: { qty: { isa: 'Int', min: 1 } } });
  const Order = make({
    name: 'Order',
    types: { Line },
    ro: { id: { isa: 'Int', default: 1 } },
    rw: {
      lines: { isa: 'Line[]', default: [{ qty: 1 }], trigger: () => heard.push('trigger') },
      note: { isa: 'Str', default: '', trigger: () => heard.push('trigger') },
      count: { isa: 'Int', default: 0 },
      paid: { isa: 'Num', default: 0, protected: true },
    },
    wo: { pin: { isa: 'Str', default: '0000', pattern: '^\\d+$' } },
    rwLazy: { total: { builder: (self) => self.lines.reduce((sum, line) => sum + line.qty, 0), dependsOn: ['lines'] } },
    invariants: { 'no line is over 9': (self) => self.lines.every((line) => line.qty <= 9) },
  });
  beforeEach(() => (heard = []));

  describe('accept', () => {
    it('passes for what decode takes, and with .not for what it refuses', () => {
      expect(Order).to.accept({ note: 'a' }).and.not.accept({ paid: 1 }).and.not.accept(null);
    });

    it('fails with every issue', () => {
      expect(failure(() => expect(Order, 'mine').to.accept({ id: '#{this}', note: 1 }))).to.equal(
        'mine: expected Order to accept { id: …, note: … }, but it was refused:\n' +
          '  Order.id: expected Int, got "#{this}"\n  Order.note: expected Str, got 1',
      );
      expect(failure(() => expect(Order).not.to.accept({}))).to.equal('expected Order not to accept {}');
    });

    it("starts the stack at the spec's line", () => {
      const { stack } = thrown(AssertionError, () => expect(Order).not.to.accept({}));
      expect(stack.split('\n')[1]).to.include('assertions.spec.ts');
    });
  });

  describe('refuse', () => {
    const bad = { lines: [{ qty: 0 }] };

    it('takes a path in any spelling, and matches it exactly', () => {
      for (const path of [undefined, 'lines[0].qty', 'lines.0.qty', ['lines', 0, 'qty']]) {
        expect(Order).to.refuse(bad, path);
      }
      for (const path of ['lines', ['lines', 1, 'qty'], '']) expect(Order).not.to.refuse(bad, path);
      expect(Order).to.refuse({ lines: [{ qty: 10 }] }, []);
    });

    it('fails with what did happen', () => {
      expect(failure(() => expect(Order).to.refuse({}))).to.equal('expected Order to refuse {}, but it was accepted');
      expect(failure(() => expect(Order).to.refuse(bad, 'note'))).to.include(
        'at note, but its issues are:\n  Order.lines[0].qty: ',
      );
      expect(failure(() => expect(Order).not.to.refuse(bad))).to.match(/^expected Order not to refuse.*\n.*qty/);
    });
  });

  describe('refuseWrite', () => {
    it("passes for a rule, for access, and for an owner's invariant", () => {
      const order = new Order();
      expect(order).to.refuseWrite('note', 1).and.refuseWrite('id', 2).and.refuseWrite('paid', 2);
      expect(order.lines[0]).to.refuseWrite('qty', 10).and.refuseWrite('qty', undefined);
      expect(Object.freeze(order)).to.refuseWrite('note', 'a');
    });

    it('leaves the instance as it was, and tells nobody', () => {
      const order = new Order({ lines: [{ qty: 2 }, { qty: 3 }] });
      const [before, { lines, total }] = [clone(order), order];
      expect(order).not.to.refuseWrite('count', 5);
      watch(order, () => heard.push('listener'));
      const writes = { note: 'a', lines: [lines[1]], pin: '1', total: 7 };
      for (const [name, value] of Object.entries(writes)) expect(order).not.to.refuseWrite(name, value);
      expect(lines[0]).not.to.refuseWrite('qty', 4);
      expect(order).to.refuseWrite('lines', [{ qty: 10 }]);

      expect(equals(order, before)).to.equal(true);
      expect(order).to.have.built('total');
      expect([order.lines === lines, order.total, heard]).to.deep.equal([true, total, []]);
      lines[0].qty = 5;
      expect([order.total, heard]).to.deep.equal([8, ['trigger', 'listener']]);
    });

    it('does not adopt the value', () => {
      const [order, line] = [new Order(), new Line({ qty: 1 })];
      expect(order).not.to.refuseWrite('lines', [line]);
      line.qty = 50;
      expect(heard).to.deep.equal([]);
    });

    it("gives a custom group's handler its old value back", () => {
      class Row extends make({ rw: { title: { isa: 'Str', group: 'column' } } }) {
        cell = 'old';
        get_column() {
          return this.cell;
        }
        set_column(_, value) {
          this.cell = value;
        }
      }
      const row = new Row();
      expect(row).not.to.refuseWrite('title', 'new');
      expect(row.title).to.equal('old');
    });

    it('fails with the write and the issue, but never a write-only value', () => {
      const order = new Order();
      expect(failure(() => expect(order).to.refuseWrite('note', 'a'))).to.equal(
        'expected Order.note = "a" to be refused, but it was accepted',
      );
      expect(failure(() => expect(order).not.to.refuseWrite('note', 1))).to.include('\n  Order.note: expected Str');
      expect(failure(() => expect(order).not.to.refuseWrite('pin', 'hunter2'))).not.to.include('hunter2');
    });

    it("lets a bug in the user's validation through", () => {
      const Buggy = make({ rw: { a: { optional: true, validation: () => JSON.parse('{') } } });
      expect(() => expect(new Buggy()).to.refuseWrite('a', 1)).to.throw(SyntaxError);
    });
  });

  describe('built', () => {
    it('follows the cache, and builds nothing', () => {
      const order = new Order();
      expect(failure(() => expect(order).to.have.built('total'))).to.equal('expected Order.total to have been built');
      expect(order.total).to.equal(1);
      expect(failure(() => expect(order).not.to.have.built('total'))).to.include('not to have been built');
      expect(reset(order, 'total')).not.to.have.built('total');
    });

    it('does not count a given value', () => {
      expect(failure(() => expect(new Order({ total: 3 })).to.have.built('total'))).to.include('its value was given');
    });
  });

  for (const [slip, subject, assertion, args, message] of [
    ['an instance for a class', () => new Order(), 'accept', [{}], 'expected a class from makeClass'],
    ['a path that is none', () => Order, 'refuse', [{}, 1], 'expected a path'],
    ['a class for an instance', () => Order, 'refuseWrite', ['note', 1], 'expected an instance'],
    ['a missing name', () => new Order(), 'refuseWrite', [], "expected a field's name"],
    ['a misspelt field', () => new Order(), 'refuseWrite', ['noet', 1], 'did you mean "note"?'],
    ['a misspelt lazy field', () => new Order(), 'built', ['totl'], 'did you mean "total"?'],
    ['a field that is not lazy', () => new Order(), 'built', ['note'], 'Order has no lazy field "note"'],
  ] as const) {
    it(`fail on ${slip}, with .not too`, () => {
      expect(failure(() => expect(subject()).to[assertion](...args))).to.include(message);
      expect(failure(() => expect(subject()).not.to[assertion](...args))).to.include(message);
    });
  }
});

describe('refuseWrite on a class from a JSON Schema', () => {
  it('judges extra keys by the schema, and keeps none', () => {
    const open = new (fromJsonSchema({ type: 'object', additionalProperties: { type: 'string' } }))({});
    expect(open).to.refuseWrite('extra', 1).and.not.refuseWrite('extra', 'a');
    expect(Object.keys(open)).to.deep.equal([]);
    expect(new (fromJsonSchema({ type: 'object', additionalProperties: false }))({})).to.refuseWrite('extra', 1);
  });
});
