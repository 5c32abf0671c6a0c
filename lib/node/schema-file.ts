import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SchemaError } from '../errors/errors.js';
import type { Origin } from '../json-schema/options.js';
import { isPlainObject, isString, type Dictionary } from '../values/kinds.js';
import { referenceLoader, roundIntegers } from './json-schema-file.js';
import { readDocument } from './read-data.js';

/** What a schema file holds. */
export interface SchemaFile {
  schema: unknown;
  /** A name made from the file's, unless a JSON Schema's `title` gives one. */
  name?: string;
  /** Only for a JSON Schema: the way to its neighbours. */
  origin?: Origin;
}

const DOCUMENT_KEYS = ['classes', 'rw', 'ro', 'wo', 'rwLazy', 'roLazy'];
const JSON_SCHEMA_KEYS = ['properties', '$ref', 'type', 'allOf', 'anyOf', 'oneOf'];

/** A document may have a `$schema` too, which points an editor at `document.schema.json`. */
function isJsonSchema(data: unknown): data is Dictionary {
  if (!isPlainObject(data) || DOCUMENT_KEYS.some((key) => key in data)) return false;
  if (JSON_SCHEMA_KEYS.some((key) => key in data)) return true;
  return '$schema' in data && !(isString(data.$schema) && data.$schema.endsWith('document.schema.json'));
}

/** `order-line.schema.json` gives `OrderLine`. */
function nameFromFile(file: string): string | undefined {
  const stem = basename(file).replace(/(?<=.)(\.schema)?\.[^.]+$/i, '');
  const words = stem.match(/[\p{L}\d]+/gu);
  return words?.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
}

/** Reads a schema file of either kind for `use`. A mistake that `use` finds is given its place in the file. */
export function withSchemaFile<T>(file: string, use: (content: SchemaFile) => T): T {
  const document = readDocument(file);
  const { data } = document;
  try {
    if (!isJsonSchema(data)) return use({ schema: data, name: nameFromFile(file) });
    const origin = { baseUri: pathToFileURL(file).href, load: referenceLoader(file, data) };
    return use({ schema: roundIntegers(data), name: data.title ? undefined : nameFromFile(file), origin });
  } catch (error) {
    if (!(error instanceof SchemaError) || error.file !== undefined) throw error;
    const part = error.reason.startsWith('unknown key') ? 'key' : 'value';
    throw new SchemaError(error.path, error.reason, document.locate(error.path, part));
  }
}
