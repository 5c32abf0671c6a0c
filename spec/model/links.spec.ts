import { expect } from 'chai';
import { runProgram } from '../support/programs.js';

describe('a loop that never yields', () => {
  it('has the owners that it drops collected', () => {
    const loops = [
      'new Order(row)',
      'Order.decode(row)',
      'Order.decode({ ...row, lines: [{ qty: 0 }] })',
      'Order.decode({ ...row, due: "2020-01-01T00:00:00Z" })',
      'new Batch({ order: row })',
      'new Order(row).total',
      'clone(order)',
      'snapshot(restore(Order, row))',
      'watch(new Order(row), () => {})',
      'new Order(row).lines.push({ qty: 2 })',
      'Array.prototype.pop.call(new Order(row).ballast)',
    ];
    // The last loop keeps its owners, which shows that the measure can tell.
    const program = `import { clone, makeClass, restore, snapshot, watch } from 'makeclass';
      const heap = () => (gc(), process.memoryUsage().heapUsed);
      const row = { lines: [{ qty: 1 }], ballast: Array(2000).fill(1) };
      const [rounds, kept, keeping] = [100, [], []];
      for (const storage of ['proxy', 'array']) {
        const Line = makeClass({ storage, rw: { qty: 'Int' } });
        const Order = makeClass({
          storage,
          types: { Line },
          rw: { lines: 'Line[]', ballast: 'Int[]', due: { isa: 'Date', optional: true } },
          roLazy: { total: { dependsOn: ['lines'], builder: (self) => self.lines[0].qty } },
          invariants: { filled: (self) => self.total > 0 },
        });
        const Batch = makeClass({ storage, rw: { order: Order }, invariants: { any: () => true } });
        const order = new Order(row);
        [${[...loops, 'kept.push(new Order(row))'].map((loop) => `() => ${loop}`).join()}].forEach((loop, index) => {
          // The first few originals of a job are kept, to be looked at for lost writes.
          for (let round = 0; round < 50; round++) loop();
          const before = heap();
          for (let round = 0; round < rounds; round++) loop();
          if (heap() - before > rounds * row.ballast.length * 3) keeping.push(index);
        });
      }
      console.log(JSON.stringify(keeping));`;
    const keeping = runProgram(program, { flags: ['--expose-gc'] });
    expect(keeping.map((index) => loops[index] ?? 'the control')).to.deep.equal(['the control', 'the control']);
  });
});

describe('a nested instance or a Date that lives on', () => {
  it('keeps no owner alive, however it was handed out', () => {
    const ways = [
      'order.lines[0]',
      'order.lines.find(Boolean)',
      '[...order.lines][0]',
      'order.lines.slice()[0]',
      'order.lines.map((line) => line)[0]',
      'order.lines.pop()',
      'order.due',
      'order.first',
      '((order.lines = [{ qty: 2 }]), order.first)',
      'order.named.a',
      'Object.values(order.named)[0]',
      'clone(order.lines[0])',
      '((line) => (order.lines.push(line), line))(new Line({ qty: 1 }))',
    ];
    const program = `import { clone, makeClass } from 'makeclass';
      const kept = [];
      const references = ['proxy', 'array'].flatMap((storage) => {
        const Line = makeClass({ storage, rw: { qty: 'Int' } });
        const Order = makeClass({
          storage,
          types: { Line },
          rw: { lines: 'Line[]', named: 'HashRef[Line]', due: 'Date' },
          roLazy: { first: { dependsOn: ['lines'], builder: (self) => self.lines[0] } },
          invariants: { any: (self) => self.first !== null },
        });
        return [${ways.map((way) => `(order) => ${way}`).join()}].map((take) => {
          const order = new Order({ lines: [{ qty: 1 }], named: { a: { qty: 1 } }, due: '2020-01-01T00:00:00Z' });
          kept.push(take(order));
          return new WeakRef(order);
        });
      });
      for (let round = 0; round < 5; round++) {
        await new Promise((resolve) => setTimeout(resolve));
        gc();
      }
      console.log(JSON.stringify(references.flatMap((each, index) => (each.deref() && kept[index] ? index : []))));`;
    const alive = runProgram(program, { flags: ['--expose-gc'] });
    expect(alive.map((index) => ways[index % ways.length])).to.deep.equal([]);
  });
});
