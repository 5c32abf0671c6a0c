import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { declarations, makeClass, toJsonSchema } from 'makeclass';
import * as t from 'io-ts';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('a class or a function in a schema', (make) => {
  it('takes Function and Symbol for what they stand for, from any realm', () => {
    const [OtherFunction, OtherSymbol] = runInNewContext('[Function, Symbol]');
    for (const [isa, value] of [
      [Function, () => 1],
      [OtherFunction, () => 1],
      [Symbol, Symbol('a')],
      [OtherSymbol, Symbol('a')],
    ]) {
      const made = new (make({ rw: { a: isa }, rwLazy: { b: isa } }))({ a: value, b: value });
      expect([made.a, made.b]).to.deep.equal([value, value]);
      for (const name of ['a', 'b']) expectIssues(() => (made[name] = {}), `type at ${name}`);
    }
  });

  it('makes a fresh value of a built-in class that is a default or a builder', () => {
    for (const [type, empty] of [
      [Array, []],
      [Object, {}],
      [Map, new Map()],
      [Set, new Set()],
      [String, ''],
      [Number, 0],
      [Boolean, false],
    ]) {
      const Box = make({ rw: { a: { default: type } }, roLazy: { b: { builder: type } } });
      expect([new Box().a, new Box().b]).to.deep.equal([empty, empty]);
    }
    expect(new (make({ rw: { at: { isa: 'Date', default: Date } } }))().at).to.be.instanceOf(Date);
  });

  it('takes a plain function in a lazy section for the builder', () => {
    function sum(self) {
      return self.a + this.a;
    }
    function* each() {
      yield 1;
    }
    const pair = new (make({ rw: { a: 'Int' }, rwLazy: { sum, each } }))({ a: 2 });
    expect([pair.sum, [...pair.each]]).to.deep.equal([4, [1]]);
    pair.sum = 9;
    expect(pair.sum).to.equal(9);
  });

  it("takes it for the field's class where there is a builder method", () => {
    function Point() {}
    class Shape extends make({ rwLazy: { origin: Point } }) {
      _build_origin() {
        return new Point();
      }
    }
    const shape = new Shape();
    expect(shape.origin).to.be.instanceOf(Point);
    expect(expectIssues(() => (shape.origin = 1), 'type at origin').message).to.include('expected Point, got 1');
  });
});

describe('codecs from another copy of io-ts', () => {
  const schemaIn = (io) => {
    const codecs = [io.string, io.number, io.Int, io.boolean, io.null, io.unknown, io.UnknownArray, io.UnknownRecord];
    const rw = {
      all: io.type(Object.fromEntries(codecs.map((codec) => [codec.name, codec]))),
      byKey: io.record(io.string, io.array(io.Int)),
    };
    return makeClass({ name: 'C', rw });
  };

  it('are described as our own are', () => {
    const require = createRequire(import.meta.url);
    const path = require.resolve('io-ts');
    const loaded = require.cache[path];
    delete require.cache[path];
    const copy = require('io-ts');
    require.cache[path] = loaded;
    expect(copy.string).to.not.equal(t.string);
    const [ours, theirs] = [t, copy].map(schemaIn);
    expect(toJsonSchema(theirs)).to.deep.equal(toJsonSchema(ours));
    expect(declarations({ C: theirs })).to.equal(declarations({ C: ours }));
  });
});
