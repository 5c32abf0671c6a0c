// Makes a class from a JSON Schema.
import { defineDataClass } from '../define.js';
import { enter } from '../errors/entry.js';
import { SchemaError } from '../errors/errors.js';
import type { DataSpec } from '../schema/data-spec.js';
import type { MadeClass } from '../typing/index.js';
import { convert } from './convert/convert.js';
import { defaultAt } from './defaults.js';
import { describerOf } from './describe/describer.js';
import { fieldsOf, purposeOf, refuseTooManyFields } from './fields.js';
import { isJsonObject, member } from './json.js';
import { typesOf } from './node.js';
import type { JsonSchema, JsonSchemaOptions, Origin } from './options.js';
import { typeName } from './type-text.js';
import { Validator, validators } from './validator.js';

/** The class whose rules a validator holds. */
export function classOf(validator: Validator): MadeClass {
  const { name, root, path } = validator;
  if (!typesOf(root).includes('object')) {
    const reason = `a class needs a schema for objects, and this one is for ${typeName([root])}; use codecFromJsonSchema`;
    throw new SchemaError(root.assertions.type?.length ? [...path, 'type'] : path, reason);
  }
  const fields = fieldsOf(validator);
  const writeOnly = fields.filter(({ access }) => access === 'wo').map((field) => field.name);
  const spec: DataSpec = {
    name,
    purpose: purposeOf([root]),
    fields,
    describer: describerOf(root, fields),
    check: (data, changed) => (changed ? validator.recheck(data, changed) : validator.check(data.all())),
    ...(validator.deepDefaults && { fallbackAt: (_, at) => defaultAt(validator, at) }),
    jsonSchema: (target, output) => convert(validator, target, output ? writeOnly : []),
  };
  validators.set(spec, validator);
  return defineDataClass(spec);
}

/** `fromJsonSchema` for a schema that was read from somewhere, and may refer to its neighbours there. */
export function classFromJsonSchema(schema: unknown, options: JsonSchemaOptions = {}, origin: Origin = {}): MadeClass {
  // Counted at once, since reading so many subschemas would take seconds.
  const properties = member(schema, 'properties');
  if (isJsonObject(properties)) refuseTooManyFields(Object.keys(properties).length);
  return classOf(new Validator(schema, options, origin));
}

/**
 * Makes a class from a JSON Schema. An instance is never in a state that the schema rejects: a write at any depth that
 * would make it so throws a `ValidationError` and changes nothing.
 *
 * @example
 * const Server = fromJsonSchema({ properties: { port: { type: 'integer', maximum: 65535 } } });
 * new Server({ port: 80 }).port = 70000; // throws
 */
export function fromJsonSchema(schema: JsonSchema, options?: JsonSchemaOptions): MadeClass {
  return enter(fromJsonSchema, () => classFromJsonSchema(schema, options));
}
