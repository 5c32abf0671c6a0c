// Who holds the order. Each contender loads its library and returns what it has of:
//   hold(data)             an order to read and write, which may keep `data`
//   construct(data)        a checked order, which leaves `data` alone
//   constructRuled(data)   the same, for an order that has a cheap invariant
//   listen(order, hear)    calls `hear` at once after each write, at any depth
//   snapshot(order)        its state as plain data, which later writes leave alone
//   clone(order)           an independent copy
//   checks                 whether it refuses a bad write
import * as t from 'io-ts';

const PLAIN_CUSTOMER = t.type({ name: t.string, email: t.string });
const PLAIN_LINES = t.array(t.type({ sku: t.string, qty: t.Int, price: t.number }));

async function ours(fields) {
  const { clone, makeClass, snapshot, watch } = await import('../../dist/index.js');
  class Line extends makeClass({ rw: { sku: 'Str', qty: 'Int', price: 'Num' } }) {}
  class Customer extends makeClass({ rw: { name: 'Str', email: 'Str' } }) {}
  const schema = { types: { Line, Customer }, rw: { id: 'Int', note: 'Str', ...fields } };
  class Order extends makeClass(schema) {}
  class RuledOrder extends makeClass({ ...schema, invariants: { 'has an id': (self) => self.id > 0 } }) {}
  const construct = (data) => new Order(data);
  return {
    hold: construct,
    construct,
    constructRuled: (data) => new RuledOrder(data),
    listen: watch,
    snapshot,
    clone,
    checks: true,
  };
}

export const OURS = {
  'plain-lines': () => ours({ customer: PLAIN_CUSTOMER, lines: PLAIN_LINES }),
  instances: () => ours({ customer: PLAIN_CUSTOMER, lines: 'Line[]' }),
  // With no `t.type` field, only the invariant gives the order a reason to follow its lines.
  'instances-only': () => ours({ customer: 'Customer', lines: 'Line[]' }),
};

export const LIVE_PEERS = {
  async vue() {
    const { reactive, toRaw, watch } = await import('vue');
    return {
      hold: reactive,
      listen: (order, hear) => watch(order, hear, { flush: 'sync' }),
      snapshot: (order) => structuredClone(toRaw(order)),
    };
  },

  async valtio() {
    const { proxy, snapshot, subscribe } = await import('valtio/vanilla');
    return { hold: proxy, listen: (order, hear) => subscribe(order, hear, true), snapshot };
  },

  async mobx() {
    const { configure, observable, observe, toJS } = await import('mobx');
    configure({ enforceActions: 'never' });
    return {
      hold: (data) => observable(data),
      // MobX has no deep listener. This is its cheapest stand-in: a reaction would read the whole order at each write.
      listen(order, hear) {
        for (const part of [order, order.customer, order.lines, ...order.lines]) observe(part, hear);
      },
      snapshot: toJS,
    };
  },

  async 'mobx-state-tree'() {
    const { getSnapshot, onPatch, types, unprotect } = await import('mobx-state-tree');
    const Order = types.model({
      id: types.integer,
      note: types.string,
      customer: types.model({ name: types.string, email: types.string }),
      lines: types.array(types.model({ sku: types.string, qty: types.integer, price: types.number })),
    });
    return {
      hold(data) {
        const order = Order.create(data);
        // So that a write does not pay for an action.
        unprotect(order);
        return order;
      },
      listen: onPatch,
      snapshot: getSnapshot,
      checks: true,
    };
  },
};

const FORWARDING = {
  get: (target, key) => target[key],
  set(target, key, value) {
    target[key] = value;
    return true;
  },
};
const wrap = (value) => new Proxy(value, FORWARDING);
const wrapParts = (data) => ({ ...data, customer: wrap(data.customer), lines: wrap(data.lines.map(wrap)) });

const YARDSTICKS = {
  forwarding: () => ({ hold: (data) => wrap(wrapParts(data)) }),

  // The least that a spread can cost where the fields are not the target's own: each trap has its answer ready.
  'ready-answers': () => ({
    hold(data) {
      const order = wrapParts(data);
      const [keys, properties] = [Object.keys(order), Object.getOwnPropertyDescriptors(order)];
      const handler = {
        get: (_, key) => order[key],
        ownKeys: () => keys,
        getOwnPropertyDescriptor: (_, key) => properties[key],
      };
      return new Proxy({}, handler);
    },
  }),

  'plain-data': () => ({ hold: (data) => data, clone: structuredClone }),

  async zod() {
    const { z } = await import('zod');
    const schema = z.object({
      id: z.int(),
      note: z.string(),
      customer: z.object({ name: z.string(), email: z.string() }),
      lines: z.array(z.object({ sku: z.string(), qty: z.int(), price: z.number() })),
    });
    return { construct: (data) => schema.parse(data) };
  },
};

export const contenders = { ...OURS, ...LIVE_PEERS, ...YARDSTICKS };
