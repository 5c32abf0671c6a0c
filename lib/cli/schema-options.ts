// The options that every command with a schema shares.
import { pathToFileURL } from 'node:url';
import { printable, show } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import type { Host } from '../document/make-classes.js';
import type { JsonSchema } from '../json-schema/options.js';
import { idOf } from '../node/json-schema-file.js';
import { readDocument } from '../node/read-data.js';
import type { LoadOptions } from '../node/schema-file.js';
import { UsageError } from './terminal.js';

const MOST_NAMES_SHOWN = 20;

/** The options of every command that takes a schema. */
export interface SchemaOptions {
  class?: string;
  host?: string;
  /** Each is `URI=FILE`, or a file that has an `$id`. */
  ref?: string[];
}

type Exports = Host & { default?: Exports };

/** The `functions` and `types` of the module that `--host` names. Only the user's command line can name one. */
async function importHost({ host }: SchemaOptions): Promise<Host> {
  if (host === undefined) return {};
  const exports: Exports = await import(pathToFileURL(host).href).catch((error: unknown) => {
    throw new UsageError(printable(`${host}: cannot be loaded: ${String(error)}`));
  });
  // Node finds only some names of a CommonJS module, and a compiler's output has its own `default`.
  const layers = [exports, exports.default, exports.default?.default];
  const functions = layers.find((each) => each?.functions)?.functions;
  const types = layers.find((each) => each?.types)?.types;
  if (!functions && !types) throw new UsageError(printable(`${host}: exports neither "functions" nor "types"`));
  return { functions, types };
}

function readRef(argument: string): [uri: string, schema: JsonSchema] {
  // The last one, because a URI's query may have others.
  const split = argument.lastIndexOf('=');
  const file = argument.slice(split + 1);
  const mistake = new UsageError(printable(`--ref ${argument}: expected URI=FILE, or a file that has an $id`));
  if (!file || (split < 0 && file.includes('://'))) throw mistake;
  const { data } = readDocument(file);
  const uri = split < 0 ? idOf(data, pathToFileURL(file).href) : argument.slice(0, split);
  if (!uri) throw mistake;
  // Whether it is a schema is judged when something refers to it.
  return [uri, data as JsonSchema];
}

/** What `--host` and `--ref` give to `loadClasses`. */
export async function loadOptions(options: SchemaOptions): Promise<LoadOptions> {
  return { ...(await importHost(options)), refs: Object.fromEntries(options.ref?.map(readRef) ?? []) };
}

/** The class that `--class` names, or the only one. */
export function chooseClass<T>(file: string, classes: Record<string, T>, { class: name }: SchemaOptions): T {
  const names = Object.keys(classes);
  if (name === undefined ? names.length === 1 : names.includes(name)) return classes[name ?? names[0]];
  if (names.length === 0) throw new UsageError(printable(`${file}: has no schema for objects, and so no class`));
  const choices = `${names.slice(0, MOST_NAMES_SHOWN).join(', ')}${names.length > MOST_NAMES_SHOWN ? ', …' : ''}`;
  const reason =
    name === undefined
      ? `has several classes; choose one with --class: ${choices}`
      : `has no class ${show(name)}${suggest(name, names) || `; it has ${choices}`}`;
  throw new UsageError(printable(`${file}: ${reason}`));
}
