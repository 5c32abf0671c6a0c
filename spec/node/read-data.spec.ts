import assert from 'node:assert';
import { mkdirSync, truncateSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import fc from 'fast-check';
import sinon from 'sinon';
import { makeClass } from 'makeclass';
import { readData, readDocuments } from 'makeclass/node';
import { SchemaError } from '../../lib/errors/errors.js';
import { parseJson } from '../../lib/node/formats/json.js';
import { readDocument } from '../../lib/node/read-data.js';
import { Source } from '../../lib/node/source.js';
import { inEmptyFolder, save, thrownBy } from './files.js';

const read = (name, content) => readData(save(name, content));
const refusal = (name, content) => {
  const error = thrownBy(() => read(name, content));
  expect(error).to.be.instanceOf(SchemaError);
  return error.message;
};

describe('readData', () => {
  inEmptyFolder();

  const data = { name: 'Zoë 😀', note: 'one\ntwo\n', sizes: [1, 2.5], owner: { active: true } };
  const samples = {
    json: `// a comment\n{\n"name": "Zoë 😀", /* another */ "note": "one\\ntwo\\n",\n"sizes": [1, 2.5,],\n"owner": { "active": true },\n}\n`,
    yaml: '# a comment\nname: Zoë 😀\nnote: |\n  one\n  two\nsizes: [1, 2.5]\nowner:\n  active: true\n',
    toml: '# a comment\nname = "Zoë 😀"\nnote = """\none\ntwo\n"""\nsizes = [1, 2.5,]\n[owner]\nactive = true\n',
  };
  const savings = {
    'as UTF-8': (text) => text,
    'with a byte-order mark': (text) => `\ufeff${text}`,
    'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
    'with CR': (text) => text.replaceAll('\n', '\r'),
    'as UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'as UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'as UTF-16LE without a mark': (text) => Buffer.from(text, 'utf16le'),
    'as UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  };
  for (const [extension, text] of Object.entries(samples)) {
    for (const [how, change] of Object.entries(savings)) {
      it(`reads ${extension} saved ${how}`, () => expect(read(`a.${extension}`, change(text))).to.deep.equal(data));
    }
    it(`reads ${extension} under an upper-case extension, and under none`, () => {
      expect(read(`A.${extension.toUpperCase()}`, text)).to.deep.equal(data);
      expect(read('.toolrc', text)).to.deep.equal(data);
    });
  }

  it('tells a TOML table from a JSON array in a file with no extension', () => {
    expect(read('Pipfile', '[packages]\na = 1')).to.deep.equal({ packages: { a: 1 } });
    expect(read('list', '[true]')).to.deep.equal([true]);
    expect(read('names', '["a"]')).to.deep.equal(['a']);
  });

  it('takes a file: URL, and refuses any other', () => {
    const url = pathToFileURL(save('a.json', '[1]'));
    expect([readData(url), readData(url.href)]).to.deep.equal([[1], [1]]);
    expect(() => readData(new URL('https://example.invalid/a.json'))).to.throw(SchemaError, 'expected a path');
    expect(() => readData(undefined)).to.throw(SchemaError, 'expected a path or a file: URL, got undefined');
  });

  it('gives the rows of JSON Lines as a list', () => {
    expect(read('a.jsonl', '{"a":1}\n\n{"a":2}\n')).to.deep.equal([{ a: 1 }, { a: 2 }]);
    expect(refusal('a.ndjson', '{"a":1}\n{"a":}')).to.equal('a.ndjson:2:6: expected a value, got "}"');
  });

  it('keeps __proto__ as an ordinary key of an ordinary object', () => {
    const files = { 'a.json': '{"__proto__":{"a":1}}', 'a.yaml': '__proto__: {a: 1}', 'a.toml': '[__proto__]\na = 1' };
    for (const [name, text] of Object.entries(files)) {
      const result = read(name, text);
      expect(Object.getPrototypeOf(result)).to.equal(Object.prototype);
      expect(Object.entries(result)).to.deep.equal([['__proto__', { a: 1 }]]);
    }
  });

  it('gives a YAML or TOML integer that a number would round as a bigint', () => {
    const exact = { a: 9007199254740993n, b: 1e20, c: 255 };
    expect(read('a.yaml', 'a: 9007199254740993\nb: 100000000000000000000\nc: 0xff')).to.deep.equal(exact);
    expect(read('a.toml', 'a = 9007199254740993\nb = 100000000000000000000\nc = 0xff')).to.deep.equal(exact);
  });

  it('gives a bigint also where the number would only print alike', () => {
    expect(read('a.yaml', 'a: 1234567890123456800').a).to.equal(1234567890123456800n);
    expect(read('a.toml', 'a = -1234567890123456800').a).to.equal(-1234567890123456800n);
  });

  it('reads a large text as it reads a small one', () => {
    const rows = Array.from({ length: 2000 }, (_, id) => ({
      id,
      text: `it's "${id}"\n`,
      plain: 'a b',
      list: [[], id],
    }));
    const json = JSON.stringify({ rows }, undefined, 1).replaceAll('\n', '\r\n');
    const toml = `rows = ${JSON.stringify(rows).replace(/"(\w+)":/g, '$1=')}`;
    const yaml = `rows:\n${rows.map((row) => `- ${JSON.stringify(row)}\n`).join('')}`;
    for (const [name, text] of Object.entries({ 'a.json': json, 'a.yaml': json, 'b.yaml': yaml, 'a.toml': toml })) {
      assert.deepStrictEqual(read(name, text), { rows });
    }
    const wide = Object.fromEntries([['__proto__', 1], ...rows.map(({ id }) => [`k${id}`, id])]);
    const lines = Object.entries(wide).map((entry) => entry.join('='));
    assert.deepStrictEqual(read('b.toml', lines.join('\n')), wide);
  });

  it('reads JSON numbers as JSON.parse does', () => {
    const text = '[9223372036854775807, -0, 1e-7]';
    expect(read('a.json', text)).to.deep.equal(JSON.parse(text));
  });

  it('reads plain JSON, which takes a faster way, as it reads JSON with a comment', () => {
    const key = fc.constantFrom('"a"', '"\\u0061"', '"__proto__"', '"1"', '"\\":"', '"\\\\"');
    const { text } = fc.letrec((tie) => ({
      text: fc.oneof({ maxDepth: 3 }, key, fc.constantFrom('1', '-0', 'null'), tie('list'), tie('map')),
      list: fc.array(tie('text'), { maxLength: 3 }).map((items) => `[${items.join()}]`),
      entry: fc.tuple(key, fc.constantFrom(':', ' \n:'), tie('text')).map((parts) => parts.join('')),
      map: fc.array(tie('entry'), { maxLength: 3 }).map((entries) => `{${entries.join()}}`),
    }));
    const outcome = (json) => {
      try {
        return parseJson(new Source('a.json', json))[0].data;
      } catch (error) {
        return error.message;
      }
    };
    const agree = (json) => assert.deepStrictEqual(outcome(json), outcome(`${json} // slow`));
    fc.assert(fc.property(text, agree), { seed: 1, numRuns: 1000 });
  });

  describe('YAML', () => {
    it('reads on, no and dates as text', () => {
      expect(read('a.yml', 'on: no\nday: 2024-01-02')).to.deep.equal({ on: 'no', day: '2024-01-02' });
    });

    it('keeps a key as it is written', () => {
      expect(read('a.yml', '3.10: a\n3.1: b\nnull: c\n007: d\nbare:')).to.deep.equal({
        '3.10': 'a',
        '3.1': 'b',
        null: 'c',
        '007': 'd',
        bare: null,
      });
    });

    it('merges maps, with own keys first and then the earlier map', () => {
      const text = 'a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2, w: 2}\nc:\n  x: 3\n  <<: [*a, *b]\n  w: 3\n  "<<": 4';
      expect(read('a.yml', text).c).to.deep.equal({ x: 3, y: 1, z: 2, w: 3, '<<': 4 });
    });

    it('gives each alias its own copy of the latest anchor before it', () => {
      const list = read('a.yml', '[&a [1], *a, &a [2], *a]');
      expect(list).to.deep.equal([[1], [1], [2], [2]]);
      expect(list[1]).not.to.equal(list[0]);
    });

    it('takes thousands of honest aliases', () => {
      expect(read('a.yml', `- &a {x: 1}\n${'- *a\n'.repeat(3000)}`)).to.have.length(3001);
    });

    it('keeps the value under a tag that it does not know, and runs nothing', () => {
      const text = 'a: !Ref b\nc: !!js/function "() => 1"\nd: !!binary aGk=\ne: !!str 1';
      expect(read('a.yml', text)).to.deep.equal({ a: 'b', c: '() => 1', d: 'aGk=', e: '1' });
    });

    it('reads the value under a dropped tag as it would read without it', () => {
      const text = '[!a null, !a 3, !a 1.5, !a false, !a "3", !a [1], !a , ! 3, !!binary 1234, !<x:y> 0x10]';
      expect(read('a.yml', text)).to.deep.equal([null, 3, 1.5, false, '3', [1], null, '3', '1234', 16]);
    });

    it('holds a value to a core tag', () => {
      const text = '[!!float 1, !!float "-2", !!float .inf, !!int "3", !!bool "true", !!null "", !!seq [], !!set {a}]';
      expect(read('a.yml', text)).to.deep.equal([1, -2, Infinity, 3, true, null, [], { a: null }]);
      expect(read('a.yml', '%YAML 1.1\n--- [!!bool yes, yes, !!int 1_000]')).to.deep.equal([true, 'yes', 1000]);
      expect(refusal('a.yml', 'a: !!int abc')).to.equal('a.yml:1:10: expected an integer after the tag !!int');
      for (const value of ['!!int 1.5', '!!float x', '!!bool yes', '!!null 0', '!!str []', '!!seq {}', '!!map a']) {
        expect(refusal('a.yml', value)).to.include(`after the tag ${value.split(' ')[0]}`);
      }
    });

    it('reads past a long run of blank lines', () => {
      const gap = '\n'.repeat(70);
      const text = `a: [1,${gap}  2]${gap}b:${gap}  # note\n  - x${gap}c: |+\n  y${gap}d:${gap}`;
      expect(read('a.yml', text)).to.deep.equal({ a: [1, 2], b: ['x'], c: `y${gap}`, d: null });
    });

    for (const name of ['LOG_TOKENS', 'LOG_STREAM']) {
      it(`prints nothing when ${name} is set, and leaves the environment as it was`, () => {
        const { env } = process;
        const printers = [sinon.stub(console, 'log'), sinon.stub(console, 'dir')];
        env[name] = 'stdout';
        try {
          read('a.yml', 'pin: 1');
          refusal('a.yml', 'pin: [');
        } finally {
          delete env[name];
          for (const printer of printers) printer.restore();
        }
        expect(printers.map((printer) => printer.callCount)).to.deep.equal([0, 0]);
        expect(process.env === env).to.equal(true);
      });
    }

    it('passes over empty documents, and reads comments alone as null', () => {
      expect(read('a.yml', '---\na: 1\n---\n')).to.deep.equal({ a: 1 });
      expect(read('a.yml', '# nothing yet\n')).to.equal(null);
    });
  });

  describe('TOML', () => {
    it('reads dates and times as RFC 3339 text', () => {
      const text = 'a = 1999-12-31 23:00:00-05:00\nb = 2024-02-29\nc = 07:30:00\nd = 2001-01-01T00:00:00.250';
      expect(Object.values(read('a.toml', text))).to.deep.equal([
        '1999-12-31T23:00:00-05:00',
        '2024-02-29',
        '07:30:00',
        '2001-01-01T00:00:00.250',
      ]);
    });

    it('refuses a day that its month lacks, but not in a string', () => {
      expect(refusal('a.toml', 'a = 1\nb = 2023-02-30')).to.equal('a.toml:2:5: invalid date');
      expect(read('a.toml', 'b = "2023-02-30"')).to.deep.equal({ b: '2023-02-30' });
    });

    it('is told what a local date lacks to be a Date', () => {
      const Shop = makeClass({ rw: { a: 'Date', b: 'Date|null', c: 'Date[]', d: 'Date', e: 'Int' } });
      const data = read(
        'a.toml',
        'a = 2024-03-05\nb = 2024-03-05T10:00:00\nc = [2024-03-05]\nd = "soon"\ne = 2024-03-05',
      );
      const told = Shop.decode(data).left.issues.map(({ message }) => message.includes('needs a time and a zone'));
      expect(told).to.deep.equal([true, true, true, false, false]);
    });

    it('reads a leap second, wherever a time may stand', () => {
      const text = 'a = [1990-12-31 23:59:60Z, 23:59:60.5, { b = 1990-12-31T15:59:60-08:00 }, "23:59:60"]';
      const times = ['1990-12-31T23:59:60Z', '23:59:60.500', { b: '1990-12-31T15:59:60-08:00' }, '23:59:60'];
      expect(read('a.toml', text).a).to.deep.equal(times);
      expect(refusal('a.toml', 'a = 23:59:61')).to.include('invalid date');
    });

    it('counts no level for a dot in a string, a quoted key or a comment', () => {
      const dots = `,${'1.'.repeat(300)}`;
      const text = `# ${dots}\na = '${dots}'\nb = """\n${dots}"""\n"${dots}" = 1`;
      expect(read('a.toml', text)).to.deep.equal({ a: dots, b: dots, [dots]: 1 });
    });

    it('reads what TOML 1.1 added', () => {
      const text = 'a = {\n  b = "\\e\\x41", # note\n  c = 07:30,\n}';
      expect(read('a.toml', text)).to.deep.equal({ a: { b: '\x1bA', c: '07:30:00' } });
    });

    it('reads an empty file as an empty table', () => expect(read('a.toml', '')).to.deep.equal({}));
  });

  describe('refusals', () => {
    const cases = [
      ['a missing comma', 'a.json', '{\n  "a": 1\n  "b": 2\n}', 'a.json:3:3: expected a comma'],
      ['single quotes', 'a.json', "{'a': 1}", 'a.json:1:2: expected a JSON value, or a key in double quotes'],
      ['a cut-off file', 'a.json', '{"a": [1', 'a.json:1:9: expected a closing ], got the end of the text'],
      ['two JSON values', 'a.json', '{}\n{}', 'a.json:2:1: expected nothing after the first value'],
      ['a duplicate JSON key', 'a.json', '{"a": {"b": 1,\n "\\u0062": 2}}', 'a.json:2:2: duplicate key "b"'],
      ['a duplicate YAML key', 'a.yaml', '1: a\n"1": b', 'a.yaml:2:1: duplicate key "1"'],
      ['a duplicate TOML key', 'a.toml', 'a = 1\na = 2', 'a.toml:2:1: duplicate key'],
      ['a tab as indentation', 'a.yaml', 'a:\n\tb: 1', 'a.yaml:2:1: Tabs are not allowed'],
      ['a row of several lines', 'a.jsonl', '[\n1]', 'a.jsonl:1:2: expected a closing ], got the end of the line'],
      ['a no-break space', 'a.toml', 'a = 1\nb =\u00a01', 'a.toml:2:4: invalid value; this line has a no-break space'],
      ['a stray bracket', 'a.yaml', ']', 'a.yaml:1:1: '],
      ['broken TOML', 'a.toml', 'a = 1\nb = yes', 'a.toml:2:5: invalid value'],
      ['several YAML documents', 'a.yaml', 'a: 1\n---\na: 2', 'a.yaml:3:1: the file holds several documents'],
      ['an alias with no anchor', 'a.yaml', 'a: *b', 'a.yaml:1:4: no anchor "b"'],
      ['a cyclic alias', 'a.yaml', 'a: &a [*a]', 'a.yaml:1:8: this alias is inside its own anchor'],
      ['a map as a key', 'a.yaml', 'a: {{ b }}', 'a.yaml:1:5: a key must be text'],
      ['a merge of a number', 'a.yaml', '<<: 1', 'a.yaml:1:1: the merge key << takes a map'],
      ['an empty JSON file', 'a.json', '', 'a.json: is empty'],
      ['a blank YAML file', 'a.yaml', '\ufeff \n', 'a.yaml: is empty'],
      ['Latin-1', 'a.yaml', Buffer.from('a: 1\nb: Zoë!', 'latin1'), 'a.yaml:2:6: this character is not UTF-8'],
      ['half a UTF-16 character', 'a.yaml', Buffer.from([0xff, 0xfe, 0x61, 0, 0x61]), 'a.yaml: starts as UTF-16'],
      ['UTF-32', 'a.yaml', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), 'a.yaml: is binary or UTF-32'],
    ];
    for (const [what, name, content, start] of cases) {
      it(`names the place and cause of ${what}`, () => {
        expect(refusal(name, content).slice(0, start.length)).to.equal(start);
      });
    }

    it('names a Markdown fence, also after a sentence, but not one in a string', () => {
      for (const [name, data] of Object.entries({ 'a.json': '{}', 'a.yaml': 'a: 1', 'a.toml': 'a = 1' })) {
        expect(refusal(name, `\`\`\`x\n${data}\n\`\`\`\n`)).to.include('line 1 is a Markdown fence');
        expect(refusal(name, `Here it is:\n\n\`\`\`x\n${data}\n\`\`\`\n`)).to.include('line 3 is a Markdown fence');
        expect(refusal(name, `${data}\n\`\`\`\n`)).to.include('line 2 is a Markdown fence');
      }
      expect(refusal('a.yaml', 'a: @\nb: |\n  ```')).not.to.include('Markdown');
    });

    it('advises a .jsonl file only where it is not one', () => {
      expect(refusal('a.json', '1 2')).to.include('go in a .jsonl file');
      expect(refusal('a.jsonl', '1 2')).to.include('(JSON Lines have one whole value a line)');
    });

    it('puts the file, line and column on the error', () => {
      expect(thrownBy(() => read('a.json', '[\n  ?]'))).to.include({ file: 'a.json', line: 2, column: 3 });
    });

    it('names a missing file and a folder', () => {
      mkdirSync('b.json');
      expect(() => readData('a.json')).to.throw(SchemaError, 'a.json: cannot be read: no such file or directory');
      expect(() => readData('b.json')).to.throw(SchemaError, 'b.json: cannot be read: it is a folder, not a file');
    });
  });

  describe('limits', () => {
    const nestings = {
      'JSON arrays': (depth) => ['a.json', '['.repeat(depth) + ']'.repeat(depth)],
      'YAML flow lists': (depth) => ['a.yaml', `${'['.repeat(depth)}1${']'.repeat(depth)}`],
      'YAML block lists': (depth) => ['a.yaml', `${'- '.repeat(depth)}1`],
      'YAML aliases': (depth) => ['a.yaml', `- &a ${'['.repeat(200)}${']'.repeat(200)}\n${'- '.repeat(depth - 200)}*a`],
      'TOML arrays': (depth) => ['a.toml', `a = ${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}`],
      'TOML dotted keys in a table': (depth) => ['a.toml', `a = { ${'a.'.repeat(depth - 2)}a = 1 }`],
      'TOML keys with escapes': (depth) => ['a.toml', `${'"\\"" . '.repeat(depth - 1)}a = 1`],
      'TOML dotted keys': (depth) => ['a.toml', `${'a.'.repeat(depth - 1)}a = 1`],
    };
    for (const [what, nest] of Object.entries(nestings)) {
      it(`takes 256 levels of ${what}, and no more`, () => {
        expect(read(...nest(256))).to.be.an(what.startsWith('TOML') ? 'object' : 'array');
        for (const depth of [257, 50_000]) expect(refusal(...nest(depth))).to.include('limit of 256 levels');
      });
    }

    it('refuses aliases that blow up, in values or in text', () => {
      const levels = Array.from({ length: 30 }, (_, level) => `- &a${level + 1} [*a${level}, *a${level}]`);
      expect(refusal('a.yaml', ['- &a0 []', ...levels].join('\n'))).to.include('aliases expand past the limit');
      expect(refusal('a.yaml', `- &a ${'x'.repeat(100_000)}\n${'- *a\n'.repeat(700)}`)).to.include('aliases expand');
    });

    it('counts the merge of an empty map', () => {
      const text = `- &e {}\n- &l [${Array(1100).fill('*e').join()}]\n${'- <<: *l\n'.repeat(1000)}`;
      expect(refusal('a.yaml', text)).to.include('aliases expand');
    });

    it('refuses a file over 64 MiB', () => {
      truncateSync(save('a.json', '[]'), 64 * 2 ** 20 + 1);
      expect(() => readData('a.json')).to.throw(SchemaError, 'a.json: larger than the limit of 64 MiB');
    });
  });
});

describe('readDocuments', () => {
  inEmptyFolder();

  for (const [name, text, documents] of [
    ['a.yaml', 'a: 1\n---\n# none\n---\n[2]\n...\n--- null\n', [{ a: 1 }, [2], null]],
    ['a.jsonl', '1\n\n2', [1, 2]],
    ['a.json', '[1]', [[1]]],
    ['a.toml', '', [{}]],
    ['empty.json', '// none', []],
    ['empty.yaml', '', []],
  ] as const) {
    it(`gives the documents of ${name}`, () => expect(readDocuments(save(name, text))).to.deep.equal(documents));
  }

  it('throws for a fault in any document', () => {
    expect(() => readDocuments(save('a.yaml', 'a: 1\n---\nb: @'))).to.throw(SchemaError, 'a.yaml:3:4: ');
  });
});

describe('positions in a file', () => {
  inEmptyFolder();

  const placesIn = (name, text) => (path, part) => {
    const { line, column } = readDocument(save(name, text)).locate(path, part);
    return `${line}:${column}`;
  };

  it('finds a JSON value, its key, or the nearest thing that is there', () => {
    const place = placesIn('a.json', '// c\n{ "a": { "b": 0 },\n  "b": [1, [2], { "c": 3 }] }');
    expect(place(['b', 2, 'c'], 'value')).to.equal('3:24');
    expect(place(['b', 2, 'c'], 'key')).to.equal('3:19');
    expect(place(['b', 1, 5], 'key')).to.equal('3:12');
    expect(place(['a', 'b', 'c'], 'value')).to.equal('2:15');
    expect(place([], 'value')).to.equal('2:1');
  });

  it('finds a TOML value under headers, dotted keys and brackets', () => {
    const lines = [
      '[[a]] # [b]',
      'x = """',
      '[c]""""',
      '[[a]]',
      '"y\\u0031".z = [1979-05-27 07:32:00, [2], { p.q = 3,',
      "  r = '}' }]",
      '[a.sub]',
      'k = 1',
      '[c]',
    ];
    const place = placesIn('a.toml', lines.join('\n'));
    expect(place([], 'value')).to.equal('1:1');
    expect(place(['a', 0, 'x'], 'value')).to.equal('2:5');
    expect(place(['a', 1, 'x'], 'value')).to.equal('4:1');
    expect(place(['a', 1, 'y1', 'z'], 'key')).to.equal('5:11');
    expect(place(['a', 1, 'y1', 'z', 1, 0], 'value')).to.equal('5:38');
    expect(place(['a', 1, 'y1', 'z', 2, 'p', 'q'], 'value')).to.equal('5:50');
    expect(place(['a', 1, 'y1', 'z', 2, 'r'], 'key')).to.equal('6:3');
    expect(place(['a', 1, 'sub', 'k'], 'value')).to.equal('8:5');
    expect(place(['c', 'absent'], 'value')).to.equal('9:2');
  });

  it('finds what stands inside and after a long inner container, in any order of asking', () => {
    const long = `[[${'0, '.repeat(100)}\n  "]"]`;
    for (const [name, text] of [
      ['a.json', `{ "a": [${long},\n 1],\n2], "b":\n   3 }`],
      ['a.toml', `a = [${long},\n 1],\n2]\nb= 3`],
    ]) {
      const document = readDocument(save(name, text));
      const paths = [['a', 0, 0, 100], ['a', 0, 1], ['a', 1], ['b']];
      const places = paths.map((path) => document.locate(path, 'value')).map(({ line, column }) => `${line}:${column}`);
      expect(places).to.deep.equal(['2:3', '3:2', '4:1', '5:4']);
    }
  });

  it('follows YAML aliases and merges to where a value is written', () => {
    const place = placesIn('a.yaml', 'a: &a\n  x: [1, 2]\nb: *a\nc:\n  <<: *a\n');
    expect(place(['b', 'x', 1], 'value')).to.equal('2:10');
    expect(place(['c', 'x'], 'key')).to.equal('2:3');
    expect(place(['b', 'y'], 'value')).to.equal('3:4');
  });
});
