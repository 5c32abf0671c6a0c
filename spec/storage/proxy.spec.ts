import { types } from 'node:util';
import { expect } from 'chai';
import { DateFromISOString } from 'io-ts-types';
import { clone, equals, has, makeClass, meta } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { expectDenied, expectIssues } from '../support/refusals.js';

describe('proxy storage', () => {
  const Person = makeClass({
    ro: { id: 'Int' },
    rw: { age: 'Int', nick: { isa: 'Str', optional: true }, rank: { default: 0, protected: true } },
    wo: { pin: { default: '1234' } },
    rwLazy: { label: () => 'built' },
  });
  const data = { age: 30, id: 1 };

  it('is the default, and makes each instance a Proxy', () => {
    expect(types.isProxy(new Person(data))).to.equal(true);
  });

  it('has the readable fields as own keys, in declaration order', () => {
    const person = new Person(data);
    const inherited: string[] = [];
    for (const key in person) inherited.push(key);
    for (const keys of [Object.keys(person), Object.keys({ ...person }), inherited]) {
      expect(keys).to.deep.equal(['id', 'age', 'rank']);
    }
    expect([Object.hasOwn(person, 'age'), has(person, 'label')]).to.deep.equal([true, false]);
  });

  it('has an optional or lazy field as a key only while it holds state', () => {
    const person = Object.assign(new Person(data), { label: 'mine', nick: 'A' });
    expect(Object.keys(person)).to.deep.equal(['id', 'age', 'nick', 'rank', 'label']);
    delete person.nick;
    delete person.label;
    expect(Object.keys(person)).to.deep.equal(['id', 'age', 'rank']);
  });

  it('takes its own spread back, with a transforming codec', () => {
    const Event = makeClass({ rw: { at: DateFromISOString } });
    const event = new Event({ at: '2020-01-02T00:00:00Z' });
    expect(equals(new Event({ ...event }), event)).to.equal(true);
  });

  it('checks a class field named like a declared one', () => {
    class Bad extends Person {
      age = 'x';
    }
    class Good extends Person {
      age = 5;
      rank = 2;
    }
    expectIssues(() => new Bad(data), 'type at age');
    const good = new Good(data);
    expect([good.age, good.rank]).to.deep.equal([5, 2]);
    expectIssues(() => (good.age = 'x'), 'type at age');
    good.age = 6;
    expect(clone(good).age).to.equal(6);
  });

  it('leaves the value under a bare class field, or any defineProperty of undefined', () => {
    class Bare extends Person {
      id;
      age;
      label;
    }
    const bare = Object.defineProperty(new Bare(data), 'age', { value: undefined });
    expect([bare.id, bare.age, bare.label]).to.deep.equal([1, 30, 'built']);
  });

  it('has other class fields as own keys, after the declared ones', () => {
    class Noted extends Person {
      notes = [];
    }
    expect(Object.keys(new Noted(data))).to.deep.equal(['id', 'age', 'rank', 'notes']);
  });

  it('does not let a getter replace a field', () => {
    const person = new Person(data);
    expect(() => Object.defineProperty(person, 'age', { get: () => 'x' })).to.throw(TypeError);
    expect(person.age).to.equal(30);
  });

  it("refuses an outsider's defineProperty of an undeclared name", () => {
    expectIssues(() => Object.defineProperty(new Person(data), 'agee', { value: 1 }), 'unknown at agee');
  });

  it('does not change its prototype for a __proto__ key in assigned data', () => {
    const person = new Person(data);
    expectIssues(() => Object.assign(person, JSON.parse('{"__proto__":{"admin":true}}')), 'unknown at __proto__');
    expect(Object.getPrototypeOf(person)).to.equal(Person.prototype);
  });

  it('keeps its rules when it is sealed', () => {
    const person = Object.seal(new Person(data));
    person.age = 31;
    expect([person.age, Object.entries(person)[1]]).to.deep.equal([31, ['age', 31]]);
    expectIssues(() => (person.age = 'x'), 'type at age');
    expectDenied(() => person.pin, 'write-only', 'pin');
  });

  it('refuses another prototype', () => {
    expect(Reflect.setPrototypeOf(new Person(data), {})).to.equal(false);
  });

  it('gives a setter the Proxy as this', () => {
    const seen: unknown[] = [];
    class Hooked extends Person {
      set hook(_) {
        seen.push(this);
      }
    }
    const hooked = Object.assign(new Hooked(data), { hook: 1 });
    expect(seen[0]).to.equal(hooked);
  });

  it('lets a field that was just added take over from an ordinary property', () => {
    const grown = () => {
      const Parent = makeClass({});
      class Noted extends Parent {
        note = 'ordinary';
      }
      const noted = new Noted();
      meta(Parent).extend({ rw: { note: { isa: 'Str', default: 'declared' } } });
      return noted;
    };
    expect(grown().note).to.equal('declared');
    expectIssues(() => (grown().note = 1), 'type at note');
  });

  it("calls a subclass's setter for a field that was added over a kept key", () => {
    const Parent = makeClass({ unknown: 'keep' });
    const seen: unknown[] = [];
    class Child extends Parent {
      set size(size) {
        seen.push(size);
      }
    }
    const child = new Child({ size: 1 });
    meta(Parent).extend({ rw: { size: { optional: true } } });
    child.size = 2;
    expect(seen).to.deep.equal([2]);
  });

  it('has only the keys of its document, if it comes from a JSON Schema', () => {
    const item = new (fromJsonSchema({ type: 'object', properties: { a: {}, b: {} } }))({ a: 1 });
    expect(['a' in item, 'b' in item]).to.deep.equal([true, false]);
  });
});
