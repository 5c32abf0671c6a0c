import { expect, use } from 'chai';
import makeclassChai from 'makeclass/chai';
import { completer } from '../../lib/cli/repl/complete.js';
import { eachStorage } from '../support/storages.js';

use(makeclassChai);

function complete(line) {
  let offered;
  const builtIn = (word, callback) => callback(null, [[`Node completes ${word}`], word]);
  completer(builtIn)(line, (_, result) => (offered = result[0]));
  return offered;
}

eachStorage('completion in the REPL', (make) => {
  let order, calls;
  beforeEach(() => {
    calls = 0;
    const Line = make({ rw: { qty: 'Int' } });
    class Order extends make({
      rw: { lines: { isa: 'Line[]', default: [{ qty: 1 }] }, title: { group: 'column' } },
      wo: { secret: { isa: 'HashRef', default: { hidden: 1 } } },
      roLazy: { label: () => 'text', remote: { async: true, builder: async () => 1 } },
      types: { Line },
    }) {
      get heavy() {
        return String(++calls);
      }
      get_column() {
        return String(++calls);
      }
    }
    order = globalThis.order = new Order();
  });
  afterEach(() => delete globalThis.order);

  for (const [line, offered] of [
    ['order.l', ['order.label', 'order.lines']],
    ['x = f(1, order?.li', ['order?.lines']],
    ['[...order.li', ['order.lines']],
    ['order.lines[0].', ['order.lines[0].qty']],
    ['order["lines"].len', ['order["lines"].length']],
    ['order.toJ', ['order.toJSON']],
    ['order.remote.th', ['order.remote.then']],
    ['order.secret.', []],
    ['order.nothing.here.', []],
    ['undeclared.', []],
    ['f().order.', []],
    ['1 + ord', ['Node completes ord']],
    ['.desc', ['Node completes .desc']],
  ] as const) {
    it(`offers ${offered.join(', ') || 'nothing'} for ${line}`, () => expect(complete(line)).to.deep.equal(offered));
  }

  it('looks inside a lazy field only once it is built', () => {
    expect(complete('order.label.toUp')).to.deep.equal([]);
    expect(order).not.to.have.built('label');
    expect(order.label).to.equal('text');
    expect(complete('order.label.toUp')).to.deep.equal(['order.label.toUpperCase']);
  });

  it("runs no getter and no group's handler", () => {
    expect([complete('order.heavy.'), complete('order.title.'), calls]).to.deep.equal([[], [], 0]);
  });
});
