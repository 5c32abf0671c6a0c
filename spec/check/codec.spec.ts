import { expect } from 'chai';
import * as t from 'io-ts';
import { DateFromISOString, fromNullable, nonEmptyArray, optionFromNullable, withFallback } from 'io-ts-types';
import { ValidationError } from 'makeclass';
import { expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

/** The ways for one codec to enclose another: the codec, a value of it, and the key of the inner value. */
const ENCLOSURES: Record<string, any[]> = {
  't.array': [t.array, (inner) => [inner], 0],
  't.tuple': [(codec) => t.tuple([codec]), (inner) => [inner], 0],
  't.record': [(codec) => t.record(t.keyof({ k: null }), codec), (k) => ({ k }), 'k'],
  't.intersection': [(k) => t.intersection([t.type({ k }), t.partial({})]), (k) => ({ k }), 'k'],
  'a union of tuples': [(codec) => t.union([t.tuple([codec]), t.tuple([t.null])]), (inner) => [inner], 0],
  'a tuple with a decoded Date': [(codec) => t.tuple([codec, DateFromISOString]), (inner) => [inner, new Date(0)], 0],
  nonEmptyArray: [nonEmptyArray, (inner) => [inner], 0],
};

eachStorage('io-ts codecs', (make) => {
  const boxOf = (codec, value) => new (make({ rw: { value: { isa: codec } } }))({ value });
  const Options = t.partial({ retries: t.number });
  class List extends Array {}

  it('give what io-ts gives for a key with a fallback', () => {
    const three = fromNullable(t.number, 3);
    const keys = [three, withFallback(t.number, 3), optionFromNullable(t.number), t.union([t.string, three]), t.number];
    const objects = [
      t.partial,
      t.type,
      (props) => t.exact(t.partial(props)),
      (props) => t.intersection([t.type({}), t.partial(props)]),
      (props) => t.union([t.null, t.readonly(t.partial(props))]),
    ];
    for (const codec of objects.flatMap((object) => keys.map((a) => object({ a })))) {
      const Box = make({ rw: { value: codec } });
      for (const value of [{}, { a: undefined }, { a: null }, { a: 1 }, { other: 1 }])
        expect(Box.decode({ value }).right?.value, codec.name).to.deep.equal(codec.decode(value).right);
    }
  });

  it('fall back again when such a key is deleted', () => {
    const { value } = boxOf(t.partial({ a: fromNullable(t.number, 3) }), { a: 1 });
    delete value.a;
    expect(value.a).to.equal(3);
  });

  it('refuse a promise in place of any object of options', () => {
    const codecs = [
      Options,
      t.exact(Options),
      t.union([Options, t.null]),
      t.type({ retries: t.union([t.number, t.undefined]) }),
      withFallback(Options, {}),
    ];
    for (const codec of codecs)
      expect(thrown(ValidationError, () => boxOf(codec, Promise.resolve({}))).message).to.match(/promise/i);
  });

  it('take a promise where one is meant, or anything is', () => {
    const promise = Promise.resolve({});
    for (const type of [Promise, t.unknown]) expect(boxOf(type, promise).value).to.equal(promise);
    expect(boxOf(t.tuple([t.unknown]), [promise]).value[0]).to.equal(promise);
  });

  for (const [name, [enclose, wrap, key]] of Object.entries(ENCLOSURES)) {
    it(`refuse a promise of options inside ${name}`, () => {
      const box = boxOf(enclose(Options), wrap({ retries: 1 }));
      expectIssues(() => (box.value = wrap(Promise.resolve({}))), `type at value.${key}`);
      expectIssues(() => (box.value[key] = Promise.resolve({})), `type at value.${key}`);
      expect(box.value[key]).to.deep.equal({ retries: 1 });
    });

    it(`let no t.strict inside ${name} gain a key`, () => {
      const box = boxOf(enclose(t.strict({ a: t.number })), wrap({ a: 1, stripped: 1 }));
      box.value[key].a++;
      thrown(ValidationError, () => (box.value[key].other = 1));
      expect(box.value[key]).to.deep.equal({ a: 2 });
    });

    it(`copy and guard an instance of an Array subclass inside ${name}`, () => {
      const list = List.of(1, 2);
      const box = boxOf(enclose(t.tuple([t.number, t.number])), wrap(list));
      list[0] = 'original';
      thrown(ValidationError, () => (box.value[key][1] = 'x'));
      expect([...box.value[key]]).to.deep.equal([1, 2]);
    });
  }

  it('keep an instance of an Array subclass that they ask for', () => {
    const is = (value) => value instanceof List;
    const codec = new t.Type(
      'List',
      is,
      (value, trail) => (is(value) ? t.success(value) : t.failure(value, trail)),
      t.identity,
    );
    expect(boxOf(codec, List.of(1)).value).to.be.instanceOf(List);
  });
});
