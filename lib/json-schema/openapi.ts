// Classes from the schemas of an OpenAPI or Swagger document.
import { enter } from '../errors/entry.js';
import { SchemaError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import type { MadeClass } from '../typing/index.js';
import { isString } from '../values/kinds.js';
import { classOf } from './class.js';
import { draftNamed, openApiDialect, type Dialect } from './drafts.js';
import { Component, Graph } from './link/graph.js';
import { isJsonObject, member, TYPES } from './json.js';
import { onDemand, type Entry } from './on-demand.js';
import { checkOptions, type JsonSchemaOptions, type Origin } from './options.js';
import type { Place } from './place.js';
import type { Resolver } from './link/resolver.js';
import { Validator } from './validator.js';

/** The options of `fromOpenApi`. */
export type OpenApiOptions = Pick<JsonSchemaOptions, 'refs' | 'formats' | 'defaults'>;

const OBJECT_KEYWORDS = ['properties', 'additionalProperties', 'patternProperties', 'required', 'discriminator'];

/** Whether data says that it is an OpenAPI or Swagger document, of any version. */
export function isOpenApi(data: unknown): boolean {
  return ['openapi', 'swagger'].some((key) => ['string', 'number'].includes(typeof member(data, key)));
}

function dialectOfDocument(document: unknown): Dialect {
  if (!isOpenApi(document)) {
    throw new SchemaError([], `expected a document with the key "openapi" or "swagger", got ${show(document)}`);
  }
  const key = member(document, 'openapi') === undefined ? 'swagger' : 'openapi';
  const version = member(document, key);
  // Unquoted in YAML, 3.0 is the number 3.
  const [major, minor = '0'] = String(version).split('.');
  if (major === '2') return openApiDialect('2.0');
  if (major !== '3') throw new SchemaError([key], `expected version 2.0, 3.0 or 3.1, got ${show(version)}`);
  if (minor === '0') return openApiDialect('3.0');
  return openApiDialect('3.1', draftNamed(String(member(document, 'jsonSchemaDialect'))));
}

/** Makes the test of whether a schema is for objects. It links nothing, so a mistake in one schema spoils no other. */
function objectTest(resolver: Resolver): (place: Place) => boolean {
  const verdicts = new Map<Place, boolean>();
  function decide(place: Place): boolean {
    const { schema } = place;
    if (!isJsonObject(schema)) return false;
    const types = [schema.type].flat();
    if (types.includes('object')) return true;
    // With a misspelt type it is listed, so that asking for it says what is wrong.
    if (TYPES.some((type) => types.includes(type))) return false;
    if (OBJECT_KEYWORDS.some((keyword) => keyword in schema)) return true;
    const parts = (keyword: string): Place[] =>
      (Array.isArray(schema[keyword]) ? schema[keyword] : [])
        .map((_, index) => resolver.descend(place, [keyword, index]))
        .filter((part) => member(part.schema, 'type') !== 'null');
    if (parts('allOf').some(isForObjects)) return true;
    if ([parts('oneOf'), parts('anyOf')].some((all) => all.length > 0 && all.every(isForObjects))) return true;
    try {
      return isString(schema.$ref) && isForObjects(resolver.resolve(place, '$ref', schema.$ref));
    } catch (error) {
      // It is listed, so that asking for it says what is wrong.
      if (error instanceof SchemaError || error instanceof RangeError) return true;
      throw error;
    }
  }
  function isForObjects(place: Place): boolean {
    if (!verdicts.has(place)) verdicts.set(place, true).set(place, decide(place));
    return verdicts.get(place)!;
  }
  return isForObjects;
}

/** Reads a document, and gives the way to a validator for each of its object schemas, by name. */
export function openApiSchemas(document: unknown, options: JsonSchemaOptions, origin: Origin = {}): Entry<Validator>[] {
  const dialect = dialectOfDocument(document);
  // A `$schema` at the top is for an editor, and describes the document, not the schemas in it.
  const graph = new Graph({ ...(document as object), $schema: undefined }, options, { ...origin, dialect });
  const isForObjects = objectTest(graph.resolver);
  const settings = { formats: options.formats, defaults: options.defaults };
  return [...graph.resolver.components]
    .filter(([, place]) => isForObjects(place))
    .map(([name, place]) => ({
      name,
      make: () => new Validator(new Component(graph, place), { ...settings, name }),
      lazy: true,
    }));
}

/**
 * A class for each object schema among the components of OpenAPI 3.0 or 3.1, or the definitions of Swagger 2.0, under
 * its own name. A class is made, and a mistake in its schema is thrown, when it is first read.
 *
 * @example
 * const { Pet, Order } = fromOpenApi(document);
 */
export function fromOpenApi(document: object, options: OpenApiOptions = {}): Record<string, MadeClass> {
  return enter(fromOpenApi, () => {
    checkOptions(options, ['refs', 'formats', 'defaults']);
    return onDemand(
      openApiSchemas(document, options).map((entry) => ({ ...entry, make: () => classOf(entry.make()) })),
    );
  });
}
