import { fileURLToPath } from 'node:url';
import { enter } from '../errors/entry.js';
import { SchemaError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { formatOfName, formatOfText, type Format } from './formats/format.js';
import { parseJson, parseJsonLines } from './formats/json.js';
import { parseToml } from './formats/toml.js';
import { parseYaml } from './formats/yaml.js';
import type { Parsed, Source } from './source.js';
import { readSource } from './text.js';

const PARSERS = { json: parseJson, jsonl: parseJsonLines, yaml: parseYaml, toml: parseToml };

/** The error for a file that has nothing in it but space and comments. */
export function emptyFile(file: string): SchemaError {
  return new SchemaError([], 'is empty: it holds no data', { file });
}

/** Each document in a text. There is at least one. */
export function* parseDocuments(source: Source, format: Format = formatOfText(source.text)): Iterable<Parsed> {
  let empty = true;
  for (const document of PARSERS[format](source)) {
    empty = false;
    yield document;
  }
  if (empty) throw emptyFile(source.file);
}

/** The one document in a file. */
export function readDocument(file: string): Parsed {
  const [first, second] = parseDocuments(readSource(file), formatOfName(file));
  if (second)
    throw new SchemaError([], 'the file holds several documents, and one is expected', second.locate([], 'value'));
  return first;
}

/** A caller's path or `file:` URL, as a path. */
export function toFileName(path: string | URL): string {
  if (typeof path === 'string' && !path.startsWith('file:')) return path;
  try {
    return fileURLToPath(path);
  } catch {
    throw new SchemaError([], `expected a path or a file: URL, got ${show(path instanceof URL ? path.href : path)}`);
  }
}

/**
 * The plain data in a JSON, JSONC, YAML 1.2 or TOML file; for JSON Lines, the list of its rows.
 * A file that cannot be read throws a `SchemaError` with the file, line, column and cause.
 *
 * @example
 * const config = new Config(readData('config.yaml'));
 */
export function readData(path: string | URL): unknown {
  return enter(readData, () => {
    const file = toFileName(path);
    if (formatOfName(file) === 'jsonl') return Array.from(parseJsonLines(readSource(file)), (row) => row.data);
    return readDocument(file).data;
  });
}
