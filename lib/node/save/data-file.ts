// One document of a file, with all that it takes to write the file again.
import { resolve } from 'node:path';
import { SchemaError } from '../../errors/errors.js';
import { formatOfName, formatOfText, type Format } from '../formats/format.js';
import { documentsIn } from '../read-data.js';
import type { Parsed } from '../source.js';
import { decodeText, readBytes, sourceOf } from '../text.js';

/** The formats that can be edited. */
export type FileFormat = Exclude<Format, 'jsonl'>;

export interface DataFile {
  /** As the caller gave it, for messages. */
  name: string;
  /** The same wherever the process goes later. */
  path: string;
  bytes: Buffer;
  format: FileFormat;
  /** Which document this is, and how many the file has. */
  document: number;
  documents: number;
  /** `undefined` if the file has only space and comments. */
  data: unknown;
}

export interface ReadFile {
  file: DataFile;
  locate: Parsed['locate'];
}

/** A file that does not say which of its documents is meant, or has no such. The fault is the caller's. */
export class WrongDocument extends SchemaError {}

export function editableFormat(name: string, format: Format): FileFormat {
  if (format !== 'jsonl') return format;
  throw new WrongDocument([], 'JSON Lines can be read and checked, but not edited', { file: name });
}

/** Reads bytes as the content of a file. Without `document`, it may have only one. */
export function parseDataFile(
  { name, path }: Pick<DataFile, 'name' | 'path'>,
  bytes: Buffer,
  options: { format?: Format; document?: number },
): ReadFile {
  const source = sourceOf(name, decodeText(name, bytes).text);
  const format = editableFormat(name, options.format ?? formatOfName(name) ?? formatOfText(source.text));
  const { document = 0 } = options;
  let chosen: Parsed = { data: undefined, locate: () => source.position(0) };
  let documents = 0;
  for (const each of documentsIn(source, format)) if (documents++ === document) chosen = each;
  const choices = documents > 1 ? `has ${documents} documents, numbered 0 to ${documents - 1}` : 'has only document 0';
  if (documents > 1 && options.document === undefined) {
    throw new WrongDocument([], `${choices}; choose one with the option "document"`, { file: name });
  }
  if (document >= Math.max(documents, 1)) throw new WrongDocument([], `${choices}, and no ${document}`, { file: name });
  const file = { name, path, bytes, format, document, documents, data: chosen.data };
  return { file, locate: (...where) => chosen.locate(...where) };
}

export function readDataFile(name: string, options: { format?: Format; document?: number }): ReadFile {
  return parseDataFile({ name, path: resolve(name) }, readBytes(name), options);
}
