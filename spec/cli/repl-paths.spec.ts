import { expect } from 'chai';
import * as t from 'io-ts';
import { makeClass } from 'makeclass';
import { codecFromJsonSchema, fromJsonSchema } from 'makeclass/json-schema';
import { defineCommands } from '../../lib/cli/repl/commands.js';
import { completer } from '../../lib/cli/repl/complete.js';
import { inEmptyFolder, save } from '../node/files.js';
import { pipeInto } from './repl-process.js';

const closed = (properties, required = []) => ({ type: 'object', properties, required, additionalProperties: false });
const step = closed({ run: { type: 'string', pattern: '^\\S' }, 'work-dir': { type: 'string' } });
const limit = { type: 'integer', maximum: 99, default: 30, description: 'Minutes\nto wait' };
const schema = {
  title: 'Flow',
  properties: {
    owner: { type: 'string', format: 'email', description: 'Who is told' },
    jobs: {
      type: 'object',
      additionalProperties: {
        oneOf: [
          closed({ steps: { type: 'array', items: step }, 'time-limit': limit }, ['steps']),
          closed({ uses: {} }, ['uses']),
        ],
      },
    },
    store: {
      type: 'object',
      properties: { kind: { enum: ['disk', 'web'] }, old: false, token: { writeOnly: true, default: 'hush' } },
      if: { properties: { kind: { const: 'disk' } } },
      // oxlint-disable-next-line unicorn/no-thenable -- A keyword of JSON Schema.
      then: { properties: { folder: {} } },
      else: { properties: { url: {} } },
    },
  },
};

function complete(line, asked = true, unfinished = '') {
  let offered;
  const builtIn = (word, callback) => callback(null, [[`Node completes ${word}`], word]);
  completer(builtIn, () => ({ asked, unfinished }))(line, (_, result) => (offered = result[0]));
  return offered;
}

function describePath(path, terminal = false) {
  const actions = {};
  let out;
  const server = {
    terminal,
    output: { write: (text) => (out = text) },
    defineCommand: (name, { action }) => (actions[name] = action),
    clearBufferedCommand() {},
    displayPrompt() {},
  };
  defineCommands(server, { loaded: [] });
  actions.describe(path);
  return out
    .trimEnd()
    .replace(/(?<=\S) {2,}/g, ' | ')
    .split('\n');
}

