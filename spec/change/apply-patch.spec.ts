import { expect } from 'chai';
import * as t from 'io-ts';
import { NumberFromString } from 'io-ts-types';
import {
  AccessError,
  applyPatch,
  MakeClassError,
  onPatch,
  snapshot,
  transaction,
  ValidationError,
  watch,
} from 'makeclass';
import { eachOrigin, LOOSE } from '../support/origins.js';
import { expectDenied, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const add = (path, value) => ({ op: 'add', path, value });
const remove = (path) => ({ op: 'remove', path });
const replace = (path, value) => ({ op: 'replace', path, value });
const move = (from, path) => ({ op: 'move', from, path });
const copy = (from, path) => ({ op: 'copy', from, path });
const test = (path, value) => ({ op: 'test', path, value });

eachOrigin('applyPatch', (open) => {
  const start = () => ({ list: ['a', 'b', { n: [1] }], map: { k: 1, deep: { n: null } } });
  const fresh = (data = {}) => open(LOOSE, { ...start(), ...data });

  /** Expects the operations to change these fields, and no others. */
  function gives(operations, changed, data = {}) {
    const expected = { ...start(), ...data, ...changed };
    for (const [name, value] of Object.entries(changed)) if (value === undefined) delete expected[name];
    expect(snapshot(applyPatch(fresh(data), [operations].flat())), JSON.stringify(operations)).to.deep.equal(expected);
  }

  /** Expects each operation to fail, and to take back a good one before it. */
  function fails(...operations) {
    for (const operation of operations) {
      const x = fresh();
      watch(x, () => expect.fail('a refused patch was announced'));
      const context = JSON.stringify(operation);
      expect(() => applyPatch(x, [add('/any', 1), operation]), context).to.throw(MakeClassError);
      expect(snapshot(x), context).to.deep.equal(start());
    }
  }

  const third = { n: [1] };
  const deep = { n: null };

  describe('add', () => {
    it('sets a key, whether it was there or not', () => {
      gives(add('/any', false), { any: false });
      gives(add('/list', []), { list: [] });
      gives(add('/map/new', null), { map: { k: 1, deep, new: null } });
      gives(add('/map/deep', [1]), { map: { k: 1, deep: [1] } });
    });

    it('inserts into an array at any index up to its length, or at "-"', () => {
      gives(add('/list/0', 'x'), { list: ['x', 'a', 'b', third] });
      gives(add('/list/3', 'x'), { list: ['a', 'b', third, 'x'] });
      gives(add('/list/-', ['x', 'y']), { list: ['a', 'b', third, ['x', 'y']] });
      fails(add('/list/4', 'x'));
    });

    it('makes no parent', () => fails(add('/map/absent/k', 1), add('/list/3/k', 1), add('/list/-/k', 1)));

    it('goes into nothing but objects and arrays', () =>
      fails(add('/map/k/x', 1), add('/map/deep/n/x', 1), add('/list/0/0', 'x')));
  });

  describe('remove', () => {
    it('takes out a key or an item, and closes the gap', () => {
      gives(remove('/map/deep/n'), { map: { k: 1, deep: {} } });
      gives(remove('/list/0'), { list: ['b', third] });
      gives(remove('/any'), { any: undefined }, { any: null });
    });

    it('needs its target', () => {
      fails(remove('/map/absent'), remove('/list/3'), remove('/list/-'), remove('/absent'));
      expect(() => applyPatch(fresh(), [remove('/any')])).to.throw(MakeClassError);
    });

    it('is refused for a required field, and for the whole', () => fails(remove('/list'), remove('')));
  });

  describe('replace', () => {
    it('puts a value in the place of another', () => {
      gives(replace('/list/1', 'x'), { list: ['a', 'x', third] });
      gives(replace('/map/deep/n', 0), { map: { k: 1, deep: { n: 0 } } });
    });

    it('needs its target', () => {
      fails(replace('/map/absent', 1), replace('/list/3', 1), replace('/list/-', 1));
      expect(() => applyPatch(fresh(), [replace('/any', 1)])).to.throw(MakeClassError);
    });
  });

  describe('move', () => {
    it('removes first, and finds its destination after that', () => {
      gives(move('/list/0', '/list/2'), { list: ['b', third, 'a'] });
      gives(move('/list/2', '/list/0'), { list: [third, 'a', 'b'] });
      gives(move('/list/0', '/list/-'), { list: ['b', third, 'a'] });
      gives(move('/list/0', '/list/1/x'), { list: ['b', { n: [1], x: 'a' }] });
      fails(move('/list/0', '/list/3'));
    });

    it('goes between keys and fields, and over what is there', () => {
      gives(move('/map/k', '/any'), { any: 1, map: { deep } });
      gives(move('/map/deep', '/map/k'), { map: { k: deep } });
      gives(move('/map/deep', '/map'), { map: deep });
      gives(move('/any', '/list/0'), { any: undefined, list: [0, 'a', 'b', third] }, { any: 0 });
    });

    it('changes nothing when it goes nowhere, but still needs its source', () => {
      gives([move('/list/1', '/list/1'), move('/map', '/map'), move('', '')], {});
      fails(move('/map/absent', '/map/absent'), move('/map/absent', '/map/k'), move('/list/-', '/map/k'));
    });

    it("is refused into one's own child, but not to a key that only starts alike", () => {
      fails(move('/map/deep', '/map/deep/n'), move('/list/2', '/list/2/n/0'), move('', '/any'));
      const x = fresh({ list: [{}, {}] });
      expect(() => applyPatch(x, [move('/list/0', '/list/0/k')])).to.throw(MakeClassError);
      gives(move('/map/deep', '/map/deeper'), { map: { k: 1, deeper: deep } });
    });

    it('keeps the element itself, which stays live', () => {
      const x = fresh();
      const [element, inner] = [x.list[2], x.list[2].n];
      applyPatch(x, [move('/list/2', '/map/moved')]);
      expect(x.map.moved).to.equal(element);
      inner.push(2);
      expect(snapshot(x).map.moved).to.deep.equal({ n: [1, 2] });
    });
  });

  describe('copy', () => {
    it('adds a value that shares nothing with its source', () => {
      const x = fresh();
      const source = x.list[2];
      applyPatch(x, [copy('/list/2', '/list/0'), add('/list/0/n/-', 2)]);
      expect(snapshot(x).list).to.deep.equal([{ n: [1, 2] }, 'a', 'b', third]);
      expect(x.list[3]).to.equal(source);
    });

    it("may go into one's own child, and may take the whole", () => {
      gives(copy('/map/deep', '/map/deep/n'), { map: { k: 1, deep: { n: deep } } });
      gives(copy('', '/any'), { any: start() });
    });

    it('needs its source', () => fails(copy('/map/absent', '/any'), copy('/list/-', '/any')));
  });

  describe('test', () => {
    it('compares by value, whatever the order of keys', () => {
      gives([test('/map', { deep, k: 1 }), test('/list/2', third), test('/map/deep/n', null), test('', start())], {});
      gives(test('/any', -0), {}, { any: 0 });
    });

    it('tells types, lengths, orders and absent keys apart', () =>
      fails(
        test('/map/k', '1'),
        test('/map/k', true),
        test('/map/deep/n', false),
        test('/map/deep', {}),
        test('/map/deep', { n: null, other: null }),
        test('/map/absent', null),
        test('/list/2/n', { 0: 1 }),
        test('/list/2/n', [1, 1]),
        test('/list', ['b', 'a', third]),
        test('/list/-', third),
      ));

    it('compares code points, and does not normalise them', () => {
      const x = fresh({ any: '\u00e9' });
      expect(() => applyPatch(x, [test('/any', 'e\u0301')])).to.throw(MakeClassError);
    });

    it('sees the operations before it', () => gives([add('/any', [1]), test('/any/0', 1)], { any: [1] }));
  });

  describe('a pointer', () => {
    it('reads ~1 as a slash, and only then ~0 as a tilde', () => {
      const keys = { 'a~1b': 'a/b', 'm~0n': 'm~n', '~01': '~1', '~10': '/0', '~0~0~1~1': '~~//' };
      for (const [token, key] of Object.entries(keys))
        gives(add(`/map/${token}`, 1), { map: { [key]: 1 } }, { map: {} });
    });

    it('takes every other key as it stands', () => {
      for (const key of ['', ' ', '-', '0', '01', '%2F', 'a.b', '\\', '"', '#', '\0', 'length'])
        gives([add(`/map/${key}`, {}), add(`/map/${key}/`, 1)], { map: { [key]: { '': 1 } } }, { map: {} });
    });

    it('must be empty or start with a slash, and have no other escape', () =>
      fails(
        ...['map/k', '#/map/k', ' /map/k', '/map/~', '/map/~2', '/map/a~b'].map((path) => add(path, 1)),
        copy('map', '/any'),
      ));

    it('names an item by plain digits only', () => {
      for (const index of ['00', '01', '-1', '+1', '1.0', '1e0', '0x1', ' 1', '1\n', '', 'length', '4294967296'])
        fails(
          add(`/list/${index}`, 1),
          replace(`/list/${index}`, 1),
          remove(`/list/${index}`),
          copy(`/list/${index}`, '/any'),
        );
    });

    it('stands for the whole when it is empty', () => {
      const whole = { list: [1], map: {} };
      for (const operation of [add, replace]) gives(operation('', whole), { ...whole, any: undefined }, { any: 1 });
      gives(move('/any', ''), { ...whole, any: undefined }, { any: whole });
      fails(replace('', []), replace('', null), replace('', {}));
    });

    it('reaches no prototype', () => {
      for (const holder of ['', '/map', '/list']) {
        fails(
          add(`${holder}/__proto__/polluted`, 1),
          add(`${holder}/constructor/prototype/polluted`, 1),
          copy(`${holder}/constructor`, '/any'),
          copy(`${holder}/__proto__`, '/any'),
          replace(`${holder}/toString`, 1),
          remove(`${holder}/hasOwnProperty`),
        );
      }
      expect(['polluted' in {}, 'polluted' in []]).to.deep.equal([false, false]);
    });

    it('takes __proto__ as a key like any other', () => {
      const x = applyPatch(fresh({ map: {} }), [add('/map/__proto__', {}), add('/map/__proto__/polluted', 1)]);
      expect(JSON.stringify(x.map)).to.equal('{"__proto__":{"polluted":1}}');
      expect(x.map.polluted).to.equal(undefined);
    });
  });

  describe('a patch', () => {
    it('returns the instance, and may be empty', () => {
      const x = fresh();
      expect(applyPatch(x, [])).to.equal(x);
    });

    it('ignores members that its operation does not define', () =>
      gives(
        [
          { ...add('/any', 1), from: 7, note: 'x' },
          { ...remove('/list/0'), value: 'no' },
        ],
        { any: 1, list: ['b', third] },
      ));

    it('is refused when it is malformed', () => {
      fails(null, 'add', [], {}, { path: '/any', value: 1 }, { op: 'add', value: 1 }, add(['any'], 1), add(null, 1));
      fails(...['ADD', 'merge', 'constructor', '__proto__', 1].map((op) => ({ op, path: '/any', value: 1 })));
      fails(...['add', 'replace', 'test', 'move', 'copy'].map((op) => ({ op, path: '/map/k' })), move(0, '/any'));
      for (const patch of [undefined, null, '[]', add('/any', 1)])
        expect(() => applyPatch(fresh(), patch)).to.throw(MakeClassError);
    });

    it('names the operation that failed', () => {
      for (const operation of [remove('/map/absent'), test('/map/k', 2), { op: 'copy', path: '/map/k' }]) {
        const { message } = thrown(MakeClassError, () =>
          applyPatch(fresh(), [add('/any', 0), add('/any', 0), operation]),
        );
        expect(message).to.match(/\b2\b/).and.to.include(operation.op);
      }
    });

    it('is left as it was, and is not held on to', () => {
      const patch = [add('/any', { n: [] }), add('/any/n/-', 1)];
      const x = applyPatch(fresh(), patch);
      expect(patch[0].value).to.deep.equal({ n: [] });
      patch[0].value.n.push(2);
      expect(snapshot(x).any).to.deep.equal({ n: [1] });
    });

    it('is one change, which may pass through states that are not valid', () => {
      const x = fresh();
      let changes = 0;
      onPatch(x, () => changes++);
      applyPatch(x, [move('/list', '/any'), add('/list', [])]);
      expect([changes, snapshot(x)]).to.deep.equal([1, { ...start(), list: [], any: start().list }]);
    });

    it('takes back only itself inside a transaction', () => {
      const x = fresh();
      transaction(() => {
        x.any = 1;
        thrown(MakeClassError, () => applyPatch(x, [remove('/list/0'), test('/any', 2)]));
      });
      expect(snapshot(x)).to.deep.equal({ ...start(), any: 1 });
    });
  });

  describe('access', () => {
    const GUARDED = {
      ours: { ro: { ids: 'Int[]' }, wo: { key: 'Str' }, rw: { note: { isa: 'Any', optional: true } } },
      json: { properties: { ids: { readOnly: true, items: { type: 'integer' } }, key: { writeOnly: true }, note: {} } },
    };
    const guarded = () => open(GUARDED, { ids: [1], key: 'secret' });

    it('refuses a write to a read-only field unless it is trusted, and checks it even then', () => {
      for (const operation of [replace('/ids', [2]), add('/ids/-', 2), move('/ids/0', '/note')])
        expectDenied(() => applyPatch(guarded(), [operation]), 'read-only', 'ids');
      const x = applyPatch(guarded(), [replace('/ids', [2]), add('/ids/-', 3)], { trusted: true });
      thrown(ValidationError, () => applyPatch(x, [add('/ids/-', 'x')], { trusted: true }));
      expect(snapshot(x)).to.deep.equal({ ids: [2, 3] });
    });

    it('writes a write-only field, but reads it for nobody, trusted or not', () => {
      const x = applyPatch(guarded(), [replace('/key', 'other')]);
      for (const trusted of [false, true]) {
        for (const operation of [
          copy('/key', '/note'),
          move('/key', '/note'),
          test('/key', 'other'),
          test('/key', 'no'),
        ])
          expectDenied(() => applyPatch(x, [operation], { trusted }), 'write-only', 'key');
        applyPatch(x, [copy('', '/note')], { trusted });
        expect(JSON.stringify(x)).not.to.include('other');
      }
      expect(snapshot(x, { writeOnly: true }).key).to.equal('other');
    });

    it('leaves a frozen instance alone, trusted or not', () => {
      for (const trusted of [false, true])
        thrown(AccessError, () => applyPatch(Object.freeze(guarded()), [add('/note', 1)], { trusted }));
    });
  });
});

eachStorage('applyPatch on typed fields', (make) => {
  const Line = make({ name: 'Line', ro: { id: 'Int' }, rw: { qty: 'Int' } });
  const Order = make({ types: { Line }, rw: { lines: 'Line[]', gift: { isa: Line, optional: true } } });
  const order = () =>
    new Order({
      lines: [
        { id: 1, qty: 1 },
        { id: 2, qty: 2 },
      ],
    });

  it('takes and tests values as a snapshot has them', () => {
    const Log = make({ rw: { at: 'Date', days: 'Date[]', size: 'bigint', counts: t.array(NumberFromString) } });
    const [first, second] = ['2020-01-01T00:00:00.000Z', '2021-01-01T00:00:00.000Z'];
    const log = new Log({ at: first, days: [], size: 1n, counts: [7] });
    applyPatch(log, [test('/at', first), test('/size', '1'), test('/counts/0', '7'), copy('/at', '/days/-')]);
    applyPatch(log, [replace('/at', second), add('/days/-', second), replace('/size', '2'), add('/counts/-', '8')]);
    expect([log.at, ...log.days]).to.deep.equal([new Date(second), new Date(first), new Date(second)]);
    expect([log.size, ...log.counts]).to.deep.equal([2n, 7, 8]);
  });

  it("follows a path into a codec's encoding", () => {
    const Csv = new t.Type(
      'Csv',
      t.string.is,
      (list, context) => (Array.isArray(list) ? t.success(list.join()) : t.failure(list, context)),
      (text) => text.split(','),
    );
    const row = new (make({ rw: { cells: Csv } }))({ cells: ['a', 'b'] });
    expect(applyPatch(row, [test('/cells/0', 'a'), add('/cells/1', 'x')]).cells).to.equal('a,x,b');
  });

  it('goes into nested instances, under their own rules, and makes new ones', () => {
    const x = applyPatch(order(), [
      replace('/lines/0/qty', 5),
      add('/gift', { id: 3, qty: 1 }),
      test('/lines/1', { id: 2, qty: 2 }),
    ]);
    expect([x.lines[0].qty, x.gift instanceof Line]).to.deep.equal([5, true]);
    expectDenied(() => applyPatch(x, [replace('/lines/0/id', 9)]), 'read-only', 'id');
    thrown(MakeClassError, () => applyPatch(x, [add('/lines/0/price', 9)]));
    expect(applyPatch(x, [replace('/lines/0/id', 9)], { trusted: true }).lines[0].id).to.equal(9);
  });

  it('moves an instance itself, and copies it as a clone', () => {
    const x = order();
    const [first, second] = x.lines;
    applyPatch(x, [move('/lines/0', '/gift'), copy('/lines/0', '/lines/-'), replace('/lines/1/qty', 9)]);
    expect([x.gift === first, x.lines[0] === second, x.lines[1] instanceof Line, second.qty]).to.deep.equal([
      true,
      true,
      true,
      2,
    ]);
  });

  it('transforms what it adds, but not what it moves, copies or is trusted with', () => {
    const rule = { isa: 'Str', optional: true, transform: (text) => `${text}!` };
    const x = new (make({ rw: { a: rule, b: rule, c: rule } }))();
    expect(snapshot(applyPatch(x, [add('/a', 'x'), copy('/a', '/b'), move('/a', '/c')]))).to.deep.equal({
      b: 'x!',
      c: 'x!',
    });
    expect(applyPatch(x, [replace('/b', 'y')], { trusted: true }).b).to.equal('y');
  });

  it('writes a protected field as its caller, or when trusted', () => {
    class Account extends make({ rw: { balance: { isa: 'Int', default: 0, protected: true } } }) {
      take(patch) {
        return applyPatch(this, patch);
      }
    }
    const account = new Account();
    expectDenied(() => applyPatch(account, [replace('/balance', 1)]), 'protected', 'balance');
    expect(account.take([replace('/balance', 2)]).balance).to.equal(2);
    expect(applyPatch(account, [replace('/balance', 3)], { trusted: true }).balance).to.equal(3);
  });

  it('lends its trust to no listener or trigger', () => {
    const x = new (make({ ro: { id: 'Int' }, rw: { n: 'Int' } }))({ id: 1, n: 1 });
    watch(x, () => (x.id = 2));
    expectDenied(() => applyPatch(x, [replace('/n', 2)], { trusted: true }), 'read-only', 'id');
    expect(snapshot(x)).to.deep.equal({ id: 1, n: 2 });
  });

  it('resets a field that it removes, and does not see a built value', () => {
    const x = new (make({ rw: { n: { isa: 'Int', default: 1 } }, rwLazy: { memo: { isa: 'Int', builder: () => 2 } } }))(
      { n: 5 },
    );
    expect([applyPatch(x, [remove('/n')]).n, x.memo]).to.deep.equal([1, 2]);
    thrown(MakeClassError, () => applyPatch(x, [test('/memo', 2)]));
  });
});
