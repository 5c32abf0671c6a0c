// `makeClasses`: classes from a schema that is written as data.
import { enter } from '../errors/entry.js';
import { SchemaError } from '../errors/errors.js';
import { Place, type Expectation } from '../schema/place.js';
import type { MadeClass } from '../typing/index.js';
import { isObject } from '../values/kinds.js';
import { readDocument } from './document.js';
import { FunctionNames, type HostFunction } from './functions.js';
import { Linker } from './linker.js';

/** What the program that loads a document lends to it. Only own properties count. */
export interface Host {
  /** The functions that the document may name. */
  functions?: Record<string, HostFunction>;
  /** More type names: codecs, classes, roles or rules. */
  types?: Record<string, unknown>;
}

// Not only a plain object: `import * as functions` gives a module's namespace.
const BY_NAME: Expectation = ['an object', (value) => isObject(value) && !(Symbol.iterator in value)];

/** What each option of `makeClasses` takes. */
export const HOST_KEYS: Record<keyof Host, Expectation> = { functions: BY_NAME, types: BY_NAME };

/** What a caller that read the document from a file can add. */
interface Circumstances {
  /** The name of a lone schema that has none. */
  name?: string;
  /** No instance will be made, so a function that the host lacks is no mistake. */
  describeOnly?: boolean;
  /** Type names that hold wherever nothing else has taken them. */
  stockTypes?: Host['types'];
}

/** `makeClasses`, for the library's own loaders. */
export function defineDocument(
  source: unknown,
  host: Host,
  { name, describeOnly = false, stockTypes = {} }: Circumstances = {},
): Record<string, MadeClass> {
  const { functions = {}, types = {} } = host;
  const document = readDocument(source, name);
  if (document.classes.size === 0) throw new SchemaError([], 'the document declares no class');
  return new Linker(document, types, new FunctionNames(functions, describeOnly), stockTypes).defineAll();
}

/**
 * Makes the classes of a schema document: one schema as data, or several under `classes`, which may refer to each other
 * by name in any order. A document never runs code of its own; it can only name the host's `functions`, and methods.
 *
 * @example
 * const { Order } = makeClasses({ classes: { Order: { rw: { lines: 'Line[]' } }, Line: { rw: { qty: 'Int' } } } });
 */
export function makeClasses(document: unknown, options: Host = {}): Record<string, MadeClass> {
  return enter(makeClasses, () => defineDocument(document, new Place('options').read<Host>(options, HOST_KEYS)));
}
