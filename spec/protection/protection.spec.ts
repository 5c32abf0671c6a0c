import { expect } from 'chai';
import { clone, installAccessors, reset, update, watch } from 'makeclass';
import { expectDenied, expectIssues, rejection, summary, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const balance = { isa: 'Num', default: 0, protected: true } as const;
const log = { isa: 'Str[]', default: [], protected: true } as const;
const expectRefused = (action, field = 'balance') => expectDenied(action, 'protected', field);

eachStorage('protection by caller', (make) => {
  const intrude = (account) => (account.balance = 1e6);

  class Account extends make({ name: 'Account', ro: { id: { default: 1 } }, rw: { balance, log, note: {} } }) {
    static open(amount) {
      return new this({ balance: amount });
    }
    static load(data) {
      return this.decode(data);
    }
    set amount(amount) {
      this.balance = amount;
    }
    arrow = (amount) => (this.balance = amount);
    #store(amount) {
      this.balance = amount;
    }
    set(amount) {
      this.#store(amount);
    }
    async pay(wait) {
      await wait;
      this.balance = 1;
    }
    later() {
      return new Promise((resolve) => setTimeout(() => resolve((this.balance = 2))));
    }
    *steps() {
      yield (this.balance = 3);
    }
    give(others) {
      others.forEach((other) => (other.balance += 1));
    }
    run(callback) {
      return callback(this);
    }
    fail() {
      this.balance = 1;
      throw new RangeError();
    }
    renumber() {
      this.id = 2;
    }
    useLibrary() {
      update(this, { balance: 4 });
      Object.assign(this, { balance: this.balance + 1 });
      Reflect.set(this, 'balance', this.balance + 1);
      this.log.push('dropped');
      reset(this, 'log');
      this.log.push('kept');
      return clone(this, { balance: this.balance + 1 });
    }
  }

  it('lets anyone read, and no outsider write', () => {
    const account = new Account();
    expect(expectRefused(() => intrude(account)).message).to.match(/^Account\.balance: .*Account/);
    expect(account.balance).to.equal(0);
  });

  it('allows a method, a private method, a setter, an arrow field and a generator', () => {
    const writes = [
      (each) => each.set(3),
      (each) => (each.amount = 3),
      (each) => each.arrow(3),
      (each) => each.steps().next(),
    ];
    for (const write of writes) {
      const account = new Account();
      write(account);
      expect(account.balance).to.equal(3);
    }
  });

  it("allows a write after an await, and in a timer's closure", async () => {
    const account = new Account();
    await account.pay(Promise.resolve());
    expect(account.balance).to.equal(1);
    await account.later();
    expect(account.balance).to.equal(2);
  });

  it('allows a static factory, and a write to another instance', () => {
    const account = Account.open(5);
    new Account().give([account]);
    expect(account.balance).to.equal(6);
  });

  it('allows the class to use update, reset, clone, Object.assign and nested writes', () => {
    const copy = new Account().useLibrary();
    expect([copy.balance, copy.log]).to.deep.equal([7, ['kept']]);
  });

  it('grants an outsider nothing through those', () => {
    const account = new Account();
    expectRefused(() => update(account, { balance: 1 }));
    expectRefused(() => reset(account, 'balance'));
    expectRefused(() => account.log.push('a'), 'log');
    expectRefused(() => (account.log.length = 0), 'log');
  });

  it("refuses an outsider's callback that a method runs", () => {
    expectRefused(() => new Account().run(intrude));
    expectRefused(() => new Account().run((self) => update(self, { balance: 1 })));
  });

  it('refuses outside code while a method awaits', async () => {
    const account = new Account();
    const paying = account.pay(new Promise((resolve) => setTimeout(resolve)));
    expectRefused(() => intrude(account));
    await paying;
  });

  it('refuses outside code after a method has thrown', () => {
    const account = new Account();
    thrown(RangeError, () => account.fail());
    expectRefused(() => intrude(account));
  });

  it('refuses another class, made or not, even one of the same name', () => {
    const Thief = class Account extends make({ name: 'Account', rw: { balance } }) {
      set(victim) {
        victim.balance = 1;
      }
    };
    expectRefused(() => new Thief().set(new Account()));
  });

  it('refuses a function that was added to the prototype', () => {
    class Patched extends Account {}
    Patched.prototype.patch = function () {
      this.balance = 1;
    };
    expectRefused(() => new Patched().patch());
  });

  it("binds the class's own code by the rule and by ro", () => {
    expectIssues(() => new Account().set('x'), 'type at balance');
    expectDenied(() => new Account().renumber(), 'read-only', 'id');
  });

  it('treats decode as an outsider, whoever calls it', () => {
    expect(summary(Account.load({ balance: 1 }).left)).to.deep.equal(['protected at balance']);
  });

  it('treats nested decoding as an outsider', () => {
    class Joint extends make({ name: 'Joint', rw: { balance, partner: { isa: 'Joint', optional: true } } }) {
      adopt(data) {
        this.partner = data;
      }
    }
    expectIssues(() => new Joint().adopt({ balance: 1 }), 'protected at partner.balance');
  });

  it('leaves the settings of Error as they were, and works whatever they are', () => {
    const before = Object.getOwnPropertyDescriptors(Error);
    const prepareStackTrace = () => 'mine';
    try {
      Object.assign(Error, { stackTraceLimit: 0, prepareStackTrace });
      expect(Account.open(1).balance).to.equal(1);
      expectRefused(() => intrude(new Account()));
      expect(Error).to.include({ stackTraceLimit: 0, prepareStackTrace });
    } finally {
      // Bun hears only of an assignment.
      Error.prepareStackTrace = before.prepareStackTrace?.value;
      if (!before.prepareStackTrace) Reflect.deleteProperty(Error, 'prepareStackTrace');
      Error.stackTraceLimit = before.stackTraceLimit.value;
    }
  });

  describe('in a subclass', () => {
    it('allows its constructor after super()', () => {
      class Gift extends Account {
        constructor() {
          super();
          this.balance = 10;
        }
      }
      expect(new Gift().balance).to.equal(10);
    });

    it('opens nothing through a constructor that passes its argument on', () => {
      class Passing extends Account {
        constructor(init) {
          super(init);
          this.note = 'passed';
        }
      }
      for (const Class of [Account, Passing, class extends Passing {}]) expectRefused(() => new Class({ balance: 1 }));
      expect(Passing.open(1).balance).to.equal(1);
    });

    it('runs its constructor once for each instance, and no more', () => {
      let runs = 0;
      class Counted extends Account {
        constructor() {
          runs++;
          super();
        }
      }
      new (class extends Counted {})().set(1);
      expect(runs).to.equal(1);
    });

    it('allows a mixin, and a static initialiser', () => {
      const bonus = (Base) =>
        class extends Base {
          reward() {
            return (this.balance += 1);
          }
        };
      class Mixed extends bonus(Account) {
        static first = new this({ balance: 5 });
      }
      expect(Mixed.first.reward()).to.equal(6);
    });

    it('allows a constructor to make another instance with a protected key', () => {
      class Parent extends Account {
        child = new Account({ balance: 2 });
      }
      expect(new Parent().child.balance).to.equal(2);
    });

    it('allows its static method on an instance of the parent, frozen class or not', () => {
      class Auditor extends Account {
        static correct(account) {
          account.balance = 9;
        }
      }
      Object.freeze(Auditor);
      Object.freeze(Auditor.prototype);
      const accounts = [new Auditor(), new Account()];
      for (const account of accounts) Auditor.correct(account);
      expect(accounts.map((account) => account.balance)).to.deep.equal([9, 9]);
    });

    it("allows a parent's method on the instance of a child made with extends", () => {
      const child = new (make({ extends: Account, rw: ['extra'] }))();
      child.set(4);
      expect(child.balance).to.equal(4);
      expectRefused(() => intrude(child));
    });
  });

  describe("for a schema's functions", () => {
    const Wallet = make({
      rw: { balance, tip: { isa: 'Num', default: 0, trigger: (self, tip) => (self.balance += tip) }, note: {} },
      roLazy: { bonus: (self) => (self.balance += 100) },
      methods: {
        run(callback) {
          return callback(this);
        },
        async pay() {
          await Promise.resolve();
          this.balance = 1;
        },
      },
    });

    it('allows methods, with whatever they call, builders and triggers', () => {
      const wallet = new Wallet();
      wallet.run(intrude);
      wallet.tip = 1;
      expect(wallet.bonus).to.equal(1_000_101);
    });

    it('allows them only while they run synchronously', async () => {
      const wallet = new Wallet();
      expect(await rejection(wallet.pay())).to.include({ code: 'protected' });
      thrown(SyntaxError, () => wallet.run(() => JSON.parse('{')));
      expectRefused(() => intrude(wallet));
    });

    it('opens no other class', () => {
      expectRefused(() => new Wallet().run(() => intrude(new Account())));
    });

    it('never allows a listener, even one that such a method sets off', () => {
      const wallet = new Wallet();
      watch(wallet, () => intrude(wallet));
      expectRefused(() => wallet.run((self) => (self.note = 'a')));
    });
  });

  it("looks past a compiler's helper for class fields", () => {
    const helpers = { __publicField: (target, name, value) => (target[name] = value) };
    class Compiled extends make({ rw: { balance } }) {
      constructor() {
        super();
        helpers['__publicField'](this, 'balance', 5);
      }
    }
    expect(new Compiled().balance).to.equal(5);
  });

  it('still holds for a class body when a subclass chooses scope', async () => {
    class Parent extends make({ rw: { balance } }) {
      async settle() {
        await Promise.resolve();
        this.balance = 5;
      }
    }
    const child = new (make({ extends: Parent, protection: 'scope' }))();
    await child.settle();
    expect(child.balance).to.equal(5);
  });
});

