// The program that runs in the page. It has no test framework, so that the bundle holds only the library.
import * as t from 'io-ts';
import * as core from 'makeclass';
import { codecFromJsonSchema, fromJsonSchema, fromOpenApi } from 'makeclass/json-schema';

const { AccessError, clone, equals, restore, snapshot, update, ValidationError, watch } = core;

function same(actual: unknown, expected: unknown) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`expected ${wanted}, got ${got}`);
}

function throws(type: new (...args: any[]) => Error, action: () => unknown, text = '') {
  try {
    action();
  } catch (error) {
    if (error instanceof type && error.message.includes(text)) return;
    throw error;
  }
  throw new Error('nothing was thrown');
}

function behavioursWith(storage: 'proxy' | 'array') {
  // The storage changes no static type.
  const make = ((schema) => core.makeClass({ ...schema, storage })) as typeof core.makeClass;
  const Line = make({ name: 'Line', rw: { qty: { isa: 'Int', min: 1 } } });

  class Order extends make({
    name: 'Order',
    types: { Line },
    ro: { id: 'Int' },
    rw: {
      owner: t.string,
      color: { isa: 'Str', default: 'black' },
      lines: { isa: 'Line[]', default: [{ qty: 1 }] },
      due: { isa: 'Date', optional: true },
      paid: { isa: 'Num', default: 0, protected: true },
    },
    wo: { pin: { isa: 'Str', default: '1234' } },
    roLazy: { total: { isa: 'Int', dependsOn: ['lines'] } },
    invariants: { 'at most two lines': (self) => self.lines.length <= 2 },
    getters: { getOwner: 'owner' },
  }) {
    #builds = 0;
    get builds() {
      return this.#builds;
    }
    _build_total() {
      this.#builds++;
      return this.lines.reduce((sum, line) => sum + line.qty, 0);
    }
    async payLater(amount: number) {
      await new Promise((resolve) => setTimeout(resolve));
      this.paid += amount;
    }
    run(callback: () => void) {
      callback();
    }
    opens(pin: string) {
      return this.pin === pin;
    }
  }

  class Prepaid extends Order {
    constructor(init: core.Init<typeof Order>) {
      super(init);
      this.paid = 10;
    }
  }

  const init = { id: 1, owner: 'Ada' };
  const loosely = (value: unknown): any => value;

  return {
    'refuses a bad write and keeps the value'(order = new Order(init)) {
      throws(ValidationError, () => (loosely(order).owner = 1), '.owner: expected string, got 1');
      throws(AccessError, () => (loosely(order).id = 2), 'read-only');
      same([order.getOwner(), order.id], ['Ada', 1]);
    },
    'resets to the default'(order = new Order({ ...init, color: 'red' })) {
      same(core.reset(order, 'color').color, 'black');
    },
    'guards nested values and invariants'(order = new Order(init)) {
      throws(ValidationError, () => (order.lines[0].qty = 0));
      throws(ValidationError, () => order.lines.push(new Line({ qty: 1 }), new Line({ qty: 1 })), 'at most two');
      same(order.lines, [{ qty: 1 }]);
    },
    'builds a lazy field once, and again after a nested write'(order = new Order(init)) {
      same([order.builds, order.total, order.total, order.builds], [0, 1, 1, 1]);
      order.lines[0].qty = 3;
      same([order.total, order.builds], [3, 2]);
    },
    async 'lets own code write a protected field, after an await too'(order = new Order(init)) {
      const payment = order.payLater(5);
      throws(AccessError, () => (order.paid = 1), 'protected');
      await payment;
      same([order.paid, new Prepaid(init).paid], [5, 10]);
    },
    "refuses an outsider's protected write, in a method's callback too"(order = new Order(init)) {
      throws(AccessError, () => order.run(() => (order.paid = 1)), 'protected');
      throws(AccessError, () => Object.assign(order, { paid: 1 }), 'protected');
      throws(AccessError, () => new Prepaid(loosely({ ...init, paid: 1 })), 'protected');
    },
    'protects by scope'() {
      class Counter extends make({ protection: 'scope', rw: { n: { isa: 'Int', default: 0, protected: true } } }) {
        next() {
          return ++this.n;
        }
      }
      const counter = new Counter();
      same(counter.next(), 1);
      throws(AccessError, () => counter.n++, 'protected');
    },
    'shows a write-only value to own code only'(order = new Order(init)) {
      throws(AccessError, () => order.pin, 'write-only');
      same([order.opens('1234'), JSON.stringify(order).includes('1234')], [true, false]);
    },
    'updates all or nothing, and tells listeners'(order = new Order(init)) {
      const paths: unknown[] = [];
      watch(order, ({ path }) => paths.push(path));
      throws(ValidationError, () => update(order, { owner: 'Bo', color: loosely(1) }));
      order.lines[0].qty = 2;
      same([order.owner, paths], ['Ada', [['lines', 0, 'qty']]]);
    },
    'survives clone, and a snapshot through structuredClone'(order = new Order({ ...init, due: new Date(0) })) {
      const copy = restore(Order, structuredClone(snapshot(order, { writeOnly: true })));
      same([equals(order, copy), equals(order, clone(order)), equals(order, new Order(init))], [true, true, false]);
    },
    'decodes, and speaks Standard Schema'() {
      same([Order.decode(init)._tag, Order.decode({})._tag], ['Right', 'Left']);
      same(Line['~standard'].validate({ qty: 0 }).issues?.[0].path, ['qty']);
      same(Line['~standard'].jsonSchema.input({ target: 'draft-07' }).required, ['qty']);
    },
    "takes a frame's arrays and Dates"() {
      const frame = loosely(document.body.appendChild(document.createElement('iframe')).contentWindow);
      const order = new Order({ ...init, due: new frame.Date(0), lines: frame.JSON.parse('[{"qty":2}]') });
      same([order.total, snapshot(order).due], [2, '1970-01-01T00:00:00.000Z']);
    },
    'makes classes from a document'() {
      const { Tag } = core.makeClasses({ classes: { Tag: { storage, rw: { text: 'Str' } } } });
      throws(ValidationError, () => new Tag({ text: 1 }), 'Tag.text');
    },
  };
}

