import { expect } from 'chai';
import { runProgram } from '../support/programs.js';
import { size } from './dice.js';

/** What the engine's own caches may add. It levels off, so a larger SIZE finds a smaller leak. */
const SLACK = 1_000_000;

/**
 * How many bytes the heap grows by over `count` calls of the function that `setup` returns, half of them for each
 * storage. Some calls go before the first reading, since the engine compiles code and sizes its tables then.
 */
function growth(count, setup) {
  return runProgram(
    `import * as t from 'io-ts';
    import { clone, makeClass, makeClasses, makeRole, meta, watch } from 'makeclass';
    const drops = ['proxy', 'array'].map(${setup});
    async function collect() {
      // A WeakRef holds its target until the job that made it ends.
      await new Promise((resolve) => setImmediate(resolve));
      gc();
    }
    let index = 0;
    async function heapAfter(calls) {
      for (const end = index + calls; index < end; index++) {
        drops[index % 2](index);
        if (index % 500 === 0) await collect();
      }
      for (let round = 0; round < 3; round++) await collect();
      return process.memoryUsage().heapUsed;
    }
    const before = await heapAfter(600);
    console.log((await heapAfter(${Math.ceil(count * size)})) - before);`,
    // Optimised code comes and goes, and would move the reading by as much as a leak.
    { flags: ['--expose-gc', '--no-opt', '--no-flush-bytecode'] },
  );
}

// SIZE=100 makes and drops 100,000 classes.
describe('the heap', function () {
  this.timeout(60_000 * Math.max(1, size));

  it('grows while classes are kept, so a leak would show', () => {
    const setup = `(storage) => {
      const kept = [];
      return () => kept.push(makeClass({ storage }));
    }`;
    expect(growth(1000, setup)).to.be.above(SLACK);
  });

  it('stays flat while classes with new names and types are made and dropped', () => {
    const setup = `(storage) => {
      const Shared = t.type({ id: t.Int });
      const Role = makeRole({ rw: ['tag'] });
      return (index) => {
        const rw = { ['field' + index]: 'Int[] | ' + index, rows: t.array(Shared) };
        if (index % 10 < 2) makeClasses({ classes: { ['Node' + index]: { storage, rw: { next: 'Maybe[Node' + index + ']' } } } });
        return makeClass({ storage, name: 'Class' + index, with: [Role], rw });
      };
    }`;
    expect(growth(1000, setup)).to.be.below(SLACK);
  });

  it('stays flat while subclasses of one living parent are made, used and dropped', () => {
    const setup = `(storage) => {
      const Parent = makeClass({
        storage,
        rw: { count: { default: 0, protected: true }, level: { isa: 'Int', default: 1, group: 'inherited' } },
      });
      return (index) => {
        class Child extends makeClass({ extends: Parent, rw: { tags: 'Str[]' } }) {
          grow() { this.count += this.level; }
        }
        Child.level = index;
        meta(Child).mkAccessors('late');
        const child = new Child({ tags: [] });
        child.tags.push('a');
        child.grow();
      };
    }`;
    expect(growth(1000, setup)).to.be.below(SLACK);
  });

  it('stays flat while owners of one living instance are made, changed and dropped', () => {
    const setup = `(storage) => {
      const Line = makeClass({ storage, rw: { qty: 'Int' } });
      const Order = makeClass({
        storage,
        rw: { lines: t.array(Line.codec) },
        roLazy: { count: { dependsOn: ['lines'], builder: (self) => self.lines.length } },
      });
      const shared = new Line({ qty: 1 });
      return () => {
        const order = new Order({ lines: [shared] });
        watch(order, () => order.count);
        order.lines.push({ qty: 2 });
        Order.decode({ lines: [shared, 'refused'] });
        clone(order);
      };
    }`;
    expect(growth(2000, setup)).to.be.below(SLACK);
  });

  it('stays flat while elements and listeners pass through one living instance', () => {
    const setup = `(storage) => {
      const Line = makeClass({ storage, rw: { qty: 'Int' } });
      const Queue = makeClass({ storage, rw: { rows: t.array(t.type({ line: Line.codec })) } });
      const queue = new Queue({ rows: [{ line: { qty: 0 } }] });
      return (qty) => {
        const stop = watch(queue, () => {});
        queue.rows.push({ line: { qty } });
        queue.rows = queue.rows.slice(1);
        queue.rows[0].line.qty++;
        stop();
      };
    }`;
    expect(growth(2000, setup)).to.be.below(SLACK);
  });
});
