// Puts new bytes in a file's place in one step, so that a crash leaves the old content or the new.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { SchemaError } from '../../errors/errors.js';

export interface Replacement {
  /** For messages. */
  name: string;
  path: string;
  bytes: Buffer;
  /** What the file must hold until it is replaced; `null` if there must be none. Without this, anything goes. */
  expected?: Buffer | null;
  /** The file that a new one is a copy of, and is as private as. */
  original?: string;
}

const PERMISSIONS = 0o7777;
const OWNER_ONLY = 0o600;
const ANYONE = 0o666;

const codeOf = (error: unknown): unknown => (error as NodeJS.ErrnoException).code;

/** The file that a path leads to through symbolic links, or would if it were there. */
export function realFile(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT' || !fs.existsSync(dirname(path))) return path;
    const folder = fs.realpathSync.native(dirname(path));
    const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? realFile(resolve(folder, fs.readlinkSync(path))) : join(folder, basename(path));
  }
}

/** Whether the file has exactly these bytes. */
export function holds(path: string, bytes: Buffer): boolean {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() === true && stats.size === bytes.length && fs.readFileSync(path).equals(bytes);
}

function refuseSurprise(target: string, { name, expected }: Replacement): void {
  const exists = fs.existsSync(target);
  if (expected === undefined || (expected ? holds(target, expected) : !exists)) return;
  const what = !expected
    ? 'is already there, and was not opened'
    : `has ${exists ? 'changed' : 'been removed'} since it was read`;
  throw new ChangedFile([], `${what}; ${expected ? 'open it again' : 'open it'}, or save with { force: true }`, {
    file: name,
  });
}

/** A file that holds something other than what was read from it. */
export class ChangedFile extends SchemaError {}

/** For a step that only some users or file systems can take. */
function ifPossible(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}

function withFile(path: string, flags: string, mode: number | undefined, use: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags, mode);
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function copyAccess(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  // Who may not give a file away may still give it to a group of theirs. A change of owner clears some mode bits.
  if (!ifPossible(() => fs.fchownSync(descriptor, uid, gid))) ifPossible(() => fs.fchownSync(descriptor, -1, gid));
  if (fs.fstatSync(descriptor).mode !== mode) fs.fchmodSync(descriptor, mode & PERMISSIONS);
}

function replace(replacement: Replacement): void {
  const { name, path, bytes, original } = replacement;
  const target = realFile(path);
  const old = fs.statSync(target, { throwIfNoEntry: false });
  if (old && !old.isFile()) {
    throw new SchemaError([], `cannot be written: it is ${old.isDirectory() ? 'a folder, not a' : 'no regular'} file`, {
      file: name,
    });
  }
  // Renaming asks only the folder, and would replace a file that is marked read-only.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const model = original === undefined ? undefined : fs.statSync(original, { throwIfNoEntry: false });
  const temporary = join(dirname(target), `.makeclass-${randomBytes(6).toString('hex')}.tmp`);
  try {
    withFile(temporary, 'wx', old ? OWNER_ONLY : ((model?.mode ?? ANYONE) & ANYONE) | OWNER_ONLY, (descriptor) => {
      // This goes on after a short write, until all is written or the system says why not.
      fs.writeFileSync(descriptor, bytes);
      if (old) copyAccess(descriptor, old);
      fs.fsyncSync(descriptor);
    });
    // As late as can be, since another writer has from here to the rename.
    refuseSurprise(target, replacement);
    fs.renameSync(temporary, target);
  } catch (error) {
    ifPossible(() => fs.unlinkSync(temporary));
    throw error;
  }
  ifPossible(() => withFile(dirname(target), 'r', undefined, fs.fsyncSync));
}

export function replaceFile(replacement: Replacement): void {
  try {
    replace(replacement);
  } catch (error) {
    const { code, errno, syscall } = error as NodeJS.ErrnoException; // What node:fs throws.
    if (errno === undefined) throw error;
    const said = getSystemErrorMap().get(errno)?.[1] ?? code;
    const inFolder = syscall === 'open' && code === 'EACCES' ? ' in its folder' : '';
    const cause = code === 'ENOENT' ? 'its folder does not exist' : said + inFolder;
    throw Object.assign(new SchemaError([], `cannot be written: ${cause} (${code})`, { file: replacement.name }), {
      cause: error,
    });
  }
}
