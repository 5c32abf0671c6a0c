import { expect } from 'chai';
import * as t from 'io-ts';
import { reset, snapshot, ValidationError } from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('construction', (make) => {
  const box = (rule) => new (make({ rw: { value: rule } }))({});

  it('sets ro and wo fields', () => {
    const card = new (make({ ro: { id: 'Int' }, wo: { pin: 'Str' } }))({ id: 1, pin: '1234' });
    expect(snapshot(card, { writeOnly: true })).to.deep.equal({ id: 1, pin: '1234' });
  });

  it('reports every invalid value in one error', () => {
    const Item = make({ rw: { a: 'Int', b: 'Str', c: { min: 1 }, d: 'Int[]' } });
    const data = { d: ['x', 1, 'y'], c: 0, a: 'x', e: 1 };
    const issues = ['type at a', 'required at b', 'constraint at c', 'type at d.0', 'type at d.2', 'unknown at e'];
    expectIssues(() => new Item(data), ...issues);
  });

  it('takes one object, or nothing', () => {
    const Item = make({ rw: ['a'] });
    expect(new Item().a).to.equal('');
    expect(new Item(Object.assign(Object.create(null), { a: 1 })).a).to.equal(1);
    for (const data of [null, 1, 'a', [], () => {}]) expectIssues(() => new Item(data), 'type');
  });

  it('leaves its argument as it was, and reads each key once', () => {
    let reads = 0;
    const data = Object.freeze({
      list: Object.freeze([1]),
      get size() {
        return reads++ === 0 ? 1 : 'x';
      },
    });
    const item = new (make({ rw: { list: 'Int[]', size: 'Int', more: { default: 1 } } }))(data);
    item.list.push(2);
    expect([item.size, data.list]).to.deep.equal([1, [1]]);
  });

  it('does not take inherited keys for data', () => {
    const Item = make({ rw: { admin: { isa: 'Bool', default: false } } });
    expectIssues(() => new Item(Object.create({ admin: true })), 'type at admin');
  });

  it('fills fields in declaration order, whatever the order of the data', () => {
    const order: string[] = [];
    const noting = { transform: (value) => (order.push(value), value) };
    const item = new (make({ ro: { a: noting }, rw: { b: noting, c: { default: (self) => self.a + self.b } } }))({
      b: 'b',
      a: 'a',
    });
    expect([order, item.c]).to.deep.equal([['a', 'b'], 'ab']);
  });

  it("fills fields before a subclass's class fields exist", () => {
    class Item extends make({ rw: { seen: { default: (self) => typeof self.extra } } }) {
      extra = this.seen.length;
    }
    expect([new Item().seen, new Item().extra]).to.deep.equal(['undefined', 9]);
  });

  it('reports the bad value, not the crash of a default that reads it', () => {
    const User = make({ rw: { name: 'Str', slug: { isa: 'Str', default: (self) => self.name.toLowerCase() } } });
    expectIssues(() => new User({ name: 1 }), 'type at name');
  });

  it('takes __proto__ in data for an unknown key', () => {
    const data = JSON.parse('{"__proto__":{"admin":true}}');
    expectIssues(() => new (make({}))(data), 'unknown at __proto__');
    for (const unknown of ['ignore', 'keep']) {
      const Item = make({ unknown });
      const item = new Item(data);
      expect(Object.getPrototypeOf(item)).to.equal(Item.prototype);
      expect([item.admin, snapshot(item).admin, {}.admin]).to.deep.equal([undefined, undefined, undefined]);
    }
  });

  it('takes nested instances up to the limit of depth', () => {
    let data: unknown = null;
    for (let level = 0; level < 250; level++) data = { next: data };
    expect(snapshot(new (make({ name: 'Link', rw: { next: 'Maybe[Link]' } }))(data))).to.deep.equal(data);
  });

  it('refuses cyclic data, and data nested too deep', () => {
    const Link = make({ name: 'Link', rw: { next: 'Maybe[Link]' } });
    const cyclic = { next: {} };
    cyclic.next = cyclic;
    let deep: unknown = null;
    for (let level = 0; level < 5000; level++) deep = { next: deep };
    for (const data of [cyclic, deep]) expect(() => new Link(data)).to.throw(ValidationError, '256 levels');
  });

  describe('a missing value', () => {
    it('takes the default, falsy ones too', () => {
      for (const value of [0, '', false, null, NaN, 0n]) expect(box({ default: value }).value).to.deep.equal(value);
    });

    it('takes the default even when the type admits undefined', () => {
      expect(box({ isa: t.union([t.string, t.undefined]), default: 'a' }).value).to.equal('a');
    });

    it('is what an explicit undefined means, and null does not', () => {
      const Item = make({ rw: { value: { isa: 'Maybe[Int]', default: 1 } } });
      expect([new Item({ value: undefined }).value, new Item({ value: null }).value]).to.deep.equal([1, null]);
    });

    it('is undefined if optional, which does not admit null', () => {
      const item = box({ isa: 'Str', optional: true });
      expect(item.value).to.equal(undefined);
      expectIssues(() => (item.value = null), 'type at value');
    });

    it("is '', unchecked, if the rule states no type", () => {
      expect(box({}).value).to.equal('');
      expect(box({ validation: /^\d+$/, transform: () => 'changed' }).value).to.equal('');
    });

    it('is refused if the rule states a type in any way', () => {
      for (const rule of ['Any', { does: ['a'] }, { pattern: '' }, { min: 0 }, { max: 1 }, { enum: [''] }]) {
        expectIssues(() => box(rule), 'required at value');
      }
    });
  });

  describe('a default', () => {
    it('is copied for each instance and each reset, at any depth, typed or not', () => {
      for (const rule of [{ isa: 'HashRef[Int[]]' }, {}, { isa: 'HashRef', deep: false }]) {
        const Item = make({ rw: { value: { ...rule, default: { list: [] } } } });
        const item = new Item();
        item.value.list.push(1);
        expect(new Item().value).to.deep.equal({ list: [] });
        expect(reset(item, 'value').value).to.deep.equal({ list: [] });
      }
    });

    it('is copied when it is a Map, a Set or a Date', () => {
      const Item = make({
        rw: { map: { default: new Map() }, set: { default: new Set() }, at: { default: new Date(0) } },
      });
      const item = new Item();
      item.map.set(1, 1);
      item.set.add(1);
      item.at.setTime(1);
      const { map, set, at } = new Item();
      expect([map.size, set.size, at.getTime()]).to.deep.equal([0, 0, 0]);
    });

    it('gives each instance its own nested instance', () => {
      const Item = make({ rw: { point: { isa: make({ rw: { x: 'Int' } }), default: { x: 0 } } } });
      new Item().point.x = 1;
      expect(new Item().point.x).to.equal(0);
    });

    it('is computed for each instance and each reset, but not when a value is given', () => {
      let next = 0;
      const Item = make({ rw: { id: { isa: 'Int', default: () => ++next } } });
      expect([new Item().id, new Item({ id: 9 }).id, reset(new Item(), 'id').id]).to.deep.equal([1, 9, 3]);
    });

    it('is checked when it is computed', () => {
      expectIssues(() => box({ isa: 'Int', default: () => 'x' }), 'type at value');
    });
  });
});
