import { expect } from 'chai';
import jsonPatch from 'fast-json-patch';
import * as t from 'io-ts';
import { NumberFromString } from 'io-ts-types';
import { applyPatch, MakeClassError, onPatch, reset, snapshot, transaction, update, watch } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { eachOrigin, LOOSE } from '../support/origins.js';
import { thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

/** The patches of each change that `work` makes, once fast-json-patch has followed them there and back. */
function patchesOf(x, work, options?) {
  const [before, calls] = [snapshot(x, options), []];
  const stop = onPatch(x, (patches, inverse) => calls.push({ patches, inverse }), options);
  work();
  stop();
  const follow = (from, list) => jsonPatch.applyPatch(from, structuredClone(list), true, false).newDocument;
  expect(calls.reduce((data, { patches }) => follow(data, patches), before)).to.deep.equal(snapshot(x, options));
  expect(calls.reduceRight((data, { inverse }) => follow(data, inverse), snapshot(x, options))).to.deep.equal(before);
  return calls.map(({ patches }) => patches);
}

eachOrigin('onPatch', (open) => {
  const loose = () => open(LOOSE, { list: [{ n: 0 }, { n: 1 }, { n: 2 }, { n: 3 }], map: { a: 1 } });

  it('reports a write as one operation, with its inverse', () => {
    const x = loose();
    const calls = [];
    onPatch(x, (...args) => calls.push(args));
    x.list[1].n = 5;
    x.any = null;
    delete x.map.a;
    expect(calls).to.deep.equal([
      [[{ op: 'replace', path: '/list/1/n', value: 5 }], [{ op: 'replace', path: '/list/1/n', value: 1 }]],
      [[{ op: 'add', path: '/any', value: null }], [{ op: 'remove', path: '/any' }]],
      [[{ op: 'remove', path: '/map/a' }], [{ op: 'add', path: '/map/a', value: 1 }]],
    ]);
  });

  it('escapes its paths', () => {
    const x = loose();
    expect(patchesOf(x, () => (x.map['~1/'] = 1))).to.deep.equal([[{ op: 'add', path: '/map/~01~1', value: 1 }]]);
  });

  it('reports an insertion or a removal as one operation, whatever follows it', () => {
    const x = loose();
    expect(
      patchesOf(x, () => (x.list.unshift(7), x.list.splice(2, 1), x.list.shift(), x.list.splice(1, 0, 8))),
    ).to.deep.equal([
      [{ op: 'add', path: '/list/0', value: 7 }],
      [{ op: 'remove', path: '/list/2' }],
      [{ op: 'remove', path: '/list/0' }],
      [{ op: 'add', path: '/list/1', value: 8 }],
    ]);
  });

  it('calls once for a method, an update or a transaction', () => {
    const changes = [
      (x) => x.list.reverse(),
      (x) => x.list.sort((a, b) => (a.n % 2) - (b.n % 2)),
      (x) => x.list.splice(1, 2, 'a', 'b', 'c'),
      (x) => x.list.fill(0, 1),
      (x) => x.list.copyWithin(0, 2),
      (x) => (x.list.length = 1),
      (x) => update(x, { any: 1, map: {} }),
      (x) => transaction(() => (x.list.push([]), x.list[4].push(1))),
      (x) => transaction(() => (x.list[2].n++, x.list.shift(), x.list[1].n++, (x.map.b = x.list.pop()), x.map.b.n++)),
      (x) => transaction(() => ((x.list[5] = 5), (x.list[4] = 4), delete x.list[0], (x.list[0] = 0))),
    ];
    for (const change of changes) {
      const x = loose();
      expect(
        patchesOf(x, () => change(x)),
        String(change),
      ).to.have.length(1);
    }
  });

  it('is silent when the snapshot stays as it is', () => {
    const x = loose();
    const changes = [
      () => (x.map.a = 1),
      () => (x.map = { a: 1 }),
      () => x.list.splice(1, 1, { n: 1 }),
      () => x.list.sort((a, b) => a.n - b.n),
      () => transaction(() => ((x.map.a = 2), (x.map.a = 1))),
      () => transaction(() => (x.list.push(1), x.list.pop())),
      () => thrown(MakeClassError, () => update(x, { any: 1, list: 7 })),
    ];
    for (const change of changes) expect(patchesOf(x, change), String(change)).to.deep.equal([]);
  });

  it('gives plain data that later writes leave alone, and that is no way in', () => {
    const x = loose();
    const calls = [];
    const { map } = x;
    const stop = onPatch(x, (patches, inverse) => calls.push({ patches, inverse }));
    x.map = { b: [1] };
    stop();
    x.map.b.push(2);
    map.a = 2;
    expect(structuredClone(calls)).to.deep.equal([
      {
        patches: [{ op: 'replace', path: '/map', value: { b: [1] } }],
        inverse: [{ op: 'replace', path: '/map', value: { a: 1 } }],
      },
    ]);
    calls[0].patches[0].value.b.push(3);
    expect([...x.map.b]).to.deep.equal([1, 2]);
  });

  it('reports changes in order when a listener makes one', () => {
    const x = loose();
    const stop = watch(x, () => (stop(), x.list.shift()));
    expect(patchesOf(x, () => (x.list[1].n = 9))).to.have.length(2);
  });

  it('undoes and redoes through applyPatch', () => {
    const x = loose();
    const [states, history] = [[snapshot(x)], []];
    const stop = onPatch(x, (patches, inverse) => (history.push({ patches, inverse }), states.push(snapshot(x))));
    x.list.reverse();
    x.any = x.list.pop();
    reset(x, 'any');
    stop();
    for (const { inverse } of history.toReversed()) applyPatch(x, inverse, { trusted: true });
    expect(snapshot(x)).to.deep.equal(states[0]);
    for (const [index, { patches }] of history.entries())
      expect(snapshot(applyPatch(x, patches, { trusted: true }))).to.deep.equal(states[index + 1]);
  });

  it('shows write-only values only when it is asked to', () => {
    const x = open(
      { ours: { wo: { key: 'Str' }, rw: { n: 'Int' } }, json: { properties: { key: { writeOnly: true }, n: {} } } },
      { key: 'a', n: 1 },
    );
    expect(patchesOf(x, () => ((x.key = 'b'), update(x, { key: 'c', n: 2 })))).to.deep.equal([
      [{ op: 'replace', path: '/n', value: 2 }],
    ]);
    expect(patchesOf(x, () => (x.key = 'd'), { writeOnly: true })).to.deep.equal([
      [{ op: 'replace', path: '/key', value: 'd' }],
    ]);
  });

  it('stops one subscription at a time, and refuses a listener that is no function', () => {
    const x = loose();
    let calls = 0;
    const listener = () => calls++;
    const [stop] = [onPatch(x, listener), onPatch(x, listener)];
    stop();
    stop();
    x.any = 1;
    expect(calls).to.equal(1);
    thrown(MakeClassError, () => onPatch(x, 'listener'));
  });

  it('keeps the change, and tells the others, when a listener throws', () => {
    const x = loose();
    onPatch(x, () => {
      throw new RangeError();
    });
    expect(patchesOf(x, () => thrown(RangeError, () => (x.any = 1)))).to.have.length(1);
  });
});

eachStorage('onPatch on typed fields', (make) => {
  const Line = make({ rw: { qty: 'Int' }, wo: { cost: { isa: 'Int', default: 0 } } });

  it('encodes values as a snapshot does', () => {
    const x = new (make({ rw: { days: 'Date[]', size: 'bigint', box: t.type({ n: NumberFromString }) } }))({
      days: [],
      size: 1n,
      box: { n: 1 },
    });
    const values = patchesOf(x, () => (x.days.push(new Date(0)), x.size++, x.box.n++)).map(([{ value }]) => value);
    expect(values).to.deep.equal(['1970-01-01T00:00:00.000Z', '2', '2']);
  });

  it('follows a nested instance to each of its places, and keeps its secrets', () => {
    const line = new Line({ qty: 1 });
    const x = new (make({ types: { Line }, rw: { lines: 'Line[]', best: Line } }))({
      lines: [line, { qty: 2 }, line],
      best: line,
    });
    const [patches] = patchesOf(x, () => line.qty++);
    expect(patches.map(({ path }) => path)).to.have.members(['/lines/0/qty', '/lines/2/qty', '/best/qty']);
    expect(JSON.stringify(patchesOf(x, () => ((line.cost = 7), x.lines.push({ qty: 3, cost: 7 }))))).not.to.include(
      'cost',
    );
    expect(
      patchesOf(x, () => transaction(() => (line.qty++, x.lines.shift(), x.lines.push(line), line.qty++))),
    ).to.have.length(1);
  });

  it('passes over built values, until a write makes one state', () => {
    const x = new (make({ rwLazy: { tags: { isa: 'Str[]', builder: () => ['a'] } } }))();
    expect(patchesOf(x, () => (x.tags.length, x.tags.push('b'), reset(x, 'tags')))).to.deep.equal([
      [{ op: 'add', path: '/tags', value: ['a', 'b'] }],
      [{ op: 'remove', path: '/tags' }],
    ]);
  });

  it("reports an inherited field's own value only", () => {
    const Job = make({ rw: { tries: { isa: 'Int', group: 'inherited', default: 3 } } });
    const x = new Job();
    expect(patchesOf(x, () => ((Job.tries = 4), (x.tries = 4), reset(x, 'tries')))).to.deep.equal([
      [{ op: 'add', path: '/tries', value: 4 }],
      [{ op: 'remove', path: '/tries' }],
    ]);
  });

  it('says so when a change that stays has no encoding, and catches up once it has one', () => {
    const x = new (make({ rw: { map: 'HashRef' } }))({ map: {} });
    patchesOf(x, () => {
      const error = thrown(MakeClassError, () => update(x.map, { a: 1, b: new Set() }));
      expect([error.name, x.map.a]).to.deep.equal(['MakeClassError', 1]);
      expect(error.message).to.include('map.b').and.to.include('the change stays');
      delete x.map.b;
    });
  });

  it('does not see inside a value that is held by reference', () => {
    const x = new (make({ rw: { raw: { isa: 'Int[]', deep: false } } }))({ raw: [] });
    let calls = 0;
    onPatch(x, () => calls++);
    x.raw.push(1);
    expect(calls).to.equal(0);
  });
});

describe('onPatch under a JSON Schema', () => {
  it('reports a write into an unstored default as one add of the whole value', () => {
    const x = new (fromJsonSchema({ properties: { env: { default: { a: [1] } } } }))({});
    expect(patchesOf(x, () => (x.env.a.push(2), x.env.a.push(3)))).to.deep.equal([
      [{ op: 'add', path: '/env', value: { a: [1, 2] } }],
      [{ op: 'add', path: '/env/a/2', value: 3 }],
    ]);
  });
});
