import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { defineDocument, HOST_KEYS, type Circumstances, type Classes, type Host } from '../document/make-classes.js';
import { enter } from '../errors/entry.js';
import { SchemaError } from '../errors/errors.js';
import { classFromJsonSchema } from '../json-schema/class.js';
import type { JsonSchemaOptions } from '../json-schema/options.js';
import { ANYTHING, Place, TEXT } from '../schema/place.js';
import { isPlainObject, isString, type Dictionary } from '../values/kinds.js';
import { referenceLoader, roundIntegers } from './json-schema-file.js';
import { readDocument, toFileName } from './read-data.js';

/** `functions` and `types` serve a schema document, and the rest a JSON Schema. */
export type LoadOptions = Host & JsonSchemaOptions;

// The JSON Schema options are checked where they are used.
const OPTION_KEYS = { ...HOST_KEYS, name: TEXT, refs: ANYTHING, draft: ANYTHING, formats: ANYTHING };
const DOCUMENT_KEYS = ['classes', 'rw', 'ro', 'wo', 'rwLazy', 'roLazy'];

/** A document may have a `$schema` too, which points an editor at `document.schema.json`. */
function isJsonSchema(data: unknown): data is Dictionary {
  if (!isPlainObject(data) || DOCUMENT_KEYS.some((key) => key in data)) return false;
  if ('properties' in data || '$ref' in data) return true;
  return '$schema' in data && !(isString(data.$schema) && data.$schema.endsWith('document.schema.json'));
}

/** `order-line.schema.json` gives `OrderLine`. */
function nameFromFile(file: string): string | undefined {
  const stem = basename(file).replace(/(?<=.)(\.schema)?\.[^.]+$/i, '');
  const words = stem.match(/[\p{L}\d]+/gu);
  return words?.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
}

/** The classes in a schema file of either kind. A mistake in it is given its place in the file. */
export function loadSchema(
  file: string,
  { functions, types, ...options }: LoadOptions,
  { describeOnly }: Pick<Circumstances, 'describeOnly'> = {},
): { classes: Classes; isJsonSchema: boolean } {
  const document = readDocument(file);
  const { data } = document;
  try {
    if (!isJsonSchema(data)) {
      const name = options.name ?? nameFromFile(file);
      return { classes: defineDocument(data, { functions, types }, { name, describeOnly }), isJsonSchema: false };
    }
    const name = options.name ?? (data.title ? undefined : nameFromFile(file));
    const resolver = { baseUri: pathToFileURL(file).href, load: referenceLoader(file, data) };
    const Class = classFromJsonSchema(roundIntegers(data), { ...options, name }, resolver);
    return { classes: { [Class.name]: Class }, isJsonSchema: true };
  } catch (error) {
    if (!(error instanceof SchemaError) || error.file !== undefined) throw error;
    const part = error.reason.startsWith('unknown key') ? 'key' : 'value';
    throw new SchemaError(error.path, error.reason, document.locate(error.path, part));
  }
}

/**
 * The classes of a schema document, or the one class of a JSON Schema, in a JSON, JSONC, YAML or TOML file.
 * It runs no code from the file and fetches nothing. A mistake throws a `SchemaError` with its line and column.
 *
 * @example
 * const { Order, Line } = loadClasses('shop.yaml', { functions: { total } });
 */
export function loadClasses(path: string | URL, options: LoadOptions = {}): Classes {
  return enter(loadClasses, () => {
    const checked = new Place('options').read<LoadOptions>(options, OPTION_KEYS);
    return loadSchema(toFileName(path), checked).classes;
  });
}
