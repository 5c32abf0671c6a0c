// Measures one everyday task beside its yardstick, and prints both as JSON. Without an argument, lists the tasks.
import { execFileSync } from 'node:child_process';
import * as t from 'io-ts';
import { makeClass } from '../dist/index.js';
import { sink, time } from './timing.js';

const each = (step) =>
  time((count) => {
    for (let index = 0; index < count; index++) sink.value = step(index);
  });

function sample(storage) {
  class Sample extends makeClass({
    storage,
    rw: {
      size: 'Int',
      box: t.type({ width: t.number }),
      tags: 'Str[]',
      unit: { isa: 'Str', group: 'inherited', default: 'mm' },
    },
    roLazy: { area: { isa: 'Int', builder: (self) => self.size ** 2 } },
  }) {
    double() {
      return this.size * 2;
    }
  }
  return new Sample({ size: 3, box: { width: 2 }, tags: [] });
}

function besidePlainRead(storage, step) {
  const object = sample(storage);
  return [each((index) => step(object, index)), each(() => object.size)];
}

const order = {
  id: 1,
  customer: { name: 'Ada', email: 'ada@example.com' },
  lines: Array.from({ length: 100 }, (_, index) => ({ sku: `sku${index}`, qty: index, price: index + 0.5 })),
};

async function zodOrder() {
  const { z } = await import('zod');
  const line = z.object({ sku: z.string(), qty: z.int(), price: z.number() });
  const schema = z.object({
    id: z.int(),
    customer: z.object({ name: z.string(), email: z.string() }),
    lines: z.array(line),
  });
  return each(() => schema.parse(order));
}

const orderCodecs = {
  id: t.Int,
  customer: t.strict({ name: t.string, email: t.string }),
  lines: t.array(t.strict({ sku: t.string, qty: t.Int, price: t.number })),
};

function ourOrder(storage) {
  const Line = makeClass({ storage, rw: { sku: 'Str', qty: 'Int', price: 'Num' } });
  const Customer = makeClass({ storage, rw: { name: 'Str', email: 'Str' } });
  const Order = makeClass({ storage, types: { Line }, rw: { id: 'Int', customer: Customer, lines: 'Line[]' } });
  return each(() => Order.decode(order).right.id);
}

function importTime(specifier) {
  const program = `const start = performance.now(); await import('${specifier}'); console.log(performance.now() - start);`;
  const run = () =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd: import.meta.dirname }));
  return Math.min(run(), run(), run()) * 1e6;
}

const READS = {
  'a built lazy read': (object) => object.area,
  'a method call that reads a field': (object) => object.double(),
  'a nested read': (object) => object.box.width,
  'an inherited read': (object) => object.unit,
  'a push': (object, index) => (index % 1000 === 0 ? (object.tags = []) : object.tags.push('tag')),
};

/** Name → [what it is set beside, a function that gives both times in nanoseconds]. */
const tasks = {};
for (const storage of ['proxy', 'array']) {
  for (const [name, step] of Object.entries(READS))
    tasks[`${name}, ${storage}`] = ['its plain read', () => besidePlainRead(storage, step)];
  tasks[`decoding an order of 100 \`Line\` instances, ${storage}`] = [
    'zod',
    async () => [ourOrder(storage), await zodOrder()],
  ];
}
tasks['decoding an order of 100 plain lines'] = [
  'io-ts decode',
  () => {
    const [Order, codec] = [makeClass({ rw: orderCodecs }), t.strict(orderCodecs)];
    return [each(() => Order.decode(order).right.id), each(() => codec.decode(order).right.id)];
  },
];
tasks['defining a five-field class and using it once'] = [
  'zod',
  async () => {
    const { z } = await import('zod');
    const data = { name: 'Ada', age: 3, email: 'a', active: true, score: 0.5 };
    return [
      each(
        () => new (makeClass({ rw: { name: 'Str', age: 'Int', email: 'Str', active: 'Bool', score: 'Num' } }))(data),
      ),
      each(() =>
        z
          .object({ name: z.string(), age: z.int(), email: z.string(), active: z.boolean(), score: z.number() })
          .parse(data),
      ),
    ];
  },
];
tasks['importing the package, with io-ts'] = ['zod', () => [importTime('../dist/index.js'), importTime('zod')]];
tasks['one write to a JSON Schema instance of 1,000 jobs'] = [
  'ajv on the whole document',
  async () => {
    const [{ fromJsonSchema }, { Ajv }] = await Promise.all([import('../dist/json-schema/index.js'), import('ajv')]);
    const step = {
      type: 'object',
      required: ['run'],
      additionalProperties: false,
      properties: { run: { type: 'string', minLength: 1 } },
    };
    const job = {
      type: 'object',
      required: ['steps'],
      properties: { timeout: { type: 'integer', minimum: 0 }, steps: { type: 'array', items: step } },
    };
    const schema = {
      type: 'object',
      properties: { name: { type: 'string' }, jobs: { type: 'object', additionalProperties: job } },
    };
    const jobs = Array.from({ length: 1000 }, (_, index) => [
      `job${index}`,
      { timeout: 5, steps: [{ run: 'build' }, { run: 'test' }] },
    ]);
    const document = { name: 'ci', jobs: Object.fromEntries(jobs) };
    const [instance, validate] = [new (fromJsonSchema(schema))(document), new Ajv().compile(schema)];
    return [
      each((index) => (instance.jobs.job500.timeout = index)),
      each((index) => ((document.jobs.job500.timeout = index), validate(document))),
    ];
  },
];

const [name] = process.argv.slice(2);
console.log(
  JSON.stringify(
    name ? await tasks[name][1]() : Object.entries(tasks).map(([title, [yardstick]]) => [title, yardstick]),
  ),
);
