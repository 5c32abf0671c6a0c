import { expect } from 'chai';
import * as t from 'io-ts';
import { AccessError, clone, equals, restore, snapshot, update } from 'makeclass';
import sinon from 'sinon';
import { expectDenied, expectIssues, summary, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('schema options', (make, storage) => {
  afterEach(() => sinon.restore());

  describe('name', () => {
    const Base = make({ name: 'Account', rw: { id: 'Int' } });

    it('names the class and its messages', () => {
      expect(Base.name).to.equal('Account');
      expect(() => new Base({})).to.throw(/^Account\.id/);
    });

    it("gives way to a named subclass's own name", () => {
      class Savings extends Base {}
      expect(() => new Savings({})).to.throw(/^Savings\.id/);
      expect(() => (new Savings({ id: 1 }).id = 'x')).to.throw(/^Savings\.id/);
    });

    it('stays for an anonymous subclass', () => {
      expect(() => new (class extends Base {})({})).to.throw(/^Account\.id/);
    });
  });

  describe('methods', () => {
    it('are on the prototype, not enumerable, and open to super', () => {
      const Base = make({
        rw: { size: 'Int' },
        methods: {
          times(factor) {
            return this.size * factor;
          },
        },
      });
      class Child extends Base {
        times(factor) {
          return super.times(factor) + 1;
        }
      }
      expect([new Base({ size: 2 }).times(3), new Child({ size: 2 }).times(3)]).to.deep.equal([6, 7]);
      expect(Object.getOwnPropertyDescriptor(Base.prototype, 'times')).to.include({ enumerable: false });
    });
  });

  describe('invariants', () => {
    const Range = make({
      name: 'Range',
      rw: { low: { isa: 'Int', default: 0 }, high: 'Int', marks: { isa: 'Int[]', default: [] } },
      invariants: {
        'low is at most high': (self) => self.low <= self.high,
        'marks are at most high': (self) => self.marks.every((mark) => mark <= self.high),
      },
    });

    it('hold after construction, and each broken one is reported', () => {
      const error = expectIssues(() => new Range({ low: 2, high: 1, marks: [5] }), 'invariant', 'invariant');
      expect(error.message).to.include('low is at most high').and.include('marks are at most high');
    });

    it('hold after a write, a reset and a nested write', () => {
      const range = new Range({ low: -5, high: -1 });
      expectIssues(() => (range.low = 3), 'invariant');
      expectIssues(() => (range.low = undefined), 'invariant');
      expectIssues(() => range.marks.push(3), 'invariant');
      expect(snapshot(range)).to.deep.equal({ low: -5, high: -1, marks: [] });
    });

    it('are not asked about values that failed their own rules', () => {
      expectIssues(() => new Range({ high: 1, marks: 'x' }), 'type at marks');
    });

    it('undo the write when they throw', () => {
      const item = new (make({ rw: { text: 'Str' }, invariants: { json: (self) => !!JSON.parse(self.text) } }))({
        text: '1',
      });
      thrown(SyntaxError, () => (item.text = '{'));
      expect(item.text).to.equal('1');
    });

    it('see a lazy value built from the new state, which a refusal then forgets', () => {
      const Square = make({
        rw: { side: 'Int' },
        roLazy: { area: { dependsOn: ['side'], builder: (self) => self.side ** 2 } },
        invariants: { small: (self) => self.area < 50 },
      });
      const square = new Square({ side: 2 });
      expectIssues(() => (square.side = 10), 'invariant');
      expect(square.area).to.equal(4);
    });
  });

  describe('unknown', () => {
    const withPolicy = (unknown) => make({ name: 'User', rw: { owner: 'Str' }, unknown });
    const data = { owner: 'Ada', ownr: 1 };

    it('refuses an undeclared key by default, and names the nearest field', () => {
      const error = expectIssues(() => new (withPolicy(undefined))(data), 'unknown at ownr');
      expect(error.message).to.include('did you mean "owner"?');
    });

    it('ignore drops the key', () => {
      const user = new (withPolicy('ignore'))(data);
      expect([user.ownr, snapshot(user)]).to.deep.equal([undefined, { owner: 'Ada' }]);
    });

    it('warn drops the key, and warns once for each', () => {
      const warn = sinon.stub(console, 'warn');
      const User = withPolicy('warn');
      const users = [new User(data), new User({ ...data, extra: 1 })];
      expect(users.map((user) => snapshot(user))).to.deep.equal([{ owner: 'Ada' }, { owner: 'Ada' }]);
      expect(warn.callCount).to.equal(2);
      expect(warn.args.join()).to.include('ownr').and.include('extra');
    });

    it('keep makes the key part of the state', () => {
      const User = withPolicy('keep');
      const user = new User(data);
      expect([user.ownr, clone(user).ownr, restore(User, snapshot(user)).ownr]).to.deep.equal([1, 1, 1]);
      expect(equals(user, new User({ owner: 'Ada', ownr: 2 }))).to.equal(false);
      expect('ownr' in new User({ owner: 'Ada' })).to.equal(false);
    });

    it('keep never lets data hide a method', () => {
      class User extends withPolicy('keep') {
        isAdmin() {
          return false;
        }
      }
      const result = User.decode({ owner: 'Ada', isAdmin: true, toJSON: 1, constructor: 2 });
      if (result._tag === 'Left') expect(summary(result.left)).to.include('unknown at isAdmin');
      else expect([result.right.isAdmin(), result.right.constructor]).to.deep.equal([false, User]);
    });

    it('rules update too', () => {
      expectIssues(() => update(new (withPolicy('error'))({ owner: 'Ada' }), data), 'unknown at ownr');
      expect(update(new (withPolicy('keep'))({ owner: 'Ada' }), data).ownr).to.equal(1);
    });

    if (storage === 'proxy') {
      it("rules an outsider's write to an undeclared name", () => {
        const warn = sinon.stub(console, 'warn');
        const [strict, ...others] = ['error', 'ignore', 'warn', 'keep'].map(
          (each) => new (withPolicy(each))({ owner: 'Ada' }),
        );
        expect(expectIssues(() => (strict.ownr = 1), 'unknown at ownr').message).to.include('did you mean "owner"?');
        for (const user of others) user.ownr = 1;
        expect(others.map((user) => snapshot(user).ownr)).to.deep.equal([undefined, undefined, 1]);
        expect(warn.callCount).to.equal(1);
      });

      it('keep lets a kept key be deleted', () => {
        const user = new (withPolicy('keep'))(data);
        delete user.ownr;
        expect([Object.keys(user), snapshot(user)]).to.deep.equal([['owner'], { owner: 'Ada' }]);
      });
    }
  });

  describe('new: false', () => {
    class Token extends make({ name: 'Token', new: false, ro: { id: 'Int' } }) {
      static issue(id) {
        return new this({ id });
      }
      static async fetch(id) {
        await Promise.resolve();
        return new Token({ id });
      }
    }

    it('refuses an outsider', () => {
      expect(thrown(AccessError, () => new Token({ id: 1 })).code).to.equal('protected');
    });

    it('lets a static factory construct', async () => {
      expect([Token.issue(1).id, (await Token.fetch(2)).id]).to.deep.equal([1, 2]);
    });

    it('lets a written constructor construct', () => {
      class Point extends make({ new: false, ro: { x: 'Int' } }) {
        constructor(x) {
          super({ x });
        }
      }
      expect(new Point(3).x).to.equal(3);
    });

    it('refuses decode and nested decoding, but not clone or restore', () => {
      expect(summary(Token.decode({ id: 1 }).left)).to.deep.equal(['protected']);
      expectIssues(() => new (make({ rw: { token: Token } }))({ token: { id: 1 } }), 'protected at token');
      expect([clone(Token.issue(1)).id, restore(Token, { id: 2 }).id]).to.deep.equal([1, 2]);
    });

    it('is not inherited through extends', () => {
      expect(new (make({ extends: Token }))({ id: 1 }).id).to.equal(1);
    });
  });

  describe('coerce', () => {
    const rw = { int: 'Int', num: 'Num', flag: 'Bool', at: 'Date', list: 'Int[]', either: 'Int | Str' };
    const text = { int: '12', num: '-1.5', flag: 'false', at: '2020-01-02T00:00:00Z', list: ['1'], either: '7' };
    const Loose = make({ rw, coerce: true });

    it('is off by default', () => {
      expectIssues(() => new (make({ rw }))(text), 'type at int', 'type at num', 'type at flag', 'type at list.0');
    });

    it('converts text that spells a number, a boolean or a date', () => {
      const item = new Loose(text);
      expect([item.int, item.num, item.flag, item.list]).to.deep.equal([12, -1.5, false, [1]]);
      item.at = '2021-03-04';
      item.list.push('2');
      expect([item.at, item.list]).to.deep.equal([new Date('2021-03-04T00:00:00Z'), [1, 2]]);
    });

    it('converts for an enum, and inside io-ts codecs', () => {
      const Item = make({ coerce: true, rw: { level: { enum: [1, 2] }, flags: t.type({ on: t.boolean }) } });
      expect(snapshot(new Item({ level: '1', flags: { on: 'true' } }))).to.deep.equal({
        level: 1,
        flags: { on: true },
      });
    });

    it('leaves text that the type already takes', () => {
      expect(new Loose(text).either).to.equal('7');
    });

    it('refuses what it would have to guess or lose', () => {
      const item = new Loose(text);
      const refused = {
        int: ['', ' ', '1.5', '12px', '0x10', '007', '9007199254740993', true],
        num: ['NaN', '1,5', '1e999', '0.1234567890123456789012'],
        flag: ['yes', '', 1],
        at: ['2021-02-30', 'tomorrow', '2021-03-04T05:06:07', 0],
      };
      for (const [name, values] of Object.entries(refused)) {
        for (const value of values) expectIssues(() => (item[name] = value), `type at ${name}`);
      }
    });
  });

  describe('extends', () => {
    class Animal extends make({
      name: 'Animal',
      types: { Count: { isa: 'Int', min: 0 } },
      ro: { name: 'Str' },
      rw: { legs: { isa: 'Count', default: 4 } },
      invariants: { 'legs come in pairs': (self) => self.legs % 2 === 0 },
      coerce: true,
      unknown: 'ignore',
    }) {
      static kingdom = 'Animalia';
      describe() {
        return `${this.name} on ${this.legs}`;
      }
    }
    const Bird = make({
      name: 'Bird',
      extends: Animal,
      rw: { wings: 'Count', legs: { isa: 'Count', default: 2, max: 2 } },
    });

    it('inherits fields, methods and statics', () => {
      const bird = new Bird({ name: 'Tit', wings: 2 });
      expect(bird).to.be.instanceOf(Animal);
      expect([bird.describe(), Bird.kingdom]).to.deep.equal(['Tit on 2', 'Animalia']);
      expectDenied(() => (bird.name = 'Jay'), 'read-only', 'name');
    });

    it('inherits invariants, types and options', () => {
      const bird = new Bird({ name: 'Tit', wings: '2', song: true });
      expect(bird.wings).to.equal(2);
      expectIssues(() => (bird.legs = 1), 'invariant');
      expectIssues(() => (bird.wings = -1), 'constraint at wings');
    });

    it('keeps a redeclared field in its place, and leaves the parent as it was', () => {
      expect(Object.keys(snapshot(new Bird({ name: 'Tit', wings: 2 })))).to.deep.equal(['name', 'legs', 'wings']);
      expectIssues(() => (new Bird({ name: 'Tit', wings: 2 }).legs = 4), 'constraint at legs');
      expect(snapshot(new Animal({ name: 'Ant', legs: 6, wings: 2 }))).to.deep.equal({ name: 'Ant', legs: 6 });
    });

    it("holds a parent's accessor to the redeclared rule", () => {
      const bird = new Bird({ name: 'Tit', wings: 2 });
      expectIssues(() => Reflect.set(Animal.prototype, 'legs', 4, bird), 'constraint at legs');
    });

    it('lets a child change an option, or the access of a field', () => {
      const Pet = make({ extends: Animal, unknown: 'error', rw: { name: 'Str' } });
      expectIssues(() => new Pet({ name: 'Rex', song: true }), 'unknown at song');
      expect(Object.assign(new Pet({ name: 'Rex' }), { name: 'Max' }).name).to.equal('Max');
    });

    it("runs the parent's written constructor", () => {
      class Counted extends make({ rw: { a: 'Int' } }) {
        #count = 7;
        count() {
          return this.#count;
        }
      }
      const child = new (make({ extends: Counted, rw: { b: 'Int' } }))({ a: 1, b: 2 });
      expect([child.count(), child.b]).to.deep.equal([7, 2]);
    });
  });
});
