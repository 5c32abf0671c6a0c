import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import { runProgram } from '../support/programs.js';
import { expectDenied } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const balance = { isa: 'Num', default: 0, protected: true } as const;
const expectRefused = (action) => expectDenied(action, 'protected', 'balance');

eachStorage('protection by caller', (make) => {
  it('refuses code that stands at the same position in another script', () => {
    const body = `(Base) => class extends Base { /* ${' '.repeat(200)} */ }`;
    const Elsewhere = runInThisContext(body)(make({ rw: { balance } }));
    const intruder = runInThisContext(`${' '.repeat(100)}(account) => (account.balance = 1)`);
    expectRefused(() => intruder(new Elsewhere()));
  });
});

describe('protection by caller in a bundle', () => {
  const program = `
    import { makeClass, update } from 'makeclass';
    let warnings = 0;
    console.warn = () => warnings++;
    const results = [];
    for (const storage of ['proxy', 'array']) {
      class Account extends makeClass({ storage, rw: { balance: { isa: 'Num', default: 0, protected: true } } }) {
        seen = 0;
        static open() { return new this({ balance: 1 }); }
        async pay() { await null; this.balance = 2; }
        patch() { update(this, { balance: 3 }); }
        run(callback) { callback(this); }
        spoil() { this.balance = 'x'; }
      }
      const attempts = {
        factory: () => Account.open(),
        awaited: () => new Account().pay(),
        updated: () => new Account().patch(),
        invalid: () => new Account().spoil(),
        outsider: () => { new Account().balance = 4; },
        callback: () => new Account().run((self) => { self.balance = 5; }),
        key: () => new Account({ balance: 6 }),
      };
      const result = {};
      for (const [name, attempt] of Object.entries(attempts)) {
        try { await attempt(); result[name] = 'allowed'; } catch (error) { result[name] = error.name; }
      }
      result.decoded = Account.decode({ balance: 7 })._tag;
      results.push(result);
    }
    console.log(JSON.stringify({ results, warnings }));`;
  const outcome = (others, warnings) => {
    const own = { factory: 'allowed', awaited: 'allowed', updated: 'allowed', invalid: 'ValidationError' };
    const result = { ...own, outsider: others, callback: others, key: others, decoded: 'Left' };
    return { results: [result, result], warnings };
  };

  it('is exact on minified code, with eval forbidden', () => {
    const flags = ['--disallow-code-generation-from-strings'];
    expect(runProgram(program, { minify: true, flags })).to.deep.equal(outcome('AccessError', 0));
  });

  for (const [engine, prelude] of [
    ['has no captureStackTrace', 'delete Error.captureStackTrace;'],
    ['gives its stack only as text', 'Error.captureStackTrace = (target) => { target.stack = "run@file.js:1:1"; };'],
  ]) {
    it(`does not check, and warns once, on an engine that ${engine}`, () => {
      expect(runProgram(program, { prelude })).to.deep.equal(outcome('allowed', 1));
    });
  }

  it('names all that is off in that warning', () => {
    const warned = `
      import { makeClass } from 'makeclass';
      console.warn = (text) => console.log(JSON.stringify(text));
      new (makeClass({ new: false }))();`;
    const text = runProgram(warned, { prelude: 'delete Error.captureStackTrace;' });
    for (const part of ['protected', 'wo fields', 'new: false', 'undeclared', "'scope'"]) expect(text).to.include(part);
  });
});
