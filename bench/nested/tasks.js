// The work done on an order of 100 lines. A task `needs` some of a contender's functions, and `prepare` returns
// `step(turn)`, which is timed, and `check(result, turns)`, which is given the last result and the number of steps.
import assert from 'node:assert/strict';

const LINES = 100;

const orderData = () => ({
  id: 1,
  note: 'leave at the door',
  customer: { name: 'Ada', email: 'ada@example.com' },
  lines: Array.from({ length: LINES }, (_, index) => ({ sku: `sku${index}`, qty: index, price: index + 0.5 })),
});

const asData = (order) => JSON.parse(JSON.stringify(order));
const assertHolds = (order, data = orderData()) => assert.deepEqual(asData(order), data);

/** No line is given the quantity that it has, so no contender can skip a write. */
const write = (order, turn) => (order.lines[turn % LINES].qty = LINES + turn);

function dataAfterWrites(turns) {
  const data = orderData();
  for (let turn = Math.max(0, turns - LINES); turn < turns; turn++) write(data, turn);
  return data;
}

function constructing(construct) {
  const data = orderData();
  assert.throws(() => construct({ ...data, lines: [...data.lines, { sku: 'half', qty: 0.5, price: 1 }] }));
  return { step: () => construct(data), check: (order) => assertHolds(order) };
}

function writing(order, checks) {
  if (checks) assert.throws(() => (order.lines[0].qty = 0.5));
  return { step: (turn) => write(order, turn), check: (_, turns) => assertHolds(order, dataAfterWrites(turns)) };
}

/** A task that must give what `read` gives on plain data. */
const reading = (read) => ({
  needs: ['hold'],
  prepare({ hold }) {
    const order = hold(orderData());
    return { step: () => read(order), check: (result) => assertHolds(result, expected[read.name]) };
  },
});

function sum(order) {
  let total = 0;
  for (const line of order.lines) total += line.qty * line.price;
  return total;
}
const map = (order) => order.lines.map((line) => line.sku);
const spread = (order) => ({ ...order });
const stringify = (order) => JSON.stringify(order);

// Worked out apart from the timed functions, which then meet one contender's objects only.
const expected = {
  sum: orderData().lines.reduce((total, { qty, price }) => total + qty * price, 0),
  map: Array.from({ length: LINES }, (_, index) => `sku${index}`),
  spread: orderData(),
  stringify: JSON.stringify(orderData()),
};

export const tasks = {
  construct: { needs: ['construct'], prepare: ({ construct }) => constructing(construct) },

  'construct-invariant': {
    needs: ['constructRuled'],
    prepare({ constructRuled }) {
      assert.throws(() => constructRuled({ ...orderData(), id: 0 }));
      return constructing(constructRuled);
    },
  },

  sum: reading(sum),
  map: reading(map),
  spread: reading(spread),
  stringify: reading(stringify),

  write: { needs: ['hold'], prepare: ({ hold, checks }) => writing(hold(orderData()), checks) },

  'write-invariant': {
    needs: ['constructRuled'],
    prepare: ({ constructRuled, checks }) => writing(constructRuled(orderData()), checks),
  },

  'write-listener': {
    needs: ['hold', 'listen'],
    prepare({ hold, listen }) {
      const order = hold(orderData());
      let heard = 0;
      listen(order, () => heard++);
      return {
        step: (turn) => write(order, turn),
        check(_, turns) {
          assert.equal(heard, turns);
          assertHolds(order, dataAfterWrites(turns));
        },
      };
    },
  },

  'write-snapshot': {
    needs: ['hold', 'snapshot'],
    prepare({ hold, snapshot }) {
      const order = hold(orderData());
      return {
        step: (turn) => (write(order, turn), snapshot(order)),
        check(taken, turns) {
          write(order, turns);
          assertHolds(taken, dataAfterWrites(turns));
        },
      };
    },
  },

  'push-pop': {
    needs: ['hold'],
    prepare({ hold, checks }) {
      const order = hold(orderData());
      if (checks) assert.throws(() => order.lines.push({ sku: 'half', qty: 0.5, price: 1 }));
      return {
        step(turn) {
          const length = order.lines.push({ sku: 'extra', qty: turn, price: 0.5 });
          order.lines.pop();
          return length;
        },
        check(length) {
          assert.equal(length, LINES + 1);
          assertHolds(order);
        },
      };
    },
  },

  clone: {
    needs: ['hold', 'clone'],
    prepare({ hold, clone }) {
      const order = hold(orderData());
      return {
        step: () => clone(order),
        check(copy) {
          write(order, 0);
          assertHolds(copy);
        },
      };
    },
  },
};
