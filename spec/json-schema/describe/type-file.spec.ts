import { expect } from 'chai';
import { declarations, installAccessor, makeClass } from 'makeclass';
import { fromJsonSchema, fromOpenApi } from 'makeclass/json-schema';
import { complaintsAbout } from '../../support/compile.js';

const text = { type: 'string' };
const number = { type: 'number' };
const ref = (name) => ({ $ref: `#/$defs/${name}` });
const closed = (properties, required = []) => ({ type: 'object', properties, required, additionalProperties: false });
const count = (source, word) => source.split(word).length - 1;
const wrong = (...lines) => lines.map((line) => `// @ts-expect-error\n${line};`).join('\n');

function expectToCompile(classes, program) {
  const imports = `import * as all from './classes.js'; import { expectTypeOf } from 'expect-type';\n`;
  expect(complaintsAbout({ 'classes.d.ts': declarations(classes), 'program.ts': imports + program })).to.deep.equal([]);
}

/** Holds the compiler and the class to the same verdict on each value of one field. */
function expectVerdicts(cases) {
  const classes = cases.map(([schema, , , $defs = {}]) => fromJsonSchema({ properties: { x: schema }, $defs }));
  const lines = cases.flatMap(([, good, bad], index) =>
    [...good, ...bad].map((x) => {
      expect(classes[index].decode({ x })._tag, JSON.stringify(x)).to.equal(good.includes(x) ? 'Right' : 'Left');
      const line = `new all.C${index}(${JSON.stringify({ x })})`;
      return good.includes(x) ? line : wrong(line);
    }),
  );
  expectToCompile(Object.fromEntries(classes.map((Class, index) => [`C${index}`, Class])), lines.join('\n'));
}

