import { expect } from 'chai';
import fc from 'fast-check';
import * as t from 'io-ts';
import { DateFromISOString } from 'io-ts-types';
import { makeClass, SchemaError, toJsonSchema } from 'makeclass';
import { codecFromJsonSchema, fromJsonSchema } from 'makeclass/json-schema';
import { sampleOf, schemas } from './samples.js';
import { ajvFor, expectField, expectVerdicts } from './verdicts.js';

describe('toJsonSchema', () => {
  it('writes a schema that a person can read', () => {
    const Book = makeClass({
      name: 'Book',
      purpose: 'One title.',
      ro: { isbn: { pattern: '^\\d{13}$', purpose: 'Its number.', example: '9780000000002' } },
      rw: { copies: { isa: 'Int', min: 0, default: 1 }, shelf: { isa: 'Maybe[Str]', max: 4, optional: true } },
      wo: { code: { isa: 'Str', default: 'secret' } },
    });
    expect(toJsonSchema(Book)).to.deep.equal({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      title: 'Book',
      description: 'One title.',
      type: 'object',
      properties: {
        isbn: {
          type: 'string',
          pattern: '^\\d{13}$',
          description: 'Its number.',
          examples: ['9780000000002'],
          readOnly: true,
        },
        copies: { type: 'integer', minimum: 0, default: 1 },
        shelf: { anyOf: [{ type: 'string', maxLength: 4 }, { type: 'null' }] },
        code: { type: 'string', writeOnly: true },
      },
      required: ['isbn'],
      additionalProperties: false,
    });
    expect(toJsonSchema(Book, { target: 'openapi-3.0' }).properties).to.deep.include({
      isbn: { type: 'string', pattern: '^\\d{13}$', description: 'Its number.', example: '9780000000002' },
      shelf: { type: 'string', maxLength: 4, nullable: true },
    });
  });

  it('leaves out a default that JSON cannot hold, and encodes one that it can', () => {
    const rw = {
      a: { default: () => 1 },
      b: { default: new Map() },
      c: { default: NaN },
      d: { isa: 'bigint', default: 5n },
    };
    const { properties } = toJsonSchema(makeClass({ rw }));
    expect(Object.values(properties).map((each) => each.default)).to.deep.equal([undefined, undefined, undefined, '5']);
  });

  it('refuses an unknown target or option, and what is no made class', () => {
    const Empty = makeClass({});
    expect(() => toJsonSchema(Empty, { target: 'draft-03' })).to.throw(SchemaError, 'draft-07');
    expect(() => toJsonSchema(Empty, { unrepresentible: 'any' })).to.throw(SchemaError, 'unrepresentable');
    expect(() => toJsonSchema(Map)).to.throw(SchemaError, 'makeClass');
  });

  for (const unknown of ['error', 'ignore', 'keep']) {
    it(`refuses the keys that decode refuses, with unknown: '${unknown}'`, () => {
      const Class = makeClass({
        unknown,
        rw: { a: { protected: true }, b: { group: 'cell' }, c: { isa: 'Int', group: 'inherited' } },
        roLazy: { d: () => 1 },
        rwLazy: { e: 'Int' },
      });
      const [good, bad] = [
        [{}, { c: 1, e: 1 }],
        [{ a: 1 }, { b: 1 }, { c: 'x' }, { d: 1 }, { e: 'x' }, [], null],
      ];
      (unknown === 'error' ? bad : good).push({ other: 1 });
      expectVerdicts(Class, good, bad);
    });
  }

  it('describes dates and bigints as the text that decode reads', () => {
    const good = ['2024-02-29T12:00:00Z', '2024-01-01T00:00:00.120000+05:30'];
    const bad = [
      '2023-02-29T12:00:00Z',
      '2024-01-01',
      '2016-12-31T23:59:60Z',
      '2024-01-01 00:00:00Z',
      '2024-01-01T00:00:00.1234Z',
      0,
    ];
    expectField('Date', good, bad);
    expectField('bigint', ['0', '-12345678901234567890'], ['-0', '01', '1.0', 1]);
  });

  it('describes recursion through the own name, a subclass, `types` and t.recursion', () => {
    class Tree extends makeClass({ name: 'Tree', rw: { size: 'Int', twigs: { isa: 'Tree[]', default: [] } } }) {}
    expectVerdicts(
      Tree,
      [{ size: 1, twigs: [{ size: 2, twigs: [{ size: 3 }] }] }],
      [{ size: 1, twigs: [{ size: 2, twigs: [{}] }] }],
    );
    expect(toJsonSchema(Tree).properties.twigs.items).to.deep.equal({ $ref: '#' });
    const Oak = makeClass({ name: 'Oak', extends: Tree, rw: { age: 'Int' } });
    expectVerdicts(
      Oak,
      [{ size: 1, age: 1, twigs: [{ size: 1 }] }],
      [{ size: 1, age: 1, twigs: [{ size: 1, age: 1 }] }],
    );
    expectField('Nest', [1, [[1], []]], [[['a']]], { types: { Nest: 'Int | Nest[]' } });
    const Chain = t.recursion('Chain', () => t.type({ next: t.union([t.null, Chain]) }));
    expectField(Chain, [{ next: { next: null } }], [{ next: { next: 1 } }]);
  });

  it('keeps classes of one name, or of an odd name, apart', () => {
    const [a, b, c] = ['Int', 'Str', 'Bool'].map((isa, index) =>
      makeClass({ name: index < 2 ? 'a/b~ %#' : '__proto__', rw: { x: isa } }),
    );
    const good = { a: { x: 1 }, b: { x: 's' }, c: { x: true } };
    expectVerdicts(
      makeClass({ rw: { a, b, c } }),
      [good],
      [
        { ...good, a: good.b },
        { ...good, c: good.a },
      ],
    );
  });

  it('describes a long chain of classes', () => {
    const Chain = Array.from({ length: 3000 }).reduce((next) => makeClass({ rw: { next } }), 'null');
    expect(Object.keys(toJsonSchema(Chain).$defs)).to.have.length(2999);
  });

  it('keeps a description beside a reference in the older dialects', () => {
    const Outer = makeClass({ rw: { inner: { isa: makeClass({ name: 'Inner' }), purpose: 'Within.' } } });
    expect(toJsonSchema(Outer, { target: 'draft-07' }).properties.inner).to.deep.equal({
      allOf: [{ $ref: '#/definitions/Inner' }],
      description: 'Within.',
    });
  });

  it('applies both bounds when a field narrows a named type', () => {
    expectField({ isa: 'Maybe[Code]', max: 1 }, ['a', null], ['ab'], { types: { Code: { isa: 'Str', max: 2 } } });
    expectField({ isa: 'Code', min: 2, pattern: 'b$' }, ['aab'], ['ab', 'bbb', 'aaa'], {
      types: { Code: { pattern: '^a', min: 3 } },
    });
  });

  it('describes a RegExp validation of text, and a bare transform', () => {
    expectField({ isa: 'Maybe[Str]', validation: /^a+$/g }, ['aa', null], ['b', 1]);
    expectField({ isa: 'Str | Bool | Str[]', validation: /^t/ }, ['t'], [true, ['t']]);
    expectField({ isa: 'Str', transform: (text) => text.trim() }, [' a'], [1]);
  });

  it('embeds a class or a codec that came from a JSON Schema, with its own references', () => {
    const source = {
      $defs: { n: { type: 'integer' } },
      type: 'object',
      properties: { n: { $ref: '#/$defs/n' }, next: { $ref: '#' } },
    };
    const [good, bad] = [[{ n: 1, next: { n: 2 } }], [{ next: { n: 'two' } }, 1]];
    expectField(fromJsonSchema(source), good, bad, { targets: ['draft-2020-12', 'draft-07'] });
    expectField(codecFromJsonSchema(source), good, bad, { targets: ['draft-2020-12'] });
    expectField(t.array(codecFromJsonSchema(false)), [[]], [[1]]);
    expect(toJsonSchema(fromJsonSchema(source))).to.deep.equal(source);
    for (const value of [fromJsonSchema(source), codecFromJsonSchema(source)]) {
      expect(() => toJsonSchema(makeClass({ rw: { value } }), { target: 'openapi-3.0' })).to.throw(
        SchemaError,
        'value',
      );
    }
  });

  it('embeds a JSON Schema whose top is a reference', () => {
    const source = {
      $ref: '#/definitions/item',
      definitions: { item: { type: 'object', properties: { n: { type: 'integer' } } } },
      type: 'object',
      maxProperties: 1,
    };
    const [one, two, wrong] = [{ n: 1 }, { n: 1, m: 2 }, { n: 'one' }];
    expectField(fromJsonSchema(source), [one], [two, wrong], { targets: ['draft-2020-12'] });
    expectField(fromJsonSchema(source, { draft: '7' }), [one], [two, wrong], { targets: ['draft-07'] });
  });

  describe('with a rule that JSON Schema cannot state', () => {
    for (const [title, value, accepted, keys] of [
      ['a validation function', { isa: 'Int', validation: (n) => n > 0 }, 1],
      ['a refinement', t.brand(t.string, (text) => text !== '', 'Filled'), 'a'],
      ['a transforming codec', DateFromISOString, '2024'],
      ['a check after a transform', { isa: 'Str', transform: (text) => text.trim(), max: 1 }, ' a '],
      ['a pattern with flags', { pattern: /^a$/i }, 'A'],
      ['a pattern that Unicode mode rejects', { pattern: new RegExp(String.raw`^\-\_$`) }, '-_'],
      ['a RegExp validation of numbers', { validation: /^\d+$/ }, 12],
      ['a bound on a bigint', { isa: 'bigint', max: 5 }, '-100000'],
      ['a bound on an object that drops keys', { isa: t.strict({}), max: 0 }, { a: 1 }],
      ['a bound on an object that gains keys', { isa: t.type({ a: t.undefined }), min: 1 }, {}],
      ['a function', 'CodeRef | Int', 1],
      ['a bigint that has no text form', t.union([t.bigint, t.null]), null],
      [
        'a record with checked keys',
        t.record(
          t.brand(t.string, (key) => key !== '', 'Key'),
          t.number,
        ),
        { a: 1 },
      ],
      ['a component class', { group: 'component_class' }, 'Map', { types: { Map } }],
      ['coerced text', 'Int[]', ['1'], { coerce: true }],
      ['a coerced choice', 'Level', '1', { coerce: true, types: { Level: { enum: [1] } } }],
      ['a coerced literal', '1 | 2', '1', { coerce: true }],
    ]) {
      it(`throws for ${title as string}, or with 'any' refuses nothing that decode accepts`, () => {
        const Class = makeClass({ name: 'Form', rw: { value }, ...(keys as object) });
        expect(() => toJsonSchema(Class)).to.throw(SchemaError, /^Form\.value: .*unrepresentable/);
        expect(Class.decode({ value: accepted })._tag).to.equal('Right');
        expect(
          ajvFor['draft-2020-12'].validate(toJsonSchema(Class, { unrepresentable: 'any' }), { value: accepted }),
        ).to.equal(true);
      });
    }

    it("keeps the rest of the rule with 'any'", () => {
      const Class = makeClass({ rw: { value: { isa: 'Int', min: 1, validation: (n) => n % 2 === 0 } } });
      expect(toJsonSchema(Class, { unrepresentable: 'any' }).properties.value).to.deep.equal({
        type: 'integer',
        minimum: 1,
      });
    });

    it('names an invariant, and the nested class that has it', () => {
      const Span = makeClass({ name: 'Span', invariants: { 'ends after it starts': () => true } });
      expect(() => toJsonSchema(makeClass({ rw: { span: Span } }))).to.throw(
        SchemaError,
        /^Span: .*ends after it starts/,
      );
    });

    it('throws for a class that outsiders may not construct', () => {
      expect(() => toJsonSchema(makeClass({ new: false }))).to.throw(SchemaError, 'new: false');
    });

    it('throws for a named type that a second class coerces', () => {
      const Nest = t.recursion('Nest', () => t.array(t.union([t.number, Nest])));
      const Loose = makeClass({ name: 'Loose', coerce: true, rw: { b: Nest } });
      expect(() => toJsonSchema(makeClass({ rw: { a: Nest, loose: Loose } }))).to.throw(SchemaError, 'Loose.b');
    });

    it('throws for a rule that was added to a class from a JSON Schema', () => {
      const Base = fromJsonSchema({ type: 'object' });
      const Stricter = makeClass({ name: 'Stricter', extends: Base, invariants: { 'is empty': (self) => !self.a } });
      expect(() => toJsonSchema(Stricter)).to.throw(SchemaError, 'Stricter');
    });

    it('throws for a tuple in OpenAPI', () => {
      const Point = makeClass({ rw: { at: t.tuple([t.number, t.number]) } });
      expect(() => toJsonSchema(Point, { target: 'openapi-3.0' })).to.throw(SchemaError, 'at');
    });
  });

  for (const [target, ajv] of Object.entries(ajvFor)) {
    it(`agrees with decode on random classes and data, as ${target}`, () => {
      const tally = { Left: 0, Right: 0 };
      const numRuns = Number(process.env.MAKECLASS_RUNS ?? (target === 'draft-2020-12' ? 100 : 25));
      const property = fc.property(schemas({ tuples: target !== 'openapi-3.0' }), fc.integer(), (schema, seed) => {
        const Class = schema.make();
        const validate = ajv.compile(toJsonSchema(Class, { target }));
        for (const data of sampleOf(schema, seed)) {
          const { _tag: verdict } = Class.decode(data);
          tally[verdict]++;
          expect(validate(data), JSON.stringify(data)).to.equal(verdict === 'Right');
        }
      });
      fc.assert(property, { seed: target.length + Number(target.slice(-1)), numRuns });
      // Agreement means little unless both verdicts are common.
      expect(Math.min(tally.Left, tally.Right) / (tally.Left + tally.Right)).to.be.above(0.15);
    });
  }
});
