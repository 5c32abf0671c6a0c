// The entry point `makeclass/json-schema`.
export { fromJsonSchema } from './class.js';
export { codecFromJsonSchema, type JsonSchemaCodec } from './codec.js';
export { fromOpenApi, type OpenApiOptions } from './openapi.js';
export type { JsonSchema, JsonSchemaOptions } from './options.js';
