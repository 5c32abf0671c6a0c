import { expect } from 'chai';
import * as t from 'io-ts';
import { MakeClassError, reset, snapshot, transaction, update, ValidationError, watch } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { eachOrigin, LOOSE } from '../support/origins.js';
import { expectDenied, expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

class Abort extends Error {}

/** Runs the writes in a transaction that then throws. */
const aborted = (work) =>
  thrown(Abort, () =>
    transaction(() => {
      work();
      throw new Abort();
    }),
  );

const ordersOf = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, index) => ordersOf(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));

/** Expects the first step to be refused by itself, and all of them to pass together, in any order. */
function expectOnlyTogether(create, steps, expected) {
  thrown(ValidationError, () => steps[0](create()));
  const before = JSON.stringify(create());
  const half = create();
  thrown(ValidationError, () => transaction(() => steps[0](half)));
  expect(JSON.stringify(half)).to.equal(before);
  for (const order of ordersOf(steps)) {
    const x = create();
    transaction(() => order.forEach((step) => step(x)));
    expect(snapshot(x), order.join('; ')).to.deep.include(expected);
  }
}

eachOrigin('transaction', (open) => {
  const loose = () => open(LOOSE, { list: [{ n: 1 }, { n: 2 }, { n: 3 }], map: { a: { n: 1 }, b: 2, c: 3 } });
  const integer = { type: 'integer' };
  const shape = (kind, size) => ({
    properties: { kind: { const: kind }, [size]: integer },
    required: ['kind', size],
    additionalProperties: false,
  });
  const RULED = {
    ours: {
      ro: { id: 'Int' },
      rw: {
        size: { isa: 'Int', max: 5 },
        pair: { isa: 'Int[]', min: 2, max: 2 },
        point: t.type({ x: t.Int }),
        shape: t.union([
          t.strict({ kind: t.literal('disc'), radius: t.Int }),
          t.strict({ kind: t.literal('box'), side: t.Int }),
        ]),
      },
    },
    json: {
      properties: {
        id: { readOnly: true },
        size: { ...integer, maximum: 5 },
        pair: { items: integer, minItems: 2, maxItems: 2 },
        point: { properties: { x: integer }, required: ['x'] },
        shape: { oneOf: [shape('disc', 'radius'), shape('box', 'side')] },
      },
      required: ['size'],
    },
  };
  const ruled = () =>
    open(RULED, { id: 1, size: 1, pair: [1, 2], point: { x: 1 }, shape: { kind: 'disc', radius: 1 } });

  it('runs its work at once, shows it the writes so far, and returns its result', () => {
    const x = loose();
    expect(transaction(() => (x.list.pop(), (x.any = 1), [x.list.length, snapshot(x).any]))).to.deep.equal([2, 1]);
  });

  it('judges constraints at the end', () => {
    expectOnlyTogether(ruled, [(x) => x.pair.push(3), (x) => x.pair.shift()], { pair: [2, 3] });
    expectOnlyTogether(ruled, [(x) => (x.size += 10), (x) => (x.size -= 8)], { size: 3 });
  });

  it("judges a union's branch at the end, so its keys may change in any order", () => {
    const steps = [(x) => (x.shape.kind = 'box'), (x) => delete x.shape.radius, (x) => (x.shape.side = 2)];
    expectOnlyTogether(ruled, steps, { shape: { kind: 'box', side: 2 } });
  });

  it('judges required fields, required keys and holes at the end', () => {
    const detours: [(x) => unknown, (x) => unknown, object][] = [
      [(x) => reset(x, 'size'), (x) => (x.size = 2), { size: 2 }],
      [(x) => delete x.point.x, (x) => (x.point.x = 2), { point: { x: 2 } }],
      [(x) => (x.point = {}), (x) => (x.point.x = 2), { point: { x: 2 } }],
      [(x) => delete x.pair[0], (x) => (x.pair[0] = 7), { pair: [7, 2] }],
      [(x) => ((x.pair = []), (x.pair[1] = 8)), (x) => (x.pair[0] = 7), { pair: [7, 8] }],
    ];
    for (const [leave, mend, expected] of detours) {
      const x = ruled();
      thrown(ValidationError, () => transaction(() => leave(x)));
      expect(snapshot(x), String(leave)).to.deep.equal(snapshot(ruled()));
      transaction(() => (leave(x), mend(x)));
      expect(snapshot(x), String(leave)).to.deep.include(expected);
    }
  });

  it('does not judge what has left by the end', () => {
    const x = ruled();
    transaction(() => {
      delete x.point.x;
      x.point = { x: 2 };
    });
    expect(x.point.x).to.equal(2);
  });

  it('checks access at each write, and goes on if the refusal is caught', () => {
    const x = ruled();
    transaction(() => {
      x.size = 2;
      expectDenied(() => (x.id = 2), 'read-only', 'id');
    });
    expect([x.id, x.size]).to.deep.equal([1, 2]);
  });

  it('takes back the writes to every instance when its work throws or its end is refused', () => {
    const [x, y] = [loose(), ruled()];
    const before = JSON.stringify([x, y]);
    aborted(() => (x.list.pop(), (y.size = 2)));
    expectIssues(() => transaction(() => (x.list.pop(), (y.size = 9))), 'constraint at size');
    expect(JSON.stringify([x, y])).to.equal(before);
  });

  it('brings back the order of keys, and each element as itself, still live', () => {
    const x = loose();
    const held = () => [x.list, ...x.list, x.map, x.map.a];
    const [before, text] = [held(), JSON.stringify(x)];
    aborted(() => {
      const { a } = x.map;
      delete x.map.a;
      delete x.map.b;
      x.map.b = x.list.shift();
      x.list.reverse().push(a);
      x.list.pop().n = 'changed while it was out';
      x.list = [];
    });
    expect(JSON.stringify(x)).to.equal(text);
    held().forEach((each, index) => expect(each).to.equal(before[index]));
    before[1].n = before[5].n = 9;
    expect([snapshot(x).list[0], snapshot(x).map.a]).to.deep.equal([{ n: 9 }, { n: 9 }]);
  });

  it('cuts loose what was made inside it', () => {
    const x = loose();
    let made;
    aborted(() => (x.list.push({ n: 4 }), (made = x.list[3])));
    watch(x, () => expect.fail('a lost element was heard'));
    made.n = 5;
    expect(x.list.length).to.equal(3);
  });

  it('tells listeners after its end, and nothing if it fails', () => {
    const x = loose();
    const heard = [];
    watch(x, ({ path }) => heard.push(`${path.join('.')} with ${x.any}`));
    aborted(() => (x.any = 0));
    transaction(() => {
      x.map.b = 5;
      x.any = 1;
      expect(heard).to.deep.equal([]);
    });
    expect(heard).to.deep.equal(['map.b with 1', 'any with 1']);
  });

  it('stays when a listener throws', () => {
    const x = loose();
    watch(x, () => {
      throw new Abort();
    });
    thrown(Abort, () => transaction(() => (x.any = 1)));
    expect(x.any).to.equal(1);
  });

  it('joins the one around it, and is judged at the outermost end', () => {
    const x = ruled();
    transaction(() => {
      transaction(() => (x.size = 9));
      update(x, { size: 8 });
      x.size = 2;
    });
    aborted(() => transaction(() => (x.size = 3)));
    expect(x.size).to.equal(2);
  });

  it('takes back only its own writes when it throws inside another', () => {
    const x = loose();
    const heard = [];
    watch(x, ({ path }) => heard.push(path.join('.')));
    transaction(() => {
      x.any = 1;
      aborted(() => ((x.any = 2), x.list.pop()));
      x.map.b = x.any;
    });
    expect([x.any, x.map.b, x.list.length, heard]).to.deep.equal([1, 1, 3, ['any', 'map.b']]);
  });

  it('refuses an async function unrun, and takes back work that returns a promise', () => {
    const x = loose();
    thrown(MakeClassError, () => transaction(async () => expect.fail('it ran')));
    thrown(MakeClassError, () => transaction(() => Promise.resolve((x.any = 1))));
    for (const work of [undefined, {}]) thrown(MakeClassError, () => transaction(work));
    expect(x.any).to.equal(undefined);
  });
});