eachStorage('protection by scope', (make) => {
  class Counter extends make({ protection: 'scope', rw: { balance, log }, wo: { pin: { default: '1' } } }) {
    static open(amount) {
      return new this({ balance: amount });
    }
    set amount(amount) {
      this.balance = amount;
    }
    add(amount) {
      this.log.push(this.pin);
      return (this.balance += amount);
    }
    run(callback) {
      return callback(this);
    }
    async pay() {
      await Promise.resolve();
      this.balance = 1;
    }
  }

  it('allows methods, setters and static factories', () => {
    const counter = Counter.open(1);
    expect(counter.add(2)).to.equal(3);
    counter.amount = 4;
    expect([counter.balance, counter.log]).to.deep.equal([4, ['1']]);
  });

  it('allows the methods of a subclass', () => {
    class Double extends Counter {
      double() {
        return (this.balance = this.add(1) * 2);
      }
    }
    expect(new Double().double()).to.equal(2);
  });

  it('refuses an outsider, also after a method has thrown', () => {
    const counter = new Counter();
    expectIssues(() => counter.add('x'), 'type at balance');
    expectRefused(() => (counter.balance = 1));
    expectRefused(() => new Counter({ balance: 1 }));
    expectDenied(() => counter.pin, 'write-only', 'pin');
  });

  it('allows whatever a method calls', () => {
    expect(new Counter().run((self) => (self.balance = 5))).to.equal(5);
  });

  it("refuses a write after an await, or in a constructor's body", async () => {
    expect(await rejection(new Counter().pay())).to.include({ code: 'protected' });
    class Gift extends Counter {
      constructor() {
        super();
        this.balance = 1;
      }
    }
    expectRefused(() => new Gift());
  });

  it('allows undeclared properties', () => {
    expect(Object.assign(new Counter(), { extra: 1 }).extra).to.equal(1);
  });

  it("lets a parent's method write a subclass's field, and a subclass's method a parent's instance", () => {
    class Parent extends make({ protection: 'scope', rw: { balance } }) {
      note() {
        this.log = ['noted'];
      }
    }
    class Child extends make({ extends: Parent, rw: { log } }) {
      pay(other) {
        other.balance = 5;
      }
    }
    const [parent, child] = [new Parent(), new Child()];
    child.note();
    child.pay(parent);
    expect([child.log, parent.balance]).to.deep.equal([['noted'], 5]);
  });

  it('grants nothing to a setter that was generated on a class with a body', () => {
    class Safe extends make({ protection: 'scope', rw: { balance } }) {}
    installAccessors(Safe, { setters: { setBalance: 'balance' } });
    expectRefused(() => new Safe().setBalance(5));
  });
});
