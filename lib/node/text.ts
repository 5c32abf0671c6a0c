// From a file's bytes to its text, and back.
import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { SchemaError } from '../errors/errors.js';
import { MEBIBYTE, needRoom, SMALL_FILE } from './heap.js';
import { Source } from './source.js';

/** The most bytes in a file that is read whole, and in one row of JSON Lines. */
export const MAX_BYTES = 64 * MEBIBYTE;

/** The cause given for a file or a row that is past that limit. */
export const TOO_LARGE = `larger than the limit of ${MAX_BYTES / MEBIBYTE} MiB`;

/** How many of a file's first bytes `encodingOf` needs. */
export const ENCODING_BYTES = 4;

const MARK = /^\ufeff+/;
const PIECE = /[^]{1,65536}\n?/g;

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** A file that is missing or closed to us, as against one whose content is wrong. */
export class UnreadableFile extends SchemaError {}

/** A failure of the file system, in a user's words. */
export function unreadable(file: string, error: unknown): SchemaError {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException; // What node:fs throws.
  const cause = code === 'EISDIR' ? 'it is a folder, not a file' : (getSystemErrorMap().get(errno)?.[1] ?? message);
  return new UnreadableFile([], `cannot be read: ${cause}`, { file });
}

/** The encoding that a byte-order mark states or, without one, that the zero bytes of an ASCII start give away. */
export function encodingOf(file: string, start: Uint8Array): Encoding {
  const [first, second, third, fourth] = start;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new SchemaError([], 'is binary or UTF-32; save it as UTF-8', { file });
  }
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return (first === 0xff && second === 0xfe) || second === 0 ? 'utf-16le' : 'utf-8';
}

/** Drops a byte-order mark, and makes every line end `\n`, so that a string of several lines reads the same. */
function clean(text: string): string {
  const unmarked = text.replace(MARK, '');
  if (!text.includes('\r')) return unmarked;
  // In pieces, because a replacement keeps some 60 bytes for each match.
  return (unmarked.match(PIECE) ?? []).map((piece) => piece.split(/\r\n?/).join('\n')).join('');
}

/** A byte of some other encoding is refused, because a guess could misread it. */
function strictUtf8(file: string, bytes: Buffer, firstLine: number): string {
  const text = bytes.toString();
  if (isUtf8(bytes)) return text;
  const repaired = Buffer.from(text);
  const validBytes = bytes.findIndex((byte, index) => byte !== repaired[index]);
  const before = clean(bytes.subarray(0, validBytes).toString());
  throw new Source(file, before, firstLine).error(before.length, 'this character is not UTF-8; save the file as UTF-8');
}

/** UTF-8 bytes, for the parsers. */
export function decodeUtf8(file: string, bytes: Buffer, firstLine = 1): Source {
  return new Source(file, clean(strictUtf8(file, bytes, firstLine)), firstLine);
}

/** A function that decodes UTF-16 a chunk at a time. Call it with no chunk at the end. */
export function decodeUtf16(file: string, encoding: 'utf-16le' | 'utf-16be'): (chunk?: Buffer) => string {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  return (chunk) => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new SchemaError([], 'starts as UTF-16, but is damaged or cut short', { file });
    }
  };
}

/** A whole file's bytes. */
export function readBytes(file: string): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const chunks: Buffer[] = [];
    const { size } = fstatSync(descriptor);
    // A pipe states no size, so the bytes are counted too.
    for (let total = 0; Math.max(size, total) <= MAX_BYTES;) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, MEBIBYTE / 16));
      const length = readSync(descriptor, chunk);
      if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
  } catch (error) {
    throw unreadable(file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw new SchemaError([], TOO_LARGE, { file });
}

/** A file's text, with all that it takes to write other text in the same form. */
export interface FileText {
  /** Without the byte-order mark, and with the line ends as they are written. */
  text: string;
  encoding: Encoding;
  /** The byte-order mark, or `''`. Some tools add a second one. */
  mark: string;
}

/** The text in a file's bytes. */
export function decodeText(file: string, bytes: Buffer): FileText {
  // This also clears away the data of a file that was just refused, which a collection under way would take for live.
  if (bytes.length > SMALL_FILE) needRoom(file, bytes.length);
  const encoding = encodingOf(file, bytes);
  const decode = encoding === 'utf-8' ? undefined : decodeUtf16(file, encoding);
  const all = decode ? decode(bytes) + decode() : strictUtf8(file, bytes, 1);
  const text = all.replace(MARK, '');
  return { text, encoding, mark: '\ufeff'.repeat(all.length - text.length) };
}

/** The bytes that `decodeText` reads as this text. */
export function encodeText({ text, encoding, mark }: FileText): Buffer {
  const bytes = Buffer.from(mark + text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

/** A text as the parsers take it. Its lines and columns are those of `text`; after a CRLF, its offsets are not. */
export function sourceOf(file: string, text: string): Source {
  return new Source(file, clean(text));
}

/** A whole file's text, for the parsers. */
export function readSource(file: string): Source {
  return sourceOf(file, decodeText(file, readBytes(file)).text);
}
