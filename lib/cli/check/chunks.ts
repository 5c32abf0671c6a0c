// Reads an input as a stream of bytes.
import { SchemaError } from '../../errors/errors.js';
import { decodeUtf16, ENCODING_BYTES, encodingOf, MAX_BYTES, TOO_LARGE, unreadable } from '../../node/text.js';

/** The byte that ends a line. */
export const NEWLINE = 0x0a;

/** A file's bytes, as they arrive. */
export type Chunks = AsyncGenerator<Buffer, void>;

/** A stream's bytes, with a failure to read them in a user's words. */
export async function* chunksOf(file: string, stream: AsyncIterable<Buffer>): Chunks {
  try {
    yield* stream;
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** Reads until `enough` says so, the bytes end, or they pass the size limit. Gives what was read, and all the bytes again. */
export async function peek(
  chunks: Chunks,
  enough: (chunk: Buffer, total: number) => boolean,
): Promise<[Buffer, Chunks]> {
  const read: Buffer[] = [];
  for (let total = 0; total <= MAX_BYTES;) {
    const { done, value } = await chunks.next();
    if (done) break;
    read.push(value);
    total += value.length;
    if (enough(value, total)) break;
  }
  const start = Buffer.concat(read);
  async function* again(): Chunks {
    yield start;
    yield* chunks;
  }
  return [start, again()];
}

/** The same text as UTF-8, from which a line can be cut before it is decoded. */
export async function* asUtf8(file: string, chunks: Chunks): Chunks {
  const [start, all] = await peek(chunks, (_, total) => total >= ENCODING_BYTES);
  const encoding = encodingOf(file, start);
  if (encoding === 'utf-8') return yield* all;
  const decode = decodeUtf16(file, encoding);
  for await (const chunk of all) yield Buffer.from(decode(chunk));
  decode();
}

/** All the bytes, for a format that is parsed whole. */
export async function whole(file: string, chunks: Chunks): Promise<Buffer> {
  const [bytes] = await peek(chunks, () => false);
  if (bytes.length > MAX_BYTES) throw new SchemaError([], TOO_LARGE, { file });
  return bytes;
}

/** One line's bytes, and its number. */
export interface Line {
  bytes: Buffer;
  number: number;
}

/** The lines that each chunk completes. Only an unfinished line is held from one chunk to the next. */
export async function* linesOf(file: string, chunks: Chunks): AsyncGenerator<Line[]> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  let number = 1;
  for await (const chunk of chunks) {
    const lines: Line[] = [];
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      const last = chunk.subarray(start, end);
      lines.push({ bytes: heldBytes > 0 ? Buffer.concat([...held, last]) : last, number: number++ });
      [held, heldBytes, start] = [[], 0, end + 1];
    }
    held.push(chunk.subarray(start));
    heldBytes += chunk.length - start;
    yield lines;
    if (heldBytes > MAX_BYTES) throw new SchemaError([], `this row is ${TOO_LARGE}`, { file, line: number, column: 1 });
  }
  yield [{ bytes: Buffer.concat(held), number }];
}
