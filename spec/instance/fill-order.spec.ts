import { expect } from 'chai';
import { clone, has, makeClass, makeRole, restore, snapshot } from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';
import { warningsOf } from '../support/warnings.js';

eachStorage('a function that reads a field which construction has not filled yet', (make) => {
  const READERS = {
    'a default': (read) => ({ rw: { early: { default: read } } }),
    'a transform': (read) => ({ rw: { early: { default: 0, transform: (_, self) => read(self) } } }),
    'a validation': (read) => ({ rw: { early: { default: 'x', validation: (_, self) => read(self) === 'x' } } }),
    "a named type's validation": (read) => ({
      types: { T: { isa: 'Str', validation: (_, self) => !self || read(self) === 'x' } },
      rw: { early: { isa: 'T[]', default: ['x'] } },
    }),
    "a named type's transform": (read) => ({
      types: { T: { transform: (_, self) => read(self) } },
      rw: { early: { isa: 'T | null', default: 0 } },
    }),
    'a builder that a default starts': (read) => ({
      rw: { early: { default: (self) => self.built } },
      roLazy: { built: read },
    }),
    'a method that a default calls': (read) => ({
      rw: { early: { default: (self) => self.look() } },
      methods: {
        look() {
          return read(this);
        },
      },
    }),
  };
  for (const [title, reader] of Object.entries(READERS)) {
    it(`gets the field's value in ${title}`, () => {
      const schema = reader((self) => self.late);
      const late = { isa: 'Str', default: 'X', transform: (text) => text.toLowerCase() };
      for (const Class of [make({ ...schema, ro: { late } }), makeClass({ extends: make(schema), wo: { late } })]) {
        for (const data of [{}, { late: 'X' }]) expect(String(new Class(data).early)).to.equal('x');
      }
    });
  }

  it('sees a given lazy field, a kept key, a nested instance and has', () => {
    const early = { default: (self) => [self.lazy, self.kept, self.nested.n, has(self, 'maybe')].join() };
    const Class = make({
      unknown: 'keep',
      with: [makeRole({ rw: { early } })],
      rwLazy: { lazy: () => 'built' },
      rw: { nested: { rw: { n: 'Int' } }, maybe: { optional: true } },
    });
    expect(new Class({ lazy: 'given', kept: 1, nested: { n: 2 }, maybe: 0 }).early).to.equal('given,1,2,true');
  });

  it('fills each field once, and keeps the order of keys and of issues', () => {
    let calls = 0;
    const Class = make({
      rw: {
        a: { isa: 'Int', default: (self) => self.c + self.c },
        b: 'Int',
        c: { isa: 'Int', default: () => ++calls },
      },
    });
    expect(Object.entries(snapshot(new Class({ b: 0 })))).to.deep.equal([
      ['a', 2],
      ['b', 0],
      ['c', 1],
    ]);
    expectIssues(() => new Class({ a: 'x', b: 'x', c: 'x' }), 'type at a', 'type at b', 'type at c');
  });

  it('reports the refusal of the later field, and not the error that its absence led to', () => {
    const Class = make({ rw: { size: { default: (self) => self.text.length }, text: 'Str' } });
    expectIssues(() => new Class({ text: 1 }), 'type at text');
    expectIssues(() => new Class(), 'required at text');
  });

  it('lets two validations see each other, also in clone and restore', () => {
    const low = { isa: 'Int', validation: (value, self) => value < self.high };
    const Range = make({ rw: { low, high: { isa: 'Int', validation: (value, self) => value > self.low } } });
    const warnings = warningsOf(() => {
      const range = new Range({ low: 1, high: 2 });
      expect([clone(range, { low: 0 }).low, restore(Range, snapshot(range)).low]).to.deep.equal([0, 1]);
      expect(() => new Range({ low: 2, high: 1 })).to.throw('low');
    });
    expect(warnings).to.deep.equal([]);
  });

  it('shows a function no value for its own field', () => {
    const Once = make({ rw: { id: { isa: 'Int', validation: (_, self) => self.id === undefined } } });
    expect(warningsOf(() => expectIssues(() => (new Once({ id: 1 }).id = 2), 'constraint at id'))).to.deep.equal([]);
  });

  it('keeps declaration order in a cycle, and warns once with both names', () => {
    const Pair = make({
      rw: {
        half: { default: (self) => (self.whole ?? 2) / 2 },
        whole: { isa: 'Num', default: (self) => self.half * 2 },
      },
    });
    const warnings = warningsOf(() => {
      for (const data of [{}, {}, { half: 1 }, { whole: 2 }])
        expect(snapshot(new Pair(data))).to.deep.equal({ half: 1, whole: 2 });
    });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/half.*whole/);
  });
});
