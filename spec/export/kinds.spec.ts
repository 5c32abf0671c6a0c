// The three exporters, for inline schemas, tuples, Sets, Maps, Standard Schemas and the rule keys that go with them.
import { type } from 'arktype';
import { expect } from 'chai';
import { declarations, docs, installAccessor, makeClass, SchemaError, toJsonSchema } from 'makeclass';
import * as v from 'valibot';
import { z } from 'zod';
import { complaintsAbout } from '../support/compile.js';
import { expectField, expectVerdicts } from './verdicts.js';

const MODERN = ['draft-2020-12', 'draft-2019-09', 'draft-07'];
const Tree = z.object({
  n: z.number(),
  get kids() {
    return z.array(Tree);
  },
});
const Tag = { isa: 'Str', transform: (text) => text.trim() };
const exported = (value, options = {}, types = {}) =>
  toJsonSchema(makeClass({ name: 'Form', types: { Tag, ...types }, rw: { value } }), options).properties.value;

describe('toJsonSchema agrees with decode', () => {
  it('on an inline schema, which has the options of its holder', () => {
    const rule = { rw: { city: 'Str', geo: { isa: { rw: { lat: 'Num' } }, optional: true } } };
    const bad = [{}, { city: 'a', geo: {} }, { city: 'a', other: 1 }];
    expectField(rule, [{ city: 'a' }, { city: 'a', geo: { lat: 1 } }], bad, { unknown: 'error' });
  });

  it('on an inherited rule, and one with a message', () => {
    const Base = makeClass({ rw: { port: { isa: 'Int', min: 1, message: 'must be a port' } } });
    const Tls = makeClass({ extends: Base, rw: { port: { inherit: true, default: 443 } } });
    expectVerdicts(Tls, [{}, { port: 1 }], [{ port: 0 }, { port: 'a' }]);
    expect(toJsonSchema(Tls).properties.port).to.deep.equal({ type: 'integer', minimum: 1, default: 443 });
  });

  it('on a tuple', () => {
    expectField('[Num, Num]', [[1, 2]], [[1], [1, 2, 3], [1, 'a'], {}]);
    expectField('[Str, Int]', [['a', 1]], [[1, 'a'], ['a']], { targets: [...MODERN, 'draft-04'] });
  });

  it('on a Set', () => {
    expectField({ isa: 'Set<Int>', max: 2 }, [[], [1, 2]], [[1, 2, 3], ['a'], [1, 1], {}]);
    expectField('Set<Tag>', [['a', ' a']], [['a', 'a']], { types: { Tag } });
    expectField('Set<Int[]>', [[[1], [1]]], [[1]]);
  });

  it('on a Map', () => {
    expectField({ isa: 'Map<Str, Int>', min: 1 }, [{ a: 1 }], [{}, { a: 'b' }, 'a']);
    expectField('Map<Str | Int, Int>', [{ a: 1 }, [[1, 1]]], [{ a: 'b' }], { targets: MODERN });
    expectField("Map<'a' | 'b', Int>", [{}, { a: 1 }], [{ c: 1 }], { targets: MODERN });
    expectField('Map<Int, Str>', [[], [[1, 'a']]], [{ 1: 'a' }, [[1]], [['a', 'a']], [[1, 'a', 2]]], {
      targets: MODERN,
    });
  });

  it('on a named type that transforms', () => {
    expectField('Tag[]', [[' a ']], [[1]], { types: { Tag } });
  });

  it('on a Standard Schema, a recursive one too', () => {
    expectField(z.email(), ['ada@example.com'], ['ada', 1]);
    expectField(z.string().transform(Number), ['1'], [1]);
    expectField(type({ 'a?': 'number < 5' }), [{}, { a: 4 }], [{ a: 5 }], { targets: MODERN });
    const tree = (n) => ({ n: 1, kids: [{ n, kids: [] }] });
    expectField('Tree | null', [tree(2), null], [tree('a')], { types: { Tree } });
  });
});

