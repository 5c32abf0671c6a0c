// The options that come with a schema.
import { SchemaError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { DRAFTS, type Dialect, type Draft } from './drafts.js';
import { isJsonObject } from './json.js';

/** A JSON Schema as data. */
export type JsonSchema = object | boolean;

/** The options of `fromJsonSchema` and `codecFromJsonSchema`. */
export interface JsonSchemaOptions {
  /** The name in messages. By default it is made from the schema's `title`. */
  name?: string;
  /** The schemas that `$ref` may point to, by URI. Nothing is ever fetched. */
  refs?: Record<string, JsonSchema>;
  /** The draft of a schema that has no `$schema`. By default `'2020-12'`. */
  draft?: Draft;
  /** `false` leaves `format` unchecked. */
  formats?: boolean;
  /** `'deep'` makes an absent key read as its `default` at any depth, and not only at the top. */
  defaults?: 'deep';
}

/** Where a schema was read from, so that it can refer to its neighbours. */
export interface Origin {
  /** An absolute URI. */
  baseUri?: string;
  /** The schema at an absolute URI that nothing else resolves, or `undefined`. What it throws passes through. */
  load?: (uri: string) => unknown;
  /** How to read it, where the document around it decides that. */
  dialect?: Dialect;
}

const OPTIONS = new Map<string, [expected: string, test: (value: unknown) => boolean]>([
  ['name', ['a string', (value) => typeof value === 'string']],
  ['refs', ['a plain object of schemas by URI', (value) => isJsonObject(value) && !(Symbol.iterator in value)]],
  ['draft', [DRAFTS.map((draft) => show(draft)).join(' | '), (value) => DRAFTS.some((draft) => draft === value)]],
  ['formats', ['a boolean', (value) => typeof value === 'boolean']],
  ['defaults', ['"deep"', (value) => value === 'deep']],
]);

/** Throws a `SchemaError` for an unknown option, or a value of the wrong kind. */
export function checkOptions(options: unknown, known = [...OPTIONS.keys()]): void {
  const where = { root: 'options' };
  if (!isJsonObject(options)) throw new SchemaError([], `expected an object, got ${show(options)}`, where);
  for (const [key, value] of Object.entries(options)) {
    const option = known.includes(key) && OPTIONS.get(key);
    if (!option) throw new SchemaError([key], `unknown option${suggest(key, known)}`, where);
    const [expected, test] = option;
    if (value !== undefined && !test(value)) {
      throw new SchemaError([key], `expected ${expected}, got ${show(value)}`, where);
    }
  }
}
