import { expect } from 'chai';
import { clone, restore, snapshot, update } from 'makeclass';
import sinon from 'sinon';
import { expectDenied, expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('rules', (make) => {
  const box = (rule, value?) => new (make({ name: 'Box', rw: { value: rule } }))({ value });

  describe('isa', () => {
    it('decodes plain data into a made class, and keeps an instance', () => {
      class Point extends make({ rw: { x: 'Int' } }) {}
      const point = new (class extends Point {})({ x: 1 });
      expect(box(Point, { x: 1 }).value).to.be.instanceOf(Point);
      expect(box(Point, point).value).to.equal(point);
    });

    it('refuses an instance of another made class with the same fields', () => {
      const [Point, Twin] = [make({ rw: { x: 'Int' } }), make({ rw: { x: 'Int' } })];
      for (const value of [new Twin({ x: 1 }), [], 1, null]) expectIssues(() => box(Point, value), 'type at value');
    });

    it('tests any other class with instanceof', () => {
      const error = new RangeError('far');
      expect(box(Error, error).value).to.equal(error);
      expectIssues(() => box(Error, { message: 'far' }), 'type at value');
    });
  });

  describe('does', () => {
    it('asks for every method of a list, own or inherited', () => {
      const rule = { does: ['has', 'get'] };
      expect(box(rule, new URLSearchParams('a=1')).value.get('a')).to.equal('1');
      for (const value of [{ has() {} }, { has() {}, get: 1 }, null])
        expectIssues(() => box(rule, value), 'type at value');
      expectIssues(() => box(rule), 'required at value');
    });
  });

  describe('transform', () => {
    it('runs after isa and before validation, with the instance', () => {
      const transform = sinon.spy((text) => text.trim());
      const item = box({ isa: 'Str', transform, validation: /^\w+$/ }, ' a ');
      expect(item.value).to.equal('a');
      item.value = ' b ';
      expect(item.value).to.equal('b');
      expect(transform.lastCall.args[1]).to.equal(item);
      expectIssues(() => (item.value = 1), 'type at value');
      expect(transform.callCount).to.equal(2);
      expectIssues(() => (item.value = '  '), 'constraint at value');
    });

    it('runs before the constraints', () => {
      const item = box({ isa: 'Int', max: 10, transform: (n) => Math.min(n, 10) }, 99);
      expect(item.value).to.equal(10);
    });

    it('has its result checked against isa', () => {
      const item = box({ isa: 'Int', transform: (n) => n / 2 }, 4);
      expectIssues(() => (item.value = 3), 'type at value');
      expect(item.value).to.equal(2);
    });

    it('runs once for a value, whatever copies are made', () => {
      const item = box({ isa: 'Str', transform: (text) => `#${text}` }, 'a');
      const { value } = item;
      item.value = value;
      update(item, { value });
      const copies = [item, clone(item), restore(item.constructor, snapshot(item))];
      expect(copies.map((each) => each.value)).to.deep.equal(['#a', '#a', '#a']);
    });

    it('does not run for a nested write', () => {
      const item = box({ isa: 'Int[]', transform: (list) => list.toSorted((a, b) => a - b) }, [3, 2]);
      item.value.push(1);
      expect(item.value).to.deep.equal([2, 3, 1]);
      expectIssues(() => item.value.push('x'), 'type at value.3');
    });

    it('does not run for an absent value', () => {
      const item = box({ isa: 'Str', optional: true, transform: (text) => text.trim() }, 'a');
      item.value = undefined;
      expect(item.value).to.equal(undefined);
    });

    it("cannot change the caller's array", () => {
      const given = [1, 2];
      expect(box({ isa: 'Int[]', transform: (list) => list.reverse() }, given).value).to.deep.equal([2, 1]);
      expect(given).to.deep.equal([1, 2]);
    });
  });

  describe('validation', () => {
    it('matches strings and numbers against a RegExp, and refuses the rest', () => {
      const item = box({ validation: /^\d+$/ }, '12');
      item.value = 13;
      for (const value of ['a', 1.5, [1], null]) expectIssues(() => (item.value = value), 'constraint at value');
    });

    it('gives the same answer each time for a global RegExp', () => {
      const item = box({ isa: 'Str', validation: /a/g }, 'a');
      for (const value of ['ab', 'ac', 'ad']) item.value = value;
      expect(item.value).to.equal('ad');
    });

    it('calls a function with the value and the instance', () => {
      const Range = make({ rw: { low: 'Int', high: { isa: 'Int', validation: (high, self) => high > self.low } } });
      const range = new Range({ low: 1, high: 2 });
      expectIssues(() => (range.high = 1), 'constraint at high');
      expectIssues(() => new Range({ low: 5, high: 2 }), 'constraint at high');
    });

    it('takes a returned string as the message', () => {
      const error = expectIssues(
        () => box({ validation: (n) => n > 0 || 'must be positive' }, 0),
        'constraint at value',
      );
      expect(error.message).to.equal('Box.value: must be positive');
    });

    it('refuses when the function returns an empty string or nothing', () => {
      for (const result of ['', undefined])
        expectIssues(() => box({ validation: () => result }, 1), 'constraint at value');
    });

    it('lets a throw pass through, and stores nothing', () => {
      const item = box({ validation: (value) => BigInt(value) > 0n }, '1');
      thrown(SyntaxError, () => (item.value = 'x'));
      expect(item.value).to.equal('1');
    });
  });

  describe('constraints', () => {
    for (const [title, rule, accepted, refused] of [
      ['min and max bound a number, ends included', { isa: 'Num', min: 0, max: 1 }, [0, 1], [-0.1, 1.1]],
      ['min and max bound a bigint', { isa: 'bigint', min: 0, max: 5 }, [0n, 5n], [-1n, 6n]],
      ['min and max bound text, in code points', { isa: 'Str', min: 2, max: 2 }, ['ab', '😀😀'], ['😀', 'abc']],
      ['min and max bound the length of an array', { isa: 'Int[]', min: 1, max: 2 }, [[9], [9, 9]], [[], [1, 1, 1]]],
      ['max bounds the keys of a record', { isa: 'HashRef', max: 1 }, [{ a: 1 }], [{ a: 1, b: 2 }]],
      ['max bounds the size of a Set', { isa: Set, max: 1 }, [new Set([1])], [new Set([1, 2])]],
      ['pattern takes a string, and is not anchored', { pattern: 'b+' }, ['abc'], ['ac']],
      ['pattern takes a RegExp', { pattern: /^a$/i }, ['A'], ['b']],
      ['enum lists the values', { enum: ['a', 1, null] }, ['a', 1, null], ['b', '1']],
      ['null passes on a Maybe', { isa: 'Maybe[Str]', min: 1, pattern: 'a', enum: ['a'] }, [null, 'a'], ['b']],
      ['pattern judges only the strings of a union', { isa: 'Str | Int', pattern: '^a' }, [1, 'a'], ['1']],
    ] as const) {
      it(title, () => {
        for (const value of accepted) expect(box(rule, value).value).to.deep.equal(value);
        const item = box(rule, accepted[0]);
        for (const value of refused) expectIssues(() => (item.value = value), 'constraint at value');
      });
    }

    it('refuse what they cannot measure when the rule has no isa', () => {
      expectIssues(() => box({ pattern: 'a' }, 1), 'type at value');
      expectIssues(() => box({ min: 1 }, true), 'type at value');
    });
  });

  describe('trigger', () => {
    it('is called after a change, and not at construction', () => {
      const calls: unknown[] = [];
      const item = box(
        { isa: 'Int', trigger: (self, value, previous) => calls.push([self.value, value, previous]) },
        1,
      );
      item.value = 2;
      expect(calls).to.deep.equal([[2, 2, 1]]);
    });

    it('is not called for a refused write, the same value, or a copy', () => {
      const trigger = sinon.spy();
      const item = box({ isa: 'Int', trigger }, 1);
      item.value = 1;
      expectIssues(() => (item.value = 'x'), 'type at value');
      clone(item, { value: 2 });
      restore(item.constructor, { value: 3 });
      expect(trigger.callCount).to.equal(0);
    });

    it('is called for a reset, and once for each nested write', () => {
      const trigger = sinon.spy();
      const item = box({ isa: 'Int[]', default: [], trigger });
      item.value.push(1, 2);
      item.value = undefined;
      expect(trigger.callCount).to.equal(2);
    });

    it('may name a method, which a subclass overrides', () => {
      const calls: unknown[] = [];
      class Base extends make({ rw: { size: { isa: 'Int', default: 0, trigger: 'resized' } } }) {
        resized(..._change) {
          calls.push('base');
        }
      }
      class Child extends Base {
        override resized(...change) {
          calls.push([this.size, ...change]);
        }
      }
      new Child().size = 2;
      expect(calls).to.deep.equal([[2, 2, 0]]);
    });

    it('leaves the change in place when it throws', () => {
      const item = box({ isa: 'Int', trigger: sinon.stub().throws(new RangeError()) }, 1);
      thrown(RangeError, () => (item.value = 2));
      expect(item.value).to.equal(2);
    });

    it('may write back', () => {
      const item = box({ isa: 'Int', trigger: (self, value) => (self.value = Math.min(value, 5)) }, 1);
      item.value = 9;
      expect(item.value).to.equal(5);
    });
  });

  describe('handles', () => {
    it('delegates a list of methods, or a map of names', () => {
      expect(box({ isa: 'Str', handles: ['toUpperCase'] }, 'a').toUpperCase()).to.equal('A');
      expect(box({ isa: 'Str', handles: { times: 'repeat' } }, 'a').times(3)).to.equal('aaa');
    });

    it("passes the field's rule and access", () => {
      const rule = { isa: 'Int[]', default: [], handles: { add: 'push' } };
      const item = box(rule);
      expect(item.add(1)).to.equal(1);
      expectIssues(() => item.add('x'), 'type at value.1');
      expectDenied(() => box({ ...rule, protected: true }).add(1), 'protected', 'value');
    });

    it('builds a lazy field', () => {
      expect(new (make({ roLazy: { list: { builder: () => [7], handles: ['at'] } } }))().at(0)).to.equal(7);
    });
  });
});