eachStorage('a transaction on typed fields', (make) => {
  it("checks a value's own type, and transforms it once, at each write", () => {
    const x = new (make({ rw: { n: { isa: 'Int', transform: (n) => n + 1 }, list: 'Int[]' } }))({ n: 0, list: [] });
    transaction(() => {
      expectIssues(() => (x.n = 'a'), 'type at n');
      expectIssues(() => x.list.push(1, 'a'), 'type at list.1');
      x.n = 5;
      expect(x.n).to.equal(6);
    });
    expect(snapshot(x)).to.deep.equal({ n: 6, list: [] });
  });

  it('runs validations, refinements and invariants on the end state', () => {
    const Sorted = t.refinement(t.array(t.Int), ([a, b]) => a <= b, 'Sorted');
    const Range = make({
      rw: { low: 'Int', high: 'Int', ends: Sorted, odd: { isa: 'Int', validation: (n) => n % 2 === 1 } },
      invariants: { ordered: (self) => self.low <= self.high },
    });
    const create = () => new Range({ low: 1, high: 2, ends: [1, 2], odd: 1 });
    expectOnlyTogether(create, [(x) => (x.low = 5), (x) => (x.high = 6)], { low: 5, high: 6 });
    expectOnlyTogether(create, [(x) => (x.ends[0] = 5), (x) => (x.ends[1] = 6)], { ends: [5, 6] });
    expectOnlyTogether(create, [(x) => x.odd++, (x) => x.odd++], { odd: 3 });
  });

  it("holds a nested instance to its owners' rules at the end, and keeps built values true", () => {
    const Share = make({ rw: { part: 'Int' } });
    const Split = make({
      types: { Share },
      rw: { shares: 'Share[]' },
      roLazy: {
        sum: { dependsOn: ['shares'], builder: (self) => self.shares.reduce((sum, { part }) => sum + part, 0) },
      },
      invariants: { whole: (self) => self.sum === 10 },
    });
    const create = () => new Split({ shares: [{ part: 4 }, { part: 6 }] });
    expectOnlyTogether(create, [(x) => x.shares[0].part++, (x) => x.shares[1].part--], {
      shares: [{ part: 5 }, { part: 5 }],
    });
    const split = create();
    aborted(() => (split.shares[0].part++, expect(split.sum).to.equal(11)));
    expect(split.sum).to.equal(10);
  });

  it('leaves an instance that was made inside it valid, whichever way it ends', () => {
    const Size = make({ rw: { n: { isa: 'Int', max: 5 } } });
    let made;
    aborted(() => {
      thrown(ValidationError, () => new Size({ n: 9 }));
      made = new Size({ n: 1 });
      made.n = 9;
    });
    expect(made.n).to.equal(1);
  });

  it('runs triggers after its end', () => {
    const seen = [];
    const x = new (make({ rw: { a: { isa: 'Int', trigger: (self) => seen.push(self.b) }, b: 'Int' } }))({ a: 0, b: 0 });
    transaction(() => ((x.a = 1), (x.b = 2)));
    expect(seen).to.deep.equal([2]);
  });

  for (const protection of ['caller', 'scope']) {
    it(`grants no access, and takes none away, under ${protection} protection`, () => {
      class Account extends make({ protection, rw: { balance: { isa: 'Int', default: 0, protected: true } } }) {
        deposit(amount) {
          transaction(() => (this.balance += amount));
        }
      }
      const account = new Account();
      transaction(() => {
        account.deposit(1);
        expectDenied(() => (account.balance = 9), 'protected', 'balance');
      });
      aborted(() => account.deposit(1));
      expect(account.balance).to.equal(1);
    });
  }
});

describe('a transaction under a JSON Schema', () => {
  it('leaves all of the schema to the end, types included', () => {
    const Step = fromJsonSchema({
      properties: { uses: { type: 'string' }, run: { type: 'string' } },
      oneOf: [{ required: ['uses'] }, { required: ['run'] }],
    });
    const create = () => new Step({ uses: 'checkout' });
    expectOnlyTogether(create, [(x) => delete x.uses, (x) => (x.run = 'make')], { run: 'make' });
    const step = create();
    transaction(() => ((step.uses = 7), (step.uses = 'cache')));
    expect(step.uses).to.equal('cache');
  });
});
