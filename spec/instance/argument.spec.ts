import { expect } from 'chai';
import * as t from 'io-ts';
import { clone, merge, restore, update } from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('an argument that is no plain object', (make) => {
  const Pool = make({ rw: { size: { isa: 'Int', default: 1 } } });
  const Server = make({ rw: { pool: { isa: t.partial({ size: t.number }), default: {} } } });
  const USES = {
    new: (data) => new Pool(data),
    restore: (data) => restore(Pool, data),
    update: (data) => update(new Pool(), data),
    merge: (data) => merge(new Pool(), data),
    clone: (data) => clone(new Pool(), data),
    'update of a nested object': (data) => update(new Server().pool, data),
    'merge into a nested object': (data) => merge(new Server().pool, data),
  };
  class Row {
    get size() {
      return 8;
    }
    get unrelated() {
      return expect.fail('read');
    }
  }
  class Heir extends Row {}

  for (const [name, use] of Object.entries(USES)) {
    it(`has its getters read by ${name}`, () => {
      const hidden = Object.defineProperty(new Row(), 'size', { get: () => 9 });
      expect([new Row(), new Heir(), hidden].map((data) => use(data).size)).to.deep.equal([8, 8, 9]);
    });

    it(`is refused by ${name} if it inherits a value, or is a promise`, () => {
      expectIssues(() => use(Object.create({ size: 8 })), 'type at size');
      expectIssues(() => use(Promise.resolve({ size: 8 })), 'type');
    });
  }

  it('has its getters read by decode', () => {
    expect([Pool.decode(new Row()).right.size, Pool.codec.decode(new Row()).right.size]).to.deep.equal([8, 8]);
  });
});
