import { expect } from 'chai';
import { makeClass, SchemaError } from 'makeclass';
import { expectMistake } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const MISTAKES: [title: string, schema: object, path: string, text: string][] = [
  ['an unknown schema key', { rwlazy: {} }, 'rwlazy', 'did you mean "rwLazy"?'],
  ['an unknown rule key', { rw: { a: { defualt: 1 } } }, 'rw.a.defualt', 'did you mean "default"?'],
  ['an unknown type name', { rw: { a: 'Strr' } }, 'rw.a', 'did you mean "Str"?'],
  ['an unknown name inside a type', { rw: { a: { isa: 'ArrayRef[int]' } } }, 'rw.a.isa', 'did you mean "Int"?'],
  ['a near miss of a name in types', { types: { Port: 'Int' }, rw: { a: 'Prot' } }, 'rw.a', 'did you mean "Port"?'],
  ['a type named like a member of Object', { rw: { a: 'constructor' } }, 'rw.a', 'unknown type'],
  ['a method name in a lazy section', { roLazy: { a: 'computeTotal' } }, 'roLazy.a', '{ builder }'],
  ['an unclosed bracket', { rw: { a: 'ArrayRef[Str' } }, 'rw.a', 'expected "]"'],
  ['an unfinished union', { rw: { a: 'Str |' } }, 'rw.a', 'expected a type'],
  ['an empty type name', { rw: { a: '' } }, 'rw.a', 'expected a type'],
  ['two types side by side', { rw: { a: 'Str Int' } }, 'rw.a', 'got "Int"'],
  ['a type name nested too deep', { rw: { a: `Int${'[]'.repeat(300)}` } }, 'rw.a', '256 levels'],
  ['a type defined as itself', { types: { A: 'Int | A' } }, 'types.A', 'itself'],
  ['an isa that is undefined', { rw: { a: { isa: undefined } } }, 'rw.a.isa', 'got undefined'],
  ['a rule that is an array', { rw: { a: ['Str'] } }, 'rw.a', 'expected a type or a rule'],
  ['a section that is a string', { rw: 'a' }, 'rw', 'expected an object or a list'],
  ['a field declared in two sections', { rw: ['a'], ro: ['a'] }, 'ro.0', 'declared twice'],
  ['a field declared twice in a list', { rw: ['a', { names: ['b', 'a'] }] }, 'rw.1', 'declared twice'],
  ['a default on a lazy field', { rwLazy: { a: { default: 1 } } }, 'rwLazy.a.default', 'no default'],
  ['a builder on an eager field', { rw: { a: { builder: 'b' } } }, 'rw.a.builder', 'rwLazy or roLazy'],
  ['dependsOn on an eager field', { rw: { a: { dependsOn: ['a'] } } }, 'rw.a.dependsOn', 'rwLazy or roLazy'],
  ['async on an eager field', { rw: { a: { async: true } } }, 'rw.a.async', 'rwLazy or roLazy'],
  [
    'dependsOn with no such field',
    { rw: ['price'], roLazy: { a: { dependsOn: ['prise'] } } },
    'roLazy.a.dependsOn',
    '"price"',
  ],
  ['a default of the wrong type', { rw: { a: { isa: 'Int', default: 'x' } } }, 'rw.a.default', 'expected Int'],
  ['a default with a wrong element', { rw: { a: { isa: 'Int[]', default: ['x'] } } }, 'rw.a.default', 'expected Int'],
  ['a default below min', { rw: { a: { min: 1, default: 0 } } }, 'rw.a.default', 'min 1'],
  [
    'a default that fails validation',
    { rw: { a: { default: 0, validation: (n) => n > 0 } } },
    'rw.a.default',
    'validation',
  ],
  ['min above max', { rw: { a: { min: 2, max: 1 } } }, 'rw.a.min', 'greater than max'],
  ['a pattern that does not compile', { rw: { a: { pattern: '(' } } }, 'rw.a.pattern', 'not a regular expression'],
  ['an empty enum', { rw: { a: { enum: [] } } }, 'rw.a.enum', 'one or more'],
  ['a flag that is not a boolean', { rw: { a: { optional: 'yes' } } }, 'rw.a.optional', 'true or false'],
  ['an option with an unknown value', { unknown: 'strip' }, 'unknown', '"ignore"'],
  ['a parent that is not a made class', { extends: Date }, 'extends', 'a class from makeClass'],
  ['a method that is not a function', { methods: { a: 1 } }, 'methods.a', 'expected a function'],
  ['an invariant that is not a function', { invariants: { a: true } }, 'invariants.a', 'expected a function'],
  ['a method named like a field', { rw: ['a'], methods: { a() {} } }, 'methods.a', 'field'],
  ['a field named constructor', { rw: ['constructor'] }, 'rw.0', 'constructor'],
  ['a field named __proto__', { rw: ['__proto__'] }, 'rw.0', '__proto__'],
  ['a field named toJSON', { rw: ['toJSON'] }, 'rw.0', 'toJSON'],
  ['too many fields', { rw: Array.from({ length: 10_001 }, (_, index) => `f${index}`) }, 'rw', '10,000'],
];

eachStorage('a mistake in a schema', (make, storage) => {
  for (const [title, schema, path, text] of MISTAKES) {
    it(`is named with its place: ${title}`, () => {
      expectMistake(() => make(schema), path, text);
    });
  }

  it('is reported under the name of the class', () => {
    expect(() => make({ name: 'User', rw: { age: 'Integer' } })).to.throw(SchemaError, /^User\.rw\.age: /);
  });

  it('includes a method of the class body that is named like a field', () => {
    class Clash extends make({ rw: ['size'] }) {
      size() {}
    }
    expectMistake(() => new Clash(), 'size', 'both a field and a method');
  });

  it('includes a change of storage in a child', () => {
    const other = storage === 'proxy' ? 'array' : 'proxy';
    expectMistake(() => makeClass({ extends: make({}), storage: other }), 'storage', 'storage');
  });

  it('is looked for in a default with no instance at hand', () => {
    const selves: unknown[] = [];
    make({ rw: { a: { default: 1, validation: (_, self) => selves.push(self) > 0 } } });
    expect(selves).to.deep.equal([undefined]);
  });

  it('is not seen in a default whose validation needs the instance', () => {
    const Range = make({ rw: { low: 'Int', high: { default: 9, validation: (high, self) => high > self.low } } });
    expect(new Range({ low: 1 }).high).to.equal(9);
    expect(() => new Range({ low: 10 })).to.throw('high');
  });
});

describe('makeClass', () => {
  it('refuses a schema that is not an object', () => {
    for (const schema of [undefined, null, 'User', []])
      expectMistake(() => makeClass(schema), '', 'expected an object');
  });
});