describe('the declarations of a class from a JSON Schema', () => {
  it('gives each kind of schema its type', () => {
    const cases: [unknown, string][] = [
      [{}, 'unknown'],
      [false, 'never'],
      [{ type: ['integer', 'null'] }, 'number | null'],
      [{ oneOf: [{ const: 'a"\u2028' }, { enum: [1, 2] }], allOf: [{ enum: ['a"\u2028', 2] }] }, '"a\\"\\u2028" | 2'],
      [{ anyOf: [text, { type: 'array', items: { enum: ['a', 'b'] } }] }, '("a" | "b")[] | string'],
      [{ oneOf: [{ enum: ['a', 'b'] }, { type: 'array', items: text }] }, 'string[] | "a" | "b"'],
      [{ anyOf: [{ enum: ['a'] }, { type: ['string', 'null'] }] }, 'string | null'],
      [{ type: 'object', patternProperties: { '^a': text }, additionalProperties: false }, '{ [key: string]: string }'],
      [
        { type: 'object', patternProperties: { '^a': text }, additionalProperties: { type: 'null' } },
        '{ [key: string]: string | null }',
      ],
      [{ type: 'object', patternProperties: { '^a': text } }, '{ [key: string]: unknown }'],
      [{ type: 'object', patternProperties: { '^.*$': text } }, '{ [key: string]: string }'],
      [{ type: 'array', prefixItems: [true], items: text }, '[unknown?, ...string[]]'],
      [{ type: 'array', prefixItems: [text, number], minItems: 1, items: false }, '[string, number?]'],
      [{ type: 'object', additionalProperties: text }, '{ [key: string]: string }'],
      [{ type: 'object', properties: { 'a-b': text }, additionalProperties: false }, '{ "a-b"?: string }'],
      [{ type: 'object', properties: { a: text }, required: ['a'] }, '{ "a": string; [key: string]: unknown }'],
      [{ type: 'object', properties: { a: text }, unevaluatedProperties: false }, '{ a?: string }'],
      [{ enum: [[1], { a: null }] }, '[1] | { a: null }'],
      [{ items: text }, '{ [key: string]: unknown } | string[] | string | number | boolean | null'],
    ];
    const properties = Object.fromEntries(cases.map(([schema], index) => [`f${index}`, schema]));
    const All = fromJsonSchema({ properties, required: Object.keys(properties) });
    const lines = cases.map(([, type], index) => `expectTypeOf<all.AllInit['f${index}']>().toEqualTypeOf<${type}>();`);
    expectToCompile({ All }, lines.join('\n'));
  });

  it('takes the values that the schema takes, and refuses wrong shapes at any depth', () => {
    const nest = (depth, leaf, wrap) => (depth === 0 ? leaf : wrap(nest(depth - 1, leaf, wrap)));
    const deep = (leaf) => nest(12, leaf, (a) => ({ a }));
    const when = (kind, value) => ({
      if: { properties: { kind: { const: kind } } },
      // oxlint-disable-next-line unicorn/no-thenable
      then: { properties: { value } },
    });
    const tagged = { type: 'object', properties: { kind: { enum: ['a', 'b', 'c'] } }, required: ['kind'] };
    expectVerdicts([
      [nest(12, text, (a) => closed({ a })), [deep('z')], [deep(1)]],
      [ref('list'), [[[[[[[[]]]]]]]], [[[[[[[[1]]]]]]]], { list: { type: 'array', items: ref('list') } }],
      [{ oneOf: [closed({ a: text }, ['a']), closed({ b: number }, ['b'])] }, [{ a: '' }, { b: 1 }], [{}, { b: '' }]],
      [
        { type: 'object', allOf: [ref('base'), { properties: { b: number }, required: ['b'] }] },
        [{ a: '', b: 1, c: 1 }],
        [{ a: 1, b: 1 }, { a: '' }, 'text'],
        { base: { properties: { a: text } } },
      ],
      [
        { ...tagged, allOf: [when('a', text), when('b', number)] },
        [{ kind: 'a', value: '' }, { kind: 'b' }, { kind: 'c', value: [] }],
        [{ kind: 'a', value: 1 }, { kind: 'd' }],
      ],
      [
        { ...closed({ a: text }), patternProperties: { '^x-': number } },
        [{ a: '', 'x-y': 1 }],
        [{ b: 1 }, { 'x-y': '' }],
      ],
      [
        { type: 'object', properties: { a: closed({ ['long'.repeat(20)]: text }) }, additionalProperties: number },
        [{ a: {}, b: 1 }],
        [{ b: '' }, { a: 1 }],
      ],
      [
        { type: 'object', patternProperties: { '^a': closed({ b: text }) } },
        [{ a: { b: '' }, z: { c: 1 }, y: null }],
        [],
      ],
      [closed({ constructor: text, toString: number }), [{}, { toString: 1 }], [{ toString: '' }]],
      [{ ...ref('mixed'), type: 'string' }, ['a'], ['c', 1], { mixed: { enum: ['a', 'b', 1] } }],
      [{ properties: { a: text } }, [{ a: '' }, 1, null, []], [{ a: 1 }]],
    ]);
  });

  it('writes each definition once, under a name that is exported', () => {
    const Lint = fromJsonSchema({
      $defs: {
        'rule-name': { enum: ['E101', 'W291'], description: 'A rule.' },
        set: { type: ['object', 'null'], properties: { onlyHere: ref('rule-name') } },
        Lint: text,
      },
      properties: {
        select: { type: 'array', items: ref('rule-name') },
        first: { anyOf: [ref('rule-name'), { type: 'null' }] },
        maybe: ref('set'),
        surely: { ...ref('set'), type: 'object' },
        name: ref('Lint'),
        parent: { $ref: '#' },
      },
    });
    const source = declarations({ Lint, Twin: class extends Lint {} });
    for (const word of ['W291', 'A rule.', 'onlyHere', 'select']) expect(count(source, word), word).to.equal(1);
    expect(source).to.include('select?: RuleName[];').and.include('first?: RuleName | null;');
    expectToCompile(
      { Lint, Twin: class extends Lint {} },
      `const rule: all.RuleName | undefined = new all.Twin().surely?.onlyHere; ${wrong('new all.Lint({ surely: null })')}`,
    );
  });

  it('makes each description a doc comment that stays text', () => {
    const description = '*/ bad /*\n@ts-ignore \u009b';
    const Config = fromJsonSchema({
      $defs: { level: { ...number, description: 'How loud.' } },
      properties: { options: closed({ strict: { description, deprecated: true }, level: ref('level') }) },
    });
    expect(declarations({ Config }))
      .to.include('    /**\n     * *\\/ bad /*\n     * \\@ts-ignore \\u009b\n     * @deprecated\n     */\n    strict?')
      .and.include('    /** How loud. */\n    level?: Level;');
  });

  it("types an instance's fields, whatever the branch, and what was added to the class", () => {
    const Port = fromJsonSchema({
      ...closed({ id: { ...number, readOnly: true, default: 1 }, port: { ...number, default: 80 }, host: text }),
    });
    const Job = fromJsonSchema({ oneOf: [closed({ run: text }, ['run']), closed({ uses: number }, ['uses'])] });
    const Env = fromJsonSchema({ additionalProperties: text });
    const Wider = makeClass({ extends: fromJsonSchema({ properties: { a: text } }), rw: { b: 'Int' } });
    installAccessor(Wider, { name: 'ping', code() {} });
    const program = `
      const port = new all.Port();
      expectTypeOf([port.id, port.port, port.host] as const).toEqualTypeOf<readonly [number, number, string | undefined]>();
      expectTypeOf(new all.Job({ run: '' }).uses).toEqualTypeOf<number | undefined>();
      class Task extends all.Job { start() { return this.run?.length; } }
      class Shell extends all.Env { list() {} }
      new all.Wider({ a: '', b: 1 }).ping();
      ${wrong('port.id = 2', 'port.hots', 'new all.Job({})', 'new all.Env({ a: 1 })', "new all.Wider({ a: '' })")}`;
    expectToCompile({ Port, Job, Env, Wider }, program);
  });

  it('shares the components of an OpenAPI document among its classes', () => {
    const to = (name) => ({ $ref: `#/components/schemas/${name}` });
    const schemas = {
      Pet: {
        properties: { kind: text, owner: to('pet-owner') },
        required: ['kind'],
        discriminator: { propertyName: 'kind' },
      },
      Dog: { allOf: [to('Pet'), { properties: { bark: number }, required: ['bark'] }] },
      Cat: { allOf: [to('Pet'), { properties: { purr: { ...text, nullable: true } } }] },
      Either: { oneOf: [to('Cat'), to('Dog')], discriminator: { propertyName: 'kind' } },
      'pet-owner': closed({ onlyHere: to('items'), port: { 'x-kubernetes-int-or-string': true } }),
      items: { enum: ['lead', 'bowl'] },
      DogInit: closed({ a: text }),
    };
    const classes = fromOpenApi({ openapi: '3.0.3', components: { schemas } });
    for (const word of ['onlyHere', 'bowl']) expect(count(declarations(classes), word), word).to.equal(1);
    const program = `
      const owner: all.PetOwnerInit = { onlyHere: 'lead' satisfies all.Items, port: 80 };
      const cat: all.PetBase = new all.Cat({ kind: 'Cat', purr: null, owner });
      new all['pet-owner'](owner);
      new all.DogInit({ a: '' });
      const loudness = (pet: all.EitherInit): number => (pet.kind === 'Dog' ? pet.bark : 0);
      ${wrong("new all.Either({ kind: 'Dog' })", "new all['pet-owner']({ port: true })")}`;
    expectToCompile(classes, program);
  });

  it('stays within what the compiler can multiply out', () => {
    const pair = (index) => ({ anyOf: [text, number].map((each) => ({ properties: { [`k${index}`]: each } })) });
    const Wide = fromJsonSchema({ allOf: Array.from({ length: 30 }, (_, index) => pair(index)) });
    expect(declarations({ Wide })).to.include('k29');
    expectToCompile({ Wide }, `new all.Wide({ k0: 1, k29: '' }); ${wrong('new all.Wide({ k0: null })')}`);
  });

  it('follows a long chain of definitions', () => {
    const links = Array.from({ length: 2000 }, (_, index) => [`d${index}`, closed({ next: ref(`d${index + 1}`) })]);
    const Chain = fromJsonSchema({ $defs: { ...Object.fromEntries(links), d2000: text }, ...ref('d0') });
    expect(declarations({ Chain })).to.include('export type D2000 = string;');
  });
});
