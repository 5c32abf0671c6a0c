// The smallest program for each fault that the random ones have turned up.
import assert from 'node:assert';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { Ord } from 'fp-ts/lib/number.js';
import * as t from 'io-ts';
import { DateFromISOString, setFromArray } from 'io-ts-types';
import {
  AccessError,
  applyPatch,
  clone,
  equals,
  makeClass,
  makeClasses,
  merge,
  onPatch,
  reset,
  restore,
  SchemaError,
  snapshot,
  transaction,
  update,
  ValidationError,
  watch,
} from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('cases from random programs', (make) => {
  it("leaves a deleted key as undefined when a union's branch requires it", () => {
    const Event = t.union([t.type({ tag: t.literal('a'), body: t.unknown }), t.type({ tag: t.literal('b') })]);
    const log = new (make({ rw: { event: Event } }))({ event: { tag: 'a', body: 1 } });
    delete log.event.body;
    expect(log.event).to.deep.equal({ tag: 'a', body: undefined });
    expect(Event.is(log.event)).to.equal(true);
  });

  it("takes back, with a refused update, what a nested instance's constructor wrote to the owner", () => {
    class Guest extends make({}) {
      constructor(init) {
        super(init);
        party.seated = 10;
      }
    }
    const Party = make({
      rw: { seats: 'Int', seated: 'Int', guest: { isa: Guest, optional: true }, host: 'Str' },
      invariants: { 'all have a seat': (self) => self.seated <= self.seats },
    });
    const party = new Party({ seats: 1, seated: 1, host: 'a' });
    expect(() => update(party, { seats: 10, guest: {}, host: 5 })).to.throw(ValidationError);
    expect([party.seats, party.seated]).to.deep.equal([1, 1]);
  });

  it("keeps the identity of an element that moves within a group's validated field", () => {
    for (const group of ['simple', 'inherited']) {
      const table = new (make({
        rw: { rows: { isa: 'HashRef[]', group, validation: (rows) => rows.every(({ id }) => id > 0) } },
      }))({
        rows: [{ id: 1 }, { id: 2 }],
      });
      const row = table.rows[1];
      table.rows = table.rows.filter(({ id }) => id > 1);
      expect(table.rows[0], group).to.equal(row);
    }
  });

  it('holds an instance that stands under two keys to the types of both', () => {
    const Line = make({ rw: { qty: 'Int' } });
    const Small = t.refinement(Line.codec, ({ qty }) => qty < 5, 'Small');
    const Order = make({ rw: { pair: t.type({ small: Small, any: Line.codec }) } });
    const line = new Line({ qty: 1 });
    const order = new Order({ pair: { small: line, any: line } });
    expect(() => (line.qty = 9)).to.throw(ValidationError, 'pair.small');
    order.pair.any = new Line({ qty: 1 });
    expect(() => (line.qty = 9)).to.throw(ValidationError, 'pair.small');
    expect(order.pair.small.qty).to.equal(1);
  });

  it('knows the type of an object that a merge or a listener is the first to reach', () => {
    const Shelf = make({ rw: { box: t.type({ size: t.type({ width: t.number }) }) } });
    const create = () => new Shelf({ box: { size: { width: 1 } } });
    expect(() => merge(create(), { box: { size: { width: 'wide' } } })).to.throw(ValidationError, 'box.size.width');
    const shelf = create();
    let heard;
    watch(shelf, ({ value }) => (heard = value));
    shelf.box.size = { width: 2 };
    expect(() => (heard.width = 'wide')).to.throw(ValidationError, 'box.size.width');
  });

  it('leaves a copy alone when an item of its original is taken out and changed, read before or not', () => {
    for (const reads of [false, true]) {
      const list = new (make({ rw: { rows: 'Int[][]', backup: 'Int[][]' } }))({ rows: [[1]], backup: [] });
      if (reads) expect(list.rows[0]).to.have.length(1);
      list.backup = list.rows;
      list.rows.pop().push(2);
      expect(snapshot(list)).to.deep.equal({ rows: [], backup: [[1]] });
    }
  });

  it('gives a snapshot of a value that a transaction has left half made', () => {
    const x = new (make({ rw: { pair: t.tuple([t.string, t.array(DateFromISOString)]) } }))({ pair: ['a', []] });
    transaction(() => {
      x.pair.pop();
      expect(snapshot(x)).to.deep.equal({ pair: ['a'] });
      x.pair.push([]);
    });
  });

  it('keeps the item that a sealed array refuses to delete', () => {
    const { list } = new (make({ rw: { list: 'ArrayRef' } }))({ list: [1] });
    expect(() => Reflect.deleteProperty(Object.seal(list), 0)).to.throw(TypeError);
    expect(list[0]).to.equal(1);
  });

  it("does not hold an instance to the type of a place that it has left by a transaction's end", () => {
    const Line = make({ rw: { qty: 'Int' } });
    const Small = t.refinement(Line.codec, ({ qty }) => qty < 5, 'Small');
    const order = new (make({ rw: { best: Small, lines: t.array(Small) } }))({ best: { qty: 1 }, lines: [{ qty: 1 }] });
    expect(() => transaction(() => (order.lines[0].qty = 9))).to.throw(ValidationError, 'lines[0]');
    transaction(() => {
      order.best.qty = order.lines[0].qty = 9;
      order.best = { qty: 2 };
      order.lines.pop();
    });
    expect(snapshot(order)).to.deep.equal({ best: { qty: 2 }, lines: [] });
  });

  it('finds an element in the array that it has moved on from', () => {
    const table = new (make({ rw: { rows: 'Int[][]' } }))({ rows: [[], [1]] });
    const before = table.rows;
    table.rows = before.filter((row) => row.length > 0);
    expect([before.indexOf(table.rows[0]), before.includes(before[1])]).to.deep.equal([1, true]);
  });

  it('copies, compares and prints a container whose elements have moved on as a reader sees it', () => {
    const table = new (make({ rw: { pages: 'Int[][][]' } }))({ pages: [[[1]]] });
    const before = table.pages;
    table.pages = [[before[0][0]]];
    table.pages[0][0][0] = 2;
    const Box = make({ rw: { held: {} } });
    const [box, alike] = [before, [[[2]]]].map((held) => new Box({ held }));
    expect([inspect(before), clone(box).held, equals(box, alike)]).to.deep.equal(['[ [ [ 2 ] ] ]', [[[2]]], true]);
    assert.deepEqual(before, [[[2]]]);
    const [one, other] = clone(new Box({ held: [before, before] })).held;
    expect(one).to.equal(other);
  });

  it('gives a snapshot of an instance that was printed and then frozen', async () => {
    const point = new (make({ rw: { x: 'Int' } }))({ x: 1 });
    inspect(point);
    Object.freeze(point);
    await Promise.resolve();
    expect(snapshot(point)).to.deep.equal({ x: 1 });
  });

  it('guards what is put into a list of instances that has left its field', () => {
    const order = new (make({ types: { Line: make({}) }, rw: { lines: 'Line[]' } }))({ lines: [] });
    const { lines } = order;
    order.lines = [];
    lines.push({ note: 'no instance' });
    expect(snapshot(lines[0])).to.deep.equal({ note: 'no instance' });
  });

  it('guards what is put, at any depth, into a container that has left its field', () => {
    const shop = new (make({ types: { Line: make({}) }, rw: { orders: 'Line[][]' } }))({ orders: [] });
    const { orders } = shop;
    shop.orders = [];
    orders.push([{ note: 'no instance' }]);
    expect(snapshot(orders[0][0])).to.deep.equal({ note: 'no instance' });
  });

  it("puts a Set's undefined back in its place when its removal is refused", () => {
    const Bag = make({ rw: { items: { isa: t.unknown, validation: (items) => items.size === 2 } } });
    const { items } = new Bag({ items: new Set([undefined, 3]) });
    expect(() => items.delete(undefined)).to.throw(ValidationError);
    expect([...items]).to.deep.equal([undefined, 3]);
  });

  it("reports an optional key's undefined without asking its codec", () => {
    const event = new (make({ rw: { times: t.partial({ end: DateFromISOString }) } }))({ times: {} });
    const heard = [];
    onPatch(event, (patches) => heard.push(...patches));
    event.times.end = new Date(0);
    event.times.end = undefined;
    expect(heard.map(({ value }) => value)).to.deep.equal(['1970-01-01T00:00:00.000Z', undefined]);
  });

  it('reads a list that has left its field with its elements as they are now', () => {
    const Order = make({ rw: { lines: t.array(t.type({ qty: t.number })) } });
    const order = new Order({ lines: [{ qty: 1 }] });
    const old = order.lines;
    order.lines = [...old];
    order.lines[0].qty = 2;
    const reads = [old, snapshot(old), new Order({ lines: old }).lines, clone(order, { lines: old }).lines];
    expect(reads.map(([{ qty }]) => qty)).to.deep.equal([2, 2, 2, 2]);
  });

  it('reports a write to an instance that stands in two places at the first', () => {
    const Team = make({ types: { User: make({ rw: { age: 'Int' } }) }, rw: { roles: 'HashRef[User]' } });
    const team = new Team({ roles: { lead: { age: 1 } } });
    const paths = [];
    watch(team, ({ path }) => paths.push(path.join('.')));
    team.roles.deputy = { age: 2 };
    team.roles.lead = team.roles.deputy;
    team.roles.deputy.age = 3;
    expect(paths.at(-1)).to.equal('roles.lead.age');
  });

  it("takes a snapshot in a transaction while a union's list fits no branch", () => {
    const Table = make({ rw: { cells: t.union([t.array(t.null), t.array(t.array(t.boolean))]) } });
    const table = new Table({ cells: [null] });
    transaction(() => {
      table.cells.push([true]);
      expect(snapshot(table)).to.deep.equal({ cells: [null, [true]] });
      table.cells.shift();
    });
  });

  it('writes to a key named __proto__ of a sealed object', () => {
    const { counts } = new (make({ rw: { counts: 'HashRef[Int]' } }))(JSON.parse('{"counts":{"__proto__":1}}'));
    Object.seal(counts)['__proto__'] = 2;
    expect(Object.entries(counts)).to.deep.equal([['__proto__', 2]]);
  });

  it('refuses a snapshot of an invalid Date that a transaction has yet to judge', () => {
    const at = t.union([t.type({ tag: t.literal('a'), at: t.null }), t.type({ at: DateFromISOString })]);
    const log = new (make({ rw: { last: at } }))({ last: { tag: 'a', at: null } });
    const work = () => {
      log.last.at = new Date(NaN);
      snapshot(log);
    };
    expectIssues(() => transaction(work), 'type at last.at');
  });

  it('replays a patch whose steps inside one codec are valid only together', () => {
    const Even = t.refinement(setFromArray(t.number, Ord), (set) => set.size % 2 === 0);
    const Bag = make({ rw: { items: Even, spare: 'Int[]' } });
    const [bag, replica] = [0, 1].map(() => new Bag({ items: [1, 2, 3, 4], spare: [] }));
    onPatch(bag, (patches) => applyPatch(replica, patches));
    bag.items.clear();
    expect(snapshot(replica)).to.deep.equal({ items: [], spare: [] });
    applyPatch(replica, [
      ...[5, 6, 7, 8, 9].map((value) => ({ op: 'add', path: '/items/-', value })),
      { op: 'test', path: '/items/4', value: 9 },
      { op: 'move', from: '/items/0', path: '/spare/0' },
    ]);
    expect(snapshot(replica)).to.deep.equal({ items: [6, 7, 8, 9], spare: [5] });
    expectIssues(() => applyPatch(replica, [{ op: 'move', from: '/items/0', path: '/spare/0' }]), 'type at items');
  });

  it('keeps the rules of an instance that was made in a transaction that was taken back', () => {
    const types = { Line: make({ rw: { qty: 'Int' } }) };
    const Order = make({ types, rw: { lines: 'Line[]' }, invariants: { small: ({ lines }) => lines[0].qty < 10 } });
    const shop = new (make({ rw: { order: { isa: Order, optional: true } } }))();
    const data = { lines: [{ qty: 1 }] };
    const made = [];
    const work = () => {
      shop.order = data;
      made.push(shop.order, clone(shop.order), restore(Order, data), Order.decode(data).right, new Order(data));
      throw new RangeError();
    };
    expect(() => transaction(work)).to.throw(RangeError);
    expect(made).to.have.length(5);
    for (const order of made) expectIssues(() => (order.lines[0].qty = 10), 'invariant');
  });

  it('tells both fields of a Date that one holds itself and the other through an instance', () => {
    const heard = [];
    const hearing = (isa, name) => ({ isa, trigger: () => heard.push(name) });
    const types = { Stop: make({ rw: { at: 'Date' } }) };
    const Trip = make({ types, rw: { start: hearing('Date', 'start'), first: hearing('Stop', 'first') } });
    const at = new Date(0);
    new Trip({ start: at, first: { at } }).start.setTime(1);
    expect(heard).to.have.members(['start', 'first']);
  });

  it('lets no __proto__ key become a prototype inside a codec that it cannot open', () => {
    const Log = make({ rw: { pair: t.tuple([t.type({ at: DateFromISOString })]) } });
    const result = Log.decode(JSON.parse('{"pair":[{"at":"2020-01-01T00:00:00Z","__proto__":{"admin":true}}]}'));
    if (result._tag === 'Left') expect(result.left).to.be.instanceOf(ValidationError);
    else expect(Object.getPrototypeOf(result.right.pair[0])).to.equal(Object.prototype);
  });
});

