import { expect } from 'chai';
import { runProgram } from '../support/programs.js';

describe('garbage collection', () => {
  const survivors = (setup) =>
    runProgram(
      `import { makeClass, watch } from 'makeclass';
      const kept = [];
      const drop = ${setup};
      const references = ['proxy', 'array'].flatMap((storage) => drop(storage).map((each) => new WeakRef(each)));
      for (let round = 0; round < 5; round++) {
        await new Promise((resolve) => setTimeout(resolve));
        gc();
      }
      for (const instance of kept) instance.qty++;
      console.log(JSON.stringify(references.map((each) => each.deref() !== undefined)));`,
      { flags: ['--expose-gc'] },
    );

  it('takes an owner whose nested instance lives on', () => {
    const setup = `(storage) => {
      const Line = makeClass({ storage, rw: { qty: 'Int' } });
      const Order = makeClass({ storage, rw: { line: Line }, invariants: { any: () => true } });
      const order = new Order({ line: { qty: 1 } });
      watch(order, () => {});
      order.line.qty++;
      kept.push(order.line);
      return [order, order.line];
    }`;
    expect(survivors(setup)).to.deep.equal([false, true, false, true]);
  });

  it('takes a class that nothing refers to, even one whose parent lives on', () => {
    const setup = `(storage) => {
      const schema = { storage, rw: { qty: { default: 0 }, secret: { default: 0, protected: true } } };
      const Parent = makeClass(schema);
      kept.push(new Parent());
      return [Parent, makeClass({ extends: Parent }), makeClass(schema)].map((Base) => {
        class Child extends Base { grow() { this.secret++; } }
        new Child().grow();
        return Child;
      });
    }`;
    expect(survivors(setup)).to.deep.equal(Array(6).fill(false));
  });
});
