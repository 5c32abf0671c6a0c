import { expect } from 'chai';
import { DateFromISOString } from 'io-ts-types';
import {
  clone,
  equals,
  has,
  MakeClassError,
  reset,
  restore,
  snapshot,
  update,
  ValidationError,
  watch,
} from 'makeclass';
import sinon from 'sinon';
import { expectDenied, expectIssues, summary, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('operations', (make) => {
  class Address extends make({ name: 'Address', rw: { city: 'Str' }, wo: { code: { isa: 'Str', optional: true } } }) {}
  class Account extends make({
    name: 'Account',
    ro: { id: 'Int' },
    rw: {
      owner: 'Str',
      tags: { isa: 'Str[]', default: [] },
      home: { isa: Address, optional: true },
      since: { isa: 'Maybe[Date]', default: null },
      balance: { isa: 'Num', default: 0, protected: true },
    },
    wo: { pin: 'Str' },
    roLazy: { label: (self) => `${self.owner} #${self.id}` },
  }) {
    #calls = 0;
    deposit(amount) {
      this.balance += amount;
      this.#calls++;
      return this;
    }
    calls() {
      return this.#calls;
    }
    hasPin() {
      return has(this, 'pin');
    }
  }
  const data = {
    id: 1,
    owner: 'Ada',
    tags: ['a'],
    home: { city: 'Bath', code: '7' },
    since: '2020-01-02T00:00:00.000Z',
    pin: '1234',
  };
  const open = (patch = {}) => new Account({ ...data, ...patch });
  const Range = make({
    rw: { low: { isa: 'Int', default: 0 }, high: { isa: 'Int', default: 1 } },
    invariants: { ordered: (self) => self.low < self.high },
  });
  const eventsOf = (instance) => {
    const events: unknown[] = [];
    watch(instance, (event) => events.push(event));
    return events;
  };

  it('cannot collide with the name of a field', () => {
    const item = new (make({ rw: ['update', 'clone', 'has', 'watch'] }))({ clone: 1 });
    expect(has(clone(update(item, { watch: 2 })), 'watch')).to.equal(true);
  });

  it('refuse what is not an instance', () => {
    for (const operation of [update, reset, has, clone, snapshot, watch, restore]) {
      for (const value of [{}, null, Account.prototype]) expect(() => operation(value, {})).to.throw(MakeClassError);
    }
  });

  describe('update', () => {
    it('checks invariants at the end, and returns the instance', () => {
      const range = new Range();
      expect(update(range, { low: 5, high: 6 })).to.equal(range);
      expect(snapshot(range)).to.deep.equal({ low: 5, high: 6 });
    });

    it('makes no write when one is refused, and reports every bad value', () => {
      const account = open();
      const { tags } = account;
      const events = eventsOf(account);
      expectIssues(() => update(account, { tags: ['b'], owner: 1, since: 2 }), 'type at owner', 'type at since');
      expectDenied(() => update(account, { owner: 'Bob', id: 2 }), 'read-only', 'id');
      expect([equals(account, open()), account.tags === tags, events]).to.deep.equal([true, true, []]);
      expectIssues(() => tags.push(1), 'type at tags.1');
    });

    it('makes no write when an invariant breaks, or a function of the rule throws', () => {
      const range = new Range();
      expectIssues(() => update(range, { high: 3, low: 4 }), 'invariant');
      expect(snapshot(range)).to.deep.equal({ low: 0, high: 1 });
      const item = new (make({ rw: { a: {}, b: { transform: (text) => JSON.parse(text) } } }))();
      thrown(SyntaxError, () => update(item, { a: 1, b: '{' }));
      expect(item.a).to.equal('');
    });

    it('resets a field whose value is undefined', () => {
      expect(update(open(), { tags: undefined }).tags).to.deep.equal([]);
    });

    it('tells listeners once every write is made', () => {
      const range = new Range();
      const seen: unknown[] = [];
      watch(range, ({ path }) => seen.push([path[0], range.low, range.high]));
      update(range, { low: 5, high: 6 });
      expect(seen).to.deep.equal([
        ['low', 5, 6],
        ['high', 5, 6],
      ]);
    });

    it('refuses a patch that is not an object', () => {
      for (const patch of [null, 'owner', []]) expect(() => update(open(), patch)).to.throw(MakeClassError);
    });
  });

  describe('reset', () => {
    it('resets several fields as one step', () => {
      expect(snapshot(reset(new Range({ low: 5, high: 6 }), 'high', 'low'))).to.deep.equal({ low: 0, high: 1 });
      const account = open();
      expectIssues(() => reset(account, 'tags', 'owner'), 'required at owner');
      expect(account.tags).to.deep.equal(['a']);
    });

    it('names the nearest field for an unknown one', () => {
      expect(() => reset(open(), 'tag')).to.throw(MakeClassError, 'did you mean "tags"?');
    });
  });

  describe('has', () => {
    it('is true for any value but undefined and null', () => {
      const Box = make({ rw: { value: { optional: true } } });
      const answers = [0, '', false, null, undefined].map((value) => has(new Box({ value }), 'value'));
      expect(answers).to.deep.equal([true, true, true, false, false]);
    });

    it('never builds', () => {
      const account = open();
      expect([has(account, 'label'), account.label, has(account, 'label')]).to.deep.equal([false, 'Ada #1', true]);
    });

    it('obeys the access of a write-only field', () => {
      expectDenied(() => has(open(), 'pin'), 'write-only', 'pin');
      expect(open().hasPin()).to.equal(true);
    });
  });

  describe('clone', () => {
    it('has the same class and state, write-only and protected values included', () => {
      const account = open().deposit(5);
      const copy = clone(account);
      expect(copy).to.be.instanceOf(Account).and.not.equal(account);
      expect(snapshot(copy, { writeOnly: true })).to.deep.equal({ ...data, balance: 5 });
    });

    it('shares no array, nested instance, Date or listener', () => {
      const account = open();
      const events = eventsOf(account);
      const copy = clone(account);
      copy.tags.push('b');
      copy.home.city = 'York';
      copy.since.setTime(0);
      expect([equals(account, open()), events]).to.deep.equal([true, []]);
    });

    it('copies the data in an untyped field', () => {
      const item = new (make({ rw: ['free'] }))({ free: { list: [1] } });
      clone(item).free.list.push(2);
      expect(item.free).to.deep.equal({ list: [1] });
    });

    it('builds its own lazy values, but keeps given ones', () => {
      const account = open();
      expect([account.label, clone(account, { owner: 'B' }).label]).to.deep.equal(['Ada #1', 'B #1']);
      expect(clone(open({ label: 'mine' })).label).to.equal('mine');
    });

    it('takes the patch as the constructor would', () => {
      const copy = clone(open(), { id: 2, tags: undefined, since: '1970-01-01T00:00:00Z' });
      expect([copy.id, copy.tags, copy.since]).to.deep.equal([2, [], new Date(0)]);
      expectIssues(() => clone(open(), { owner: 1, ownr: 1 }), 'type at owner', 'unknown at ownr');
      expectDenied(() => clone(open(), { balance: 1 }), 'protected', 'balance');
      expectIssues(() => clone(new Range(), { low: 5 }), 'invariant');
      const Loud = make({ rw: { text: { transform: (text) => `${String(text)}!` } } });
      expect(clone(new Loud({ text: 'a' }), { text: 'b' }).text).to.equal('b!');
    });

    it('is not frozen when the original is', () => {
      expect(clone(Object.freeze(open())).deposit(1).balance).to.equal(1);
    });

    it("shares other classes' instances, and a value under deep: false", () => {
      const [url, list] = [new URL('https://example.com'), [1]];
      const copy = clone(new (make({ rw: { url: URL, list: { isa: 'Int[]', deep: false } } }))({ url, list }));
      expect([copy.url === url, copy.list === list]).to.deep.equal([true, true]);
    });

    it('does not overflow the stack on a long chain of instances', () => {
      const Link = make({ name: 'Link', rw: { next: 'Maybe[Link]' } });
      let link = null;
      for (let count = 0; count < 5000; count++) link = new Link({ next: link });
      expect(() => clone(link)).not.to.throw(RangeError);
    });

    it('copies a cycle of instances as a cycle', () => {
      const link = new (make({ name: 'Link', rw: { next: 'Maybe[Link]' } }))({ next: null });
      link.next = link;
      const copy = clone(link);
      expect([copy.next === copy, copy === link, equals(copy, link)]).to.deep.equal([true, false, true]);
    });
  });

  describe('clone and restore', () => {
    const copies = (instance) => [
      clone(instance),
      restore(instance.constructor, snapshot(instance, { writeOnly: true })),
    ];

    it('run the constructor, so that #private members exist', () => {
      expect(copies(open()).map((copy) => copy.deposit(5).calls())).to.deep.equal([1, 1]);
    });

    it('end with the given state, whatever the constructor does', () => {
      class Visit extends make({ rw: { count: 'Int', log: { isa: 'Str[]', default: [] }, note: { optional: true } } }) {
        constructor(init) {
          super({ ...init, count: 0 });
          this.count++;
          this.log.push('made');
          this.note = 'new';
        }
      }
      const visit = update(new Visit({}), { count: 7, note: undefined });
      for (const copy of copies(visit)) expect(snapshot(copy)).to.deep.equal({ count: 7, log: ['made'] });
    });

    it('work when the constructor takes other arguments, or makes other instances', () => {
      class Point extends make({ new: false, ro: { x: 'Int' } }) {
        range;
        constructor(x) {
          const range = new Range();
          super({ x });
          this.range = range;
        }
      }
      for (const copy of copies(new Point(3))) expect([copy.x, copy.range.high]).to.deep.equal([3, 1]);
    });
  });

  describe('equals', () => {
    it('compares state at any depth, write-only values included', () => {
      expect(equals(open(), open())).to.equal(true);
      for (const patch of [
        { pin: '0' },
        { tags: [] },
        { home: { city: 'Bath' } },
        { since: new Date(0) },
        { label: 'x' },
      ]) {
        expect(equals(open(), open(patch)), JSON.stringify(patch)).to.equal(false);
      }
    });

    it('asks for the same class', () => {
      expect(equals(new Range(), new (class extends Range {})())).to.equal(false);
      expect(equals(new Range(), { low: 0, high: 1 })).to.equal(false);
    });

    it('compares Maps, Sets and NaN by value, and ignores the order of keys', () => {
      const Box = make({ rw: ['value'] });
      const same = (a, b) => equals(new Box({ value: a }), new Box({ value: b }));
      expect([
        same(NaN, NaN),
        same({ a: 1, b: 2 }, { b: 2, a: 1 }),
        same(new Set([1, 2]), new Set([2, 1])),
      ]).not.to.include(false);
      expect(same(new Map([[1, [2]]]), new Map([[1, [2]]]))).to.equal(true);
      expect([
        same([], {}),
        same(new Map([[1, 2]]), new Map([[1, 3]])),
        same(new Set([1]), new Set([2])),
      ]).not.to.include(true);
    });
  });

  describe('snapshot', () => {
    it('is plain encoded data, without write-only values at any depth', () => {
      const expected = { id: 1, owner: 'Ada', tags: ['a'], home: { city: 'Bath' }, since: data.since, balance: 0 };
      expect(structuredClone(snapshot(open()))).to.deep.equal(expected);
      expect(JSON.parse(JSON.stringify(snapshot(open())))).to.deep.equal(expected);
    });

    it('is not tied to the instance', () => {
      const account = open();
      snapshot(account).tags.push(1);
      expect(account.tags).to.deep.equal(['a']);
    });

    it('names the field whose value has no encoding', () => {
      const Box = make({ name: 'Box', rw: ['value'] });
      const cyclic: unknown[] = [];
      cyclic.push(cyclic);
      for (const value of [
        () => 1,
        Symbol('a'),
        new URLSearchParams(),
        new Map(),
        new Date(),
        [{ deep: () => 1 }],
        cyclic,
      ]) {
        expect(() => snapshot(new Box({ value }))).to.throw(MakeClassError, 'Box.value');
      }
    });
  });

  describe('restore', () => {
    const saved = (instance) => JSON.parse(JSON.stringify(snapshot(instance, { writeOnly: true })));

    it('takes back protected fields and roLazy values', () => {
      const account = open({ label: 'mine' }).deposit(5);
      expect(equals(restore(Account, saved(account)), account)).to.equal(true);
    });

    it('does so for nested instances', () => {
      const Bank = make({ types: { Account }, rw: { accounts: 'Account[]' } });
      const bank = new Bank({ accounts: [open().deposit(5)] });
      expect(equals(restore(Bank, saved(bank)), bank)).to.equal(true);
    });

    it("takes back an implicit '' that the validation would refuse", () => {
      const Code = make({ rw: { code: { validation: /^\d+$/ } } });
      expect([restore(Code, saved(new Code())).code, clone(new Code()).code]).to.deep.equal(['', '']);
      expectIssues(() => new Code({ code: '' }), 'constraint at code');
    });

    it('checks values and invariants', () => {
      expectIssues(() => restore(Account, { ...data, balance: 'x', extra: 1 }), 'type at balance', 'unknown at extra');
      expectIssues(() => restore(Range, { low: 2, high: 1 }), 'invariant');
      expectIssues(() => restore(Range, null), 'type');
    });

    it('points to writeOnly when a write-only field is missing', () => {
      expect(expectIssues(() => restore(Account, snapshot(open())), 'required at pin').message).to.include('writeOnly');
    });

    it("gives a subclass's instance back as the class that the field names", () => {
      const home = new (class extends Address {})({ city: 'York' });
      expect(restore(Account, saved(open({ home }))).home.constructor).to.equal(Address);
      expect(clone(open({ home })).home.constructor).to.equal(home.constructor);
    });
  });

  describe('watch', () => {
    it('reports each change with its path, value and previous value', () => {
      const account = open();
      const events = eventsOf(account);
      account.owner = 'Bob';
      account.tags[0] = 'b';
      account.deposit(5);
      expect(events).to.deep.equal([
        { path: ['owner'], value: 'Bob', previous: 'Ada' },
        { path: ['tags', 0], value: 'b', previous: 'a' },
        { path: ['balance'], value: 5, previous: 0 },
      ]);
    });

    it('reports a method of an array as one change', () => {
      const account = open();
      const events = eventsOf(account);
      account.tags.unshift('b', 'c');
      expect(events).to.deep.equal([{ path: ['tags'], value: ['b', 'c', 'a'], previous: ['a'] }]);
    });

    it('stops each subscription by itself, even twice', () => {
      const [range, listener] = [new Range(), sinon.spy()];
      const stop = watch(range, listener);
      watch(range, listener);
      stop();
      stop();
      range.high = 2;
      expect(listener.callCount).to.equal(1);
    });

    it('lets a listener stop itself without skipping the next', () => {
      const range = new Range();
      const stop = watch(range, () => stop());
      const events = eventsOf(range);
      range.high = 2;
      expect(events).to.have.length(1);
    });

    it('reports changes in the order they were made when a listener writes back', () => {
      const range = new Range();
      watch(range, () => (range.high = Math.min(range.high, 5)));
      const events = eventsOf(range);
      range.high = 9;
      expect(events.map(({ value }) => value)).to.deep.equal([9, 5]);
    });

    it('runs the other listeners when one throws', () => {
      const range = new Range();
      watch(range, sinon.stub().throws(new RangeError()));
      const events = eventsOf(range);
      thrown(RangeError, () => (range.high = 2));
      expect(events).to.have.length(1);
    });

    it('leaves the change in place when a listener throws', () => {
      const range = new Range();
      watch(range, sinon.stub().throws(new RangeError()));
      thrown(RangeError, () => (range.high = 2));
      expect(range.high).to.equal(2);
    });
  });

  describe('decode', () => {
    it('gives an instance of the class that it is called on', () => {
      class Savings extends Account {}
      const result = Savings.decode(data);
      expect(result._tag).to.equal('Right');
      expect(result.right).to.be.instanceOf(Savings);
    });

    it('gives a ValidationError for any bad data, and never throws', () => {
      const cyclic = { ...data, tags: [] as unknown[] };
      cyclic.tags.push(cyclic);
      for (const bad of [undefined, null, 1, 1n, 'a', [], {}, Symbol('a'), cyclic, { ...data, home: [] }]) {
        expect(Account.decode(bad).left).to.be.instanceOf(ValidationError);
      }
      expect(Range.decode(undefined)._tag).to.equal('Left');
    });

    it('refuses protected and roLazy keys, and points to restore', () => {
      const { left } = Account.decode({ ...data, balance: 1, label: 'x' });
      expect(summary(left)).to.deep.equal(['protected at balance', 'protected at label']);
      expect(left.message).to.include('restore');
    });

    it('refuses them in nested data too', () => {
      const Bank = make({ rw: { account: Account } });
      for (const key of ['balance', 'label']) {
        expect(summary(Bank.decode({ account: { ...data, [key]: 1 } }).left)).to.deep.equal([
          `protected at account.${key}`,
        ]);
      }
    });

    it('runs the written constructor', () => {
      class Tagged extends make({ rw: { tag: 'Str' } }) {
        constructor(init) {
          super({ tag: 'none', ...init });
        }
      }
      expect(Tagged.decode({}).right.tag).to.equal('none');
    });

    it('decodes with the codecs of the fields', () => {
      expect(make({ rw: { at: DateFromISOString } }).decode({ at: data.since }).right.at).to.deep.equal(
        new Date(data.since),
      );
    });
  });

  describe('is', () => {
    it('knows instances, of subclasses too, from lookalikes', () => {
      class Child extends Range {}
      expect([Range.is(new Range()), Range.is(new Child())]).to.deep.equal([true, true]);
      const lookalikes = [{ low: 0, high: 1 }, Object.create(Range.prototype), null, open()];
      expect([Child.is(new Range()), ...lookalikes.map((value) => Range.is(value))]).not.to.include(true);
    });

    it('can be handed to filter, as decode can to map', () => {
      // oxlint-disable typescript/unbound-method
      expect([new Range(), 1].filter(Range.is)).to.have.length(1);
      expect([data].map(Account.decode)[0].right).to.be.instanceOf(Account);
      // oxlint-enable typescript/unbound-method
    });
  });
});
