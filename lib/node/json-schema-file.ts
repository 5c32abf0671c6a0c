// Finds on disk the schemas that a JSON Schema refers to.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { SchemaError } from '../errors/errors.js';
import { member } from '../json-schema/json.js';
import { absolute, splitReference } from '../json-schema/place.js';
import { isString } from '../values/kinds.js';
import { formatOfName } from './formats/format.js';
import { readDocument } from './read-data.js';
import { readSource } from './text.js';

const EXTENSIONS = ['.json', '.jsonc', '.yaml', '.yml', '.toml', '.schema.json'];

const withoutExtension = (uri: string): string => uri.replace(/\.(jsonc?|ya?ml|toml)$/i, '');

/** The URI that a schema gives itself, without a fragment. */
export function idOf(schema: unknown, base: string): string | undefined {
  const id = member(schema, '$id') ?? member(schema, 'id');
  const [address] = isString(id) ? splitReference(id) : [];
  return address ? absolute(address, base) : undefined;
}

/** The path that a URL names, if it is a regular file on this machine with a schema's extension. No other is opened. */
function schemaFileAt(url: URL): string | undefined {
  // On Windows, a host or a doubled slash would make it a network share.
  if (url.host || url.pathname.startsWith('//')) return undefined;
  try {
    const file = fileURLToPath(url);
    return (formatOfName(file) ?? 'jsonl') !== 'jsonl' && statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

function readSchemaAt(url: URL): unknown {
  const file = schemaFileAt(url);
  return file && readDocument(file).data;
}

/** The data of each readable file in a folder that has this text in it. Parsing all of them could take a minute. */
function* mentioning(text: string, folder: string): Generator {
  for (const name of namesIn(folder)) {
    const file = schemaFileAt(pathToFileURL(join(folder, name)));
    try {
      if (file && readSource(file).text.includes(text)) yield readDocument(file).data;
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
    }
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).toSorted();
  } catch {
    return [];
  }
}

/**
 * Finds what the `$ref`s of the schema in `file` point at. A published schema's `$id` is a web address, and so are its
 * references: those are looked for at the same place relative to `file`, and then beside it by their `$id`.
 */
export function referenceLoader(file: string, schema: unknown): (uri: string) => unknown {
  const here = pathToFileURL(file);
  const home = new URL(idOf(schema, here.href) ?? here);

  function placeOf(url: URL): URL | undefined {
    if (url.protocol === 'file:') return url;
    if (home.protocol !== url.protocol || home.host !== url.host) return undefined;
    const relative = posix.relative(posix.resolve('/', `${home.pathname}_`, '..'), posix.resolve('/', url.pathname));
    return new URL(`./${relative}`, here);
  }

  const withExtensions = (url: URL | undefined): URL[] =>
    url ? EXTENSIONS.map((extension) => new URL(withoutExtension(url.href) + extension)) : [];

  function* candidates(url: URL): Generator {
    const beside = new URL(`./${posix.basename(url.pathname)}`, here);
    for (const each of [beside, ...withExtensions(placeOf(url)), ...withExtensions(beside)]) yield readSchemaAt(each);
    yield* mentioning(withoutExtension(url.pathname).match(/[\w.-]*(?=\/?$)/)![0], dirname(file));
  }

  function withId(url: URL): unknown {
    let nearly: unknown;
    for (const candidate of candidates(url)) {
      const id = idOf(candidate, home.href);
      if (id === url.href) return candidate;
      if (id && withoutExtension(id) === withoutExtension(url.href)) nearly ??= candidate;
    }
    return nearly;
  }

  return (uri) => {
    if (!URL.canParse(uri)) return undefined;
    const url = new URL(uri);
    const place = placeOf(url);
    const found = (place && readSchemaAt(place)) ?? withId(url);
    if (found !== undefined || url.protocol !== 'file:' || withoutExtension(uri) !== uri) return found;
    const completed = withExtensions(url).find(schemaFileAt);
    return completed && readSchemaAt(completed);
  };
}
