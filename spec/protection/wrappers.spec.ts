// A Proxy around an instance only passes on what its user does.
import { expect } from 'chai';
import { makeClass, update } from 'makeclass';
import { effect, reactive, ref, shallowReactive } from 'vue';
import { intrude, intruders } from '../support/elsewhere.js';
import { expectDenied } from '../support/refusals.js';

const expectRefused = (action, field = 'balance') => expectDenied(action, 'protected', field);

const forwarding = (target) =>
  new Proxy(target, {
    get: (...args) => Reflect.get(...args),
    set(inner, key, value) {
      inner[key] = value;
      return true;
    },
    deleteProperty: (...args) => Reflect.deleteProperty(...args),
  });

const WRAPPERS = {
  "Vue's reactive": reactive,
  "Vue's shallowReactive": shallowReactive,
  "Vue's ref": (account) => ref(account).value,
  'a forwarding Proxy': forwarding,
  'two Proxies': (account) => reactive(forwarding(account)),
};

describe('own code behind a wrapper', () => {
  class Account extends makeClass({
    rw: {
      note: { isa: 'Str', default: '' },
      balance: { isa: 'Num', default: 0, protected: true },
      log: { isa: 'Str[]', default: [], protected: true },
      limits: { isa: 'HashRef[Int]', default: { day: 1 }, protected: true },
      seen: { default: () => new Map(), protected: true },
    },
    wo: { pin: { default: 7 } },
  }) {
    async deposit(amount) {
      this.balance += amount;
      await Promise.resolve();
      this.balance++;
      Object.assign(this, { balance: this.balance + 1 });
      update(this, { balance: this.balance + 1 });
      this.cache = this.pin;
    }
    change() {
      this.limits.week = 5;
      delete this.limits.day;
      this.seen.set('a', 1);
    }
    record() {
      this.log.push('b', 'a', 'c');
      this.log.sort();
      this.log.splice(1, 1);
    }
    annotate() {
      this.note = 'seen';
    }
    lend(helper) {
      helper.set(this);
    }
  }

  // First, because Vue runs no effect once one of its array methods has thrown.
  it('does not include an effect that its write sets off', () => {
    const account = reactive(new Account());
    effect(() => account.note && intrude(account));
    expectRefused(() => account.annotate());
  });

  for (const [name, wrap] of Object.entries(WRAPPERS)) {
    it(`writes, reads a write-only field, and adds a property: ${name}`, async () => {
      const account = wrap(new Account());
      await account.deposit(5);
      expect([account.balance, account.cache]).to.deep.equal([8, 7]);
    });

    it(`changes an object and a Map: ${name}`, () => {
      const account = wrap(new Account());
      account.change();
      expect([{ ...account.limits }, account.seen.get('a')]).to.deep.equal([{ week: 5 }, 1]);
    });

    it(`changes an array: ${name}`, () => {
      const account = wrap(new Account());
      account.record();
      expect([...account.log]).to.deep.equal(['a', 'c']);
    });

    it(`opens nothing to an outsider: ${name}`, () => {
      const account = wrap(new Account());
      expectRefused(() => intrude(account));
      expectRefused(() => intruders.push(account), 'log');
      expectDenied(() => intruders.peek(account), 'write-only', 'pin');
    });
  }

  it('does not include a helper that is only named like a trap', () => {
    const helper = {
      set(account) {
        account.balance = 1;
      },
    };
    expectRefused(() => new Account().lend(helper));
  });
});
