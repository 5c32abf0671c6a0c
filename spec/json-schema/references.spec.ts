import { expect } from 'chai';
import { classFromJsonSchema } from '../../lib/json-schema/class.js';
import { DRAFT_2019, DRAFT_4, DRAFT_7, failures, judges, mistake, nested, refusal } from './helpers.js';

const text = { type: 'string' };
const onlyText = { valid: ['a'], invalid: [1] };

describe('JSON Schema references', () => {
  it('follows pointers, escaped or not, into any keyword', () => {
    judges({ $ref: '#/$defs/a~1b~0%20c', $defs: { 'a/b~ c': text } }, onlyText);
    judges({ $ref: '#/shared/100%/0', shared: { '100%': [text] } }, onlyText);
    judges({ items: { $ref: '#/' }, type: 'array' }, { valid: [[[]]], invalid: [[1]] });
  });

  it('follows anchors and identifiers in each draft', () => {
    judges({ $ref: '#it', $defs: { a: { $anchor: 'it', ...text } } }, onlyText);
    judges({ $schema: DRAFT_4, $ref: '#it', definitions: { a: { id: '#it', ...text } } }, onlyText);
    judges({ $id: 'https://example.com/a/b', $ref: '../c', $defs: { c: { $id: '/c', ...text } } }, onlyText);
    judges({ $id: 'urn:example:a', $ref: 'urn:example:a#/$defs/c', $defs: { c: text } }, onlyText);
  });

  it('does not take data, or a property named $id, for an identifier', () => {
    judges({ $ref: 'urn:a', const: 'a', default: { $id: 'urn:a', not: {} }, $defs: { a: { $id: 'urn:a' } } }, onlyText);
    judges({ properties: { $id: text, $ref: text } }, { valid: [{ $id: 'a' }], invalid: [{ $ref: 1 }] });
  });

  it('applies the keywords beside a $ref in every draft', () => {
    const schema = { $ref: '#/definitions/text', minLength: 2, definitions: { text } };
    for (const draft of ['4', '7', '2020-12']) judges(schema, { draft, valid: ['ab'], invalid: ['a', 1] });
  });

  it('resolves a $ref beside an $id against the outer base in draft 7, and failing that the inner', () => {
    const bundled = { $id: 'urn:inner', $ref: '#/definitions/it', definitions: { it: text } };
    judges({ $schema: DRAFT_7, allOf: [bundled], definitions: { it: false } }, { invalid: ['a'] });
    judges({ $schema: DRAFT_7, allOf: [bundled] }, onlyText);
  });

  it('lets subschemas share an $id', () => {
    const part = (type) => ({ $id: 'urn:same', $ref: '#/$defs/own', $defs: { own: { type } } });
    judges({ prefixItems: [part('string'), part('null')] }, { valid: [['a', null]], invalid: [['a', 'a']] });
    judges({ $id: 'urn:same', allOf: [{ $id: 'urn:same', $ref: '#/$defs/text' }], $defs: { text } }, onlyText);
  });

  it('finds refs by key, by relative key and by their own $id', () => {
    judges({ $ref: 'https://example.com/t' }, { refs: { 'https://example.com/t#': text }, ...onlyText });
    judges({ $ref: './t.json' }, { refs: { 't.json': text }, ...onlyText });
    judges({ $id: 'https://example.com/a', $ref: 't.json' }, { refs: { 't.json': text }, ...onlyText });
    judges({ $ref: 'urn:t' }, { refs: { broken: { $schema: 1 }, any: { $id: 'urn:t', ...text } }, ...onlyText });
  });

  it('reads each referred schema by its own draft', () => {
    const refs = { 'urn:old': { $schema: DRAFT_7, prefixItems: [false], maxItems: 1 } };
    judges({ $ref: 'urn:old', unevaluatedItems: text }, { refs, valid: [['a']], invalid: [[1], ['a', 'b']] });
  });

  it("knows the drafts' own schemas", () => {
    for (const $ref of [
      DRAFT_4,
      DRAFT_7.replace('http', 'https'),
      DRAFT_2019,
      'https://json-schema.org/draft/2020-12/schema',
    ]) {
      judges({ $ref }, { valid: [{ items: text }], invalid: [{ items: { type: 'text' } }] });
    }
  });

  it('binds a dynamic reference to the outermost anchor on each route', () => {
    const list = { $id: 'urn:list', items: { $dynamicRef: '#item' }, $defs: { any: { $dynamicAnchor: 'item' } } };
    const listOf = (type) => ({
      $id: `urn:${type}`,
      $ref: 'urn:list',
      $defs: { item: { $dynamicAnchor: 'item', type } },
    });
    judges(
      { properties: { a: listOf('string'), b: listOf('null'), c: list } },
      { valid: [{ a: ['a'], b: [null], c: [1] }], invalid: [{ a: [null] }, { b: ['a'] }] },
    );
  });

  it('extends a schema through $recursiveRef', () => {
    const refs = { 'urn:tree': { $recursiveAnchor: true, properties: { next: { $recursiveRef: '#' } } } };
    judges(
      { $schema: DRAFT_2019, $recursiveAnchor: true, $ref: 'urn:tree', required: ['id'] },
      { refs, valid: [{ id: 1, next: { id: 2 } }], invalid: [{ id: 1, next: {} }] },
    );
  });

  it('names a reference that leads nowhere, unless nothing uses it', () => {
    expect(mistake({ items: { $ref: '#/$defs/toString' }, $defs: {} }).message).to.equal(
      'items.$ref: #/$defs/toString points to nothing',
    );
    expect(mistake({ $ref: 'https://example.com/a' }).message).to.include('cannot find https://example.com/a');
    judges({ ...text, $defs: { unused: { $ref: 'https://example.com/a' } } }, onlyText);
  });

  it('reports a mistake in another schema at the $ref that led there', () => {
    const error = mistake({ items: { $ref: 'a.json' } }, { refs: { 'a.json': { not: { enum: 1 } } } });
    expect(error.path).to.deep.equal(['items', '$ref']);
    expect(error.reason).to.equal('in a.json: not.enum: expected an array, got 1');
  });

  it('refuses references that loop, or run on, without reading the value', () => {
    expect(mistake({ $ref: '#' }).message).to.equal('refers to itself without end');
    const loop = { a: { anyOf: [text, { $ref: '#/$defs/b' }] }, b: { not: { $ref: '#/$defs/a' } } };
    expect(mistake({ items: { $ref: '#/$defs/a' }, $defs: loop }).path).to.deep.equal(['$defs', 'a']);
    const chain = Array.from({ length: 5000 }, (_, index) => ({ $ref: `#/chain/${index + 1}` }));
    expect(mistake({ $ref: '#/chain/0', chain: [...chain, text] }).message).to.include('more than 256 levels');
  });

  it('refuses dynamic anchors whose scopes multiply', () => {
    const names = Array.from({ length: 12 }, (_, index) => `n${index}`);
    const properties = Object.fromEntries(names.map((name) => [name, { $ref: `urn:${name}` }]));
    const parts = names.map((name) => ({ $id: `urn:${name}`, $dynamicAnchor: name, properties }));
    expect(mistake({ properties, parts }).message).to.include('dynamic anchors expand');
  });

  it('finishes when the routes to a subschema double at each level', () => {
    const twice = (index) => ({ allOf: [{ $ref: `#/levels/${index + 1}` }, { $ref: `#/levels/${index + 1}` }] });
    judges({ $ref: '#/levels/0', levels: [...Array.from({ length: 60 }, (_, index) => twice(index)), text] }, onlyText);
    const branch = (op) => ({ properties: { of: { $ref: '#' }, op: { const: op } }, type: 'object' });
    const deep = nested(60, (of) => ({ of, op: 'b' }), 1);
    expect(failures({ oneOf: [branch('a'), branch('b')] }, deep)).to.deep.equal([
      `${'of/'.repeat(59)}of: expected object, got 1`,
    ]);
  });

  it('refuses a value, and does not throw, when checking it would exhaust the stack', () => {
    const chain = Array.from({ length: 200 }, (_, index) => ({ $ref: `#/chain/${index + 1}`, type: 'array' }));
    const schema = { $ref: '#/chain/0', chain: [...chain, { items: { $ref: '#' } }] };
    expect(
      failures(
        schema,
        nested(250, (item) => [item], []),
      ),
    ).to.deep.equal([': is nested too deeply to be checked against this schema']);
  });

  it('asks a loader once for each neighbour, at its web address and then beside the file', () => {
    const asked = [];
    const load = (uri) => (asked.push(uri), uri === 'file:///schemas/text.json' ? text : undefined);
    const schema = {
      $id: 'https://example.com/main.json',
      properties: { a: { $ref: 'text.json' }, b: { $ref: 'text.json#' } },
    };
    const Class = classFromJsonSchema(schema, {}, { baseUri: 'file:///schemas/main.json', load });
    expect(refusal(() => new Class({ a: 'a', b: 1 })).issues[0].path).to.deep.equal(['b']);
    expect(asked).to.deep.equal(['https://example.com/text.json', 'file:///schemas/text.json']);
  });
});
