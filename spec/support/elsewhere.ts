// Code that stands in another file than the classes that it meets.
import { update } from 'makeclass';

export function intrude(account) {
  account.balance = 1e6;
}

export const intruders = {
  steal(this: void, account) {
    account.balance = 1e6;
  },
  rob(this: void, account) {
    account.balance = 1e6;
  },
  unnamed: [(account) => void (account.balance = 1e6)],
  update(this: void, account) {
    update(account, { balance: 1e6 });
  },
  push(account) {
    account.log.push('forged');
  },
  aimedAt: (account) => () => void (account.balance = 1e6),
  peek: (account) => account.pin,
  misspell(account) {
    account.balanse = 1;
  },
};

export const Elsewhere = (Base) =>
  class extends Base {
    settle() {
      return Promise.resolve().then(() => (this.balance = 1));
    }
  };
