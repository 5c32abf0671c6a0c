import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import * as t from 'io-ts';
import * as types from 'io-ts-types';
import { clone, equals, restore, snapshot } from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const ISO = '2020-01-02T03:04:05.000Z';

eachStorage('io-ts codecs', (make) => {
  const box = (isa, value) => new (make({ name: 'Box', rw: { value: { isa } } }))({ value });

  describe('that transform', () => {
    const Event = make({ rw: { at: types.DateFromISOString } });

    it('take the encoded form and the decoded form', () => {
      const event = new Event({ at: ISO });
      expect(event.at).to.deep.equal(new Date(ISO));
      event.at = new Date(0);
      expect(event.at).to.deep.equal(new Date(0));
      event.at = ISO;
      expect(event.at).to.deep.equal(new Date(ISO));
      expectIssues(() => (event.at = 'soon'), 'type at at');
    });

    it("take an instance's own values back", () => {
      const event = new Event({ at: ISO });
      const { at } = event;
      event.at = at;
      expect(equals(new Event({ at }), event)).to.equal(true);
    });

    it('refuse a decoded value whose encoding does not decode', () => {
      expectIssues(() => new Event({ at: new Date(NaN) }), 'type at at');
      expectIssues(() => box(types.NumberFromString, NaN), 'type at value');
    });

    it('decode first', () => {
      expect(box(types.JsonFromString, '"a"').value).to.equal('a');
    });

    it('do not decode a stored value again when its neighbours change, or in a copy', () => {
      const item = box(t.array(types.JsonFromString), ['"1"', '"2"']);
      item.value.push('"3"');
      item.value.reverse();
      expect(item.value).to.deep.equal(['3', '2', '1']);
      expect(clone(item).value).to.deep.equal(['3', '2', '1']);
      expect(restore(item.constructor, snapshot(item)).value).to.deep.equal(['3', '2', '1']);
    });

    it('decode what a nested write brings', () => {
      const item = box(t.type({ days: t.array(types.DateFromISOString) }), { days: [new Date(0)] });
      item.value.days.push(ISO);
      expect(item.value.days).to.deep.equal([new Date(0), new Date(ISO)]);
      expect(snapshot(item)).to.deep.equal({ value: { days: [new Date(0).toISOString(), ISO] } });
    });

    it('work inside a tuple', () => {
      const item = box(t.tuple([types.DateFromISOString, t.number]), [ISO, 1]);
      item.value[1] = 2;
      expect(snapshot(item)).to.deep.equal({ value: [ISO, 2] });
    });
  });

  describe('from io-ts-types', () => {
    for (const [name, encoded, decoded, bad] of [
      ['NumberFromString', '1.5', 1.5, 'x'],
      ['IntFromString', '2', 2, 1.5],
      ['BooleanFromString', 'true', true, 'yes'],
      ['BigIntFromString', '5', 5n, 'x'],
      ['DateFromUnixTime', 60, new Date(60_000), 'x'],
      ['NonEmptyString', 'a', 'a', ''],
    ] as const) {
      it(`${name} decodes, encodes and refuses`, () => {
        const item = box(types[name], encoded);
        expect(item.value).to.deep.equal(decoded);
        expect(snapshot(box(types[name], decoded))).to.deep.equal({ value: encoded });
        expect(() => (item.value = bad)).to.throw('Box.value: expected');
      });
    }

    it('nonEmptyArray cannot be emptied', () => {
      const item = box(types.nonEmptyArray(t.number), [1, 2]);
      item.value.pop();
      expect(() => item.value.pop()).to.throw('Box.value');
      expect(item.value).to.deep.equal([1]);
    });

    it('optionFromNullable holds an Option and encodes to null', () => {
      const item = box(types.optionFromNullable(t.number), 1);
      expect(item.value).to.deep.equal({ _tag: 'Some', value: 1 });
      item.value = null;
      expect(item.value).to.deep.equal({ _tag: 'None' });
      expect(snapshot(item)).to.deep.equal({ value: null });
    });

    it('withFallback and withMessage keep their own behaviour', () => {
      expect(box(types.withFallback(t.array(t.number), [0]), 'x').value).to.deep.equal([0]);
      const named = types.withMessage(t.string, () => 'give me text');
      expect(() => box(named, 1)).to.throw('give me text');
    });
  });

  it('holds a branded codec to its predicate', () => {
    const Even = t.brand(t.number, (n): n is any => n % 2 === 0, 'Even');
    const item = box(t.array(Even), [2]);
    expect(() => item.value.push(3)).to.throw('Box.value[1]: expected Even, got 3');
  });

  it('holds a brand on an object after a nested write', () => {
    const Range = t.brand(t.type({ low: t.number, high: t.number }), (r): r is any => r.low <= r.high, 'Range');
    const item = box(Range, { low: 1, high: 2 });
    expect(() => (item.value.low = 3)).to.throw('expected Range');
    expect(item.value).to.deep.equal({ low: 1, high: 2 });
  });

  it('follows t.recursion to any depth', () => {
    const Menu = t.recursion('Menu', () => t.type({ label: t.string, items: t.array(Menu) }));
    const item = box(Menu, { label: 'a', items: [{ label: 'b', items: [] }] });
    item.value.items[0].items.push({ label: 'c', items: [] });
    expectIssues(() => (item.value.items[0].items[0].label = 1), 'type at value.items.0.items.0.label');
  });

  it('keeps extra keys under t.type and drops them under t.strict, as io-ts does', () => {
    expect(box(t.type({ a: t.number }), { a: 1, b: 2 }).value).to.deep.equal({ a: 1, b: 2 });
    expect(box(t.strict({ a: t.number }), { a: 1, b: 2 }).value).to.deep.equal({ a: 1 });
  });

  it('knows which keys of an intersection may go', () => {
    const item = box(t.intersection([t.type({ a: t.number }), t.partial({ b: t.number })]), { a: 1, b: 2 });
    delete item.value.b;
    expect(() => delete item.value.a).to.throw('Box.value.a');
    expect(item.value).to.deep.equal({ a: 1 });
  });

  it('keeps a tagged union in one branch', () => {
    const Shape = t.union([t.type({ kind: t.literal('dot') }), t.type({ kind: t.literal('disc'), radius: t.number })]);
    const item = box(Shape, { kind: 'dot' });
    expect(() => (item.value.kind = 'disc')).to.throw('radius');
    item.value.radius = 1;
    item.value.kind = 'disc';
    expectIssues(() => (item.value.radius = 'big'), 'type at value.radius');
  });

  it('looks at each level of a recursive tagged union once', () => {
    let checks = 0;
    const size = t.brand(t.number, (n): n is any => ++checks >= n, 'Counted');
    const Term = t.recursion('Term', () =>
      t.union([
        t.type({ kind: t.literal('neg'), size, of: Term }),
        t.type({ kind: t.literal('abs'), size, of: Term }),
        t.null,
      ]),
    );
    let term: unknown = null;
    for (let level = 0; level < 10; level++) term = { kind: 'abs', size: 1, of: term };
    box(Term, term);
    expect(checks).to.equal(10);
  });

  it('keeps the length of a tuple', () => {
    const item = box(t.tuple([t.string, t.number]), ['a', 1]);
    expect(() => item.value.pop()).to.throw('Box.value');
    expect(() => item.value.push(2)).to.throw('Box.value');
    expect(() => item.value.reverse()).to.throw('Box.value');
    expect(item.value).to.deep.equal(['a', 1]);
  });

  describe('Class.codec', () => {
    class Point extends make({ name: 'Point', rw: { x: 'Int', at: { isa: 'Date', optional: true } } }) {}

    it('decodes, guards and encodes inside t.array', () => {
      const Points = t.array(Point.codec);
      const points = Points.decode([{ x: 1, at: ISO }]).right;
      expect(points[0]).to.be.instanceOf(Point);
      expect([Points.is(points), Points.is([{ x: 1 }])]).to.deep.equal([true, false]);
      expect(Points.encode(points)).to.deep.equal([{ x: 1, at: ISO }]);
    });

    it('fails with the path of the fault in its context', () => {
      const [error] = t.array(Point.codec).decode([{ x: 1 }, { x: 'a' }]).left;
      expect(error.context.map(({ key }) => key)).to.deep.equal(['', '1', 'x']);
    });

    it('is one branch of t.union', () => {
      const Place = t.union([Point.codec, t.string]);
      expect(Place.decode('home').right).to.equal('home');
      expect(Place.decode({ x: 1 }).right).to.be.instanceOf(Point);
      expect(Place.decode({ x: 'a' })._tag).to.equal('Left');
    });

    it('is the type of a field, inside other codecs', () => {
      const point = new Point({ x: 1 });
      const item = box(t.array(t.union([Point.codec, t.string])), [point, 'home']);
      item.value.push({ x: 2 });
      expect(item.value[0]).to.equal(point);
      expect(item.value[2]).to.be.instanceOf(Point);
      expectIssues(() => item.value.push({ x: 'a' }), 'type at value.3.x');
      expect(snapshot(item)).to.deep.equal({ value: [{ x: 1 }, 'home', { x: 2 }] });
    });
  });

  describe('values from another realm', () => {
    const rw = {
      list: 'Int[]',
      map: 'HashRef[Int]',
      at: 'Date',
      pattern: 'RegexpRef',
      set: Set,
      pair: t.type({ a: t.Int }),
    };
    const source = '({ list: [1], map: { a: 1 }, at: new Date(0), pattern: /a/, set: new Set([1]), pair: { a: 1 } })';
    const Item = make({ rw });

    it('are taken like any others', () => {
      expect(equals(new Item(runInNewContext(source)), new Item(runInNewContext(source)))).to.equal(true);
    });

    it('are copied and guarded', () => {
      const data = runInNewContext(source);
      const item = new Item(data);
      data.list.push('x');
      data.set.add(2);
      expect([item.list.length, item.set.size]).to.deep.equal([1, 1]);
      expectIssues(() => (item.map.a = 'x'), 'type at map.a');
      expectIssues(() => (item.pair.a = 'x'), 'type at pair.a');
    });

    it('may be the schema', () => {
      const Foreign = make(runInNewContext("({ rw: [{ a: { isa: 'Str', validation: /^a/ } }] })"));
      expectIssues(() => new Foreign({ a: 'b' }), 'constraint at a');
    });
  });
});
