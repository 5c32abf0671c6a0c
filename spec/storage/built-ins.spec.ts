import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import * as t from 'io-ts';
import { clone, equals, watch } from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage("a guard's iterator", (make) => {
  const Box = make({ rw: { value: 'Any' } });
  const KINDS = {
    array: [() => [1, 2, 3], (list) => list.push(4), (list) => list.shift()],
    Set: [() => new Set([1, 2, 3]), (set) => set.add(4), (set) => set.delete(2)],
    Map: [() => new Map([1, 2, 3].map((n) => [n, -n])), (map) => map.set(4, -4), (map) => map.delete(2)],
  };
  for (const [kind, [create, grow, shrink]] of Object.entries(KINDS)) {
    it(`behaves as that of a native ${kind}`, () => {
      const uses = [
        (iterator, _, [first] = iterator) => [first, ...iterator],
        (iterator) => [String(iterator), 'return' in iterator, iterator[Symbol.iterator]() === iterator],
        (iterator, source) => [iterator.next(), !grow(source), ...iterator],
        (iterator, source) => [iterator.next(), !shrink(source), ...iterator],
        (iterator, source) => [...iterator, !grow(source), iterator.next()],
      ];
      for (const method of ['keys', 'values', 'entries', Symbol.iterator]) {
        for (const use of uses) {
          const run = (source) => use(source[method](), source);
          expect(run(new Box({ value: create() }).value)).to.deep.equal(run(create()));
        }
      }
    });
  }
});

eachStorage('an object that only calls itself a built-in', (make) => {
  const Box = make({ rw: { value: 'Any', tuple: t.tuple([t.unknown]) } });
  const tagged = (tag) =>
    new (class {
      size = 0;
      [Symbol.toStringTag] = tag;
    })();

  for (const [tag, type] of Object.entries({ Map, Set, Date: 'Date', RegExp, Array: 'ArrayRef' })) {
    it(`is no ${tag}, and is held by reference`, () => {
      const value = tagged(tag);
      const box = new Box({ value, tuple: [value] });
      watch(box, () => {});
      for (const held of [box.value, box.tuple[0], clone(box).value]) expect(held).to.equal(value);
      expect(Object.getOwnPropertyNames(value)).to.deep.equal(['size']);
      expect(equals(box, clone(box, { value: tagged(tag) }))).to.equal(false);
      expectIssues(() => new (make({ rw: { value: type } }))({ value }), 'type at value');
    });
  }

  it("is not confused with another realm's Map, which is copied", () => {
    const value = runInNewContext('new Map([[1, 2]])');
    const box = new Box({ value, tuple: [0] });
    value.clear();
    expect([...box.value]).to.deep.equal([[1, 2]]);
  });
});
