import { inspect } from 'node:util';
import { expect } from 'chai';
import * as t from 'io-ts';
import { restore, snapshot, ValidationError } from 'makeclass';
import { expectIssues, expectMistake } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const TYPES: [names: string[], accepted: unknown[], refused: unknown[]][] = [
  [['Any', 'unknown'], [0, '', null, {}, NaN], []],
  [['Defined'], [0, '', false, {}], [null]],
  [
    ['Bool', 'boolean'],
    [true, false],
    [0, 1, 'true', null],
  ],
  [
    ['Str', 'string'],
    ['', 'a'],
    [1, null, ['a'], Object('a')],
  ],
  [
    ['Num', 'number'],
    [0, -1.5, Infinity],
    [NaN, '1', 1n, null],
  ],
  [['Int'], [0, -3, 2 ** 40], [1.5, '12', NaN, Infinity, 1n]],
  [['bigint'], [0n, -5n], [1, '1', null]],
  [['null'], [null], [0, '', false]],
  [['Object'], [{}, new URL('https://example.com')], [null, 'a', 1]],
  [['CodeRef'], [() => 1, Math.abs], [{}, 'f']],
  [['RegexpRef'], [/a/], ['a', {}]],
  [['Date'], [new Date(0)], [new Date(NaN), 0, {}, '1970-01-01T00:00:00.000Z']],
  [['ArrayRef'], [[], [1, 'a']], [{}, 'a', { length: 0 }, new Set()]],
  [
    ['ArrayRef[Int]', 'Int[]', ' ArrayRef[ Int ] '],
    [[], [1, 2]],
    [[1, 'a'], 1, [null]],
  ],
  [['HashRef'], [{}, { a: [1] }], [[], null, new Map(), new Date(0)]],
  [
    ['HashRef[Int]', 'Record<string, Int>'],
    [{}, { a: 1 }],
    [{ a: 'x' }, [1]],
  ],
  [
    ['Maybe[Int]', 'Int | null'],
    [1, null],
    ['a', false],
  ],
  [
    ['Str | Int', 'Str|Int', '(Str | (Int))'],
    ['a', 1],
    [1.5, null],
  ],
  [['(Str | Int)[]', 'ArrayRef[Str | Int]'], [['a', 1]], ['a', [true]]],
  [['Str | Int[]'], ['a', [1]], [['a'], 1]],
  [['Int[][]', 'ArrayRef[Int[]]'], [[[1], []]], [[1], [['a']]]],
  [['HashRef[Maybe[ArrayRef[Str]]]'], [{ a: null, b: ['x'] }], [{ a: [1] }]],
  [["'a' | 'b | c'"], ['a', 'b | c'], ['b', 'c', '']],
  [['1 | -2.5 | true'], [1, -2.5, true], [2, '1', false]],
];

