// Tells what kind of schema a file holds, and gives each mistake in it its line and column.
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { defineDocument, type Host } from '../document/make-classes.js';
import { SchemaError } from '../errors/errors.js';
import { formatTypes } from '../formats/index.js';
import { crdPaths, crdSchema } from '../json-schema/crd.js';
import { TYPES } from '../json-schema/json.js';
import type { Entry } from '../json-schema/on-demand.js';
import { isOpenApi, openApiSchemas } from '../json-schema/openapi.js';
import { checkOptions, type JsonSchemaOptions } from '../json-schema/options.js';
import { Validator } from '../json-schema/validator.js';
import type { MadeClass } from '../typing/index.js';
import { isPlainObject, isString, ownValue } from '../values/kinds.js';
import { formatOfName } from './formats/format.js';
import { referenceLoader } from './json-schema-file.js';
import { parseDocuments } from './read-data.js';
import type { Parsed } from './source.js';
import { readSource } from './text.js';

/** `functions` and `types` serve a schema document, and the rest a JSON Schema. */
export type LoadOptions = Host & JsonSchemaOptions;

/** A class of a schema document, or a JSON Schema, which need not be one for objects. */
export type Definition = MadeClass | Validator;

const DOCUMENT_KEYS = ['classes', 'rw', 'ro', 'wo', 'rwLazy', 'roLazy'];
const JSON_SCHEMA_KEYS = ['properties', '$ref', 'type', 'allOf', 'anyOf', 'oneOf'];
const READ_AS_SCHEMA = '; this file was read as the schema, and does not look like one';

/** Every kind may have a `$schema` too, which is for an editor. */
function kindOf(data: unknown): 'document' | 'JSON Schema' | 'OpenAPI' | 'CRD' {
  if (crdPaths(data).length > 0) return 'CRD';
  if (!isPlainObject(data) || DOCUMENT_KEYS.some((key) => key in data)) return 'document';
  if (JSON_SCHEMA_KEYS.some((key) => key in data)) return 'JSON Schema';
  if (isOpenApi(data)) return 'OpenAPI';
  const isForEditor = isString(data.$schema) && data.$schema.endsWith('document.schema.json');
  return '$schema' in data && !isForEditor ? 'JSON Schema' : 'document';
}

/** `order-line.schema.json` gives `OrderLine`. */
function nameFromFile(file: string): string | undefined {
  const stem = basename(file).replace(/(?<=.)(\.schema)?\.[^.]+$/i, '');
  const words = stem.match(/[\p{L}\d]+/gu);
  return words?.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
}

/** As when a command's two files are swapped. Plain data often has a `type` or a `$schema`. */
function mayBeData(data: unknown): boolean {
  const telling = [...DOCUMENT_KEYS, ...JSON_SCHEMA_KEYS, 'openapi', 'swagger'].filter((key) => key !== 'type');
  if (!isPlainObject(data)) return true;
  return !telling.some((key) => key in data) && !TYPES.includes(String(data.type));
}

function locating<T>(document: Parsed, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SchemaError) || error.file !== undefined) throw error;
    const part = error.reason.startsWith('unknown key') ? 'key' : 'value';
    const note = error.path.length < 2 && mayBeData(document.data) ? READ_AS_SCHEMA : '';
    throw new SchemaError(error.path, error.reason + note, document.locate(error.path, part));
  }
}

function entriesIn(file: string, data: unknown, options: LoadOptions, describeOnly: boolean): Entry<Definition>[] {
  const { functions, types, ...settings } = options;
  const kind = kindOf(data);
  if (kind === 'CRD') return crdPaths(data).map((path) => crdSchema(data, path, settings));
  if (kind === 'document') {
    const classes = defineDocument(
      data,
      { functions, types },
      { name: options.name ?? nameFromFile(file), describeOnly, stockTypes: formatTypes },
    );
    return Object.entries(classes).map(([name, Class]) => ({ name, make: () => Class }));
  }
  const origin = { baseUri: pathToFileURL(file).href, load: referenceLoader(file, data) };
  if (kind === 'OpenAPI') return openApiSchemas(data, settings, origin);
  const name = options.name ?? (ownValue(data as object, 'title') ? undefined : nameFromFile(file));
  const validator = new Validator(data, { ...settings, name }, origin);
  return [{ name: validator.name, make: () => validator }];
}

/** What a file defines, by name. `finish` turns a definition into what the caller wants, when that is asked for. */
export function readSchemaFile<T>(
  file: string,
  options: LoadOptions,
  finish: (definition: Definition) => T,
  describeOnly = false,
): Entry<T>[] {
  const all = [...parseDocuments(readSource(file), formatOfName(file))];
  // A manifest has many documents, and not all of them are definitions. Any other file must have one.
  const manifests = all.filter(({ data }) => kindOf(data) === 'CRD');
  const documents = manifests.length > 0 ? manifests : all;
  if (manifests.length === 0 && all.length > 1) {
    const reason = `the file holds several documents, and one is expected${mayBeData(all[0].data) ? READ_AS_SCHEMA : ''}`;
    throw new SchemaError([], reason, all[1].locate([], 'value'));
  }
  // Checked here, or the file would be blamed.
  const { refs, draft, formats, defaults } = options;
  if (kindOf(documents[0].data) !== 'document') checkOptions({ refs, draft, formats, defaults });
  return documents.flatMap((document) =>
    locating(document, () => entriesIn(file, document.data, options, describeOnly)).map((entry) => ({
      ...entry,
      make: () => locating(document, () => finish(entry.make())),
    })),
  );
}
