// Each kind of member that a class can have. spec/engines runs this on other engines, and through compilers.
import { expect } from 'chai';
import {
  AccessError,
  clone,
  merge,
  meta,
  SchemaError,
  transaction,
  update,
  update as change,
  ValidationError,
} from 'makeclass';
import { Elsewhere, intrude, intruders } from '../support/elsewhere.js';
import { expectDenied, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const balance = { isa: 'Num', default: 0, protected: true } as const;
const log = { isa: 'Str[]', default: [], protected: true } as const;
const expectRefused = (action, field = 'balance') => expectDenied(action, 'protected', field);

eachStorage('a class field', (make, storage) => {
  const key = ['com', 'puted'].join('');

  it('is defined, whatever its name and value', () => {
    class Account extends make({ rw: { balance } }) {
      history = [];
      'two words' = 2;
      [key] = 3;
      bare;
      #secret = 4;
      reveal = () => (this.balance = this.#secret);
    }
    for (const account of [new Account(), new Account()]) {
      expect([account.history, account['two words'], account[key], account.reveal()]).to.deep.equal([[], 2, 3, 4]);
      expectRefused(() => intrude(account));
    }
  });

  it('is defined beside a constructor that calls super in two places', () => {
    class Account extends make({ rw: { balance } }) {
      open() {
        this.balance = 1;
      }
      history = [];
      constructor(data) {
        if (data) super(data);
        else super();
        this.balance++;
      }
    }
    const account = new Account();
    account.open();
    expect([account.history, account.balance, new Account({}).balance]).to.deep.equal([[], 1, 1]);
    expectRefused(() => intrude(account));
  });

  it('does not count as a constructor under new: false', () => {
    class Ticket extends make({ new: false }) {
      history = [];
      static issue() {
        return new Ticket();
      }
    }
    expect(Ticket.issue().history).to.deep.equal([]);
    expectRefused(() => new Ticket(), 'constructor');
  });

  if (storage === 'array') {
    it('never hides a declared field in silence', () => {
      class Account extends make({ rw: { balance } }) {
        balance = 5;
      }
      let error;
      try {
        new Account();
        new Account().balance = 'x';
      } catch (thrown) {
        error = thrown;
      }
      // A compiler may have made an assignment of it, which hides nothing.
      expect(error instanceof SchemaError || error instanceof AccessError).to.equal(true);
    });
    return;
  }

  it('writes the protected field of its name', () => {
    class Account extends make({ rw: { balance } }) {
      balance = 5;
    }
    expect(new Account().balance).to.equal(5);
  });

  it('lets no outsider add a misspelt name', () => {
    const fill = (self, data) => void Object.assign(self, data);
    class Account extends make({ rw: { balance } }) {
      history = [];
      constructor(extras) {
        super();
        fill(this, extras);
      }
    }
    thrown(ValidationError, () => intruders.misspell(new Account()));
    thrown(ValidationError, () => new Account({ balanse: 1 }));
  });
});

eachStorage('own code', (make) => {
  class Account extends make({
    rw: { balance, log },
    wo: { pin: { default: 7 } },
    setters: { setBalance: 'balance' },
  }) {
    static #make() {
      return new this({ balance: 1 });
    }
    static open() {
      return Account.#make();
    }
    #store(amount) {
      this.balance = amount;
    }
    #double(amount) {
      this.#store(amount * 2);
    }
    #triple(amount) {
      this.#settle(amount * 3);
    }
    #settle(amount) {
      this.balance = amount;
    }
    #each(amounts) {
      amounts.forEach((amount) => {
        this.balance += amount;
      });
    }
    async #later() {
      await Promise.resolve();
      this.balance = 5;
    }
    get #pin() {
      return this.pin;
    }
    set #amount(amount) {
      this.balance = amount;
    }
    #run(callback) {
      callback(this);
    }
    double(amount) {
      this.#double(amount);
      this.#store(this.balance);
    }
    triple(amount) {
      this.#triple(amount);
    }
    each(amounts) {
      this.#each(amounts);
    }
    later() {
      return this.#later();
    }
    copyPin() {
      this.#amount = this.#pin;
    }
    run(callback) {
      this.#run(callback);
    }
    async *drain(amounts) {
      for await (const amount of amounts) yield (this.balance += amount);
    }
    [Symbol.toPrimitive]() {
      return ++this.balance;
    }
    nested() {
      const byName = (amount) => (this.balance += amount);
      function declared(self) {
        self.balance += 2;
      }
      const helpers = { method: () => (this.balance += 4) };
      byName(1);
      declared(this);
      helpers.method();
    }
  }
  const after = (use, account = new Account()) => (use(account), account.balance);

  it('includes a private method, and one that it calls', () => {
    expect([after((each) => each.double(2)), after((each) => each.triple(2))]).to.deep.equal([4, 6]);
  });

  it("includes a private method's closure", () => {
    expect(after((each) => each.each([1, 2]))).to.equal(3);
  });

  it('includes a private accessor, and a private static method', () => {
    expect([after((each) => each.copyPin()), Account.open().balance]).to.deep.equal([7, 1]);
  });

  it('includes an async private method, and an async generator', async () => {
    const account = new Account();
    await account.later();
    expect((await account.drain([1]).next()).value).to.equal(6);
  });

  it("includes a symbol's method, and a method's inner functions", () => {
    expect([after(Number), after((each) => each.nested())]).to.deep.equal([1, 7]);
  });

  it("does not include an outsider's callback that a private method runs", () => {
    expectRefused(() => new Account().run(intruders.steal));
  });

  it('includes a static field', () => {
    class Gift extends make({ rw: { balance } }) {
      static sample = new Gift({ balance: 1 });
    }
    expect(Gift.sample.balance).to.equal(1);
  });

  it('includes a static block', () => {
    let gift;
    class Gift extends make({ rw: { balance } }) {
      static {
        const made = new this();
        made.balance = 1;
        gift = made;
      }
    }
    expect([gift instanceof Gift, gift.balance]).to.deep.equal([true, 1]);
  });

  it('includes a function that ends in a call', async () => {
    class Ending extends Account {
      update() {
        return update(this, { balance: 1 });
      }
      assign() {
        return Object.assign(this, { balance: this.balance + 1 });
      }
      set() {
        return this.setBalance(this.balance + 1);
      }
      note = (text) => this.log.push(text);
      copy() {
        return Promise.resolve().then(() => clone(this, { balance: this.balance + 1 }));
      }
    }
    const account = new Ending();
    for (const step of ['update', 'assign', 'set', 'note']) account[step]('a');
    expect([(await account.copy()).balance, account.log]).to.deep.equal([4, ['a']]);
    expectRefused(() => intrude(account));
    expectDenied(() => intruders.peek(account), 'write-only', 'pin');
  });

  it('includes a call of a method by a computed name', () => {
    class Dispatching extends make({ rw: { balance }, setters: { setBalance: 'balance' } }) {
      send(name, amount) {
        return this[name](amount);
      }
    }
    expect(new Dispatching().send('setBalance', 1)).to.equal(1);
  });

  it("includes a delegated call, and a static method's write before any instance", () => {
    const level = { group: 'inherited', isa: 'Int', default: 0, protected: true };
    class Logger extends make({ rw: { log: { ...log, handles: { note: 'push' } }, level } }) {
      static raise() {
        this.level++;
      }
      record() {
        this.note('a');
      }
    }
    Logger.raise();
    const logger = new Logger();
    logger.record();
    expect([logger.level, logger.log]).to.deep.equal([1, ['a']]);
    expectRefused(() => logger.note('b'), 'log');
  });

  it("includes a call of a group's handler or accessor, and of merge in a transaction", () => {
    class Grouped extends make({ rw: { balance } }) {
      handle() {
        return this.set_simple('balance', 1);
      }
    }
    class Accessing extends make({ rw: { balance } }) {
      access() {
        return this.amount(2);
      }
    }
    class Merging extends make({ rw: { balance } }) {
      settle() {
        return transaction(() => merge(this, { balance: 3 }));
      }
    }
    Accessing.prototype.amount = meta(Accessing).makeGroupAccessor('simple', 'balance');
    const results = [new Grouped().handle(), new Accessing().access(), new Merging().settle().balance];
    expect(results).to.deep.equal([1, 2, 3]);
  });

  it('includes a call of update under another name', () => {
    class Renaming extends make({ rw: { balance } }) {
      settle() {
        return change(this, { balance: 1 });
      }
    }
    expect(new Renaming().settle().balance).to.equal(1);
  });

  it('includes a class in another file than its parent', async () => {
    const account = new (Elsewhere(make({ rw: { balance } })))();
    await account.settle();
    expect(account.balance).to.equal(1);
  });

  it('is found at the bottom of a deep stack', () => {
    class Deep extends make({ rw: { balance } }) {
      constructor() {
        super();
        this.balance = 1;
      }
    }
    const descend = (depth) => (depth > 0 ? descend(depth - 1) + 0 : new Deep().balance);
    expect(descend(300)).to.equal(1);
  });
});

