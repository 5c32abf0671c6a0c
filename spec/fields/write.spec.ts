import { expect } from 'chai';
import { clone, MakeClassError, reset, snapshot, update, watch } from 'makeclass';
import sinon from 'sinon';
import { expectDenied, expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('the write gate', (make, storage) => {
  const Account = make({
    name: 'Account',
    ro: { id: 'Int' },
    rw: {
      age: 'Int',
      color: { isa: 'Str', default: 'black' },
      note: { isa: 'Maybe[Str]', optional: true },
      free: {},
      tags: { isa: 'Str[]', default: [] },
      balance: { isa: 'Num', default: 0, protected: true },
    },
    rwLazy: { label: (self) => `#${self.id}` },
  });
  const open = () => new Account({ id: 1, age: 30, color: 'red', note: 'hi', free: 1 });

  const writes = {
    assignment: (target, name, value) => (target[name] = value),
    'Object.assign': (target, name, value) => Object.assign(target, { [name]: value }),
    'Reflect.set': (target, name, value) => Reflect.set(target, name, value),
    destructuring: (target, name, value) => ([target[name]] = [value]),
    update: (target, name, value) => update(target, { [name]: value }),
    ...(storage === 'proxy' && {
      'Object.defineProperty': (target, name, value) => Object.defineProperty(target, name, { value }),
      'Reflect.defineProperty': (target, name, value) => Reflect.defineProperty(target, name, { value }),
    }),
  };

  for (const [way, write] of Object.entries(writes)) {
    it(`checks the rule and the access of a write by ${way}`, () => {
      const account = open();
      expectIssues(() => write(account, 'age', 'x'), 'type at age');
      expectDenied(() => write(account, 'id', 2), 'read-only', 'id');
      expectDenied(() => write(account, 'balance', 2), 'protected', 'balance');
      expect(snapshot(account)).to.deep.equal(snapshot(open()));
      write(account, 'age', 31);
      expect(account.age).to.equal(31);
      expectIssues(() => (account.age += 0.5), 'type at age');
    });
  }

  const resets = {
    'assigning undefined': (target, name) => (target[name] = undefined),
    reset,
    ...(storage === 'proxy' && { delete: (target, name) => delete target[name] }),
  };

  for (const [way, clear] of Object.entries(resets)) {
    describe(`a reset by ${way}`, () => {
      it("gives the default, undefined or ''", () => {
        const account = open();
        for (const name of ['color', 'note', 'free']) clear(account, name);
        expect([account.color, account.note, account.free]).to.deep.equal(['black', undefined, '']);
      });

      it('makes a lazy field unbuilt', () => {
        const account = Object.assign(open(), { label: 'mine' });
        clear(account, 'label');
        expect(account.label).to.equal('#1');
      });

      it('is refused by a required, a read-only and a protected field', () => {
        const account = open();
        expectIssues(() => clear(account, 'age'), 'required at age');
        expectDenied(() => clear(account, 'id'), 'read-only', 'id');
        expectDenied(() => clear(account, 'balance'), 'protected', 'balance');
        expect(snapshot(account)).to.deep.equal(snapshot(open()));
      });

      it('happens even when the type admits undefined', () => {
        const item = new (make({ rw: { value: { isa: 'Str | Undef', default: 'a' } } }))({ value: 'b' });
        clear(item, 'value');
        expect(item.value).to.equal('a');
      });
    });
  }

  it('takes null for an ordinary value', () => {
    const account = Object.assign(open(), { note: null, free: null });
    expect([account.note, account.free]).to.deep.equal([null, null]);
    expectIssues(() => (account.color = null), 'type at color');
  });

  it('changes nothing when a field is given the value that it holds', () => {
    const account = open();
    const { age, tags } = account;
    const listener = sinon.spy();
    watch(account, listener);
    Object.assign(account, { age, tags });
    expect(account.tags).to.equal(tags);
    expect(listener.callCount).to.equal(0);
  });

  it('still checks access then', () => {
    expectDenied(() => (open().id = 1), 'read-only', 'id');
    expectDenied(() => (open().balance = 0), 'protected', 'balance');
  });

  it('throws in sloppy code too', () => {
    // oxlint-disable-next-line typescript/no-implied-eval -- a module cannot hold sloppy code any other way
    const sloppy = new Function('target', 'name', 'target[name] = "x"');
    expectDenied(() => sloppy(open(), 'id'), 'read-only', 'id');
    expect(() => sloppy(Object.freeze(open()), 'color')).to.throw(TypeError);
  });

  describe('on a frozen instance', () => {
    it('refuses every write, nested ones too', () => {
      const account = open();
      const { tags } = account;
      Object.freeze(account);
      expectDenied(() => (account.age = 31), 'read-only', 'age');
      expectDenied(() => update(account, { age: 31 }), 'read-only', 'age');
      expectDenied(() => reset(account, 'color'), 'read-only', 'color');
      expect(() => Object.defineProperty(account, 'age', { value: 31 })).to.throw(TypeError);
      if (storage === 'proxy') expect(() => delete account.color).to.throw(TypeError);
      expect(() => tags.push('a')).to.throw(MakeClassError, 'frozen');
      expect(snapshot(account)).to.deep.equal(snapshot(open()));
    });

    it('lets everything be read, lazy fields included', () => {
      const account = Object.freeze(open());
      expect(Object.isFrozen(account)).to.equal(true);
      expect([account.age, account.tags, account.label]).to.deep.equal([30, [], '#1']);
      expect(Object.keys(account)).to.deep.equal(Object.keys(open()));
      expect(JSON.stringify(account)).to.equal(JSON.stringify(open()));
    });

    it('can be frozen twice, whatever the access of its fields', () => {
      const card = new (make({ wo: { pin: 'Str' } }))({ pin: '1234' });
      Object.freeze(Object.freeze(card));
      expectDenied(() => card.pin, 'write-only', 'pin');
      expect(() => (card.pin = '0000')).to.throw(TypeError);
    });

    it('leaves other instances writable', () => {
      Object.freeze(open());
      expect(Object.assign(open(), { age: 31 }).age).to.equal(31);
    });
  });

  it('takes a promise for an ordinary value, unless the field is async', () => {
    expectIssues(() => (open().age = Promise.resolve(1)), 'type at age');
  });

  it('announces no reset that leaves the value as it is, or only drops a built one', () => {
    const account = new Account({ id: 1, age: 30 });
    const listener = sinon.spy();
    watch(account, listener);
    expect(account.label).to.equal('#1');
    reset(account, 'color', 'label');
    expect(listener.callCount).to.equal(0);
  });

  it('leaves an async field built when it is given its own promise', async () => {
    const item = new (make({ rwLazy: { size: { async: true, builder: async () => 1 } } }))();
    const promise = item.size;
    item.size = promise;
    expect(item.size).to.equal(promise);
    await promise;
    expect(snapshot(item)).to.deep.equal({});
  });

  it('gives a validation the guard, so that it keeps no way around the rule', () => {
    const validation = sinon.spy(() => true);
    const item = new (make({ rw: { sizes: { isa: 'Int[]', validation } } }))({ sizes: [] });
    item.sizes = [1];
    expectIssues(() => validation.lastCall.args[0].push('x'), 'type at sizes.1');
  });

  it('refuses a transform that leaves a required field with no value', () => {
    const item = new (make({ rw: { value: { isa: 'Any', transform: (value) => value || undefined } } }))({ value: 1 });
    expectIssues(() => (item.value = 0), 'required at value');
  });

  it('keeps an assigned promise when a field that it depends on changes', async () => {
    const size = { async: true, dependsOn: ['base'], builder: () => 'built' };
    const item = new (make({ rw: ['base'], rwLazy: { size } }))();
    item.size = Promise.resolve('assigned');
    item.base = 1;
    expect(await Promise.resolve(item.size)).to.equal('assigned');
  });

  it('runs no trigger for a write that a default makes', () => {
    const trigger = sinon.spy();
    const item = new (make({ rw: { first: { trigger }, second: { default: (self) => (self.first = 1) } } }))();
    expect([item.first, trigger.callCount]).to.deep.equal([1, 0]);
  });

  it('puts a kept key back in its place when its removal is refused', () => {
    const item = new (make({ unknown: 'keep', rw: { size: 'Int' } }))({ size: 1, a: 1, b: 2 });
    expectIssues(() => update(item, { a: undefined, size: 'x' }), 'type at size');
    expect(Object.keys(snapshot(item))).to.deep.equal(['size', 'a', 'b']);
  });

  it('takes back several writes to one field, down to the first', () => {
    const account = open();
    const validation = () => {
      account.age++;
      account.age++;
      return false;
    };
    const item = new (make({ rw: { value: { optional: true, validation } } }))();
    expectIssues(() => (item.value = 1), 'constraint at value');
    expect(account.age).to.equal(30);
  });

  it("takes back a constructor's refused write only once in a clone", () => {
    class Queue extends make({ rw: { items: 'Int[]', other: { isa: 'Int', default: 0 } } }) {
      constructor(data) {
        super(data);
        expectIssues(() => update(this, { items: [0], other: 'x' }), 'type at other');
      }
    }
    expect(clone(new Queue({ items: [1, 2] })).items).to.deep.equal([1, 2]);
  });

  it('does not take a numbered slot for a name', () => {
    const Slotted = make({ getters: { first: 0 } });
    expectIssues(() => new Slotted({ '[0]': 1 }), 'unknown at [0]');
    expect('[0]' in new Slotted()).to.equal(false);
  });

  it("loses no element of a clone to a constructor's refused unshift", () => {
    const errand = { optional: true, validation: (_, self) => !self.items.unshift(0) };
    class Queue extends make({ rw: { items: 'Int[]', errand } }) {
      constructor(data) {
        super(data);
        expectIssues(() => (this.errand = 1), 'constraint at errand');
      }
    }
    expect(clone(new Queue({ items: [1, 2] })).items).to.deep.equal([1, 2]);
  });
});
