// Each case runs in a process of its own, since the library remembers that it cannot read the stack.
import { spawnSync } from 'node:child_process';
import { expect } from 'chai';

const HARDENINGS = {
  'Error is frozen': 'Object.freeze(Error)',
  'Error.stackTraceLimit is read-only': "Object.defineProperty(Error, 'stackTraceLimit', { writable: false })",
  'Error.prepareStackTrace is read-only': "Object.defineProperty(Error, 'prepareStackTrace', { writable: false })",
  'there is no Error.captureStackTrace': 'delete Error.captureStackTrace',
};

const program = (before: string, after: string) => `
  import { makeClass } from 'makeclass';
  ${before};
  class Account extends makeClass({ rw: { sums: 'Int[]', balance: { isa: 'Int', default: 0, protected: true } } }) {
    deposit(sum) {
      this.balance += sum;
    }
  }
  const account = new Account({ sums: [1] });
  account.deposit(1);
  ${after};
  account.deposit(1);
  account.sums[account.sums.length] = 2;
  Array.prototype.reverse.call(account.sums);
  console.log(JSON.stringify(account), typeof new Error().stack, Error.stackTraceLimit);`;

function expectWorking(text: string) {
  const args = ['--import', 'tsx', '--input-type=module', '--eval', text];
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stdout, stderr).to.equal('{"sums":[2,1],"balance":2} string 10\n');
  expect(stderr).to.include('does not show who calls');
}

describe('where the stack cannot be read', () => {
  for (const [title, hardening] of Object.entries(HARDENINGS))
    it(`writes go on, with a warning, if ${title}`, () => expectWorking(program(hardening, '')));

  it('own code is not refused if Error is frozen after its first write', () =>
    expectWorking(program('', HARDENINGS['Error is frozen'])));
});
