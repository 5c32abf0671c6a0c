import { expect } from 'chai';
import { makeClass, makeClasses, makeRole, meta } from 'makeclass';
import { expectMistake } from '../support/refusals.js';

describe('a habit from another library', () => {
  const HABITS: [object, string, string][] = [
    [{ type: 'Int' }, 'type', 'write isa'],
    [{ isa: 'Str', required: false }, 'required', 'optional: true'],
    [{ isa: 'Str', nullable: true }, 'nullable', 'Maybe[T]'],
    [{ isa: 'Str', minLength: 1 }, 'minLength', 'write min'],
    [{ is: 'ro' }, 'is', 'the section ro or rw'],
    [{ city: 'Str' }, 'city', 'a section, such as rw'],
  ];
  for (const [rule, key, hint] of HABITS) {
    it(`is told our spelling of ${key}`, () => {
      for (const make of [makeClass, makeRole, makeClasses])
        expectMistake(() => make({ rw: { a: rule } }), `rw.a.${key}`, hint);
    });
  }

  it('is told that a field goes in a section, even if its name is near a key', () => {
    const extend = (part) => meta(makeClass({})).extend(part);
    for (const make of [makeClass, makeRole, makeClasses, extend]) {
      for (const rule of ['Int', 'string', Number, { isa: 'Int' }])
        expectMistake(() => make({ age: rule }), 'age', 'such as rw');
    }
    expectMistake(
      () => makeClass({ game: 'Str' }),
      'game',
      'did you mean "name"? Otherwise, a field goes in a section',
    );
  });

  it('is not told so of a misspelt section', () => {
    expect(() => makeClass({ rwlazy: {} })).to.throw(/did you mean "rwLazy"\?$/);
  });
});
