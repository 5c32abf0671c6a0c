import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { onTerminal, pipeInto } from './repl-process.js';

const ACCOUNT = ['repl', 'examples/account.yaml'];
const SAVINGS = [
  'builds = 0',
  'class Savings extends Account { _build_label() { builds++; return this.owner } async add(n) { await 0; this.balance += n } }',
  "const a = new Savings({ id: 1, owner: 'Ada', pin: 'hunter2' })",
];

describe('makeclass repl', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'makeclass-'))));
  after(() => rmSync(folder, { recursive: true }));

  function save(name, text) {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  }

  describe('with piped input', () => {
    // One process serves them all: each title's lines are followed by a marker.
    const SCRIPTS = {
      'lets a class typed at the prompt write its protected fields, and no other code': [
        [...SAVINGS, 'await a.add(5)', 'a.balance', 'a.balance = 9'],
        ['0', '5', 'Uncaught AccessError: Savings.balance: is protected: only Savings and its subclasses may set it'],
      ],
      'finishes a line that awaits before it starts the next': [
        ["const late = await new Promise((resolve) => setTimeout(resolve, 50, 'late'))", 'late'],
        ["'late'"],
      ],
      'goes on after a rejection': [
        ["await Promise.reject(new RangeError('far'))", '1'],
        ['Uncaught RangeError: far', '1'],
      ],
      'takes a statement of several lines': [['Math.max(', '1,', '2)'], ['2']],
      'points at a syntax error': [['1 +* 2'], ['1 +* 2', '   ^', '', "Uncaught SyntaxError: Unexpected token '*'"]],
      'prints an error inside a value without a stack': [
        ['[Account.decode({ id: 1, owner: 2 }).left]'],
        ['[ [ValidationError: Account.owner: expected Str, got 2] ]'],
      ],
      'keeps the whole error in _error': [
        ['a.tags.push(1)', '_error.issues[0].path'],
        ['Uncaught ValidationError: Savings.tags[0]: expected Str, got 1', "[ 'tags', 0 ]"],
      ],
      'escapes control characters in a message': [["throw new Error('\\x1b[2J')"], ['Uncaught Error: \\u001b[2J']],
      'takes arrays, objects, Dates and RegExps from the prompt and from another realm': [
        [
          "const Mixed = makeClass({ rw: { list: 'Int[]', point: t.type({ x: t.number }), at: 'Date', match: 'RegexpRef' } })",
          "const source = '({ list: [1], point: { x: 1 }, at: new Date(0), match: /a/ })'",
          'equals(new Mixed(eval(source)), new Mixed(vm.runInNewContext(source)))',
        ],
        ['true'],
      ],
      'has every entry point at hand': [
        ['[typeof loadClasses, typeof fromJsonSchema, classes.Account === Account]'],
        ["[ 'function', 'function', true ]"],
      ],
      'takes back a write that was interrupted': [
        [
          "globalThis.slow = new (makeClass({ rw: { n: 'Int' }, invariants: { ends: ({ n }) => { while (n > 1); return true } } }))({ n: 1 }), 0",
          "try { vm.runInThisContext('slow.n = 2', { timeout: 200 }) } catch {}",
          'slow.n',
        ],
        ['0', '1'],
      ],
      'prints what a guard holds': [['[a.tags, { a: a.tags }]'], ['[ [], { a: [] } ]']],
      'lists the classes': [
        ['.classes'],
        [
          'Class    File                   Fields',
          'Account  examples/account.yaml  id, owner, color, tags, balance, pin, …',
        ],
      ],
      "describes an instance's class, and hides a write-only default": [
        [
          "const door = new (makeClass({ name: 'Door', rw: { n: { isa: 'Int', min: 1, default: () => 1, validation: (n) => n < 9 } }, wo: { code: { default: 'secret' } }, getters: { getN: 'n' }, invariants: { 'is odd': (self) => self.n % 2 === 1 } }))()",
          '.describe door',
        ],
        [
          'Door',
          'Field  Type  Access  Default     Checks',
          'n      Int   rw      (computed)  min 1, validation',
          'code   Any   wo      (hidden)',
          'Invariant: is odd',
          'Methods: getN',
        ],
      ],
      'suggests a name to describe': [
        ['.describe Acount'],
        ['"Acount" is not a made class or an instance of one; did you mean "Account"?'],
      ],
    };
    let run;
    before(async () => {
      run = await pipeInto(ACCOUNT, ...Object.values(SCRIPTS).flatMap(([lines]) => [...lines, "console.log('§')"]));
    });

    for (const [index, [title, [, output]]] of Object.entries(SCRIPTS).entries()) {
      it(title, () => expect(run.out.split('§\n')[index].trimEnd().split('\n')).to.deep.equal(output));
    }

    it('exits with 1 after an uncaught error', () => {
      expect([run.code, run.err]).to.deep.equal([1, '']);
    });

    it('works with no schema, stops at .exit, and exits with 0', async () => {
      const { code, out } = await pipeInto(['repl'], '.classes', '.reload', '.describe', '.exit', 'oops');
      expect(out.replace(/[.:].*/g, '')).to.equal(
        'No schema is loaded\nNo schema is loaded\nName a class or an instance\n',
      );
      expect(code).to.equal(0);
    });

    it('waits for a loaded script that awaits', async () => {
      const file = save('setup.js', 'const one = await new Promise((resolve) => setTimeout(resolve, 50, 1));\n');
      const { code, out } = await pipeInto(['repl'], `.load ${file}`, 'one + 1');
      expect([code, out]).to.deep.equal([0, '2\n']);
    });

    it('reports a statement that the input leaves unfinished', async () => {
      const { code, out } = await pipeInto(['repl'], 'Math.max(1,');
      expect([code, out]).to.deep.equal([1, 'Uncaught SyntaxError: Unexpected end of input\n']);
    });

    it('exits with 1 whatever was thrown, and when an await can never end', async () => {
      const scripts = [['throw undefined'], ['await Promise.reject(0)'], ['await new Promise(() => {})', '2']];
      const runs = await Promise.all(scripts.map((lines) => pipeInto(['repl'], ...lines)));
      for (const { code, out } of runs) expect([code, /^Uncaught .*\n$/.test(out)], out).to.deep.equal([1, true]);
    });

    it('reloads, and keeps the old classes when a file is broken', async () => {
      const file = save('shop.yaml', 'classes: { Line: { rw: { qty: Int } }, Gone: {} }');
      const rewrite = (text) => `fs.writeFileSync(${JSON.stringify(file)}, '${text}')`;
      const { out } = await pipeInto(
        ['repl', file],
        'const old = new Line({ qty: 1 })',
        rewrite('classes: { Line: { rw: { qty: Itn } } }'),
        '.reload',
        '[old instanceof Line, typeof Gone]',
        rewrite('classes: { Line: { rw: { qty: Str } } }'),
        '.reload',
        "[new Line({ qty: 'a' }), typeof Gone, ++old.qty]",
      );
      const [problem, ...rest] = out.replaceAll(file, 'FILE').trimEnd().split('\n');
      expect(problem).to.match(/^FILE:1:\d+: .*"Itn"/);
      expect(rest).to.deep.equal([
        'Nothing was reloaded.',
        "[ true, 'function' ]",
        'Loaded Line from FILE.',
        'Instances made before keep their old classes.',
        "[ Line { qty: 'a' }, 'undefined', 2 ]",
      ]);
    });

    it('lets no class replace a built-in, and describes a JSON Schema', async () => {
      const schema = { title: 'Map', properties: { zoom: { type: 'integer', default: 3 } } };
      const file = save('map.json', JSON.stringify(schema));
      const { out } = await pipeInto(['repl', file], 'new Map()', 'new classes.Map().zoom', '.describe', '.classes');
      expect(out).to.match(/^Map\(0\) {}\n3\nMap\n.*\nzoom +\w+ +rw +3\n.*\nclasses\.Map /);
    });

    it('does not start when two files have the same class', async () => {
      const file = save('again.yaml', 'name: Account\nrw: [a]');
      const { code, err } = await pipeInto([...ACCOUNT, file]);
      expect([code, err]).to.deep.equal([2, `${file}: the class "Account" is also in examples/account.yaml\n`]);
    });
  });

  describe('on a terminal', () => {
    let session;
    before(async () => {
      session = onTerminal(['lib/cli/main.ts', ...ACCOUNT], { MAKECLASS_HISTORY: join(folder, 'history') });
      await session.type(`${SAVINGS.join('\r')}\r`);
    });

    it('says what was loaded and what to type', () => {
      expect(session.seen.out).to.match(/^Loaded Account from examples\/account.yaml.\nTry: new Account\({ id: …, ow/);
    });

    it('prints an instance in colour, with unbuilt fields marked', async () => {
      expect(await session.type('a\r')).to.match(/Savings {\n {2}id: 1,[^}]*label: <lazy>\n}/);
      expect(session.seen.out).to.include("owner: \x1b[32m'Ada'");
    });

    it('completes fields, methods, variables and commands', async () => {
      expect(await session.type('a.ow\t.toUp\t()\r')).to.include("'ADA'");
      expect(await session.type('Savin\t.name\r')).to.include("'Savings'");
      expect(await session.type('.class\t\r')).to.include('examples/account.yaml');
      expect(await session.type('a.\t\t')).to.match(/a\.add +a\.balance +a\.color +a\.id +a\.label/);
    });

    it('completes the keys of a literal over several lines, and a key that needs quotes only at Tab', async () => {
      expect(await session.type("new Account({ i\t7,\row\t'Eve' }).owner.toUpperCase()\r")).to.include("'EVE'");
      await session.type("const odd = { 'two-words': 'found' }\r");
      expect(await session.type('odd.tw\t.toUpperCase()\r')).to.include("'FOUND'");
      expect(await session.type('taken = odd.tw\r`${taken}`.toUpperCase()\r')).to.include("'UNDEFINED'");
    });

    it('starts no builder while completing or previewing', async () => {
      await session.type('a.label.\t\t\x15a["label"].len\t\x15[a.label][0].\t');
      expect(await session.type('`built ${builds}`\r')).to.include("'built 0'");
      expect(await session.type('a.label, `built ${builds}`\r')).to.include("'built 1'");
    });

    it('leaves at Ctrl+D though a timer runs, and keeps the history', async () => {
      await session.type('void setInterval(() => {}, 1000)\r');
      expect((await session.leave()).code).to.equal(0);
      expect(readFileSync(join(folder, 'history'), 'utf8')).to.include('void setInterval');
      const next = onTerminal(['lib/cli/main.ts', 'repl'], { MAKECLASS_HISTORY: join(folder, 'history') });
      // Ctrl+P steps back through the history.
      const shown = await next.type('\x10\x10');
      await next.leave();
      expect(shown).to.include('void setInterval');
      expect(next.seen.out).to.match(/^No schema is loaded/);
    });
  });
});

describe("Node's own REPL", () => {
  it('shows an instance briefly, with no write-only value and no build', async () => {
    const program = `import { start } from 'node:repl';
      import { loadClasses } from 'makeclass/node';
      const { Account } = loadClasses('examples/account.yaml');
      start({ useColors: false }).on('exit', process.exit).context.a = new Account({ id: 1, owner: 'Ada', pin: 'hunter2' });`;
    const session = onTerminal(['--input-type=module', '--eval', program]);
    const shown = await session.type('a\r');
    await session.leave();
    expect(shown.replace(/\s+/g, ' ')).to.include(
      "Account { id: 1, owner: 'Ada', color: '#000000', tags: [], balance: 0, label: <lazy> }, [makeclass] ]",
    );
  });
});
