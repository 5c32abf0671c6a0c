import { statSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isObject, isPlainObject } from '../values/kinds.js';
import { formatOfName } from './formats/format.js';
import { readDocument } from './read-data.js';

/** The same data with each bigint as a number, since JSON Schema knows no other kind. */
export function roundIntegers(data: unknown): unknown {
  if (typeof data === 'bigint') return Number(data);
  if (!isObject(data)) return data;
  // In place, because the data was parsed for this one use, and may be a million rows.
  for (const [key, value] of Object.entries(data)) {
    if (typeof value === 'bigint' || typeof value === 'object') Reflect.set(data, key, roundIntegers(value));
  }
  return data;
}

/** The URI that a schema gives itself, without a fragment. */
function idOf(schema: unknown): URL | undefined {
  const id = isPlainObject(schema) ? (schema.$id ?? schema.id) : undefined;
  return typeof id === 'string' && URL.canParse(id) ? new URL(id.replace(/#.*/, '')) : undefined;
}

/** The path of a regular file on this machine, if the URL names one. */
function localFile(url: URL): string | undefined {
  // On Windows, a host or a doubled slash would make it a network share.
  if (url.host || url.pathname.startsWith('//')) return undefined;
  try {
    const file = fileURLToPath(url);
    return statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

/** The schema in a file whose extension is a schema's. No other file is opened. */
function readSchemaAt(url: URL): unknown {
  const file = localFile(url);
  const format = file && formatOfName(file);
  return file && format && format !== 'jsonl' ? roundIntegers(readDocument(file).data) : undefined;
}

/**
 * Finds, on disk, what the `$ref`s of the schema in `file` point at. A published schema's `$id` is a web address, and
 * so are its references: those are looked for at the same place relative to `file`, and then beside it by their `$id`.
 */
export function referenceLoader(file: string, schema: unknown): (uri: string) => unknown {
  const here = pathToFileURL(file);
  const home = idOf(schema);
  return (uri) => {
    if (!URL.canParse(uri)) return undefined;
    const url = new URL(uri);
    if (url.protocol === 'file:') return readSchemaAt(url);
    if (home?.protocol === url.protocol && home.host === url.host) {
      const relative = posix.relative(posix.resolve('/', `${home.pathname}_`, '..'), posix.resolve('/', url.pathname));
      const found = readSchemaAt(new URL(`./${relative}`, here));
      if (found !== undefined) return found;
    }
    const beside = readSchemaAt(new URL(`./${posix.basename(url.pathname)}`, here));
    return idOf(beside)?.href === url.href ? beside : undefined;
  };
}
