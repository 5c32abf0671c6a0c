// Reads the keywords that hold subschemas.
import type { Path } from '../errors/show.js';
import { isString } from '../values/kinds.js';
import { isCount, isNames, keywordReader, readPattern } from './assertions.js';
import { isJsonObject, member, type JsonObject } from './json.js';
import { asserting, type SchemaNode } from './node.js';
import { errorAt, type Place } from './place.js';

/** What filling in one node needs. */
interface Reading {
  node: SchemaNode;
  /** Without the keywords that its dialect ignores. */
  schema: JsonObject;
  place: Place;
  child: (...keys: Path) => SchemaNode;
  follow: (keyword: string, reference: string) => SchemaNode;
}

/** Fills in a node's subschemas. */
export function readApplicators({ node, schema, place, child, follow }: Reading): void {
  const read = keywordReader(schema, (keyword, reason) => refuse(place, [keyword], reason));
  const one = (keyword: string): SchemaNode | undefined => (keyword in schema ? child(keyword) : undefined);
  const list = (keyword: string): SchemaNode[] | undefined =>
    read(keyword, 'an array of schemas', Array.isArray)?.map((_, index) => child(keyword, index));
  const keysOf = (keyword: string): string[] => Object.keys(read(keyword, 'an object', isJsonObject) ?? {});

  for (const keyword of ['$ref', '$dynamicRef', '$recursiveRef']) {
    const reference = read(keyword, 'a string', isString);
    if (reference !== undefined) node.allOf.push(follow(keyword, reference));
  }
  if ('allOf' in schema) node.allOf = node.allOf.concat(list('allOf') ?? []);
  for (const keyword of ['anyOf', 'oneOf'] as const) {
    const branches = list(keyword);
    if (branches?.length === 0) refuse(place, [keyword], 'expected at least one schema');
    if (branches) node.unions.push({ keyword, branches });
  }
  node.not = one('not');
  if ('if' in schema) node.conditions.push({ test: child('if'), whenMet: one('then'), otherwise: one('else') });
  for (const keyword of ['dependencies', 'dependentRequired', 'dependentSchemas']) {
    for (const key of keysOf(keyword)) {
      const needs = member(schema[keyword], key);
      const whenMet = isNames(needs) ? asserting({ required: needs }) : child(keyword, key);
      node.conditions.push({ test: asserting({ type: ['object'], required: [key] }), whenMet });
    }
  }

  for (const key of keysOf('properties')) node.properties.set(key, child('properties', key));
  node.patternProperties = keysOf('patternProperties').map((source) => ({
    source,
    pattern: readPattern(source, (reason) => refuse(place, ['patternProperties', source], reason)),
    node: child('patternProperties', source),
  }));
  node.additionalProperties = one('additionalProperties');
  node.unevaluatedProperties = one('unevaluatedProperties');
  node.propertyNames = one('propertyNames');

  const [prefix, rest] = Array.isArray(schema.items) ? ['items', 'additionalItems'] : ['prefixItems', 'items'];
  node.prefixItems = list(prefix) ?? [];
  node.items = one(rest);
  node.unevaluatedItems = one('unevaluatedItems');
  if ('contains' in schema) {
    const [min = 1, max] = ['minContains', 'maxContains'].map((each) =>
      read(each, 'a whole number, 0 or more', isCount),
    );
    node.contains = { node: child('contains'), min, max, evaluates: place.resource.dialect.draft === '2020-12' };
  }
}

/** Throws the error for a mistake at, or under, a place. */
export function refuse(place: Place, keys: Path, reason: string): never {
  throw errorAt(place, keys, reason);
}
