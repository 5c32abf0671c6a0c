import { expect } from 'chai';
import * as t from 'io-ts';
import { expectDenied, expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';
import { snapshot } from 'makeclass';

eachStorage('sections', (make) => {
  it('gives each section its access', () => {
    const Item = make({ rw: ['a'], ro: ['b'], wo: ['c'], rwLazy: { d: () => 4 }, roLazy: { e: () => 5 } });
    const item = new Item({ a: 1, b: 2, c: 3 });
    expect([item.a, item.b, item.d, item.e]).to.deep.equal([1, 2, 4, 5]);
    Object.assign(item, { a: 10, c: 30, d: 40 });
    expect([item.a, item.d]).to.deep.equal([10, 40]);
    expectDenied(() => (item.b = 0), 'read-only', 'b');
    expectDenied(() => (item.e = 0), 'read-only', 'e');
    expectDenied(() => item.c, 'write-only', 'c');
  });

  it('takes a list of names, maps and groups', () => {
    const Item = make({ rw: ['a', 'b', { c: 'Int' }, { names: ['d', 'e'], default: 'x' }] });
    expect(snapshot(new Item({ c: 1 }))).to.deep.equal({ a: '', b: '', c: 1, d: 'x', e: 'x' });
    expectIssues(() => new Item({ c: 'one' }), 'type at c');
  });

  it('applies the whole rule of a group to each of its names', () => {
    const Point = make({ rw: [{ names: ['x', 'y'], isa: 'Int', min: 0 }] });
    expectIssues(() => new Point({ x: -1, y: 'up' }), 'constraint at x', 'type at y');
  });

  it('gives each name of a group its own copy of the default', () => {
    const lists = new (make({ rw: [{ names: ['a', 'b'], isa: 'Int[]', default: [] }] }))();
    lists.a.push(1);
    expect(lists.b).to.deep.equal([]);
  });

  it('tells a field called "names" from a group', () => {
    for (const rw of [{ names: 'Str[]' }, [{ names: 'Str[]' }]]) {
      expect(new (make({ rw }))({ names: ['Ada'] }).names).to.deep.equal(['Ada']);
    }
  });

  it('reads a bare type as { isa }', () => {
    const Item = make({ rw: { name: 'Str', codec: t.string, instance: URL } });
    expectIssues(
      () => new Item({ name: 1, codec: 1, instance: 1 }),
      'type at name',
      'type at codec',
      'type at instance',
    );
  });

  it('reads a class in a lazy section as a type, and an arrow function as a builder', () => {
    class Page extends make({ roLazy: { url: URL, host: (self) => self.url.host } }) {
      _build_url() {
        return new URL('https://example.com/');
      }
    }
    expect(new Page().host).to.equal('example.com');
  });

  it('takes names that are no identifiers, or are keys of a rule', () => {
    const data = { 'first name': 'a', größe: 'b', default: 'c', isa: 'd', name: 'e', length: 'f' };
    const Item = make({ rw: Object.fromEntries(Object.keys(data).map((name) => [name, 'Str'])) });
    expect(snapshot(new Item(data))).to.deep.equal(data);
  });

  it('makes a class of an empty schema', () => {
    expect(snapshot(new (make({}))())).to.deep.equal({});
  });

  it('takes a frozen schema, and ignores later edits of a schema', () => {
    const rule = { isa: 'Int[]', default: [1] };
    const Item = make(Object.freeze({ rw: Object.freeze({ list: rule }) }));
    rule.isa = 'Str';
    rule.default.push(2);
    expect(new Item().list).to.deep.equal([1]);
  });
});
