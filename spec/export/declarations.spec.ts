import { expect } from 'chai';
import fc from 'fast-check';
import * as t from 'io-ts';
import { DateFromISOString } from 'io-ts-types';
import { declarations, makeClass, SchemaError } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { complaintsAbout } from '../support/compile.js';
import { schemas } from './samples.js';

/** The compiler's complaints about the declarations of some classes, and about a program that uses them. */
function complaints(classes, program = '') {
  return complaintsAbout({
    'classes.d.ts': declarations(classes),
    'program.ts': `import * as all from './classes.js'; import { expectTypeOf } from 'expect-type';\n${program}`,
  });
}

describe('declarations', () => {
  it('writes a file that a person can read', () => {
    const Book = makeClass({
      purpose: 'One title.',
      ro: { isbn: { isa: 'Str', purpose: 'Its number.' } },
      rw: { due: { isa: 'Date', optional: true } },
    });
    expect(declarations({ Book }).split('\n')).to.deep.equal([
      "import type { MadeClass } from 'makeclass';",
      '',
      '/** One title. */',
      'interface Book {',
      '  /** Its number. */',
      '  readonly isbn: string;',
      '  due: Date | undefined;',
      '}',
      'interface BookInit {',
      '  /** Its number. */',
      '  isbn: string;',
      '  due?: Date | string;',
      '}',
      '/** One title. */',
      'declare const Book: MadeClass<Book, BookInit>;',
      '',
      'export { Book };',
      '',
    ]);
  });

  it('gives each kind of rule its type', () => {
    const Chain = t.recursion('Chain', () => t.partial({ next: Chain }));
    const rules = [
      ['Maybe[Int][]', '(number | null)[]'],
      ['HashRef[Bool | bigint]', 'Record<string, boolean | bigint>'],
      ["'a' | -1 | true", "'a' | -1 | true"],
      ['CodeRef | Undef', '((...args: any[]) => unknown) | undefined'],
      ['RegexpRef | Date', 'RegExp | Date'],
      [Map, 'Map<unknown, unknown>'],
      [{}, 'unknown'],
      [{ enum: ['x', 2n, Infinity] }, "'x' | 2n | number"],
      [{ isa: 'Maybe[Str]', enum: ['x', 1] }, "'x' | null"],
      ['Size[]', "('S' | 'L')[]"],
      [{ does: ['close'] }, '{ close(...args: any[]): unknown }'],
      [t.tuple([t.string, t.Int]), '[string, number]'],
      [t.record(t.keyof({ a: null }), t.null), '{ a: null }'],
      [t.intersection([t.type({ a: t.string }), t.partial({ 'b c': t.null })]), "{ a: string; 'b c'?: null }"],
      [DateFromISOString, 'unknown'],
      [{ group: 'component_class', default: Map }, 'new (...args: any[]) => any'],
    ];
    const rw = Object.fromEntries(rules.map(([rule], index) => [`f${index}`, rule]));
    const All = makeClass({
      types: { Size: { enum: ['S', 'L'] }, Json: 'Num | Json[] | HashRef[Json]' },
      rw: { ...rw, json: 'Json', chain: Chain },
      roLazy: { later: { isa: 'Int', async: true } },
    });
    const program = `
      declare const x: all.All;
      ${rules.map(([, type], index) => `expectTypeOf(x.f${index}).toEqualTypeOf<${type as string}>();`).join('\n')}
      expectTypeOf(x.later).toEqualTypeOf<Promise<number>>();
      x.json = { a: [1, { b: x.chain.next?.next ? 2 : 3 }] };
      // @ts-expect-error
      x.json = { a: ['one'] };`;
    expect(complaints({ All }, program)).to.deep.equal([]);
  });

  it('types the constructor, nested classes, access, generated methods and statics', () => {
    const Line = makeClass({ name: 'Line', rw: { count: 'Int' } });
    class Order extends makeClass({
      name: 'Order',
      ro: { id: 'Int' },
      rw: {
        lines: { isa: 'Line[]', default: [] },
        parent: { isa: 'Order', optional: true },
        paid: { isa: 'Bool', default: false, protected: true },
        tax: { isa: 'Num', group: 'inherited', default: 0 },
      },
      types: { Line },
      getters: { getId: 0 },
      setters: { setTax: 'tax' },
      accessors: { rate: 'tax', spare: 9 },
      predicates: { hasParent: 'parent' },
      clearers: { orphan: 'parent' },
      lvalueAccessors: { number: 'id' },
      true: ['isOrder'],
      constructors: ['new'],
      chained: true,
      methods: { ship() {} },
    }) {}
    const program = `
      const order: all.Order = new all.Order({ id: 1, lines: [{ count: 1 }], parent: all.Order.new({ id: 2 }) });
      const numbers: number[] = [order.lines[0].count, order.setTax(1).rate(2).rate(), order.getId(), all.Order.tax];
      const flags: [boolean, true, true] = [order.hasParent(), order.isOrder(), all.Order.isOrder()];
      class Rush extends all.Order { override ship() { this.orphan(); return this.parent?.parent?.id; } }
      ${[
        'new all.Order({})',
        'new all.Order({ id: 1, paid: true })',
        'order.id = 2',
        'order.number = 2',
        "order.setTax('high')",
        'order.other',
        'all.Line',
      ]
        .map((mistake) => `// @ts-expect-error\n${mistake};`)
        .join('\n')}`;
    expect(complaints({ Order }, program)).to.deep.equal([]);
  });

  it('types a class made from a JSON Schema', () => {
    const properties = {
      port: { type: 'integer' },
      host: { type: 'string' },
      constructor: { type: 'string' },
      toJSON: { type: 'null' },
    };
    const Server = fromJsonSchema({ properties, required: ['host'] });
    const program = `
      const server = new all.Server({ host: 'a' });
      expectTypeOf([server.host, server.port, server.other] as const).toEqualTypeOf<readonly [string, number | undefined, unknown]>();`;
    expect(complaints({ Server }, program)).to.deep.equal([]);
  });

  const words = [
    ' ',
    'a b',
    '1st',
    'class',
    'default',
    'new',
    'string',
    'undefined',
    'Date',
    'Promise',
    'MadeClass',
    'A',
    'AInit',
    'a-b',
    'a_b',
    'größe',
    '😀',
    '\ud800',
  ];
  const texts = [
    '*/ bad /*',
    '*\n/',
    '/',
    '**/',
    '"\'`${x}\\',
    '\n@ts-expect-error',
    '@ts-ignore',
    'a\u2028b\rc\u0000',
    '/// <reference path="x" />',
  ];

  it('compiles with any name or description, and exports each class under its key', () => {
    const names = [...words, ...texts];
    const make = (text) =>
      makeClass({
        name: text,
        purpose: text,
        rw: {
          [text]: { isa: t.type({ [text]: t.literal(text) }), purpose: text },
          when: 'Date',
          duck: { does: [text] },
          pick: { enum: [text] },
        },
        roLazy: { later: { async: true } },
        constructors: [`${text}2`],
      });
    const classes = Object.fromEntries(names.map((text) => [text, make(text)]));
    const Holder = makeClass({ rw: Object.fromEntries(names.map((text) => [text, make(text)])) });
    const program = names
      .map((name) => JSON.stringify(name))
      .map(
        (key) =>
          `expectTypeOf(all[${key}].prototype[${key}][${key}]).toEqualTypeOf<${key}>(); all[${key}].prototype.when.getTime();`,
      );
    expect(complaints({ ...classes, Holder, Twin: Holder }, program.join('\n'))).to.deep.equal([]);
  });

  it('compiles for random classes', () => {
    const classes = fc
      .sample(schemas(), { seed: 1, numRuns: 150 })
      .map((schema, index) => [`C${index}`, schema.make()]);
    expect(complaints(Object.fromEntries(classes))).to.deep.equal([]);
  });

  it('is a module even with no classes', () => {
    expect(complaints({})).to.deep.equal([]);
  });

  it('refuses a bare class, and what is no made class', () => {
    expect(() => declarations(makeClass({}))).to.throw(SchemaError, 'classes by name');
    expect(() => declarations({ Map })).to.throw(SchemaError, 'makeClass');
  });
});
