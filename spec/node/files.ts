import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Runs each spec of the enclosing `describe` in an empty folder, so that messages show short file names. */
export function inEmptyFolder() {
  const home = process.cwd();
  let folder;
  beforeEach(() => process.chdir((folder = mkdtempSync(join(tmpdir(), 'makeclass-')))));
  afterEach(() => {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  });
}

/** Writes text, bytes, or an object as JSON, and gives the file's name. */
export function save(name, content) {
  mkdirSync(dirname(name), { recursive: true });
  writeFileSync(name, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return name;
}

/** The error that `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('expected an error, and none was thrown');
}
