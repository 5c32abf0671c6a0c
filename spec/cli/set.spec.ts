import { Readable, Writable } from 'node:stream';
import { expect } from 'chai';
import { applyPatch } from 'diff';
import { readData } from 'makeclass/node';
import { run } from '../../lib/cli/program.js';
import { inEmptyFolder, save } from '../node/files.js';
import { textOf } from '../node/save/edited.js';

async function makeclass(args, isTTY = false) {
  const result = { out: '', err: '' };
  const [stdout, stderr] = ['out', 'err'].map((name) =>
    Object.assign(new Writable({ write: (chunk, _, done) => done(void (result[name] += chunk)) }), { isTTY }),
  );
  const code = await run(['set', ...args], { stdin: Readable.from([]), stdout, stderr });
  return { code, ...result };
}

const ANY = { type: 'object' };
const having = (properties) => ({ properties });

/** What the command says, and the file's text after it. */
async function set(schema, before, ...args) {
  const result = await makeclass([save('schema.json', schema), save('a.yaml', before), ...args]);
  return { ...result, text: textOf('a.yaml') };
}

async function expectText(schema, before, args, text) {
  expect(await set(schema, before, ...args)).to.deep.equal({ code: 0, out: '', err: '', text });
}

describe('makeclass set', () => {
  inEmptyFolder();

  it('sets, appends and makes parents, in place of an empty key too', () =>
    expectText(
      ANY,
      '# header\nl:\n  - run: a # why\nempty: # none\n',
      ['l[0].run=b=c', 'l[].run=', 'empty.k[]=1', 'paths["a.b=\\""].x-y=true', "paths['c'][0]=null"],
      '# header\nl:\n  - run: b=c # why\n  - run: ""\nempty: # none\n  k:\n    - 1\npaths:\n  a.b=":\n    x-y: true\n  c:\n    - null\n',
    ));

  it('takes every index as the file has it', () =>
    expectText(
      ANY,
      'l:\n- a # 0\n- a # 1\n- a # 2\n- a # 3\n',
      ['--unset', 'l[0]', '--unset', 'l[2]', '--unset', 'no.such', 'l[3]=b'],
      'l:\n- a # 1\n- b # 3\n',
    ));

  it('reaches no prototype', async () => {
    await expectText(
      ANY,
      '',
      ['__proto__.a=1', 'constructor.prototype.a=1'],
      '__proto__:\n  a: 1\nconstructor:\n  prototype:\n    a: 1\n',
    );
    expect({}).not.to.have.property('a');
  });

  const short = { type: 'integer', maximum: 9 };
  for (const [rule, typed, value] of [
    [{}, '10', 10],
    [{}, '3.10', '3.10'],
    [{}, '"10"', '10'],
    [{}, '{"a":[1]}', { a: [1] }],
    [{}, '007', '007'],
    [{ type: 'string' }, 'true', 'true'],
    [{ type: 'string' }, '[1]', '[1]'],
    [{ type: 'number' }, '3.10', 3.1],
    [{ type: 'integer' }, '1e3', 1000],
    [{ type: 'integer' }, '12345678901234567890', 12345678901234567890n],
    [{ type: ['integer', 'string'] }, '1.5', '1.5'],
    [{ enum: ['1', '2'] }, '2', '2'],
    [{ enum: [1.5, 'x'] }, '1.50', 1.5],
    [{ oneOf: [{ type: 'number' }, { type: 'string', pattern: '^\\$' }] }, '2.0', 2],
    [{ anyOf: [short, { type: 'string' }] }, '10', undefined],
    [{ ...short, type: ['integer', 'string'] }, '10', undefined],
    [{ type: ['object', 'string'], required: ['a'] }, '{}', undefined],
  ]) {
    it(`reads ${JSON.stringify(typed)} under ${JSON.stringify(rule)}`, async () => {
      const { code } = await set(having({ v: rule }), 'z: 0\n', `v=${typed as string}`);
      expect([code, readData('a.yaml').v]).to.deep.equal([value === undefined ? 1 : 0, value]);
    });
  }

  it('reads values by a schema document, and by the branch that another value picks', async () => {
    const document = { rw: { a: 'Str', b: 'Int', c: { enum: ['1', '2'] }, d: 'Date' } };
    await expectText(
      document,
      '',
      ['a=1', 'b=1', 'c=1', 'd=2020-01-01T00:00:00Z'],
      'a: "1"\nb: 1\nc: "1"\nd: "2020-01-01T00:00:00Z"\n',
    );
    const branch = (kind, type) => ({ properties: { kind: { const: kind }, v: { type } }, required: ['kind'] });
    await expectText(
      { oneOf: [branch('1', 'string'), branch('2', 'number')] },
      '',
      ['v=5', 'kind=1'],
      'v: "5"\nkind: "1"\n',
    );
  });

  it('repairs an invalid file, but not halfway', async () => {
    const schema = having({ a: short, b: short });
    expect(await set(schema, 'a: x\nb: x\n', 'a=1')).to.deep.equal({
      code: 1,
      out: 'a.yaml:2:4: b: expected integer, got "x"\n',
      err: '',
      text: 'a: x\nb: x\n',
    });
    await expectText(schema, 'a: x\nb: x\n', ['a=1', '--unset', 'b'], 'a: 1\n');
  });

  it('starts a missing parent from its default, and writes or removes just what it is told to', async () => {
    await expectText(having({ l: { default: ['a'] } }), '', ['l[]=b'], 'l:\n  - a\n  - b\n');
    const document = { rw: { l: { isa: 'Str[]', default: ['a'] }, a: { default: 1 }, b: { default: 2 } } };
    await expectText(document, 'b: 3\n', ['l[]=b', 'a=1', '--unset', 'b'], 'l:\n  - a\n  - b\na: 1\n');
  });

  it('refuses to change a read-only field, unless that is what is wrong', async () => {
    const document = {
      classes: { Order: { ro: { id: 'Int', lines: 'Line[]' } }, Line: { ro: { sku: 'Str' }, rw: { qty: 'Int' } } },
    };
    const order = (id, ...args) => set(document, `id: ${id}\nlines: [{ sku: a, qty: 1 }]\n`, '-c', 'Order', ...args);
    expect(await order(1, 'id=2')).to.include({ code: 1, out: 'a.yaml:1:1: id: is read-only\n' });
    expect((await order(1, 'lines[0].sku=b')).out).to.include('lines[0].sku: is read-only');
    expect((await order(1, '--unset', 'lines[0]')).out).to.include('lines: is read-only');
    expect(await order('x', 'id=2', 'lines[0].qty=2')).to.include({
      code: 0,
      text: 'id: 2\nlines: [{ sku: a, qty: 2 }]\n',
    });
    expect(await set(having({ id: { readOnly: true } }), 'id: 1\n', 'id=2')).to.include({ code: 1, text: 'id: 1\n' });
  });

  it('edits a list, one of several documents, and a file whose name says nothing', async () => {
    await expectText({ type: 'array', items: { type: 'string' } }, '- a\n', ['[]=1', '[0]=b'], '- b\n- "1"\n');
    await expectText(ANY, 'a: 1\n---\na: 2\n', ['a=3', '--document', '1'], 'a: 1\n---\na: 3\n');
    await expectText(ANY, 'a = 1\n', ['a=3', '--format', 'toml'], 'a = 3\n');
  });

  it('prints a diff that applies, and writes nothing', async () => {
    const before = 'a: 1 # \x1b[2J\r\nb: 2';
    const { code, out, text } = await set(ANY, before, 'b=3', '--dry-run');
    expect([code, text, applyPatch(before, out)]).to.deep.equal([0, before, before.replace('b: 2', 'b: 3')]);
    expect(out).to.match(/^--- a.yaml\n\+\+\+ a.yaml\n@@ -1,2 \+1,2 @@\n/);
    expect((await makeclass(['schema.json', 'a.yaml', 'b=3', '--dry-run'], true)).out).to.include(
      ' a: 1 # \\u001b[2J\n',
    );
    expect((await set(ANY, before, 'b=2', '--dry-run')).out).to.equal('');
  });

  it('exits as check does', async () => {
    expect(await set(ANY, 'a: [', 'a=1')).to.include({ code: 1, err: '', text: 'a: [' });
    expect(await set(ANY, 'a = 1', 'a=null', '--format', 'toml')).to.include({
      code: 1,
      out: 'a.yaml:1:5: a: TOML cannot hold null\n',
    });
    expect(await makeclass(['schema.json', 'none.yaml', 'a=1'])).to.include({ code: 2, out: '' });
  });

  for (const [args, cause] of [
    [[], 'nothing to change'],
    [['a'], 'there is no ='],
    [['=1'], 'expected a path'],
    [['m[a.b]=1'], `in the shell's quotes`],
    [['--unset', 'l[]'], '--unset cannot read'],
    [['a.b=1'], 'a: holds neither an object nor a list'],
    [['l[2]=1'], 'l: has no item 2'],
    [['l.x=1'], 'l: is a list'],
    [['m[]=1'], 'm: is not a list'],
    [['a=2', '--document', '1'], 'has only document 0'],
    [['a=2', '--document', 'x'], 'whole number'],
  ]) {
    it(`says what is wrong with: ${args.join(' ')}`, async () => {
      const before = 'a: 1\nl: [1]\nm: {}\n';
      const { err, ...rest } = await set(ANY, before, ...(args as string[]));
      expect([rest, err.includes(cause) || err]).to.deep.equal([{ code: 2, out: '', text: before }, true]);
    });
  }
});
