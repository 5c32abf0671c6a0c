// A first program, whose outsider is the module's own code.
import { expect } from 'chai';
import { AccessError, makeClass, update } from 'makeclass';

interface Entry {
  amount: number;
}

class Account extends makeClass({ rw: { balance: { isa: 'Num', default: 0, protected: true } } }) {
  /**
   * Types and comments make the source longer than the compiled text.
   */
  history: Entry[] = [];

  deposit(...amounts: number[]): void {
    amounts.forEach((amount) => {
      this.balance += amount;
    });
  }
}

const account = new Account();
const errors: string[] = [];
account.deposit(2, 3);
try {
  account.balance = 1e6;
} catch (error) {
  errors.push(error.name);
}
try {
  Object.assign(account, { balanse: 1 });
} catch (error) {
  errors.push(error.name);
}

it("refuses a module's own code", () => {
  expect([account.balance, errors]).to.deep.equal([5, ['AccessError', 'ValidationError']]);
});

it('gives an error a stack trace', () => {
  expect(() => update(account, { balance: 1 }))
    .to.throw(AccessError)
    .with.property('stack')
    .that.matches(/:\d+:\d+/);
});