describe('toJsonSchema', () => {
  it('writes a Standard Schema in place, without the default of a secret', () => {
    expect(exported({ isa: z.string().min(2), purpose: 'A name.' })).to.deep.equal({
      type: 'string',
      minLength: 2,
      description: 'A name.',
    });
    const Login = makeClass({ wo: { pin: z.string().default('hunter2') } });
    expect(JSON.stringify(toJsonSchema(Login)) + docs(Login)).not.to.include('hunter2');
  });

  for (const [title, value, target] of [
    ['a Standard Schema without the extension', v.string()],
    ['one that its library cannot write', z.date()],
    ['a check after the transform of a named type', 'Short[]'],
    ['a mixed tuple in OpenAPI', '[Str, Int]', 'openapi-3.0'],
    ["a Map's narrow keys in draft 4", "Map<'a', Int>", 'draft-04'],
  ] as [string, unknown, string?][]) {
    it(`throws for ${title}, unless told to leave it out`, () => {
      const types = { Short: { ...Tag, max: 1 } };
      expect(() => exported(value, { target }, types)).to.throw(SchemaError, /^Form\.value: .*unrepresentable/);
      expect(JSON.stringify(exported(value, { target, unrepresentable: 'any' }, types))).not.to.include('maxLength');
    });
  }
});

describe('declarations', () => {
  it('types each kind as it is read and as it is given', () => {
    const cases: [rule: unknown, read: string, given?: string][] = [
      ['[Num, Date]', '[number, Date]', '[number, Date | string]'],
      ['Set<Str | Int>', 'Set<string | number>', 'Set<string | number> | (string | number)[]'],
      ['Map<Str, Int>', 'Map<string, number>', 'Map<string, number> | { [key: string]: number }'],
      ["Map<'a', Int>", "Map<'a', number>", "Map<'a', number> | { a?: number }"],
      ['Map<Int, Str>', 'Map<number, string>', 'Map<number, string> | [number, string][]'],
      ['Level[]', "('a' | 'b')[]", 'string[]'],
      [z.object({ a: z.enum(['x']).nullable(), b: z.int().optional() }), "{ a: 'x' | null; b?: number }"],
      [z.tuple([z.string(), z.record(z.string(), z.boolean())]), '[string, { [key: string]: boolean }]'],
      [type('string.numeric.parse'), 'number', 'string'],
      [Tree, '{ n: number; kids: unknown[] }'],
      [v.string(), 'unknown'],
    ];
    const All = makeClass({
      name: 'All',
      types: { Level: { ...Tag, enum: ['a', 'b'] } },
      rw: { ...Object.fromEntries(cases.map(([rule], index) => [`f${index}`, rule])), home: { ro: { city: 'Str' } } },
    });
    installAccessor(All, { name: 'home', static: true, code() {} });
    const lines = cases.flatMap(([, read, given = read], index) => [
      `expectTypeOf<All['f${index}']>().toEqualTypeOf<${read}>();`,
      `expectTypeOf<Init<typeof All>['f${index}']>().toEqualTypeOf<${given}>();`,
    ]);
    const program = `
      import { All } from './classes.js'; import type { Init } from 'makeclass'; import { expectTypeOf } from 'expect-type';
      ${lines.join('\n')}
      expectTypeOf<All['home']>().toEqualTypeOf<{ readonly city: string }>();
      All.home();`;
    expect(complaintsAbout({ 'classes.d.ts': declarations({ All }), 'program.ts': program })).to.deep.equal([]);
    expect(declarations({ All })).to.include('home: AllHome;');
  });
});

describe('docs', () => {
  const blocksOf = (Class) => docs(Class).trimEnd().split('\n\n').slice(2);

  it('lists the fields of each inline schema once, under the first field that has it', () => {
    const Part = { name: 'Part', rw: { parts: 'Part[]' } };
    const Other = makeClass({ rw: { elsewhere: 'Int' } });
    const home = { purpose: 'A place.', rw: { geo: { ro: { lat: 'Num' } } }, invariants: { 'is on land': () => true } };
    const Shop = makeClass({ types: { Part }, rw: { home, stock: 'Map<Str, [Int, Part]>', more: 'Part[]', Other } });
    const blocks = blocksOf(Shop);
    const headings = blocks.filter((block) => block.startsWith('#')).map((heading) => heading.split('`')[1]);
    expect(headings).to.eql(['home', 'home.geo', 'home.geo.lat', 'stock', 'stock.*[1].parts', 'more', 'Other']);
    expect(blocks).to.include.members(['A place.', '- Invariant: is on land', '`Num`, read-only, required']);
  });

  it('shows a message, a Standard Schema and a static method', () => {
    const Pen = makeClass({
      rw: { ink: { isa: 'Str', message: 'must be *ink*' }, tip: z.number().min(1).describe('In mm.') },
    });
    installAccessor(Pen, { name: 'find', static: true, code() {} });
    expect(blocksOf(Pen)).to.include.members([
      '- Message: must be \\*ink\\*',
      '`number`, read-write, required',
      'In mm.',
      '- JSON Schema: `{"type":"number","minimum":1}`',
      '### `static find(…)`',
    ]);
  });
});
