import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { SchemaError } from '../errors/errors.js';
import { Source } from './source.js';

const MEBIBYTE = 2 ** 20;

/** The most bytes in a file that is read whole, and in one row of JSON Lines. */
export const MAX_BYTES = 64 * MEBIBYTE;

/** The cause given for a file or a row that is past that limit. */
export const TOO_LARGE = `larger than the limit of ${MAX_BYTES / MEBIBYTE} MiB`;

/** How many of a file's first bytes `encodingOf` needs. */
export const ENCODING_BYTES = 4;

/** A failure of the file system, in a user's words. */
export function unreadable(file: string, error: unknown): SchemaError {
  if (error instanceof SchemaError) return error;
  const { code, errno = 0, message } = error as NodeJS.ErrnoException; // What node:fs throws.
  const cause = code === 'EISDIR' ? 'it is a folder, not a file' : (getSystemErrorMap().get(errno)?.[1] ?? message);
  return new SchemaError([], `cannot be read: ${cause}`, { file });
}

/** The encoding that a byte-order mark states or, without one, that the zero bytes of an ASCII start give away. */
export function encodingOf(file: string, start: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [first, second, third, fourth] = start;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new SchemaError([], 'is binary or UTF-32; save it as UTF-8', { file });
  }
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return (first === 0xff && second === 0xfe) || second === 0 ? 'utf-16le' : 'utf-8';
}

/** Drops a byte-order mark, and makes every line end `\n`, so that a string of several lines reads the same. */
function clean(text: string): string {
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}

/** UTF-8 bytes as text. A byte of some other encoding is refused, because a guess could misread it. */
export function decodeUtf8(file: string, bytes: Buffer, firstLine = 1): Source {
  const text = bytes.toString();
  if (isUtf8(bytes)) return new Source(file, clean(text), firstLine);
  const repaired = Buffer.from(text);
  const validBytes = bytes.findIndex((byte, index) => byte !== repaired[index]);
  const before = clean(bytes.subarray(0, validBytes).toString());
  throw new Source(file, before, firstLine).error(before.length, 'this character is not UTF-8; save the file as UTF-8');
}

/** A whole file's bytes as text. */
export function decode(file: string, bytes: Buffer): Source {
  const encoding = encodingOf(file, bytes);
  if (encoding === 'utf-8') return decodeUtf8(file, bytes);
  try {
    return new Source(file, clean(new TextDecoder(encoding, { fatal: true }).decode(bytes)));
  } catch {
    throw new SchemaError([], 'starts as UTF-16 but is damaged or cut short', { file });
  }
}

function readBytes(file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const chunks: Buffer[] = [];
    const { size } = fstatSync(descriptor);
    // A pipe states no size, so the bytes are counted too.
    for (let total = 0; Math.max(size, total) <= MAX_BYTES;) {
      const chunk = Buffer.allocUnsafe(MEBIBYTE / 16);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw new SchemaError([], TOO_LARGE, { file });
  } finally {
    closeSync(descriptor);
  }
}

/** A whole file's text. */
export function readSource(file: string): Source {
  try {
    return decode(file, readBytes(file));
  } catch (error) {
    throw unreadable(file, error);
  }
}
