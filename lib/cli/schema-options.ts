import { pathToFileURL } from 'node:url';
import { printable, show } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import type { Host } from '../document/make-classes.js';
import { UsageError } from './terminal.js';

const MOST_NAMES_SHOWN = 20;

/** The options of every command that takes a schema. */
export interface SchemaOptions {
  class?: string;
  host?: string;
}

/** The `functions` and `types` of the module that `--host` names. Only the user's command line can name one. */
export async function importHost({ host }: SchemaOptions): Promise<Host> {
  if (host === undefined) return {};
  const { functions, types }: Host = await import(pathToFileURL(host).href).catch((error: unknown) => {
    throw new UsageError(printable(`${host}: cannot be loaded: ${String(error)}`));
  });
  if (!functions && !types) throw new UsageError(printable(`${host}: exports neither "functions" nor "types"`));
  return { functions, types };
}

/** The class that `--class` names, or the only one. */
export function chooseClass<T>(file: string, classes: Record<string, T>, { class: name }: SchemaOptions): T {
  const names = Object.keys(classes);
  if (name === undefined ? names.length === 1 : names.includes(name)) return classes[name ?? names[0]];
  const choices = `${names.slice(0, MOST_NAMES_SHOWN).join(', ')}${names.length > MOST_NAMES_SHOWN ? ', …' : ''}`;
  const reason =
    name === undefined
      ? `has several classes; choose one with --class: ${choices}`
      : `has no class ${show(name)}${suggest(name, names) || `; it has ${choices}`}`;
  throw new UsageError(printable(`${file}: ${reason}`));
}
