// The commands that print a description of a schema.
import { printable } from '../errors/show.js';
import { pages } from '../export/markdown.js';
import { declarations, toJsonSchema } from '../index.js';
import { loadSchema } from '../node/load-classes.js';
import type { MadeClass } from '../typing/index.js';
import { chooseClass, loadOptions, type SchemaOptions } from './schema-options.js';
import { write, type Terminal } from './terminal.js';

type JsonSchemaOptions = SchemaOptions & Parameters<typeof toJsonSchema>[1];

/** Every class, or the one that `--class` names. Describing calls no function, so none has to be supplied. */
async function load(file: string, options: SchemaOptions): Promise<Record<string, MadeClass>> {
  const classes = loadSchema(file, await loadOptions(options), { describeOnly: options.host === undefined });
  return options.class === undefined ? classes : { [options.class]: chooseClass(file, classes, options) };
}

async function print({ stdout }: Terminal, ...parts: string[]): Promise<void> {
  await write(stdout, parts.map((part) => `${part.trimEnd()}\n`).join('\n'));
}

/** The `docs` command. */
export async function printDocs(file: string, options: SchemaOptions, terminal: Terminal): Promise<void> {
  await print(terminal, ...pages(Object.values(await load(file, options))));
}

/** The `types` command. */
export async function printTypes(file: string, options: SchemaOptions, terminal: Terminal): Promise<void> {
  await print(terminal, declarations(await load(file, options)));
}

/** The `json-schema` command. */
export async function printJsonSchema(file: string, options: JsonSchemaOptions, terminal: Terminal): Promise<void> {
  const Class = chooseClass(file, await load(file, options), options);
  const { target, unrepresentable } = options;
  const json = JSON.stringify(toJsonSchema(Class, { target, unrepresentable }), undefined, 2);
  // JSON leaves bare some characters that a terminal obeys.
  await print(terminal, json.replace(/[^\n]+/g, printable));
}
