import { expect } from 'chai';
import { transformSync } from 'esbuild';
import * as t from 'io-ts';
import { DateFromISOString } from 'io-ts-types';
import {
  AccessError,
  clone,
  equals,
  meta,
  reset,
  restore,
  SchemaError,
  snapshot,
  update,
  ValidationError,
  watch,
} from 'makeclass';
import { runInThisContext } from 'node:vm';
import { expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const count = { isa: 'Int', default: 0, protected: true };

/** Runs a function's source as a compiler would leave it. */
function compiled(source, options, ...args) {
  const { code } = transformSync(`globalThis.compiledSpec = ${source}`, options);
  runInThisContext(`(() => { ${code} })()`);
  const run = globalThis.compiledSpec;
  delete globalThis.compiledSpec;
  return run(...args);
}

eachStorage('a verdict', (make) => {
  it('of an invariant refuses when it is text', () => {
    const Stock = make({ rw: { size: 'Int' }, invariants: { size: (self) => self.size > 0 || 'must be positive' } });
    expect(() => new Stock({ size: -1 })).to.throw('size: must be positive');
    expect(new Stock({ size: 1 }).size).to.equal(1);
  });

  it('refuses when it is a promise', () => {
    const Field = make({ rw: { size: { validation: async () => true } } });
    const Whole = make({ invariants: { late: async () => true } });
    expect(() => new Field({ size: 1 })).to.throw('must answer at once');
    expect(() => new Whole()).to.throw('must answer at once');
  });

  it('shows neither the text nor the keys of a write-only value', () => {
    const Vault = make({
      wo: { word: { isa: 'Str', validation: (word) => word.length > 9 || `${word} is short` }, keys: 'HashRef[Int]' },
    });
    const error = thrown(ValidationError, () => new Vault({ word: 'hunter2', keys: { sesame: 'x' } }));
    expect(error.issues.map(({ path }) => path)).to.deep.equal([['word'], ['keys']]);
    expect(error.message).not.to.match(/hunter2|sesame/);
  });

  it('on a tuple blames the item that is wrong, not a decoded one beside it', () => {
    const Log = make({ rw: { entry: t.tuple([DateFromISOString, t.number]) } });
    const log = new Log({ entry: [new Date(0), 1] });
    expectIssues(() => (log.entry[1] = 'x'), 'type at entry.1');
  });
});

eachStorage('a schema', (make) => {
  it('is refused for a constraint that could never apply', () => {
    for (const rule of [
      { isa: 'Str[]', pattern: '^a' },
      { isa: 'Date', min: 5 },
      { isa: 'Bool', max: 1 },
    ]) {
      expect(() => make({ rw: { value: rule } })).to.throw(SchemaError, 'applies to');
    }
  });

  it('is refused for a field named then that await could not read', () => {
    expect(() => make({ wo: ['then'] })).to.throw(SchemaError, 'await');
  });

  it('restores a Date or a bigint that comes before Str in a union', () => {
    const Cell = make({ rw: { when: 'Date | Str', big: 'bigint | Str' } });
    const cell = new Cell({ when: new Date(0), big: 5n });
    expect(equals(restore(Cell, snapshot(cell)), cell)).to.equal(true);
  });
});

eachStorage('a promise in an async field', (make) => {
  const Meter = make({
    rwLazy: { level: { isa: 'Int', async: true, builder: async () => 1, transform: (level) => level * 2 } },
    invariants: { low: (self) => !(Number(snapshot(self).level) > 50) },
  });

  it('is written when it arrives', async () => {
    const meter = new Meter({ level: Promise.resolve(3) });
    expect(await meter.level).to.equal(6);
    expect(snapshot(meter)).to.deep.equal({ level: 6 });
  });

  it('leaves the old value when its own is refused, or when it rejects', async () => {
    const meter = new Meter({ level: 5 });
    for (const arrive of [async () => 'x', async () => 40, () => Promise.reject(new TypeError('lost'))]) {
      meter.level = arrive();
      expect(await meter.level.catch((error) => error)).to.be.instanceOf(TypeError);
      expect(await meter.level).to.equal(10);
    }
  });

  it('gives way to a later write', async () => {
    const meter = new Meter();
    meter.level = Promise.resolve(3);
    const overtaken = meter.level;
    meter.level = 4;
    await overtaken;
    expect(await meter.level).to.equal(8);
  });

  it('is the same at each read, frozen or not, and assigning it back changes nothing', async () => {
    const meter = new Meter({ level: 5 });
    const { level } = meter;
    meter.level = level;
    expect(Object.freeze(meter).level).to.equal(level);
    expect(await level).to.equal(10);
  });
});

eachStorage('a copy', (make) => {
  const copiesOf = (original) => [clone(original), restore(original.constructor, snapshot(original))];

  it('loses what its constructor wrote into a nested instance', () => {
    const Line = make({ rw: { qty: 'Int' } });
    class Order extends make({ rw: { line: Line } }) {
      constructor(data) {
        super(data);
        this.line.qty++;
      }
    }
    expect(copiesOf(new Order({ line: { qty: 0 } })).map(({ line }) => line.qty)).to.deep.equal([1, 1]);
  });

  it('is not refused, and fires no trigger, for a write that will be taken back', () => {
    let fired = 0;
    class Quota extends make({
      rw: { limit: { isa: 'Int', default: 0, trigger: () => fired++ }, used: { isa: 'Int', default: 0 } },
      invariants: { within: (self) => self.used <= self.limit },
    }) {
      constructor(data) {
        super(data);
        this.limit = 10;
      }
    }
    const quota = update(new Quota(), { limit: 100, used: 50 });
    fired = 0;
    expect(copiesOf(quota).map((copy) => equals(copy, quota))).to.deep.equal([true, true]);
    expect(fired).to.equal(0);
  });

  it('keeps the given state when its constructor writes and then freezes', () => {
    class Fixed extends make({ rw: { size: 'Int', list: 'Int[]' } }) {
      constructor(data) {
        super(data);
        this.size *= 2;
        this.list.push(1);
        Object.freeze(this.list);
        Object.freeze(this);
      }
    }
    for (const copy of copiesOf(new Fixed({ size: 1, list: [] }))) {
      expect([copy.size, [...copy.list]]).to.deep.equal([2, [1]]);
    }
  });

  it('of a parent and a child that point at each other passes their invariant', () => {
    const Twig = make({
      name: 'Twig',
      rw: { kids: { isa: 'Twig[]', default: [] }, parent: { isa: 'Twig', optional: true } },
      invariants: { linked: (self) => self.kids.every((kid) => kid.parent === self) },
    });
    const root = new Twig();
    root.kids.push(new Twig({ parent: root }));
    const copy = clone(root);
    expect(copy.kids[0].parent).to.equal(copy);
    expectIssues(() => clone(root, { kids: [new Twig()] }), 'invariant');
  });

  it('of a long chain is made, and compared, without running out of stack', () => {
    const Link = make({ name: 'Link', rw: { next: 'Maybe[Link]', size: { isa: 'Int', default: 0 } } });
    const last = new Link({ next: null });
    let first = last;
    for (let length = 1; length < 5000; length++) first = new Link({ next: first });
    const copy = clone(first);
    expect(equals(copy, first)).to.equal(true);
    last.size = 1;
    expect(equals(copy, first)).to.equal(false);
  });
});

eachStorage('a guarded container', (make) => {
  it('lets a loop over a Set end though each delete is refused', () => {
    const { members } = new (make({ rw: { members: { isa: Set, min: 2 } } }))({ members: new Set([1, 2]) });
    const visited = [];
    for (const member of members) {
      if (visited.push(member) > 2) break;
      expectIssues(() => members.delete(member), 'constraint at members');
    }
    expect(visited).to.deep.equal([1, 2]);
  });

  it('lets a delete move it to a branch that takes the key as undefined', () => {
    const Note = t.union([t.type({ text: t.undefined }), t.type({ text: t.string })]);
    const { note } = new (make({ rw: { note: Note } }))({ note: { text: 'hello' } });
    delete note.text;
    expect(note).to.deep.equal({ text: undefined });
  });

  it('is not written through an object that inherits from it', () => {
    const { settings } = new (make({ rw: { settings: 'HashRef[Int]' } }))({ settings: { size: 1 } });
    const overlay = Object.create(settings);
    overlay.size = 2;
    expect([overlay.size, settings.size]).to.deep.equal([2, 1]);
  });
});

eachStorage('an instance', (make) => {
  it('takes another instance as a patch', () => {
    const Size = make({ rw: { width: 'Int' } });
    expect(update(new Size({ width: 1 }), new Size({ width: 2 })).width).to.equal(2);
  });

  it("reads through its group's handler when it is frozen", () => {
    class Doubled extends make({ rw: { size: { isa: 'Int', group: 'simple' } } }) {
      override get_simple(field) {
        return super.get_simple(field) * 2;
      }
    }
    expect(Object.freeze(new Doubled({ size: 1 })).size).to.equal(2);
  });

  it('gives a kept key to a field that is added under its name, once', () => {
    const Open = make({ unknown: 'keep' });
    const [read, written] = [new Open({ size: 5 }), new Open({ size: 5 })];
    meta(Open).mkAccessors({ size: { isa: 'Int', optional: true } });
    written.size = 6;
    expect([read.size, reset(written, 'size').size]).to.deep.equal([5, undefined]);
  });

  it('stops listeners that never let it rest', () => {
    const counter = new (make({ rw: { turns: 'Int' } }))({ turns: 0 });
    watch(counter, () => counter.turns++);
    expect(() => (counter.turns = 1)).to.throw('went on changing');
  });
});

eachStorage('the caller check', (make, storage) => {
  const Base = () => make({ rw: { count } });

  it('takes class fields that were compiled away and minified', () => {
    const source =
      '(Base) => new (class extends Base { cache = 7; constructor(use) { super(); use(this); } })(() => {})';
    const instance = compiled(source, { minify: true, target: 'es2020' }, Base());
    expect(instance.cache).to.equal(7);
    expect(() => new instance.constructor((self) => (self.count = 1))).to.throw(AccessError);
  });

  it('is not shifted by an inner class with a constructor on the same line', () => {
    const source = `(Base) => {
      class Outer extends Base {
        inner() { return class extends Error { constructor() { super(); } }; }
        constructor() { super(); }
        bump() { return ++this.count; }
      }
      return [new Outer(), (outer) => (outer.count = 5)];
    }`;
    const [outer, intrude] = compiled(source, { minify: true }, Base());
    expect(outer.bump()).to.equal(1);
    expect(() => intrude(outer)).to.throw(AccessError);
  });

  it('does not count a method that is only waiting', async () => {
    class Waiter extends Base() {
      async wait(promise) {
        await promise;
      }
    }
    const waiter = new Waiter();
    const write = Promise.resolve(9).then(Reflect.set.bind(null, waiter, 'count'));
    expect(await waiter.wait(write).catch((error) => error)).to.be.instanceOf(AccessError);
  });

  it("does not take a compiler's constructor for a written one under new: false", () => {
    const Closed = compiled('(Base) => class extends Base { cache = 1 }', { target: 'es2020' }, make({ new: false }));
    expect(() => new Closed()).to.throw(AccessError);
  });

  it('tells the static method of a subclass that was never constructed from any other', function () {
    // Later engines give a frame no way to show what its class extends.
    if (Number.parseInt(process.versions.node) > 22) this.skip();
    class Parent extends Base() {}
    class Heir extends Parent {
      static set(parent) {
        parent.count = 1;
      }
    }
    class Stranger extends Base() {
      static set(parent) {
        parent.count = 2;
      }
    }
    Parent.assigned = function (parent) {
      parent.count = 3;
    };
    const parent = new Parent();
    Heir.set(parent);
    expect(() => Stranger.set(parent)).to.throw(AccessError);
    expect(() => Parent.assigned(parent)).to.throw(AccessError);
    expect([parent.count, Symbol.toStringTag in Parent]).to.deep.equal([1, false]);
  });

  it('runs no constructor for meta', () => {
    let made = 0;
    class Counted extends Base() {
      constructor() {
        made++;
        super();
      }
    }
    meta(Counted);
    expect(made).to.equal(0);
  });

  it('knows a class behind a Proxy', () => {
    class Cached extends Base() {
      cache = 1;
    }
    expect(new new Proxy(Cached, {})().cache).to.equal(1);
  });

  if (storage !== 'array') return;

  it('finds a hiding class field beside templates and regular expressions', () => {
    for (const member of [
      "url() { return `https://${this.host}/it's`; }",
      'test = (text) => /[(]\\/\\//.test(text);',
    ]) {
      const Hiding = compiled(`(Base) => class extends Base { ${member} count; }`, { minify: true }, Base());
      expect(() => new Hiding()).to.throw(SchemaError, 'count');
    }
  });

  it('finds a hiding class field that the source does not show by the second construction', () => {
    const Hiding = compiled(
      '(Base) => class extends Base { count; }',
      { minify: true, target: 'es2020' },
      make({ rw: ['count'] }),
    );
    const first = new Hiding();
    expect(() => [first, new Hiding()]).to.throw(SchemaError, 'count');
  });
});
