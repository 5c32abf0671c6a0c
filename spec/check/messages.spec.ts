import { expect } from 'chai';
import { makeClass, makeClasses, makeRole, ValidationError } from 'makeclass';
import { z } from 'zod';
import { expectIssues, expectMistake, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const textOf = (action) => thrown(ValidationError, action).message;

eachStorage("a rule's message", (make) => {
  const Hex = { isa: 'Str', pattern: '^#', message: 'must be a hex colour' };
  const box = (rule, a) => new (make({ name: 'Box', types: { Hex }, rw: { a: rule } }))({ a });

  it('is the text for a failed type or check, which keep their codes', () => {
    for (const rule of [Hex, 'Hex']) {
      const made = box(rule, '#fff');
      expect(expectIssues(() => (made.a = 1), 'type at a').message).to.equal('Box.a: must be a hex colour');
      expect(expectIssues(() => (made.a = 'red'), 'constraint at a').message).to.equal('Box.a: must be a hex colour');
    }
    for (const rule of [{ enum: [1] }, { validation: () => false }, { isa: z.email() }, { isa: 'Hex' }])
      expect(textOf(() => box({ ...rule, message: 'no' }, 'x'))).to.equal('Box.a: no');
  });

  it("serves a nested write, and leaves an element its named type's message", () => {
    expect(textOf(() => box({ isa: 'Int[]', message: 'numbers' }, []).a.push('x'))).to.equal('Box.a[0]: numbers');
    const { a } = box({ isa: 'Hex[]', max: 1, message: 'one at most' }, ['#000']);
    expect(textOf(() => (a[0] = 'red'))).to.equal('Box.a[0]: must be a hex colour');
    expect(textOf(() => a.push('#fff'))).to.equal('Box.a: one at most');
    const named = make({ name: 'Box', types: { Few: { isa: 'Int[]', max: 0, message: 'none' } }, rw: { a: 'Few[]' } });
    expect(textOf(() => new named({ a: [[]] }).a[0].push(1))).to.equal('Box.a[0]: none');
  });

  it("leaves a missing value, a validation's text and a nested class's issues as they are", () => {
    expect(textOf(() => box(Hex, undefined))).to.include('is required');
    expect(textOf(() => box({ validation: () => 'own words', message: 'no' }, 1))).to.equal('Box.a: own words');
    const nested = { isa: { rw: { n: 'Int' } }, message: 'no' };
    expect(textOf(() => box(nested, { n: 'x' }))).to.include('Box.a.n: expected Int');
    expect(textOf(() => box(nested, 1))).to.equal('Box.a: no');
  });

  it('shows for a write-only field, and stays text', () => {
    const Login = make({ name: 'Login', wo: { pin: { isa: z.number(), message: 'digits\u001b' } } });
    expect(textOf(() => new Login({ pin: 'x' }))).to.equal('Login.pin: digits\\u001b');
  });
});

eachStorage("an invariant's path", (make) => {
  const test = (self) => self.end > self.start;
  const stay = (path, more = {}) =>
    make({
      name: 'Stay',
      rw: { start: 'Int', end: 'Int' },
      invariants: { 'ends after it starts': { test, path } },
      ...more,
    });

  it("is its issue's path, at construction, on a write, in a child and under a holder", () => {
    const Stay = stay('end');
    const error = expectIssues(() => (new Stay({ start: 1, end: 2 }).start = 3), 'invariant at end');
    expect(error.message).to.equal('Stay.end: ends after it starts');
    expectIssues(() => new (makeClass({ extends: Stay }))({ start: 1, end: 1 }), 'invariant at end');
    expectIssues(() => new (make({ rw: { stay: Stay } }))({ stay: { start: 1, end: 1 } }), 'invariant at stay.end');
  });

  it('may have several keys, or none, and come from a role or a document', () => {
    const data = { start: 1, end: 1 };
    for (const path of [['end', 0], 'end.0']) expectIssues(() => new (stay(path))(data), 'invariant at end.0');
    expectIssues(() => new (stay(undefined))(data), 'invariant');
    const Ordered = makeRole({ invariants: { ordered: { test, path: 'start' } } });
    expectIssues(() => new (stay('end', { with: [Ordered], invariants: {} }))(data), 'invariant at start');
    const { Model } = makeClasses(
      { rw: ['start', 'end'], invariants: { ordered: { test: 'test', path: 'end' } } },
      { functions: { test } },
    );
    expectIssues(() => new Model(data), 'invariant at end');
  });

  it('must start at a field, beside a test', () => {
    expectMistake(() => stay('ned'), 'invariants.ends after it starts.path', 'did you mean "end"?');
    expectMistake(() => make({ invariants: { a: { path: 'x' } } }), 'invariants.a.test', 'expected a function');
  });
});

describe('a refusal of an instance', () => {
  it('does not expect the very class name that it got', () => {
    const Person = makeClass({ name: 'Person', rw: { age: 'Int' } });
    for (const driver of [makeClass({ extends: Person }), makeClass({ name: 'Person' }), class Person {}]) {
      const Car = makeClass({ rw: { driver } });
      expect(textOf(() => new Car({ driver: new Person({ age: 1 }) }))).to.include(
        'expected Person, got an instance of another class',
      );
    }
  });
});
