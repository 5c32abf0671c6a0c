import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { SchemaError } from 'makeclass';
import { openFile, saveFile } from 'makeclass/node';
import { inEmptyFolder, save } from '../files.js';
import { Anything, textOf } from './edited.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const OLD = '{"a": 1}';

function changed(file = save('a.json', OLD)) {
  return Object.assign(openFile(file, Anything), { a: 2 });
}

function saver(fault, files, limit = '') {
  const command = [
    process.execPath,
    '--import',
    'tsx',
    'spec/node/save/saver.ts',
    fault,
    ...files.map((file) => resolve(file)),
  ];
  return spawnSync('sh', ['-c', `${limit}exec "$@"`, 'sh', ...command], { cwd: root, encoding: 'utf8' });
}

describe('replacing a file', function () {
  this.timeout(60_000);
  inEmptyFolder();

  it('refuses one that someone else changed, even to the same size and time, until forced', () => {
    const opened = changed();
    const { atime, mtime } = fs.statSync('a.json');
    fs.utimesSync(save('a.json', '{"b": 1}'), atime, mtime);
    expect(() => saveFile(opened)).to.throw(SchemaError, 'a.json: has changed since it was read; open it again');
    expect([textOf('a.json'), fs.readdirSync('.')]).to.deep.equal(['{"b": 1}', ['a.json']]);
    saveFile(opened, undefined, { force: true });
    expect(textOf('a.json')).to.equal('{"a": 2}');
    save('a.json', OLD);
    saveFile(opened, { force: true });
    expect(textOf('a.json')).to.equal('{"a": 2}');
  });

  it('refuses one that was removed, and can save once the same bytes are back', () => {
    const opened = changed();
    fs.rmSync('a.json');
    expect(() => saveFile(opened)).to.throw('has been removed since it was read');
    save('a.json', OLD);
    saveFile(opened);
    expect(textOf('a.json')).to.equal('{"a": 2}');
  });

  it('finds it after the process has moved', () => {
    const opened = changed(save('in/a.json', OLD));
    process.chdir('in');
    saveFile(opened);
    expect(textOf('a.json')).to.equal('{"a": 2}');
  });

  it('names a path that cannot be a file', () => {
    fs.mkdirSync('folder.json');
    expect(() => saveFile(changed(), 'none/a.json')).to.throw(
      'none/a.json: cannot be written: its folder does not exist',
    );
    expect(() => saveFile(changed(), 'folder.json', { force: true })).to.throw('it is a folder');
  });

  if (process.platform === 'win32') return;

  it('keeps the mode and the owner, and makes a copy as private', () => {
    const opened = changed();
    if (process.getuid() === 0) fs.chownSync('a.json', 1234, 5678);
    fs.chmodSync('a.json', 0o750);
    const { mode, uid, gid } = fs.statSync('a.json');
    saveFile(opened);
    expect(fs.statSync('a.json')).to.include({ mode, uid, gid });
    saveFile(opened, 'b.json');
    expect(fs.statSync('b.json').mode & 0o117).to.equal(0);
  });

  it('follows symbolic links, also to a file that is not there yet', () => {
    fs.symlinkSync(save('real/a.json', OLD), 'link.json');
    fs.symlinkSync('real/b.json', 'dangling.json');
    const opened = changed('link.json');
    saveFile(opened);
    saveFile(opened, 'dangling.json');
    expect(['real/a.json', 'real/b.json'].map(textOf)).to.deep.equal(['{"a": 2}', '{"a": 2}']);
    expect(['link.json', 'dangling.json'].map((link) => fs.readlinkSync(link))).to.deep.equal([
      'real/a.json',
      'real/b.json',
    ]);
  });

  it('leaves the old text when the process is killed halfway through the write', () => {
    expect([saver('killed', [save('a.json', OLD)]).signal, textOf('a.json')]).to.deep.equal(['SIGKILL', OLD]);
    saveFile(changed('a.json'));
    expect(textOf('a.json')).to.equal('{"a": 2}');
  });

  it('leaves the old text, and nothing else, in a read-only folder or file, and when the write is cut short', () => {
    const files = ['closed/a.json', 'open/fixed.json', 'open/a.json'].map((file) => save(file, OLD));
    const modes = { '.': 0o755, [files[0]]: 0o666, [files[1]]: 0o444, [files[2]]: 0o666, closed: 0o555, open: 0o777 };
    for (const [path, mode] of Object.entries(modes)) fs.chmodSync(path, mode);
    const { stdout } = saver('unprivileged', files, 'ulimit -f 2048; ');
    fs.chmodSync('closed', 0o755);
    expect(stdout.match(/(?<=cannot be written: ).*/g)).to.deep.equal([
      'permission denied in its folder (EACCES)',
      'permission denied (EACCES)',
      'file too large (EFBIG)',
    ]);
    expect(files.map(textOf)).to.deep.equal([OLD, OLD, OLD]);
    expect(fs.readdirSync('.', { recursive: true })).to.have.members(['closed', 'open', ...files]);
  });
});
