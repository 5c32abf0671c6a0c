// The documents that `check` is to judge.
import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { SchemaError } from '../../errors/errors.js';
import { formatOfName, type Format } from '../../node/formats/format.js';
import { parseJsonLines } from '../../node/formats/json.js';
import { emptyFile, parseDocuments } from '../../node/read-data.js';
import type { Parsed } from '../../node/source.js';
import { decodeUtf8, MAX_BYTES, readSource } from '../../node/text.js';
import { isObject } from '../../values/kinds.js';
import { asUtf8, chunksOf, linesOf, NEWLINE, peek, whole, type Chunks, type Line } from './chunks.js';

/** The name of standard input on the command line. */
export const STANDARD_INPUT = '-';

/** What messages call the input that an argument names. */
export function nameOfInput(argument: string): string {
  return argument === STANDARD_INPUT ? '<stdin>' : argument;
}

/** Documents that arrived together. Text that cannot be read stands as its error. */
type Batch = Iterable<Parsed | SchemaError>;

/** What `parse` gives, up to and with its error. */
function* attempt(parse: () => Iterable<Parsed>): Batch {
  try {
    yield* parse();
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    yield error;
  }
}

function parseRow(file: string, { bytes, number }: Line): Batch {
  return attempt(() => parseJsonLines(decodeUtf8(file, bytes, number)));
}

async function* readRows(file: string, chunks: Chunks): AsyncGenerator<Batch> {
  let empty = true;
  // Parsed only as they are checked, so that each row is garbage before the next exists.
  function* rows(lines: Line[]): Batch {
    for (const line of lines) {
      for (const row of parseRow(file, line)) {
        empty = false;
        yield row;
      }
    }
  }
  for await (const lines of linesOf(file, chunks)) yield rows(lines);
  if (empty) throw emptyFile(file);
}

/** A whole JSON object or array on a line of its own starts JSON Lines; if no row follows, it reads the same as JSON. */
function startsWithRow(file: string, start: Buffer): boolean {
  // Decoded leniently, because `start` may end within a character. The real reading is strict.
  const [row] = attempt(() => parseJsonLines(decodeUtf8(file, Buffer.from(start.toString()))));
  return row !== undefined && 'data' in row && isObject(row.data);
}

/** The documents in a file, or on standard input. JSON Lines are streamed, and a broken row does not end them. */
export async function* readInput(argument: string, given: Format | undefined, stdin: Readable): AsyncGenerator<Batch> {
  const format = given ?? formatOfName(argument);
  if (argument !== STANDARD_INPUT && format && format !== 'jsonl') {
    yield attempt(() => parseDocuments(readSource(argument), format));
    return;
  }
  const file = nameOfInput(argument);
  const stream = argument === STANDARD_INPUT ? stdin : createReadStream(file);
  try {
    const [start, chunks] = await peek(asUtf8(file, chunksOf(file, stream)), (chunk) => chunk.includes(NEWLINE));
    if (format ? format === 'jsonl' : start.length <= MAX_BYTES && startsWithRow(file, start))
      return yield* readRows(file, chunks);
    const source = decodeUtf8(file, await whole(file, chunks));
    yield attempt(() => parseDocuments(source, format));
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    yield [error];
  } finally {
    stream.destroy();
  }
}