describe('cases from random schemas', () => {
  it('keeps no value under a name that a sealed instance refuses to define', () => {
    const x = reset(Object.seal(new (makeClass({ unknown: 'keep' }))({ other: 1 })), 'other');
    expect(() => Object.defineProperty(x, 'other', { value: 2, configurable: true })).to.throw(TypeError);
    expect(snapshot(x)).to.deep.equal({});
  });

  it('reads a default from an instance that was sealed, then reset, then frozen', () => {
    const Server = fromJsonSchema({ properties: { port: { default: 80 }, tags: { default: ['a'] } } });
    const server = Object.seal(new Server({ port: 1, tags: [] }));
    Object.freeze(reset(reset(server, 'port'), 'tags'));
    expect([server.port, server.tags, snapshot(server)]).to.deep.equal([80, ['a'], {}]);
  });

  it('freezes a sealed instance whose kept key has gone', () => {
    const x = Object.seal(new (makeClass({ unknown: 'keep', rw: { size: 'Int' } }))({ size: 1, other: 1 }));
    expect(Object.isFrozen(Object.freeze(reset(x, 'other')))).to.equal(true);
    expect([x.other, snapshot(x)]).to.deep.equal([undefined, { size: 1 }]);
  });

  it("refuses a write to a sealed instance's one read-only property, and no other", () => {
    const x = Object.seal(new (makeClass({ rw: { low: 'Int', high: 'Int' } }))({ low: 1, high: 2 }));
    Object.defineProperty(x, 'low', { writable: false });
    expect(() => (x.low = 0)).to.throw(AccessError);
    x.high = 3;
    expect({ ...x }).to.deep.equal({ low: 1, high: 3 });
  });

  it('refuses a version that cannot be read as a number', () => {
    for (const version of [{ valueOf: 1, toString: 1 }, Symbol('version')])
      expect(() => makeClasses({ version, classes: { Account: {} } })).to.throw(SchemaError, 'version');
  });
});
