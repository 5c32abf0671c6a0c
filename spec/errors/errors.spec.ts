import { expect } from 'chai';
import * as t from 'io-ts';
import {
  AccessError,
  BuildError,
  clone,
  MakeClassError,
  makeClass,
  reset,
  restore,
  SchemaError,
  snapshot,
  update,
  ValidationError,
} from 'makeclass';
import { expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('errors', (make, storage) => {
  const Line = make({ name: 'Line', rw: { qty: 'Int' } });
  const Account = make({
    name: 'Account',
    types: { Line },
    ro: { id: { default: 1 } },
    rw: {
      age: { isa: 'Int', default: 0 },
      color: { isa: 'Str', default: '#000000', validation: /^#[0-9A-F]{6}$/ },
      lines: { isa: 'Line[]', default: [{ qty: 1 }] },
      map: { isa: 'HashRef[Int]', default: {} },
      set: { isa: Set, optional: true, max: 0 },
      balance: { default: 0, protected: true },
    },
    wo: ['pin'],
    roLazy: { label: {}, size: { isa: 'Int', builder: () => 'x' } },
  });
  const messageOf = (action) => thrown(MakeClassError, action).message;
  const assigning = (patch) => messageOf(() => Object.assign(new Account(), patch));

  it('are named TypeErrors under one base', () => {
    const errors = [
      thrown(ValidationError, () => new Account({ age: 'x' })),
      thrown(AccessError, () => new Account().pin),
      thrown(SchemaError, () => make({ rw: 1 })),
      thrown(BuildError, () => new Account().label),
    ];
    expect(errors.map((error) => error.name)).to.deep.equal([
      'ValidationError',
      'AccessError',
      'SchemaError',
      'BuildError',
    ]);
    for (const error of errors) expect(error).to.be.instanceOf(MakeClassError).and.instanceOf(TypeError);
  });

  it('carry issues as plain data', () => {
    expect(thrown(ValidationError, () => new Account({ lines: [{ qty: 'x' }] })).issues).to.deep.equal([
      { path: ['lines', 0, 'qty'], code: 'type', message: 'expected Int, got "x"' },
    ]);
  });

  describe('a message', () => {
    it('names the class, the path, what was expected and what came', () => {
      expect(assigning({ color: 'grey' })).to.equal(
        'Account.color: expected Str matching /^#[0-9A-F]{6}$/, got "grey"',
      );
      expect(assigning({ lines: [{ qty: 1.5 }] })).to.equal('Account.lines[0].qty: expected Int, got 1.5');
      expect(assigning({ map: { 'a b': null } })).to.equal('Account.map["a b"]: expected Int, got null');
    });

    it('tells read-only from write-only', () => {
      expect(assigning({ id: 2 })).to.match(/^Account\.id: .*read-only/);
      expect(messageOf(() => new Account().pin)).to.match(/^Account\.pin: .*write-only/);
    });

    it('has a line for each issue, up to a limit', () => {
      const { issues, message } = thrown(ValidationError, () => new Account({ lines: Array(100).fill(1) }));
      expect([issues.length, message.split('\n').length, message.split('\n').at(-1)]).to.deep.equal([
        100,
        21,
        'and 80 more',
      ]);
    });

    it('is short, and one line, for any value', () => {
      const cyclic: unknown[] = [];
      cyclic.push(cyclic);
      const throwing = Object.defineProperty({}, 'toString', { enumerable: true, get: () => expect.fail('was read') });
      const values = [10n, cyclic, Symbol('a\nb'), Object.create(null), throwing, new Date(NaN), () => {}];
      for (const age of [...values, 'x\n'.repeat(1e4), Array(1e4).fill(1), new Map(), new Account()]) {
        const { message } = expectIssues(() => (new Account().age = age), 'type at age');
        expect(message).to.match(/^Account\.age: expected Int, got .{1,100}$/);
      }
    });

    it('keeps control characters away from a terminal', () => {
      expect(messageOf(() => new Account({ age: '\u001b[2J', '\u009b1m': 1 }))).not.to.match(/[^\P{Cc}\n]/u);
    });
  });

  describe('for a union', () => {
    const box = (isa, value) => () => new (make({ name: 'Box', rw: { value: isa } }))({ value });
    const Shape = t.union([
      t.type({ kind: t.literal('disc'), radius: t.number }),
      t.type({ kind: t.literal('box'), width: t.number, height: t.number }),
    ]);

    it('explain the branch that a tag selects', () => {
      expectIssues(box(Shape, { kind: 'box', width: 'x', height: 'y' }), 'type at value.width', 'type at value.height');
    });

    it('explain the branch of the right shape', () => {
      expectIssues(box('Str | Int[] | HashRef[Int]', [1, 'x']), 'type at value.1');
    });

    it('name the union when no branch is close', () => {
      expect(expectIssues(box('Str | Int[]', true), 'type at value').message).to.equal(
        'Box.value: expected Str | Int[], got true',
      );
    });
  });

  describe("a stack trace starts at the user's line", () => {
    const actions = {
      makeClass: () => makeClass({ storage, rw: { a: 'Strr' } }),
      construction: () => new Account({ age: 'x' }),
      'nested construction': () => new Account({ lines: [{}] }),
      'a protected key': () => new Account({ balance: 1 }),
      assignment: () => (new Account().age = 'x'),
      'a read-only field': () => (new Account().id = 2),
      'a protected field': () => (new Account().balance = 2),
      'a write-only field': () => new Account().pin,
      'a frozen instance': () => (Object.freeze(new Account()).age = 1),
      'a missing builder': () => new Account().label,
      'a bad built value': () => new Account().size,
      push: () => new Account().lines.push(1),
      'a nested key': () => (new Account().map.a = 'x'),
      'a nested instance': () => (new Account().lines[0].qty = 'x'),
      'a Set': () => new Account({ set: new Set() }).set.add(1),
      update: () => update(new Account(), { age: 'x' }),
      reset: () => reset(new Account(), 'id'),
      clone: () => clone(new Account(), { age: 'x' }),
      restore: () => restore(Account, { age: 'x' }),
      snapshot: () => snapshot(new Account({ id: () => {} })),
      ...(storage === 'proxy' && {
        delete: () => delete new Account().id,
        'an undeclared name': () => (new Account().agee = 1),
      }),
    };

    for (const [title, action] of Object.entries(actions)) {
      it(`for ${title}`, () => {
        const { stack } = thrown(MakeClassError, action);
        expect(/^ +at .*/m.exec(stack ?? '')?.[0]).to.include('errors.spec.ts');
      });
    }
  });
});
