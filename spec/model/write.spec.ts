import { expect } from 'chai';
import { MakeClassError, reset, snapshot, update, watch } from 'makeclass';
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
});