eachStorage('an outsider', (make) => {
  const early = [(account) => (account.balance = 1)];
  class Account extends make({ rw: { balance, log }, wo: { pin: { default: 7 } } }) {
    constructor() {
      super();
      this.balance = 0;
    }
    sum(amounts) {
      amounts.forEach((amount) => {
        this.balance += amount;
      });
    }
  }

  it('is refused in another file, named or not', () => {
    for (const write of [intrude, intruders.unnamed[0], intruders.update]) expectRefused(() => write(new Account()));
    expectRefused(() => intruders.push(new Account()), 'log');
    expectDenied(() => intruders.peek(new Account()), 'write-only', 'pin');
  });

  it('is refused in a callback that is handed nothing', () => {
    class Runner extends make({ rw: { balance } }) {
      run(callback) {
        callback();
      }
    }
    const runner = new Runner();
    expectRefused(() => runner.run(intruders.aimedAt(runner)));
  });

  it('is refused a construction that a static factory may make', () => {
    class Ticket extends make({ new: false, rw: { tags: { default: () => [] } } }) {
      static issue() {
        return new Ticket();
      }
    }
    Ticket.issue();
    expectRefused(() => new Ticket(), 'constructor');
  });

  it('is refused in a named function of the same file', () => {
    function tamper(account) {
      account.balance = 1;
    }
    expectRefused(() => tamper(new Account()));
  });

  it('is refused in an unnamed function after the class', () => {
    const account = new Account();
    expectRefused(() => (account.balance = 1));
  });

  it('is refused in an unnamed function before the class', () => {
    expectRefused(() => early[0](new Account()));
  });

  it('is refused in a function that was put on a subclass', () => {
    class Unused extends Account {}
    class Used extends Account {}
    Object.defineProperty(Used, 'rob', { value: intruders.rob });
    new Used();
    for (const Heir of [Unused, Used]) {
      Heir.assigned = function (account) {
        account.balance = 1;
      };
      Object.assign(Heir, {
        mixed(account) {
          account.balance = 1;
        },
      });
      Heir.steal = intruders.steal;
      Object.defineProperty(Heir, 'defined', { value: intrude });
      for (const name of ['assigned', 'mixed', 'steal', 'defined']) expectRefused(() => Heir[name](new Account()));
    }
    for (const Class of [Account, Used]) expectRefused(() => Used.rob(new Class()));
  });

  it('is refused in a function that was assigned to a class with protection by scope', () => {
    class Counter extends make({ protection: 'scope', rw: { balance } }) {}
    Counter.steal = intruders.steal;
    expectRefused(() => Counter.steal(new Counter()));
  });
});
