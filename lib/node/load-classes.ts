// Classes from a schema file.
import { HOST_KEYS } from '../document/make-classes.js';
import { enter } from '../errors/entry.js';
import { classOf } from '../json-schema/class.js';
import { onDemand } from '../json-schema/on-demand.js';
import { Validator } from '../json-schema/validator.js';
import { ANYTHING, Place, TEXT } from '../schema/place.js';
import type { MadeClass } from '../typing/index.js';
import { toFileName } from './read-data.js';
import { readSchemaFile, type Definition, type LoadOptions } from './schema-file.js';

export type { LoadOptions };

// The JSON Schema options are checked where they are used.
const OPTION_KEYS = {
  ...HOST_KEYS,
  name: TEXT,
  refs: ANYTHING,
  draft: ANYTHING,
  formats: ANYTHING,
  defaults: ANYTHING,
};

/** What a schema file defines, for a command that also takes a schema for a list or a string. */
export function loadDefinitions(file: string, options: LoadOptions): Record<string, Definition> {
  return onDemand(readSchemaFile(file, options, (definition) => definition));
}

/** `loadClasses`, for the command. With `describeOnly`, a function that the host lacks is no mistake. */
export function loadSchema(
  file: string,
  options: LoadOptions,
  { describeOnly = false } = {},
): Record<string, MadeClass> {
  const toClass = (each: Definition): MadeClass => (each instanceof Validator ? classOf(each) : each);
  return onDemand(readSchemaFile(file, options, toClass, describeOnly));
}

/**
 * The classes of a schema document, a JSON Schema, an OpenAPI document or Kubernetes CustomResourceDefinitions, in a
 * JSON, JSONC, YAML or TOML file.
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