eachStorage('type names', (make) => {
  for (const [names, accepted, refused] of TYPES) {
    for (const isa of names) {
      it(`${isa} takes ${inspect(accepted[0])} and its like, and nothing else`, () => {
        const Box = make({ rw: { value: isa } });
        const box = new Box({ value: accepted[0] });
        for (const value of accepted) {
          expect(new Box({ value }).value).to.deep.equal(value);
          box.value = value;
          expect(box.value).to.deep.equal(value);
        }
        for (const value of refused) expect(() => (box.value = value), inspect(value)).to.throw(ValidationError);
        expect(box.value).to.deep.equal(accepted.at(-1));
      });
    }
  }

  it('Undef takes only undefined', () => {
    const Box = make({ rw: { list: 'ArrayRef[Undef]' } });
    expect(new Box({ list: [undefined] }).list).to.deep.equal([undefined]);
    expectIssues(() => new Box({ list: [null] }), 'type at list.0');
  });

  it('Maybe admits null, but does not make a field optional', () => {
    expectIssues(() => new (make({ rw: { note: 'Maybe[Str]' } }))({}), 'required at note');
  });

  describe('Date and bigint', () => {
    const Event = make({ rw: { at: 'Date', count: { isa: 'bigint', default: 0n } } });
    const data = { at: '2020-01-02T03:04:05.000Z', count: '12345678901234567890' };

    it('are read from their encoded strings by the constructor, decode and restore', () => {
      for (const event of [new Event(data), Event.decode(data).right, restore(Event, data)]) {
        expect([event.at, event.count]).to.deep.equal([new Date(data.at), 12345678901234567890n]);
        expect(snapshot(event)).to.deep.equal(data);
      }
    });

    it('are not read from a string on assignment', () => {
      const event = new Event(data);
      expectIssues(() => (event.at = data.at), 'type at at');
      expectIssues(() => (event.count = '1'), 'type at count');
    });

    it('take only a real date and time with its zone, and only a whole number', () => {
      for (const at of ['2020-01-02', '2020-01-02T03:04:05', '2021-02-30T00:00:00Z', 'May 1', '']) {
        expectIssues(() => new Event({ at }), 'type at at');
      }
      for (const count of ['', '1.5', '0x10', ' 1']) expectIssues(() => new Event({ ...data, count }), 'type at count');
      expect(new Event({ at: '2020-01-02T03:00:00+01:00' }).at).to.deep.equal(new Date('2020-01-02T02:00:00Z'));
    });
  });

  describe("the schema's own name", () => {
    class Tree extends make({ name: 'Tree', rw: { value: 'Int', children: { isa: 'Tree[]', default: [] } } }) {
      sum() {
        return this.children.reduce((total, child) => total + child.sum(), this.value);
      }
    }

    it("means the user's subclass", () => {
      const tree = new Tree({ value: 1, children: [{ value: 2, children: [{ value: 3 }] }] });
      tree.children.push({ value: 4 });
      expect(tree.children[0].children[0]).to.be.instanceOf(Tree);
      expect(tree.sum()).to.equal(10);
    });

    it('does not come to mean a subclass of that subclass', () => {
      class Root extends Tree {}
      const [child] = new Root({ value: 1, children: [{ value: 2 }] }).children;
      expect(child.constructor).to.equal(Tree);
    });

    it('means the made class when there is no subclass', () => {
      const Link = make({ name: 'Link', rw: { next: 'Maybe[Link]' } });
      expect(new Link({ next: { next: null } }).next).to.be.instanceOf(Link);
    });

    it('reports a deep fault with its whole path', () => {
      const children = [{ value: 2, children: [{ value: 'x' }] }];
      expectIssues(() => new Tree({ value: 1, children }), 'type at children.0.children.0.value');
    });
  });

  describe('types', () => {
    it('names a codec, a made class, any class, a rule or another name', () => {
      const Point = make({ rw: { x: 'Int' } });
      const types = { Text: t.string, Point, URL, Port: { isa: 'Int', min: 1, max: 65535 }, Ports: 'Port[]' };
      const Item = make({ types, rw: { text: 'Text', point: 'Maybe[Point]', url: 'URL', ports: 'Ports' } });
      const item = new Item({ text: '', point: { x: 1 }, url: new URL('https://example.com'), ports: [80] });
      expect(item.point).to.be.instanceOf(Point);
      expectIssues(() => (item.text = 1), 'type at text');
      expectIssues(() => (item.url = 'https://example.com'), 'type at url');
      expectIssues(() => item.ports.push(0), 'constraint at ports.1');
    });

    it('lets a name refer to itself', () => {
      const Item = make({ types: { Nest: 'Int | Nest[]' }, rw: { nest: 'Nest' } });
      const item = new Item({ nest: [1, [2, [3]]] });
      expectIssues(() => item.nest[1][1].push('x'), 'type at nest.1.1.1');
    });

    it('adds the constraints of a field to those of its named rule', () => {
      const Item = make({ types: { Small: { isa: 'Int', max: 9 } }, rw: { size: { isa: 'Small', min: 1 } } });
      expectIssues(() => new Item({ size: 0 }), 'constraint at size');
      expectIssues(() => new Item({ size: 10 }), 'constraint at size');
    });

    it('has no global registry', () => {
      make({ name: 'Known', types: { Port: 'Int' } });
      expectMistake(() => make({ rw: { port: 'Port' } }), 'rw.port', 'unknown type "Port"');
      expectMistake(() => make({ rw: { other: 'Known' } }), 'rw.other', 'unknown type "Known"');
    });
  });
});
