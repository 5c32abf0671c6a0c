import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { PassThrough, Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { readData } from 'makeclass/node';
import { run } from '../../lib/cli/program.js';
import { inEmptyFolder, save } from '../node/files.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

function collector(isTTY = false) {
  const stream = new Writable({
    write(chunk, _, done) {
      stream.text += chunk;
      done();
    },
  });
  return Object.assign(stream, { text: '', isTTY });
}

const failing = (code) => new Writable({ write: (_chunk, _, done) => done(Object.assign(new Error(code), { code })) });
const input = (...chunks) => Readable.from(chunks.map((chunk) => Buffer.from(chunk)));

async function makeclass(line, streams) {
  const terminal = { stdin: input(), stdout: collector(), stderr: collector(), ...streams };
  const code = await run(line.split(' ').filter(Boolean), terminal);
  return { code, out: terminal.stdout.text, err: terminal.stderr.text };
}

/** Each problem's file, line, column and path. */
const places = (out) => out.match(/^[^ ]+ [^ :]+/gm);

describe('the makeclass command', () => {
  inEmptyFolder();

  beforeEach(() => {
    save('item.yaml', "rw:\n  name: { isa: Str, purpose: What it is called }\n  sizes: { isa: 'Int[]', default: [] }");
    save('shop.yaml', "classes:\n  Order: { rw: { lines: 'Line[]' } }\n  Line: { rw: { qty: Int } }");
    save('odd.yaml', 'rw:\n  n: { isa: Int, validation: odd }');
  });

  it('checks where Error.stackTraceLimit is read-only, as under --frozen-intrinsics', async () => {
    Object.defineProperty(Error, 'stackTraceLimit', { writable: false });
    try {
      expect(await makeclass('check item.yaml -', { stdin: input('name: 1') })).to.include({ code: 1, err: '' });
    } finally {
      Object.defineProperty(Error, 'stackTraceLimit', { writable: true });
    }
  });

  it('runs as a program, with its exit code', () => {
    const args = ['--import', 'tsx', 'lib/cli/main.ts', 'check', 'examples/manifest.yaml', '-'];
    const { status, stdout } = spawnSync(process.execPath, args, { cwd: root, input: 'name: a', encoding: 'utf8' });
    expect([status, places(stdout)]).to.deep.equal([1, ['<stdin>:1:1: version']]);
  });

  it('prints its version and its help', async () => {
    const { version } = readData(`${root}package.json`);
    expect(await makeclass('--version')).to.deep.equal({ code: 0, out: `${version}\n`, err: '' });
    expect((await makeclass('--help')).out).to.match(/check[^]*docs[^]*types[^]*json-schema/);
  });

  const badCalls = {
    '': 'Usage',
    chekc: 'Did you mean check?',
    'check item.yaml': 'missing required argument',
    'check item.yaml - -': 'standard input can be read only once',
    'check item.yaml - --format csv': 'Allowed choices',
    'check gone.yaml -': 'gone.yaml: cannot be read',
    'check shop.yaml -': 'shop.yaml: has several classes; choose one with --class: Order, Line',
    'check shop.yaml - --class Lien': 'has no class "Lien"; did you mean "Line"?',
    'docs shop.yaml --class toString': 'has no class "toString"; it has Order, Line',
    'check odd.yaml -': `odd.yaml:2:30: rw.n.validation: "odd" is not one of the host's functions`,
    'check odd.yaml - --host gone.mjs': 'gone.mjs: cannot be loaded',
    'json-schema shop.yaml': 'choose one with --class',
    'json-schema item.yaml --target draft-99': 'draft-99',
  };
  for (const [line, message] of Object.entries(badCalls)) {
    it(`exits with 2 for "${line}", and says why`, async () => {
      const { code, out, err } = await makeclass(line);
      expect([code, out]).to.deep.equal([2, '']);
      expect(err).to.include(message).and.not.include('    at ');
    });
  }

  describe('check', () => {
    it('prints nothing for valid files', async () => {
      const files = [save('a.json', { name: 'a' }), save('b.YML', 'name: b'), save('.crc', 'name = "c"')];
      expect(await makeclass(`check item.yaml ${files.join(' ')}`)).to.deep.equal({ code: 0, out: '', err: '' });
    });

    it('prints each problem with its place, in the order of the file', async () => {
      save('a.yaml', 'sizes:\n  - 1\n  - big\nnmae: a');
      save('b.toml', 'name = 1');
      save('c.json', '[]');
      const { code, out } = await makeclass('check item.yaml a.yaml b.toml c.json');
      expect(code).to.equal(1);
      expect(places(out)).to.deep.equal([
        'a.yaml:1:1: name',
        'a.yaml:3:5: sizes[1]',
        'a.yaml:4:1: nmae',
        'b.toml:1:8: name',
        'c.json:1:1: (root)',
      ]);
      expect(out).to.include('a.yaml:3:5: sizes[1]: expected Int, got "big"\n');
    });

    it('checks every document of a YAML file, up to a broken one', async () => {
      save('a.yaml', 'qty: 1\n---\nqty: x\n---\nqty: 1\nqty: 2');
      const { out } = await makeclass('check shop.yaml a.yaml --class Line');
      expect(places(out)).to.deep.equal(['a.yaml:3:6: qty', 'a.yaml:6:1: duplicate']);
    });

    it('counts broken and empty files as invalid data', async () => {
      const files = [save('a.json', '{"name"'), save('b.json', ''), save('c.jsonl', '\n')];
      const { code, out } = await makeclass(`check item.yaml ${files.join(' ')} -`);
      expect(code).to.equal(1);
      expect(places(out)).to.deep.equal(['a.json:1:8: expected', 'b.json: is', 'c.jsonl: is', '<stdin>: is']);
    });

    it('counts a missing file or a folder as a bad call, and still checks the rest', async () => {
      mkdirSync('folder');
      const { code, out, err } = await makeclass(`check item.yaml gone.json folder ${save('a.json', {})}`);
      expect([code, places(out)]).to.deep.equal([2, ['a.json:1:1: name']]);
      expect(err).to.match(/^gone.json: cannot be read: .*\nfolder: cannot be read: it is a folder/);
    });

    it('goes on after a broken row of JSON Lines', async () => {
      const text = '{"name":"a"}\r\n{"name":\r\n\r\n{"name":"\xe9"}\n{"name":1}';
      const { out } = await makeclass(`check item.yaml ${save('a.jsonl', Buffer.from(text, 'latin1'))}`);
      expect(places(out)).to.deep.equal(['a.jsonl:2:9: expected', 'a.jsonl:4:10: this', 'a.jsonl:5:9: name']);
    });

    for (const encoding of ['utf8', 'utf16le']) {
      it(`reads ${encoding} JSON Lines on standard input, however the bytes are split`, async () => {
        const bytes = Buffer.from('\ufeff{"name":"😀"}\n{"name":["é"]}\n', encoding);
        const { out } = await makeclass('check item.yaml -', { stdin: input(...Array.from(bytes, (byte) => [byte])) });
        expect(out).to.equal('<stdin>:2:9: name: expected Str, got ["é"]\n');
      });
    }

    it('knows JSON Lines on standard input after a blank line or a comment', async () => {
      const { out } = await makeclass('check item.yaml -', { stdin: input('\n// rows\n{"name":"a"}\n{"name":1}') });
      expect(places(out)).to.deep.equal(['<stdin>:4:9: name']);
    });

    it('reports a row before the next has arrived', async () => {
      const [stdin, stdout] = [new PassThrough(), new PassThrough()];
      const running = run(['check', 'item.yaml', '-'], { stdin, stdout, stderr: collector() });
      stdin.write('{"name":1}\n');
      const first = await new Promise((resolve) => stdout.once('data', resolve));
      stdin.end();
      expect([places(String(first)), await running]).to.deep.equal([['<stdin>:1:9: name'], 1]);
    });

    it('reads one JSON, YAML or TOML document on standard input, or the format that it is told', async () => {
      for (const text of ['{\n"name": "a"\n}', '{"name": "a"}', 'name: a\n', 'name = "a"\n']) {
        expect(await makeclass('check item.yaml -', { stdin: input(text) })).to.include({ code: 0 });
      }
      expect(await makeclass('check item.yaml - --format yaml', { stdin: input('{name: a}') })).to.include({ code: 0 });
    });

    it('refuses a document or a row that passes 64 MiB without reading on', async () => {
      const block = Buffer.alloc(2 ** 23, ' ');
      const endless = function* () {
        for (;;) yield block;
      };
      for (const format of ['json', 'jsonl']) {
        const { out } = await makeclass(`check item.yaml - --format ${format}`, { stdin: Readable.from(endless()) });
        expect(out).to.include('larger than the limit of 64 MiB');
      }
    });

    it('prints a JSON array with --json', async () => {
      expect((await makeclass(`check item.yaml ${save('a.json', { name: 'a' })} --json`)).out).to.equal('[]\n');
      const { code, out } = await makeclass(`check item.yaml ${save('b.json', { name: 1 })} gone.json --json`);
      expect(code).to.equal(2);
      expect(JSON.parse(out)).to.deep.equal([
        { file: 'b.json', line: 1, column: 9, path: ['name'], code: 'type', message: 'expected Str, got 1' },
        { file: 'gone.json', path: [], code: 'unreadable', message: 'cannot be read: no such file or directory' },
      ]);
    });

    it("keeps a file's control characters from the terminal", async () => {
      save('a.json', { name: 'a', '\x1b[2J\x9b': 1 });
      for (const option of ['', '--json']) {
        expect((await makeclass(`check item.yaml a.json ${option}`)).out).to.match(/^[ -~\n]+$/);
      }
    });

    it('shows progress and a summary on a terminal', async () => {
      const streams = { stdin: input('{"name":"a"}\n', '{"name":1}\n'), stderr: collector(true) };
      const { err } = await makeclass('check item.yaml -', streams);
      expect(err.startsWith('1 document checked, 0 problems…\r\x1b[K')).to.equal(true);
      expect(err).to.match(/2 documents checked, 1 problem\n$/);
    });

    it('stops quietly when the reader has gone, and loudly when the disk is full', async () => {
      const stdin = new PassThrough();
      stdin.write('{"name":1}\n');
      expect(await makeclass('check item.yaml -', { stdin, stdout: failing('EPIPE') })).to.include({
        code: 1,
        err: '',
      });
      expect(await makeclass('docs item.yaml', { stdout: failing('ENOSPC') })).to.include({
        code: 2,
        err: 'cannot write the output: ENOSPC\n',
      });
    });

    it('checks against a JSON Schema, to which any integer is a number', async () => {
      save('id.json', { properties: { id: { type: 'integer' } }, additionalProperties: false });
      const { out } = await makeclass(`check id.json ${save('a.yaml', 'id: 9007199254740993\nx: 1')}`);
      expect(places(out)).to.deep.equal(['a.yaml:2:1: x']);
    });

    it('checks data of any kind that a JSON Schema allows at the top', async () => {
      save('ports.json', { type: 'array', items: { type: 'integer' } });
      expect(await makeclass(`check ports.json ${save('a.yaml', '- 80\n- web')}`)).to.deep.equal({
        code: 1,
        out: 'a.yaml:2:3: [1]: expected integer, got "web"\n',
        err: '',
      });
      expect((await makeclass('check ports.json -', { stdin: input('[1]\n[null]\n') })).out).to.match(/^<stdin>:2:2: /);
      save('either.json', { oneOf: [{ type: 'string' }, { type: 'object' }] });
      const { out } = await makeclass(`check either.json ${save('a.jsonl', '"a"\n{}\n[]')} --class Either`);
      expect(places(out)).to.deep.equal(['a.jsonl:3:1: (root)']);
    });

    it('keeps the write-only values of a JSON Schema out of its report', async () => {
      save('login.json', { properties: { pin: { type: 'string', writeOnly: true } } });
      const { out } = await makeclass(`check login.json ${save('a.yaml', 'pin: 4711')} --json`);
      expect(out).to.include('expected string').and.not.include('4711');
    });

    it('takes functions from --host', async () => {
      save('host.mjs', 'export const functions = { odd: (n) => n % 2 === 1 || "is even" };');
      const { out } = await makeclass('check odd.yaml - --host host.mjs', { stdin: input('n: 2') });
      expect(out).to.equal('<stdin>:1:4: n: is even\n');
      expect((await makeclass(`check odd.yaml - --host ${save('bare.mjs', '')}`)).err).to.include('exports neither');
    });
  });

  describe('docs, types and json-schema', () => {
    it('print every class, or the chosen one', async () => {
      expect((await makeclass('docs item.yaml')).out).to.include('What it is called');
      expect((await makeclass('docs shop.yaml')).out)
        .to.include('lines')
        .and.include('qty');
      expect((await makeclass('docs shop.yaml --class Line')).out).not.to.include('lines');
      expect((await makeclass('types shop.yaml')).out)
        .to.include('lines: Line[]')
        .and.include('qty: number');
    });

    it('print a JSON Schema that check judges as it does the document', async () => {
      save('order.json', (await makeclass('json-schema shop.yaml --class Order --target draft-07')).out);
      expect(readData('order.json').$schema).to.include('draft-07');
      const { out } = await makeclass(`check order.json ${save('a.yaml', 'lines: [{ qty: 1 }, { qty: x }]')}`);
      expect(places(out)).to.deep.equal(['a.yaml:1:28: lines[1].qty']);
    });

    it("need none of the host's functions", async () => {
      expect((await makeclass('types odd.yaml')).out).to.include('n: number');
      expect(await makeclass('json-schema odd.yaml')).to.include({ code: 2 });
      const { out } = await makeclass('json-schema odd.yaml --unrepresentable any');
      expect(JSON.parse(out).properties.n).to.include({ type: 'integer' });
    });
  });
});