describe('paths in the REPL', () => {
  let globals;
  before(() => {
    const Flow = fromJsonSchema(schema);
    const flow = new Flow({ jobs: { a: { steps: [{}] }, b: { uses: 1 } }, store: { kind: 'disk' } });
    const Line = makeClass({ name: 'Line', rw: { qty: { isa: 'Int', min: 1, purpose: 'How many' } } });
    const Order = makeClass({
      name: 'Order',
      rw: {
        name: { isa: 'Str', default: '' },
        lines: { isa: 'Line[]', default: [] },
        place: {
          isa: t.intersection([t.type({ city: t.string }), t.partial({ zip: t.string })]),
          default: { city: '' },
        },
        step: { isa: codecFromJsonSchema(step), default: {} },
        total: { isa: 'Int', protected: true, default: 0 },
      },
      roLazy: { label: () => 'text' },
      types: { Line },
    });
    globals = { Flow, flow, job: flow.jobs.a, Order, order: new Order() };
    Object.assign(globalThis, globals);
  });
  after(() => Object.keys(globals).forEach((name) => delete globalThis[name]));

  for (const [line, ...offered] of [
    ['flow.jobs.a.', 'flow.jobs.a.steps', "flow.jobs.a['time-limit']"],
    ['flow.jobs.b.', 'flow.jobs.b.uses'],
    ['job?.ti', "job?.['time-limit']"],
    ['job["ti', 'job["time-limit"]'],
    ['job.steps[0].r', 'job.steps[0].run'],
    ['job.steps[1].r'],
    ['flow.store.', 'flow.store.folder', 'flow.store.kind', 'flow.store.token'],
    ['order.place.', 'order.place.city', 'order.place.zip'],
    ['order.step.r', 'order.step.run'],
    ['.describe Flow.jobs.*.steps[].r', 'Flow.jobs.*.steps[].run'],
    ['new Order({ ', 'name: ', 'lines: ', 'place: ', 'step: '],
    ["new Order({ name: '}, {', /* ( */ 'lines': [f(1, 2)], ", 'place: ', 'step: '],
    ['x = new Order({ lines: [{ qty: 1 }, { q', 'qty: '],
    ['Flow.decode({ jobs: { any: { ', 'steps: ', "'time-limit': ", 'uses: '],
    ['update(order, { place: { "z', '"zip": '],
    ['job.steps.push({ w', "'work-dir': "],
    ['order.place = { c', 'city: '],
    ['new Order({ name: li', 'Node completes li'],
    ['new Order({ ord', 'Node completes ord'],
    ['new Order({ name: f({ '],
    ['new Order({ // '],
    ['new Order({}) + { '],
  ]) {
    it(`offers ${offered.join(', ') || 'nothing'} for ${line}`, () => expect(complete(line)).to.deep.equal(offered));
  }

  it('previews only what adds to a word that was begun', () => {
    const previews = ['job.ti', 'order.place = { city: 1, ', 'new Order({ na'].map((line) => complete(line, false));
    expect(previews).to.deep.equal([[], [], ['name: ']]);
  });

  it('knows the lines before an unfinished one', () => {
    expect(complete('  l', true, 'new Order({\n')).to.deep.equal(['lines: ']);
  });

  it('describes the keys of the branch that an object takes', () => {
    const lines = [
      'Key | Type | Access | Default | Checks | Description',
      'steps | array | rw | (required)',
      'time-limit | integer | rw | 30 | maximum 99 | Minutes to wait',
    ];
    for (const path of ['flow.jobs.a', 'flow["jobs"][\'a\']', 'job']) {
      expect(describePath(path)).to.deep.equal([`${path}: object`, ...lines]);
    }
  });

  it('describes a place that has no value, from a class too', () => {
    const facts = ['Minutes', 'to wait', 'Default: 30', 'Checks: maximum 99'];
    for (const path of ['job.time-limit', 'Flow.jobs.*.time-limit']) {
      expect(describePath(path)).to.deep.equal([`${path}: integer`, ...facts]);
    }
    expect(describePath('Order.name')).to.deep.equal(['Order.name: Str', "Default: ''"]);
    expect(describePath('Order.lines').slice(2)).to.deep.equal([
      'Each item: Line',
      'Key | Type | Access | Default | Checks | Description',
      'qty | Int | rw | (required) | min 1 | How many',
    ]);
  });

  it("shows a JSON Schema's checks, a map's keys, and no write-only default", () => {
    expect(describePath('Flow')).to.include("owner | string | rw | format 'email' | Who is told");
    expect(describePath('flow.jobs').map((line) => line.split(' ')[0])).to.include.members(['a', 'b', '*']);
    expect(describePath('flow.store')).to.include('token | unknown | wo | (hidden)');
  });

  it('names the step at which a path fails', () => {
    expect(describePath('flow.jobs.a.stepz[0]')).to.deep.equal([
      'The schema names no "stepz" in flow.jobs.a; did you mean "steps"?',
    ]);
    expect(describePath('job.steps.pop()')).to.deep.equal([
      '"job.steps.pop()" is not a made class or an instance of one',
    ]);
  });

  it('puts a description under its row on a narrow terminal', () => {
    const { columns } = process.stdout;
    process.stdout.columns = 60;
    try {
      expect(describePath('job', true).at(-1)).to.equal('    Minutes to wait');
    } finally {
      process.stdout.columns = columns;
    }
  });

  describe('with schema files', () => {
    inEmptyFolder();

    it('has deep defaults, and makes a class of an API only when it is used', async () => {
      const Pet = { type: 'object', properties: { home: { properties: { rooms: { default: 2 } } } } };
      const Broken = { type: 'object', properties: { a: { $ref: '#/nowhere' } } };
      const file = save('api.json', { openapi: '3.1.0', components: { schemas: { Pet, Broken } } });
      const lines = ['new Pet({ home: {} }).home.rooms', '.describe classes.Pet.home.rooms', '.describe Broken'];
      const { out } = await pipeInto(['repl', `${process.cwd()}/${file}`], ...lines);
      expect(out).to.match(/^2\nclasses.Pet.home.rooms: unknown\nDefault: 2\n.*api.json.*nowhere/);
    });
  });
});
