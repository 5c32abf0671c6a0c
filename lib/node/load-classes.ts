import { defineDocument, HOST_KEYS, type Host } from '../document/make-classes.js';
import { enter } from '../errors/entry.js';
import { classFromJsonSchema } from '../json-schema/class.js';
import type { JsonSchemaOptions } from '../json-schema/options.js';
import { ANYTHING, Place, TEXT } from '../schema/place.js';
import type { MadeClass } from '../typing/index.js';
import { toFileName } from './read-data.js';
import { withSchemaFile } from './schema-file.js';

/** `functions` and `types` serve a schema document, and the rest a JSON Schema. */
export type LoadOptions = Host & JsonSchemaOptions;

// The JSON Schema options are checked where they are used.
const OPTION_KEYS = {
  ...HOST_KEYS,
  name: TEXT,
  refs: ANYTHING,
  draft: ANYTHING,
  formats: ANYTHING,
  defaults: ANYTHING,
};

/** `loadClasses`, for the command. With `describeOnly`, a function that the host lacks is no mistake. */
export function loadSchema(
  file: string,
  { functions, types, ...options }: LoadOptions,
  { describeOnly = false } = {},
): Record<string, MadeClass> {
  return withSchemaFile(file, ({ schema, name: fromFile, origin }) => {
    const name = options.name ?? fromFile;
    if (!origin) return defineDocument(schema, { functions, types }, { name, describeOnly });
    const Class = classFromJsonSchema(schema, { ...options, name }, origin);
    return { [Class.name]: Class };
  });
}

/**
 * The classes of a schema document, or the one class of a JSON Schema, in a JSON, JSONC, YAML or TOML file.
 * It runs no code from the file and fetches nothing. A mistake throws a `SchemaError` with its line and column.
 *
 * @example
 * const { Order, Line } = loadClasses('shop.yaml', { functions: { total } });
 */
export function loadClasses(path: string | URL, options: LoadOptions = {}): Record<string, MadeClass> {
  return enter(loadClasses, () => {
    const checked = new Place('options').read<LoadOptions>(options, OPTION_KEYS);
    return loadSchema(toFileName(path), checked);
  });
}
