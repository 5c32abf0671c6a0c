import { runInNewContext } from 'node:vm';
import { type } from 'arktype';
import { expect } from 'chai';
import * as E from 'fp-ts/lib/Either.js';
import * as O from 'fp-ts/lib/Option.js';
import * as t from 'io-ts';
import * as v from 'valibot';
import { z } from 'zod';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const [zod, valibot, ark] = [
  z.number().min(1, 'too low'),
  v.pipe(v.number(), v.minValue(1, 'too low')),
  type('number > 0'),
];

/** Each judges whether a number is positive. The text is what its failure must show. */
const JUDGES = {
  'an Error': [(n) => n > 0 || new RangeError('too low'), 'too low'],
  "another realm's Error": [(n) => n > 0 || runInNewContext('new Error("too low")'), 'too low'],
  'an Error that comes first in a list': [(n) => (n > 0 ? [undefined, n] : [new Error('too low')]), 'too low'],
  'a result with an error': [(n) => ({ value: n, error: n > 0 ? undefined : new Error('too low') }), 'too low'],
  'a Left': [(n) => (n > 0 ? E.right(n) : E.left('too low')), 'too low'],
  'a None': [O.fromPredicate((n) => n > 0), ''],
  "io-ts's decode": [(n) => t.refinement(t.number, (each) => each > 0).decode(n), ''],
  "zod's safeParse": [(n) => zod.safeParse(n), 'too low'],
  "valibot's safeParse": [(n) => v.safeParse(valibot, n), 'too low'],
  'an ArkType type': [(n) => ark(n), 'positive'],
  "zod's Standard Schema": [(n) => zod['~standard'].validate(n), 'too low'],
  "valibot's Standard Schema": [(n) => valibot['~standard'].validate(n), 'too low'],
  "ArkType's Standard Schema": [(n) => ark['~standard'].validate(n), 'positive'],
};

eachStorage('the answer of a validation or an invariant', (make) => {
  for (const [name, [judge, text]] of Object.entries(JUDGES)) {
    it(`is understood from ${name}`, () => {
      const Counts = make({
        types: { Positive: { isa: 'Int', validation: judge } },
        rw: { ruled: { isa: 'Int', validation: judge }, list: 'Positive[]', whole: 'Int' },
        invariants: { positive: (self) => judge(self.whole) },
      });
      const counts = new Counts({ ruled: 1, list: [1], whole: 1 });
      const errors = [
        expectIssues(() => (counts.ruled = -1), 'constraint at ruled'),
        expectIssues(() => counts.list.push(-1), 'constraint at list.1'),
        expectIssues(() => (counts.whole = -1), 'invariant'),
      ];
      for (const { message } of errors) expect(message).to.include(text);
      expect([counts.ruled, ...counts.list, counts.whole]).to.deep.equal([1, 1, 1]);
    });
  }

  it('is a no if it is a promise', () => {
    const Late = make({ rw: { n: { isa: 'Int', validation: (n) => zod.safeParseAsync(n) } } });
    expect(expectIssues(() => new Late({ n: 1 }), 'constraint at n').message).to.include('returned a promise');
    expectIssues(() => new (make({ invariants: { late: () => Promise.resolve(true) } }))(), 'invariant');
  });

  it('is a yes if it is any other truthy value, or the very value that was judged', () => {
    for (const validation of [() => /a/.exec('a'), () => 1, () => [], () => ({ issues: [] }), (reply) => reply]) {
      const Call = make({ rw: { reply: { isa: 'HashRef', validation } } });
      expect(new Call({ reply: { success: false } }).reply.success).to.equal(false);
    }
  });
});
