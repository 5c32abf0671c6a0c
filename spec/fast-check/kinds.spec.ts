import { type } from 'arktype';
import { expect } from 'chai';
import { makeClass, snapshot } from 'makeclass';
import { inspect } from 'node:util';
import * as v from 'valibot';
import { z } from 'zod';
import { eachStorage } from '../support/storages.js';
import { drawn, smallest } from './helpers.js';

describe('arbitrary, for collections, inline schemas and Standard Schemas', () => {
  const types = { Tag: { isa: 'Str', transform: (text) => text.trim().toLowerCase(), min: 2 } };
  for (const [title, x] of Object.entries({
    'an inline schema': { ro: { city: 'Str' }, rw: { geo: { rw: { lat: { isa: 'Num', min: -90, max: 90 } } } } },
    'a tuple': '[Str, Date, [Int, Int]]',
    'a Set of a size': { isa: 'Set<1 | 2 | 3 | 4 | 5>', min: 4 },
    'a Map': { isa: 'Map<Int, Set<Tag>>', min: 1 },
    'a Map with keys that are transformed': 'Map<Tag, Bool>',
    'a named type that transforms': { isa: 'Tag[]', min: 5 },
    'a rule with a message': { pattern: '^#[\\da-f]{6}$', message: 'must be a hex colour' },
    zod: z.object({ to: z.email(), n: z.int().refine((n) => n % 3 === 0), id: z.uuid() }),
    'a zod transform': z
      .string()
      .min(1)
      .transform((text) => text.length),
    'zod, with a part that JSON lacks': z.object({ at: z.date(), kind: z.enum(['dawn', 'dusk']) }),
    ArkType: type({ port: '1024 <= number.integer < 2048', 'tags?': 'string[]' }),
    'valibot, which gives no JSON Schema': v.object({ to: v.pipe(v.string(), v.email()), ns: v.array(v.number()) }),
  })) {
    it(`finds several values for ${title}`, () => {
      const values = drawn(makeClass({ types, rw: { x } }), {}, 6).map((each) => inspect(each.x, { depth: 5 }));
      expect(new Set(values).size).to.be.above(2);
    });
  }
});

eachStorage('arbitrary, for a child and its collections', (make) => {
  it('keeps an inherited rule, and an invariant with a path', () => {
    const Base = make({ rw: { start: 'Int', end: { isa: 'Int', min: 5, max: 9 } } });
    const Child = make({
      extends: Base,
      rw: { end: { inherit: true, default: 7 } },
      invariants: { 'ends after it starts': { test: ({ start, end }) => start < end, path: 'end' } },
    });
    expect([...new Set(drawn(Child).map(({ end }) => end))]).to.have.members([5, 6, 7, 8, 9]);
  });

  it('shrinks them', () => {
    const Grid = make({ rw: { cells: 'Map<Int, Set<Int>>', at: '[Int, Int]', id: z.string().min(1).regex(/^a+$/) } });
    const grid = smallest(Grid, ({ cells }) => [...cells.values()].some((set) => [...set].some((n) => n > 2)));
    expect(snapshot(grid)).to.deep.equal({ cells: [[0, [3]]], at: [0, 0], id: 'a' });
  });
});
