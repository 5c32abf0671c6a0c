// What a user of Jest or Vitest does. `load` is that runner's way to get a module.
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const balance = { isa: 'Num', default: 0, protected: true };

function failureOf(assertion) {
  try {
    assertion();
  } catch (error) {
    return error;
  }
  throw new Error('the assertion passed');
}

module.exports = function check({ test, expect, load, diffOf }) {
  test('loads every entry point, and they share one core', async () => {
    const { exports } = require('makeclass/package.json');
    for (const name of Object.keys(exports).filter((each) => !each.endsWith('.json')))
      expect(Object.keys(await load(`makeclass${name.slice(1)}`))).not.toEqual([]);
    const { makeClass, snapshot, ValidationError } = await load('makeclass');
    const { fromJsonSchema } = await load('makeclass/json-schema');
    const { formatTypes } = await load('makeclass/formats');
    const { sample } = await load('makeclass/fast-check');
    const Server = fromJsonSchema({ properties: { host: { type: 'string', format: 'ipv4' } } });
    expect(() => new Server({ host: 1 })).toThrow(ValidationError);
    const User = makeClass({ types: formatTypes, rw: { email: 'Email' } });
    expect(snapshot(sample(User)).email).toContain('@');
  });

  test('reads files', async () => {
    const { loadClasses, readData } = await load('makeclass/node');
    const folder = mkdtempSync(join(tmpdir(), 'makeclass-loaders-'));
    const file = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
    try {
      const { Item } = loadClasses(file('shop.yaml', 'classes: { Item: { rw: { price: Num, tags: "Str[]" } } }'));
      const item = new Item(readData(file('item.toml', 'price = 3\ntags = ["new"]\n')));
      expect(item.tags).toEqual(['new']);
      expect(() => readData(join(folder, 'absent.json'))).toThrow(/absent\.json/);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  for (const storage of ['proxy', 'array']) {
    test(`protects a field (${storage} storage)`, async () => {
      const { AccessError, makeClass } = await load('makeclass');
      class Account extends makeClass({ storage, rw: { balance } }) {
        history = [];
        async deposit(amount) {
          this.balance += await amount;
        }
      }
      const account = new Account();
      await account.deposit(Promise.resolve(5));
      expect(() => (account.balance = 1e6)).toThrow(AccessError);
      expect([account.balance, account.history]).toEqual([5, []]);
    });

    const DIFFERENCES = {
      'a field': { change: { owner: 'Bo' }, shown: 'Bo' },
      'an array': { change: { tags: ['a', 'other'] }, shown: 'other' },
      'a nested instance': { change: { line: { qty: 77 } }, shown: '77' },
      'a Map': { change: { seen: new Map([['a', 88]]) }, shown: '88' },
      'a Set': { change: { marks: new Set([99]) }, shown: '99' },
      'a Date': { change: { due: new Date('2031-01-01') }, shown: '2031' },
    };
    async function makeOrders(change) {
      const { makeClass } = await load('makeclass');
      const Line = makeClass({ name: 'Line', storage, rw: { qty: 'Int' } });
      const Order = makeClass({
        name: 'Order',
        storage,
        rw: { owner: 'Str', tags: 'Str[]', line: Line, seen: {}, marks: {}, due: 'Date' },
        wo: { pin: { default: 'secret' } },
        roLazy: { label: () => expect.unreachable() },
      });
      const [seen, marks] = [new Map([['a', 1]]), new Set([1])];
      const data = { owner: 'Ada', tags: ['a'], line: { qty: 1 }, seen, marks, due: new Date(0) };
      return [new Order(data), new Order({ ...data, ...change })];
    }

    test(`finds equal instances equal (${storage} storage)`, async () => {
      const [first, second] = await makeOrders({});
      expect(first).toEqual(second);
      expect(first).toStrictEqual(second);
      expect(first).toMatchObject({ owner: 'Ada', line: { qty: 1 } });
      expect([first.tags, first.seen, first.marks]).toEqual([['a'], new Map([['a', 1]]), new Set([1])]);
    });

    for (const [title, { change, shown }] of Object.entries(DIFFERENCES)) {
      test(`shows a difference in ${title} (${storage} storage)`, async () => {
        const [first, second] = await makeOrders(change);
        for (const matcher of ['toEqual', 'toStrictEqual']) {
          const diff = diffOf(failureOf(() => expect(first)[matcher](second)));
          expect(diff).toMatch(new RegExp(`^- .*${shown}`, 'm'));
          expect(diff).not.toContain('secret');
        }
      });
    }
  }
};
