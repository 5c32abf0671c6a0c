import { expect } from 'chai';
import { docs } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';

const text = { type: 'string' };
const blocksOf = (schema) => docs(fromJsonSchema(schema)).trimEnd().split('\n\n').slice(2);
const headingsOf = (schema) => blocksOf(schema).filter((block) => block.startsWith('#'));

describe('the page of a class from a JSON Schema', () => {
  it('describes a nested property as it does a field', () => {
    const port = { type: 'integer', description: 'Where *it* is.', default: 80, maximum: 99, examples: [8] };
    const old = { enum: ['a', 'b'], deprecated: true, readOnly: true };
    expect(blocksOf({ properties: { net: { type: 'object', properties: { port, old }, required: ['port'] } } })).to.eql(
      [
        '### `net`',
        '`object`, read-write',
        '#### `net.port`',
        '`integer`, required',
        'Where \\*it\\* is.',
        '- Default: `80`\n- Maximum: `99`\n- Example: `8`',
        '#### `net.old`',
        '`"a" | "b"`, read-only, deprecated',
      ],
    );
  });

  it('reaches items, unnamed keys and the properties of every branch', () => {
    const has = (key) => ({ properties: { [key]: text } });
    const schema = {
      properties: {
        list: { prefixItems: [text], items: has('a.b') },
        map: { patternProperties: { '^x': text }, additionalProperties: has('c') },
        either: { oneOf: [has('d'), has('e')], dependentSchemas: { d: has('f') } },
      },
      additionalProperties: text,
    };
    expect(headingsOf(schema).map((heading) => heading.split('`')[1])).to.deep.equal([
      'list',
      'list[0]',
      'list[]',
      'list[]["a.b"]',
      'map',
      'map[/^x/]',
      'map.*',
      'map.*.c',
      'either',
      'either.d',
      'either.e',
      'either.f',
      '*',
    ]);
    expect(blocksOf(schema)).to.include('- Either with: `d`\n- Or with: `e`');
  });

  it('writes each definition once, and links to it', () => {
    const rule = { $ref: '#/$defs/rule' };
    const blocks = blocksOf({
      title: 'Lint',
      $defs: { rule: { enum: ['E1', 'W2'], description: 'A rule.' } },
      properties: { select: { type: 'array', items: rule }, first: rule, parent: { $ref: '#' } },
    });
    expect(blocks.filter((block) => block === '- See: [`Rule`](#type-rule)')).to.have.length(2);
    expect(blocks).to.include('- See: [`Lint`](#lint)');
    expect(blocks.slice(-4)).to.deep.equal(['## Definitions', '### Type `Rule`', '`"E1" | "W2"`', 'A rule.']);
    expect(blocks.join().match(/W2/g)).to.have.length(1);
  });

  it('lists every value of a long enum', () => {
    const values = Array.from({ length: 30 }, (_, index) => `v${index}`);
    const [, traits, facts] = blocksOf({ properties: { pick: { enum: values } } });
    expect([traits, facts.split(', ').length]).to.deep.equal(['`string`, read-write', 30]);
  });

  it('hides a default inside a write-only value', () => {
    const login = { writeOnly: true, properties: { password: { default: 'hunter2' } } };
    expect(blocksOf({ properties: { login } }).join())
      .to.include('Default: hidden')
      .and.not.include('hunter2');
  });
});
