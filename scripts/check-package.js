// Installs the packed tarball, and the committed repository by its git URL, each in an empty folder, and uses them.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const USE = `
class Account extends makeClass({ rw: { owner: t.string, balance: { isa: 'Num', default: 0, protected: true } } }) {
  async deposit(amount) { await null; this.balance += amount; }
}
const account = new Account({ owner: 'Ada' });
const refusal = (write) => { try { write(); } catch (error) { return error.name; } };
account.deposit(5).then(() => console.log(
  JSON.stringify(account), refusal(() => { account.owner = 7; }), refusal(() => { account.balance = 9; }),
  fromJsonSchema({ properties: { port: { type: 'integer' } } }).decode({ port: 'x' })._tag,
  Object.keys(loadClasses('shop.yaml')).join(),
));`;

const ONE_COPY = `import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);
for (const name of ['makeclass', 'makeclass/json-schema', 'makeclass/node', 'makeclass/formats'])
  for (const [key, value] of Object.entries(await import(name))) if (require(name)[key] !== value) console.log(name, key);`;

const FILES = {
  'one-copy.mjs': ONE_COPY,
  'package.json': '{ "private": true }',
  'shop.yaml': 'classes:\n  Item:\n    rw:\n      price: Num\n',
  'item.json': '{ "price": 3 }',
  'use.mjs': `import * as t from 'io-ts'; import { makeClass } from 'makeclass';
    import { fromJsonSchema } from 'makeclass/json-schema'; import { loadClasses } from 'makeclass/node'; ${USE}`,
  'use.cjs': `const t = require('io-ts'); const { makeClass } = require('makeclass');
    const { fromJsonSchema } = require('makeclass/json-schema'); const { loadClasses } = require('makeclass/node'); ${USE}`,
};

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const scratch = mkdtempSync(join(tmpdir(), 'makeclass-package-'));
try {
  const tarball = join(scratch, run('.', 'npm', 'pack', '--silent', '--pack-destination', scratch).split('\n').at(-1));
  console.log(run('.', 'npx', 'publint', 'run', tarball, '--strict'));
  console.log(run(scratch, 'npx', '--yes', '@arethetypeswrong/cli@0.18.5', tarball, '--no-definitely-typed'));
  for (const [kind, source] of Object.entries({ tarball, git: `git+${pathToFileURL(process.cwd()).href}` })) {
    const folder = join(scratch, kind);
    mkdirSync(folder);
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
    for (const program of ['use.mjs', 'use.cjs']) {
      assert.equal(
        run(folder, process.execPath, program),
        '{"owner":"Ada","balance":5} ValidationError AccessError Left Item',
      );
    }
    assert.equal(run(folder, process.execPath, 'one-copy.mjs'), '');
    assert.equal(run(folder, 'node_modules/.bin/makeclass', '--version'), version);
    run(folder, 'node_modules/.bin/makeclass', 'check', 'shop.yaml', 'item.json');
    console.log(`${kind}: installs, and runs through import, require and the command`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
