import { expect } from 'chai';
import * as t from 'io-ts';
import { MakeClassError, merge, snapshot, transaction, update, ValidationError, watch } from 'makeclass';
import { eachOrigin } from '../support/origins.js';
import { expectDenied, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachOrigin('a guarded object or array as a first argument', (open) => {
  const Env = t.partial({ env: t.record(t.string, t.string) });
  const stepWith = (props) => t.exact(t.intersection([t.type(props), Env]));
  const text = { type: 'string' };
  const JOB = {
    ours: {
      ro: { origin: 'HashRef' },
      rw: { steps: t.array(t.union([stepWith({ uses: t.string }), stepWith({ run: t.string })])) },
    },
    json: {
      properties: {
        origin: { readOnly: true },
        steps: {
          items: {
            properties: { uses: text, run: text, env: { additionalProperties: text } },
            oneOf: [{ required: ['uses'] }, { required: ['run'] }],
          },
        },
      },
    },
  };
  const data = () => ({ origin: { a: 1 }, steps: [{ uses: 'checkout', env: { A: 'a' } }, { run: 'test' }] });
  const job = () => open(JOB, data());

  it('is updated as one change, in which undefined removes a key, and is returned', () => {
    const x = job();
    const [step] = x.steps;
    expect(update(step, { run: 'make', uses: undefined, env: { B: 'b' } })).to.equal(step);
    expect(snapshot(x).steps[0]).to.deep.equal({ run: 'make', env: { B: 'b' } });
  });

  it('is merged into', () => {
    const x = job();
    const [step] = x.steps;
    expect(merge(step, { uses: undefined, run: 'make', env: { B: 'b' } })).to.equal(step);
    expect(snapshot(x).steps[0]).to.deep.equal({ run: 'make', env: { A: 'a', B: 'b' } });
  });

  it('takes indexes as the keys of an array', () => {
    const x = job();
    merge(update(x.steps, { 1: { run: 'lint' } }), { 0: { env: { B: 'b' } } });
    expect(snapshot(x).steps).to.deep.equal([{ uses: 'checkout', env: { A: 'a', B: 'b' } }, { run: 'lint' }]);
  });

  it("obeys its field's rule and access, and stays as it was when refused", () => {
    const x = job();
    for (const change of [update, merge]) {
      thrown(ValidationError, () => change(x.steps[0].env, { A: undefined, B: 'b', C: 7 }));
      expectDenied(() => change(x.origin, { a: 2 }), 'read-only', 'origin');
    }
    expect(JSON.stringify(x)).to.equal(JSON.stringify(data()));
  });

  it('has a snapshot of its own, which shares nothing with it', () => {
    const x = job();
    const taken = snapshot(x.steps);
    expect(structuredClone(taken)).to.deep.equal(data().steps);
    taken[0].env.A = 'changed';
    expect(snapshot(x.steps[0].env)).to.deep.equal({ A: 'a' });
  });

  it('is watched with paths that start at it, and hears nothing of its neighbours', () => {
    const x = job();
    const [inStep, inList] = [[], []];
    const stop = watch(x.steps[0], (change) => inStep.push(change));
    watch(x.steps, ({ path }) => inList.push(path));
    x.steps[0].env.A = 'b';
    x.steps[1].run = 'lint';
    x.steps.push({ run: 'a' }, { run: 'b' });
    stop();
    x.steps[0].uses = 'cache';
    expect(inStep).to.deep.equal([{ path: ['env', 'A'], value: 'b', previous: 'a' }]);
    expect(inList).to.deep.equal([[0, 'env', 'A'], [1, 'run'], [], [0, 'uses']]);
  });

  it('keeps its listener as it moves, and tells it only of changes that stay', () => {
    const x = job();
    const [step] = x.steps;
    const paths = [];
    watch(step, ({ path }) => paths.push(path));
    x.steps.push(x.steps.shift());
    x.steps[0].run = 'lint';
    thrown(ValidationError, () => transaction(() => delete step.uses));
    x.steps[1].uses = 'cache';
    expect(paths).to.deep.equal([['uses']]);
  });

  it('is not stood in for by a plain object or array', () => {
    for (const value of [{}, []]) {
      for (const call of [
        () => update(value, {}),
        () => merge(value, {}),
        () => snapshot(value),
        () => watch(value, () => {}),
      ])
        thrown(MakeClassError, call);
    }
  });
});

eachStorage('a guarded first argument in a typed field', (make) => {
  const Line = make({ rw: { due: 'Date' }, wo: { cost: 'Int' } });
  const Order = make({ types: { Line }, rw: { lines: 'Line[]', days: 'HashRef[Date[]]' } });
  const due = '1970-01-01T00:00:00.000Z';
  const order = () => new Order({ lines: [{ due, cost: 1 }], days: { a: [due] } });

  it('is encoded by the type of its place', () => {
    const x = order();
    expect([snapshot(x.days.a), snapshot(x.lines)]).to.deep.equal([[due], [{ due }]]);
    expect(snapshot(x.lines, { writeOnly: true })).to.deep.equal([{ due, cost: 1 }]);
  });

  it('hears of a write to an instance inside it', () => {
    const x = order();
    const paths = [];
    watch(x.lines, ({ path }) => paths.push(path));
    x.lines[0].due = new Date(1);
    expect(paths).to.deep.equal([[0, 'due']]);
  });

  it("passes its owner's invariants at the end, and reaches its owner's listeners", () => {
    const Stay = make({
      rw: { span: t.type({ from: t.Int, to: t.Int }) },
      invariants: { ordered: ({ span }) => span.from <= span.to },
    });
    const x = new Stay({ span: { from: 1, to: 2 } });
    const paths = [];
    watch(x, ({ path }) => paths.push(path.join('.')));
    update(x.span, { from: 5, to: 6 });
    thrown(ValidationError, () => update(x.span, { from: 9, to: 8 }));
    expect([snapshot(x.span), paths]).to.deep.equal([{ from: 5, to: 6 }, ['span.from', 'span.to']]);
  });
});
