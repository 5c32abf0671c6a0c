import { expect } from 'chai';
import { docs, installAccessor, makeClass, SchemaError } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';

const blocksOf = (Class) => docs(Class).trimEnd().split('\n\n');

describe('docs', () => {
  it('describes each field, inherited ones too, and each invariant', () => {
    const Item = makeClass({
      ro: { id: { isa: 'Int', min: 1, purpose: 'Its number.\n\nNever\nreused.', example: 7 } },
    });
    const Lamp = makeClass({
      name: 'Lamp',
      purpose: 'A light.',
      extends: Item,
      rw: {
        tone: { isa: 'Str', enum: ['warm', 'cold'], default: 'warm', protected: true },
        room: { optional: true, validation: () => true, group: 'simple' },
        since: { default: () => Date.now(), validation: /^\d+$/ },
      },
      wo: { code: { default: 'secret' } },
      roLazy: { cost: { isa: 'Num', async: true, dependsOn: ['tone'] } },
      invariants: { 'it is safe': () => true },
    });
    expect(blocksOf(Lamp)).to.deep.equal([
      '# Lamp',
      'A light.',
      '## Fields',
      '### `id`',
      '`Int`, read-only, required',
      'Its number.',
      'Never reused.',
      '- Min: `1`\n- Example: `7`',
      '### `tone`',
      '`Str`, read-write, protected',
      '- Default: `"warm"`\n- Enum: `"warm"`, `"cold"`',
      '### `room`',
      '`Any`, read-write, optional',
      '- Validation: a function\n- Group: `simple`',
      '### `since`',
      '`Any`, read-write',
      '- Default: computed\n- Validation: `/^\\d+$/`',
      '### `code`',
      '`Any`, write-only',
      '- Default: hidden',
      '### `cost`',
      '`Num`, read-only, lazy, async',
      '- Depends on: `tone`',
      '## Invariants',
      '- it is safe',
    ]);
  });

  it('describes each generated and installed method', () => {
    const Lamp = makeClass({
      rw: { bulb: { handles: ['flash'] } },
      getters: { getBulb: 0 },
      setters: { setSpare: 4 },
      chained: true,
      true: ['isLamp'],
    });
    installAccessor(Lamp, {
      name: 'dim',
      code() {},
      purpose: 'Lowers it.',
      example: ['lamp.dim()', 'if (late)\n\tlamp.dim()'],
    });
    expect(docs(Lamp))
      .to.include('### `flash(…)`\n\nCalls a method of `bulb`.\n')
      .and.include('### `getBulb()`\n\nReads `bulb`.\n')
      .and.include('### `setSpare(value)`\n\nWrites slot 4. A write returns the instance.\n')
      .and.include('### `isLamp()`\n\nReturns true.\n')
      .and.include('### `dim(…)`\n\nLowers it.\n\n```js\nlamp.dim()\n```\n\n```js\nif (late)\n\tlamp.dim()\n```\n');
  });

  it('describes a class made from a JSON Schema', () => {
    const properties = {
      port: { type: 'integer', description: 'Where it listens.', default: 80 },
      host: { type: 'string' },
    };
    expect(blocksOf(fromJsonSchema({ title: 'Server', properties, required: ['host'] }))).to.deep.equal([
      '# Server',
      '## Fields',
      '### `port`',
      '`integer`, read-write',
      'Where it listens.',
      '- Default: `80`',
      '### `host`',
      '`string`, read-write, required',
    ]);
  });

  for (const [text, written] of [
    ['<script>x</script> &amp;', String.raw`\<script\>x\</script\> \&amp;`],
    ['![a](b) *c* _d_ `e` ~~f~~ | \\', '!\\[a\\](b) \\*c\\* \\_d\\_ \\`e\\` \\~\\~f\\~\\~ \\| \\\\'],
    ['# title\n===', String.raw`\# title ===`],
    ['    - item', String.raw`\- item`],
    ['12. item', String.raw`12\. item`],
    ['\u001b[2J', String.raw`\\u001b\[2J`],
  ]) {
    it(`keeps ${JSON.stringify(text)} as text`, () => {
      expect(blocksOf(makeClass({ name: text, purpose: text }))).to.deep.equal([`# ${written}`, written]);
    });
  }

  it('lets no name or example end its code early', () => {
    const Odd = makeClass({ rw: ['`a``\n# b'] });
    installAccessor(Odd, { name: 'run', code() {}, example: '```\n# out\u0007' });
    expect(docs(Odd)).to.include('### ``` `a``\\u000a# b ```\n').and.include('````js\n```\n# out\\u0007\n````\n');
  });

  it('describes what was installed on a plain class and its parents', () => {
    class Bell {}
    class HandBell extends Bell {}
    installAccessor(Bell, { name: ['ring', 'mute'], code() {}, purpose: 'Old.' });
    installAccessor(HandBell, { name: 'mute', code() {}, purpose: 'New.' });
    expect(blocksOf(HandBell)).to.deep.equal([
      '# HandBell',
      '## Methods',
      '### `ring(…)`',
      'Old.',
      '### `mute(…)`',
      'New.',
    ]);
  });

  it('refuses what is no class', () => {
    expect(() => docs({})).to.throw(SchemaError, 'class');
  });
});
