// Makes an io-ts codec from a JSON Schema.
import * as t from 'io-ts';
import { enter } from '../errors/entry.js';
import { show } from '../errors/show.js';
import type { DataCodec, Finding } from '../schema/data-spec.js';
import { convert } from './convert/convert.js';
import { defaultAt } from './defaults.js';
import { copyJson, NotJson, pathWhere } from './json.js';
import type { JsonSchema, JsonSchemaOptions } from './options.js';
import { Validator, validators } from './validator.js';

/** An io-ts codec that accepts the JSON values that a schema does. */
export type JsonSchemaCodec<T = unknown> = t.Type<T, T> & {
  /** The schema, with any `refs` that it uses folded in. */
  readonly jsonSchema: JsonSchema;
};

function findingsFor(validator: Validator, input: unknown): Finding[] {
  let value: unknown;
  try {
    value = copyJson(input);
  } catch (error) {
    // Anything else came from a getter or a Proxy in the input.
    if (!(error instanceof NotJson))
      return [{ path: [], code: 'type', message: 'expected a JSON value, got an unreadable one' }];
    const message = validator.isSecret(error.path) ? 'expected a JSON value' : error.message;
    return [{ path: error.path, code: 'type', message }];
  }
  return validator.check(value);
}

/** Each message says what came, where that is no secret. */
function withValues(findings: Finding[]): Finding[] {
  return findings.map(({ hint = '', ...finding }) =>
    finding.value === undefined
      ? finding
      : { ...finding, message: `${finding.message}, got ${show(finding.value)}${hint}` },
  );
}

/** What is wrong with the data of a file. It can be large, and is JSON but for NaN and Infinity, so it is not copied. */
export function issuesIn(validator: Validator, data: unknown): Finding[] {
  const isJson = !pathWhere(data, (value) => typeof value === 'number' && !Number.isFinite(value));
  return withValues(isJson ? validator.check(data) : findingsFor(validator, data));
}

/** The codec whose rules a validator holds. */
export function codecOf<T = unknown>(validator: Validator): JsonSchemaCodec<T> {
  const codec = new t.Type<T, T>(
    validator.name,
    (input): input is T => findingsFor(validator, input).length === 0,
    (input, context) => {
      const findings = withValues(findingsFor(validator, input));
      // The schema has just vouched for the input, and the caller for T.
      if (findings.length === 0) return t.success(input as T);
      return t.failures(
        findings.map(({ path, code, message, value }) => ({
          value,
          context: [...context, ...path.map((key) => ({ key: String(key), type: t.unknown }))],
          message,
          code,
        })),
      );
    },
    t.identity,
  );
  validators.set(codec, validator);
  const data: DataCodec = { fallbackAt: (path) => (validator.deepDefaults ? defaultAt(validator, path) : undefined) };
  const { source } = validator;
  return Object.assign(codec, data, {
    jsonSchema: typeof source === 'boolean' ? source : convert(validator, undefined),
  });
}

/**
 * Makes an io-ts codec from any JSON Schema, for use as a field's type or inside other codecs. `T` is taken on trust.
 *
 * @example
 * const Port = codecFromJsonSchema<number>({ type: 'integer', minimum: 1, maximum: 65535 });
 * class Server extends makeClass({ rw: { port: Port } }) {}
 */
export function codecFromJsonSchema<T = unknown>(
  schema: JsonSchema,
  options: JsonSchemaOptions = {},
): JsonSchemaCodec<T> {
  return codecOf<T>(enter(codecFromJsonSchema, () => new Validator(schema, options)));
}
