// Reads a data file of any format as plain data.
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

/** Each document in a text. JSON and YAML have none if there is only space and comments. */
export function documentsIn(source: Source, format: Format = formatOfText(source.text)): Iterable<Parsed> {
  return PARSERS[format](source);
}

/** Each document in a text. There is at least one: YAML of comments alone is `null`. */
export function* parseDocuments(source: Source, format: Format = formatOfText(source.text)): Iterable<Parsed> {
  let empty = true;
  for (const document of documentsIn(source, format)) {
    empty = false;
    yield document;
  }
  if (!empty) return;
  if (format !== 'yaml' || !source.text.trim()) throw emptyFile(source.file);
  yield { data: null, locate: () => source.position(0) };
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

/**
 * Each document in a file, as plain data: those of a YAML stream, the rows of JSON Lines, or the one of JSON or TOML.
 * A file with no data in it has none, but in TOML, where that is an empty table.
 *
 * @example
 * const services = readDocuments('cluster.yaml').map((data) => new Service(data));
 */
export function readDocuments(path: string | URL): unknown[] {
  return enter(readDocuments, () => {
    const file = toFileName(path);
    return Array.from(documentsIn(readSource(file), formatOfName(file)), (document) => document.data);
  });
}
