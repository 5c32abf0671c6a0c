import { expect } from 'chai';
import { makeClass, MakeClassError, reset, snapshot } from 'makeclass';
import { eachStorage } from '../support/storages.js';

const expectMisuse = (action, text) => expect(action).to.throw(MakeClassError, text);

eachStorage('the properties of a guarded container', (make) => {
  const guarded = (value) => new (make({ name: 'Box', rw: { value: 'Any' } }))({ value }).value;

  it('cannot become a setter, or be fixed one by one', () => {
    const record = guarded({ a: 1 });
    for (const property of [{ set() {} }, { writable: false }, { configurable: false }])
      expectMisuse(() => Object.defineProperty(record, 'a', property), 'only plain values');
    record.a = 2;
    expect(record).to.deep.equal({ a: 2 });
  });

  it('keep their values under a definition that gives none', () => {
    expect(Object.defineProperty(guarded([1]), 0, { enumerable: true })).to.deep.equal([1]);
  });

  it('are not written by a definition that the engine would then refuse', () => {
    const [record, list] = [Object.seal(guarded({ a: 1 })), guarded([1])];
    expectMisuse(() => Object.defineProperty(record, 'a', { value: 2, configurable: true }), 'only plain values');
    expectMisuse(() => Object.defineProperty(record, 'a', { configurable: true }), 'only plain values');
    expectMisuse(() => Object.defineProperty(record, 'b', {}), 'only plain values');
    expectMisuse(() => Object.defineProperty(list, 'length', { value: 0, enumerable: true }), 'only plain values');
    expect([record, list]).to.deep.equal([{ a: 1 }, [1]]);
  });

  it('stay as they are when an absent one is deleted', () => {
    const list = guarded([1]);
    expect([delete list[5], list]).to.deep.equal([true, [1]]);
  });

  it('refuse every change once it is frozen, and say why', () => {
    const [record, list] = [Object.freeze(guarded({ a: 1 })), Object.freeze(guarded([2, 1]))];
    for (const change of [() => (record.a = 2), () => (record.b = 2), () => list.push(3), () => list.reverse()])
      expectMisuse(change, 'Box.value: is frozen or sealed');
    expect([record, list]).to.deep.equal([{ a: 1 }, [2, 1]]);
  });

  it('can be neither added nor removed once it is not extensible', () => {
    const [record, list] = [guarded({ a: 1 }), guarded([1])].map(Object.preventExtensions);
    for (const change of [() => delete record.a, () => list.push(2), () => list.pop()])
      expectMisuse(change, 'is frozen or sealed');
    expect([record, list]).to.deep.equal([{ a: 1 }, [1]]);
  });

  it('are not named by an error in a write-only field', () => {
    class Vault extends make({ wo: { keys: 'HashRef[Int[]]' } }) {
      spoil() {
        this.keys.secret.extra = 1;
      }
    }
    expectMisuse(() => new Vault({ keys: { secret: [] } }).spoil(), 'Vault.keys: is an array');
  });
});

describe('a Proxy instance that is not extensible', () => {
  const Person = makeClass({ rw: { age: { isa: 'Int', default: 0 }, nick: { isa: 'Str', optional: true } } });

  it('describes a field by its current value, and keeps that when frozen', () => {
    const person = Object.seal(new Person());
    person.age = 31;
    expect(Object.getOwnPropertyDescriptor(person, 'age')?.value).to.equal(31);
    person.age = 32;
    expect({ ...Object.freeze(person) }).to.deep.equal({ age: 32 });
  });

  it('refuses to delete a field or define an absent one, and changes nothing', () => {
    const person = Object.seal(new Person({ age: 30 }));
    expectMisuse(() => delete person.age, 'frozen or sealed');
    expectMisuse(() => Object.defineProperty(person, 'nick', { value: 'A' }), 'frozen or sealed');
    expectMisuse(() => Object.defineProperty(person, 'nick', { writable: false }), 'only its value');
    expect(snapshot(person)).to.deep.equal({ age: 30 });
  });

  it('can be frozen after an absent field was assigned', () => {
    const person = Object.preventExtensions(new Person());
    person.nick = 'A';
    expect(Object.freeze(person).nick).to.equal('A');
  });
});

describe('a kept key of a sealed instance', () => {
  it('takes a value again after a reset', () => {
    const open = Object.seal(new (makeClass({ unknown: 'keep' }))({ other: 5 }));
    reset(open, 'other').other = 6;
    expect([open.other, snapshot(open)]).to.deep.equal([6, { other: 6 }]);
  });
});
