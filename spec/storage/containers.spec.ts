import { inspect } from 'node:util';
import { expect } from 'chai';
import * as number from 'fp-ts/lib/number.js';
import * as string from 'fp-ts/lib/string.js';
import * as t from 'io-ts';
import { mapFromEntries, setFromArray } from 'io-ts-types';
import { MakeClassError, snapshot, ValidationError, watch } from 'makeclass';
import sinon from 'sinon';
import { expectDenied, expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const ARRAY_WRITES: Record<string, (list: any[]) => unknown> = {
  push: (list) => list.push(4, 5),
  pop: (list) => list.pop(),
  shift: (list) => list.shift(),
  unshift: (list) => list.unshift(4, 5),
  splice: (list) => list.splice(1, 1, 4, 5),
  'splice from the end': (list) => list.splice(-2),
  sort: (list) => list.sort((a, b) => a - b),
  reverse: (list) => list.reverse(),
  fill: (list) => list.fill(4, 1),
  copyWithin: (list) => list.copyWithin(0, 1),
  'an index': (list) => (list[1] = 4),
  'the next index': (list) => (list[3] = 4),
  'length = 0': (list) => (list.length = 0),
  defineProperty: (list) => Object.defineProperty(list, 0, { value: 4 }),
};

eachStorage('a container in a typed field', (make) => {
  const box = (rule, value) => new (make({ name: 'Box', rw: { value: rule } }))({ value });

  it('is copied on the way in, at any depth', () => {
    const given = { a: ['x'] };
    const items = [box('HashRef[Str[]]', given), Object.assign(box('HashRef[Str[]]', {}), { value: given })];
    given.a.push(1);
    for (const item of items) expect(item.value).to.deep.equal({ a: ['x'] });
  });

  it('is copied from another instance, or another field', () => {
    const Pair = make({ rw: [{ names: ['a', 'b'], isa: 'Int[]', default: [] }] });
    const [one, two] = [new Pair(), new Pair()];
    one.b = two.a = one.a;
    one.a.push(1);
    expect([one.b, two.a]).to.deep.equal([[], []]);
  });

  it('is the same object at each read', () => {
    const item = box('Int[][]', [[1]]);
    expect(item.value).to.equal(item.value);
    expect(item.value[0]).to.equal(item.value[0]);
  });

  it('has the price of copying', () => {
    const item = box('HashRef[Int[]]', {});
    (item.value.a ??= []).push(1);
    expect(item.value.a).to.deep.equal([]);
    expect(() => structuredClone(item.value)).to.throw('could not be cloned');
  });

  it('is held by reference under deep: false, and in an untyped field', () => {
    const list = [1];
    expect(box({ isa: 'Int[]', deep: false }, list).value).to.equal(list);
    expect(box({}, list).value).to.equal(list);
    expectIssues(() => box({ isa: 'Int[]', deep: false }, ['x']), 'type at value.0');
  });

  it("holds Dates and other classes' instances by reference", () => {
    const [date, url] = [new Date(0), new URL('https://example.com')];
    expect(box('Date', date).value).to.equal(date);
    expect(box('ArrayRef', [url]).value[0]).to.equal(url);
  });

  describe('an array', () => {
    for (const [way, write] of Object.entries(ARRAY_WRITES)) {
      it(`takes ${way} as a plain array does, in one step`, () => {
        const [item, plain, listener] = [box('Int[]', [3, 1, 2]), [3, 1, 2], sinon.spy()];
        watch(item, listener);
        const [result, expected] = [write(item.value), write(plain)];
        expect([result, item.value, listener.callCount]).to.deep.equal([expected, plain, 1]);
        expect(result === item.value).to.equal(expected === plain);
      });

      it(`is unchanged when ${way} is refused by validation, an invariant or access`, () => {
        const value = [3, 1, 2];
        const same = (list) => list.join() === '3,1,2';
        const validated = box({ isa: 'Int[]', validation: same }, value);
        const bound = new (make({ rw: { value: 'Int[]' }, invariants: { same: (self) => same(self.value) } }))({
          value,
        });
        const fixed = new (make({ ro: { value: 'Int[]' } }))({ value });
        expectIssues(() => write(validated.value), 'constraint at value');
        expectIssues(() => write(bound.value), 'invariant');
        expectDenied(() => write(fixed.value), 'read-only', 'value');
        expect([validated.value, bound.value, fixed.value]).to.deep.equal([value, value, value]);
      });
    }

    it('adds nothing when one of several new elements is bad', () => {
      const { value } = box('Str[]', ['a']);
      expectIssues(() => value.push('b', 1), 'type at value.2');
      expectIssues(() => value.unshift('b', 1), 'type at value.1');
      expectIssues(() => value.splice(0, 1, 1), 'type at value.0');
      expectIssues(() => value.fill(1), 'type at value.0');
      expectIssues(() => Array.prototype.push.call(value, 1), 'type at value.1');
      expect(value).to.deep.equal(['a']);
    });

    it('takes a hole for undefined', () => {
      const { value } = box('Int[]', [1]);
      for (const write of [() => (value.length = 2), () => (value[2] = 1), () => Reflect.deleteProperty(value, 0)]) {
        thrown(ValidationError, write);
      }
      expect(value).to.deep.equal([1]);
      expectIssues(() => box('Int[]', Array(1)), 'type at value.0');
      const loose = box('(Int | Undef)[]', [1]).value;
      loose[2] = 3;
      expect([...loose]).to.deep.equal([1, undefined, 3]);
    });

    it('checks only the new element', () => {
      const predicate = sinon.stub().returns(true);
      const { value } = box(t.array(t.brand(t.number, predicate as any, 'Counted')), [1, 2, 3]);
      predicate.resetHistory();
      value.unshift(4);
      value.reverse();
      expect(predicate.args).to.deep.equal([[4]]);
    });

    it('keeps min and max', () => {
      const { value } = box({ isa: 'Int[]', min: 1, max: 1 }, [1]);
      expectIssues(() => value.pop(), 'constraint at value');
      expectIssues(() => value.push(2), 'constraint at value');
      value.splice(0, 1, 2);
      expect(value).to.deep.equal([2]);
    });

    it('is unchanged when a comparator throws', () => {
      const { value } = box('Int[]', [3, 1, 2]);
      thrown(RangeError, () => value.sort(sinon.stub().returns(-1).onSecondCall().throws(new RangeError())));
      expect(value).to.deep.equal([3, 1, 2]);
    });

    it('reports no change when there is none', () => {
      const [item, listener] = [box('Int[]', [1]), sinon.spy()];
      watch(item, listener);
      item.value[0] = 1;
      item.value.push();
      item.value.reverse();
      item.value.length = 1;
      expect(listener.callCount).to.equal(0);
    });

    it('reads as a plain array, and its derived arrays are free', () => {
      const { value } = box('Int[]', [1, 2]);
      expect([Array.isArray(value), JSON.stringify(value), inspect(value)]).to.deep.equal([true, '[1,2]', '[ 1, 2 ]']);
      expect([0].concat(value)).to.deep.equal([0, 1, 2]);
      expect(value.slice().push('x')).to.equal(3);
    });

    it('hands out guarded elements by every way of reading', () => {
      const { value } = box('HashRef[Int][]', [{ a: 1 }]);
      const rows = [value.at(0), value.find(Boolean), [...value][0], Object.values(value)[0], value.slice()[0]];
      rows.push(Object.getOwnPropertyDescriptor(value, 0)?.value);
      value.forEach((row) => rows.push(row));
      for (const row of rows) expectIssues(() => (row.a = 'x'), 'type at value.0.a');
      expect([value.indexOf(rows[0]), value.includes(rows[0])]).to.deep.equal([0, true]);
    });
  });

  describe('an object', () => {
    const Config = t.type({ server: t.intersection([t.type({ port: t.Int }), t.partial({ host: t.string })]) });

    it('checks a write and a delete at any depth', () => {
      const { value } = box(Config, { server: { port: 80, host: 'a' } });
      value.server.port = 81;
      delete value.server.host;
      expectIssues(() => (value.server.port = 'x'), 'type at value.server.port');
      expectIssues(() => delete value.server.port, 'required at value.server.port');
      expectIssues(() => (value.server = {}), 'required at value.server.port');
      expect(value).to.deep.equal({ server: { port: 81 } });
    });

    it('guards what is put into it later', () => {
      const { value } = box('HashRef[Int[]]', {});
      value.a = [1];
      expectIssues(() => value.a.push('x'), 'type at value.a.1');
    });

    it('keeps the order of its keys when a delete is refused', () => {
      const { value } = box({ isa: 'HashRef', min: 2 }, { a: 1, b: 2 });
      expectIssues(() => delete value.a, 'constraint at value');
      expect(Object.keys(value)).to.deep.equal(['a', 'b']);
    });

    it('takes __proto__ for a key like any other', () => {
      const item = box('HashRef', JSON.parse('{"a":{"__proto__":{"admin":true}}}'));
      item.value['__proto__'] = { admin: true };
      expect([item.value.admin, item.value.a.admin, snapshot(item).value.a.admin]).to.deep.equal([
        undefined,
        undefined,
        undefined,
      ]);
      expect(Object.keys(item.value.a)).to.deep.equal(['__proto__']);
    });

    it('takes no getter and no other prototype', () => {
      const { value } = box('HashRef[Int]', {});
      expect(() => Object.defineProperty(value, 'a', { get: () => 'x' })).to.throw(TypeError);
      expect(() => Object.setPrototypeOf(value, { a: 'x' })).to.throw(TypeError);
      expect(value.a).to.equal(undefined);
    });

    it('cannot be made cyclic', () => {
      const cyclic = { self: {} };
      cyclic.self = cyclic;
      expect(() => box('HashRef', cyclic)).to.throw(ValidationError, 'cyclic');
      const item = box('HashRef', { a: 1 });
      item.value.self = item.value;
      expect(snapshot(item)).to.deep.equal({ value: { a: 1, self: { a: 1 } } });
    });

    it('stays readable and whole when it is frozen', () => {
      const item = box('HashRef[Int[]]', { a: [1] });
      Object.freeze(item.value);
      expect(() => Object.assign(item.value, { b: [] })).to.throw(TypeError);
      expect(item.value).to.deep.equal({ a: [1] });
      expectIssues(() => item.value.a.push('x'), 'type at value.a.1');
    });
  });

  describe('a Map or a Set', () => {
    const Scores = mapFromEntries(t.string, string.Ord, t.array(t.number));
    const Numbers = setFromArray(t.number, number.Ord);

    it('is copied, and reads as usual', () => {
      const given = new Map([['a', [1]]]);
      const { value } = box(Scores, given);
      given.clear();
      expect(value).to.be.instanceOf(Map);
      expect([value.size, value.has('a'), value.get('a'), [...value]]).to.deep.equal([1, true, [1], [['a', [1]]]]);
      expect(inspect(value)).to.equal("Map(1) { 'a' => [ 1 ] }");
    });

    it('checks set, and a write inside a value', () => {
      const item = box(Scores, [['a', [1]]]);
      expect(item.value.set('b', [2])).to.equal(item.value);
      thrown(ValidationError, () => item.value.set('c', 'x'));
      thrown(ValidationError, () => item.value.set(1, []));
      thrown(ValidationError, () => item.value.get('a').push('x'));
      item.value.forEach((list, _, map) => {
        thrown(ValidationError, () => list.push('x'));
        expect(map).to.equal(item.value);
      });
      expect(snapshot(item).value).to.deep.equal([
        ['a', [1]],
        ['b', [2]],
      ]);
    });

    it('checks add', () => {
      const item = box(Numbers, [1]);
      item.value.add(2).add(2);
      thrown(ValidationError, () => item.value.add('x'));
      expect(snapshot(item).value).to.deep.equal([1, 2]);
    });

    it('keeps its entries and their order when delete or clear is refused', () => {
      for (const given of [
        new Set(['a', 'b']),
        new Map([
          ['a', 1],
          ['b', 2],
        ]),
      ]) {
        const { value } = box({ isa: given.constructor, min: 2 }, given);
        expectIssues(() => value.delete('a'), 'constraint at value');
        expectIssues(() => value.clear(), 'constraint at value');
        expect([value.delete('c'), [...value.keys()]]).to.deep.equal([false, ['a', 'b']]);
      }
    });

    it('obeys access', () => {
      const item = new (make({ ro: { map: Map, set: Set } }))({ map: new Map(), set: new Set([1]) });
      expectDenied(() => item.map.set(1, 1), 'read-only', 'map');
      expectDenied(() => item.set.clear(), 'read-only', 'set');
      expect(() => Map.prototype.set.call(item.map, 1, 1)).to.throw(TypeError);
    });

    it('finds an object that it was given as a key or a member', () => {
      const key = { id: 1 };
      const item = new (make({ rw: { map: Map, set: Set } }))({ map: new Map([[key, 'a']]), set: new Set() });
      expect(item.map.get(key)).to.equal('a');
      item.set.add(key);
      expect(item.set.delete([...item.set][0])).to.equal(true);
    });
  });

  describe('an element', () => {
    const table = () => box(t.array(t.type({ id: t.Int })), [{ id: 1 }, { id: 2 }, { id: 3 }]);

    for (const [way, move] of Object.entries<(item: any) => unknown>({
      shift: (item) => item.value.shift(),
      splice: (item) => item.value.splice(0, 1),
      sort: (item) => item.value.sort((a, b) => (a.id % 2) - (b.id % 2)),
      filter: (item) => (item.value = item.value.filter(({ id }) => id > 1)),
      spread: (item) => (item.value = [...item.value.slice(1), { id: 4 }]),
    })) {
      it(`keeps its identity through ${way}, and errors give its new path`, () => {
        const item = table();
        const row = item.value[1];
        move(item);
        expect(item.value[0]).to.equal(row);
        expect(expectIssues(() => (row.id = 'x'), 'type at value.0.id').issues[0].path).to.deep.equal([
          'value',
          0,
          'id',
        ]);
      });
    }

    it('keeps its identity when it is taken out and put back', () => {
      const item = table();
      const row = item.value.shift();
      item.value.push(row);
      expect(item.value[2]).to.equal(row);
      expectIssues(() => (row.id = 'x'), 'type at value.2.id');
    });

    it('is checked again when it comes back changed', () => {
      const item = table();
      const row = item.value.pop();
      row.id = 'x';
      expectIssues(() => item.value.push(row), 'type at value.2.id');
    });

    it('can be swapped with another', () => {
      const { value } = table();
      [value[0], value[2]] = [value[2], value[0]];
      expect(value).to.deep.equal([{ id: 3 }, { id: 2 }, { id: 1 }]);
    });

    it('no longer affects an owner that it has left', () => {
      for (const remove of [
        (item) => item.value.shift(),
        (item) => (item.value.length = 0),
        (item) => (item.value = []),
      ]) {
        const [item, listener] = [table(), sinon.spy()];
        const [row] = item.value;
        remove(item);
        const before = snapshot(item);
        watch(item, listener);
        row.id = 'x';
        expect([snapshot(item), listener.callCount]).to.deep.equal([before, 0]);
      }
    });

    it('stays guarded when its removal was refused', () => {
      const item = box({ isa: 'Int[][]', min: 2 }, [[1], [2]]);
      const [first] = item.value;
      thrown(MakeClassError, () => item.value.shift());
      thrown(MakeClassError, () => (item.value = [item.value[1]]));
      expect(item.value[0]).to.equal(first);
      expectIssues(() => first.push('x'), 'type at value.0.1');
      expectIssues(() => item.value[1].push('x'), 'type at value.1.1');
    });

    it('is a copy at its second occurrence', () => {
      for (const repeat of [
        (item, row) => item.value.push(row),
        (item, row) => (item.value = [row, row]),
        (item, row) => item.value.fill(row),
      ]) {
        const item = table();
        const [row] = item.value;
        repeat(item, row);
        row.id = 9;
        expect([item.value[0].id, item.value.at(-1).id]).to.deep.equal([9, 1]);
      }
    });

    it('is held to the rule of its new place', () => {
      const item = box(t.type({ loose: t.array(t.unknown), strict: t.array(t.number) }), { loose: [1], strict: [] });
      const { loose } = item.value;
      item.value = { loose: [], strict: loose };
      expectIssues(() => item.value.strict.push('x'), 'type at value.strict.1');
    });
  });

  it('takes undefined for an optional key', () => {
    const { value } = box(t.partial({ a: t.number }), { a: 1 });
    value.a = undefined;
    expect(value).to.deep.equal({ a: undefined });
  });

  it('refuses a write whose check changed or replaced the container', () => {
    for (const meddle of [(item) => item.value.pop(), (item) => (item.value = [])]) {
      const types = { Meddling: { isa: 'Int', validation: (number, self) => number === 1 || Boolean(meddle(self)) } };
      const item = new (make({ types, rw: { value: 'Meddling[]' } }))({ value: [1] });
      expect(() => item.value.push(2)).to.throw(MakeClassError, 'was changed while a write to it was being checked');
      expect(item.value).to.deep.equal([1]);
    }
  });

  it('refuses a sort whose comparison changed the array', () => {
    const { value } = box('Int[]', [2, 1]);
    const compare = (a, b) => value.push(3) && a - b;
    expect(() => value.sort(compare)).to.throw(MakeClassError, 'was changed while it was being sorted');
    expect(value).to.deep.equal([2, 1]);
  });

  it('regains a deleted key, in its place, whatever refuses the change', () => {
    const data = { value: { a: 1, b: 2 } };
    const Bound = make({ rw: { value: 'HashRef[Int]' }, invariants: { 'has a': (self) => 'a' in self.value } });
    const [bound, owned, bystander] = [new Bound(data), box('HashRef[Int]', data.value), box('HashRef', data.value)];
    const owner = box({ isa: owned.constructor, validation: ({ value }) => 'a' in value }, owned);
    const meddler = box({ validation: (value) => value === 0 || !delete bystander.value.a }, 0);
    expectIssues(() => delete bound.value.a, 'invariant');
    expectIssues(() => delete owner.value.value.a, 'constraint at value');
    expectIssues(() => (meddler.value = 1), 'constraint at value');
    for (const { value } of [bound, owned, bystander]) expect(Object.keys(value)).to.deep.equal(['a', 'b']);
  });

  it('has no trace of a refused new key', () => {
    const { value } = box({ isa: 'HashRef[Int]', max: 1 }, { a: 1 });
    expectIssues(() => (value.b = 2), 'constraint at value');
    expect(Object.keys(value)).to.deep.equal(['a']);
  });

  it('does not bind a refused element that a validation has kept', () => {
    let kept;
    const { value } = box({ isa: 'Int[][]', validation: (rows) => !(kept = rows[0]) }, []);
    expectIssues(() => value.push([1]), 'constraint at value');
    const refused = kept;
    refused.push('free');
    expect([refused, value]).to.deep.equal([[1, 'free'], []]);
  });

  it('is free once it has left an instance, even a frozen one', () => {
    const item = box('Int[][]', [[1]]);
    const left = item.value.pop();
    Object.freeze(item);
    expect(left.push(2)).to.equal(2);
  });

  it("may outgrow one branch's constraint if another branch takes it", () => {
    const types = { Pair: { isa: 'Int[]', max: 2 } };
    const { value } = new (make({ types, rw: { value: 'Pair[] | Int[][]' } }))({ value: [[1, 2]] });
    value[0].push(3);
    expect(value).to.deep.equal([[1, 2, 3]]);
  });

  it('copies a frozen element that moves', () => {
    const item = box('Int[][]', [[1], [2]]);
    item.value = [item.value[1], Object.freeze(item.value[0])];
    expect(item.value).to.deep.equal([[2], [1]]);
  });

  it('announces nothing when a Set is given a member that it has', () => {
    const item = box('Any', new Set([1]));
    const listener = sinon.spy();
    watch(item, listener);
    item.value.add(1);
    expect(listener.callCount).to.equal(0);
  });
});