const JSON_SCHEMA_BEHAVIOURS = {
  'judges by a JSON Schema: a pattern, a format, a meta-schema and a nested write'() {
    const Route = fromJsonSchema({
      properties: {
        path: { type: 'string', pattern: '^/' },
        hosts: { type: 'array', items: { type: 'string', format: 'ipv4' } },
        body: { $ref: 'http://json-schema.org/draft-07/schema#' },
      },
    });
    const route: any = new Route({ path: '/', hosts: ['192.0.2.1'], body: { type: 'object' } });
    throws(ValidationError, () => (route.path = 'home'), 'path');
    throws(ValidationError, () => route.hosts.push('home'), 'hosts[1]');
    throws(ValidationError, () => (route.body.type = 'thing'), 'body.type');
    same(route, { path: '/', hosts: ['192.0.2.1'], body: { type: 'object' } });
  },
  'makes a codec from a JSON Schema, and classes from OpenAPI'() {
    const Count = codecFromJsonSchema({ type: 'integer' });
    same([Count.is(1), Count.is(0.5)], [true, false]);
    const schemas = { Pet: { type: 'object', properties: { age: { type: 'integer' } } } };
    const { Pet } = fromOpenApi({ openapi: '3.0.3', components: { schemas } });
    throws(ValidationError, () => new Pet({ age: 'old' }), 'Pet.age');
  },
};

/** Each behaviour's title, and its error if it failed. */
export type Outcome = [title: string, error?: string];

/** Runs them all, and leaves the outcomes in an `<output>` element. */
export async function runAll() {
  const violations: string[] = [];
  const evalReported = new Promise<void>((resolve) => {
    document.addEventListener('securitypolicyviolation', ({ blockedURI, sourceFile }) => {
      violations.push(`${blockedURI} in ${sourceFile.split('/').pop()}`);
      if (sourceFile.endsWith('/eval.js')) resolve();
    });
  });
  const checks: [string, () => unknown][] = [
    ...(['proxy', 'array'] as const).flatMap((storage) =>
      Object.entries(behavioursWith(storage)).map(([title, run]): [string, () => unknown] => [
        `${title} (${storage} storage)`,
        run,
      ]),
    ),
    ...Object.entries(JSON_SCHEMA_BEHAVIOURS),
    [
      'the policy blocks eval, and the library never tried it',
      async () => {
        // A script of its own, so that its violation can be told from one in this bundle.
        const address = '/eval.js';
        const { attempt } = await import(address);
        throws(EvalError, attempt);
        // Reports come in order, so any from the library is in by now.
        await evalReported;
        same(violations, ['eval in eval.js']);
      },
    ],
  ];
  const outcomes: Outcome[] = [];
  for (const [title, run] of checks) {
    try {
      await run();
      outcomes.push([title]);
    } catch (error) {
      outcomes.push([title, String(error)]);
    }
  }
  document.body.append(Object.assign(document.createElement('output'), { textContent: JSON.stringify(outcomes) }));
}
