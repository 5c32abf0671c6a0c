// Reads the keywords that hold subschemas.
import type { Path } from '../../errors/show.js';
import { COUNT, isNames, readKeyword, readPattern, TEXT, type Form } from './assertions.js';
import { isJsonObject, member, type JsonObject } from '../json.js';
import { asserting, type SchemaNode } from '../node.js';
import { errorAt, type Place } from '../place.js';

/** What filling in one node needs. */
interface Reading {
  node: SchemaNode;
  /** Without the keywords that its dialect ignores. */
  schema: JsonObject;
  place: Place;
  child: (...keys: Path) => SchemaNode;
  follow: (keyword: string, reference: string) => SchemaNode;
}

const OBJECT: Form<JsonObject> = ['an object', isJsonObject];
const LIST: Form<unknown[]> = ['an array of schemas', Array.isArray];

function read<T>({ schema, place }: Reading, keyword: string, form: Form<T>): T | undefined {
  return readKeyword(schema, keyword, form, (_, reason) => refuse(place, [keyword], reason));
}

const one = (at: Reading, keyword: string): SchemaNode | undefined =>
  keyword in at.schema ? at.child(keyword) : undefined;
const list = (at: Reading, keyword: string): SchemaNode[] | undefined =>
  read(at, keyword, LIST)?.map((_, index) => at.child(keyword, index));
const keysOf = (at: Reading, keyword: string): string[] => Object.keys(read(at, keyword, OBJECT) ?? {});

function readReference(at: Reading, keyword: string): void {
  at.node.allOf = [at.follow(keyword, read(at, keyword, TEXT)!), ...at.node.allOf];
}

function readUnion(at: Reading, keyword: string): void {
  const branches = list(at, keyword)!;
  if (branches.length === 0) refuse(at.place, [keyword], 'expected at least one schema');
  at.node.unions = [...at.node.unions, { keyword: keyword === 'anyOf' ? keyword : 'oneOf', branches }];
}

function readCondition(at: Reading): void {
  const condition = { test: at.child('if'), whenMet: one(at, 'then'), otherwise: one(at, 'else') };
  at.node.conditions = [condition, ...at.node.conditions];
}

function readDependencies(at: Reading, keyword: string): void {
  const conditions = keysOf(at, keyword).map((key) => {
    const needs = member(at.schema[keyword], key);
    const whenMet = isNames(needs) ? asserting({ required: needs }) : at.child(keyword, key);
    return { test: asserting({ type: ['object'], required: [key] }), whenMet };
  });
  at.node.conditions = at.node.conditions.concat(conditions);
}

function readProperties(at: Reading, keyword: string): void {
  const properties = new Map<string, SchemaNode>();
  for (const key of keysOf(at, keyword)) properties.set(key, at.child(keyword, key));
  at.node.properties = properties;
}

function readPatternProperties(at: Reading, keyword: string): void {
  at.node.patternProperties = keysOf(at, keyword).map((source) => ({
    source,
    pattern: readPattern(source, (reason) => refuse(at.place, [keyword, source], reason)),
    node: at.child(keyword, source),
  }));
}

function readItems(at: Reading): void {
  const [prefix, rest] = Array.isArray(at.schema.items) ? ['items', 'additionalItems'] : ['prefixItems', 'items'];
  at.node.prefixItems = list(at, prefix) ?? at.node.prefixItems;
  at.node.items = one(at, rest);
}

function readContains(at: Reading): void {
  const [min = 1, max] = [read(at, 'minContains', COUNT), read(at, 'maxContains', COUNT)];
  at.node.contains = { node: at.child('contains'), min, max, evaluates: at.place.resource.dialect.draft === '2020-12' };
}

const SINGLES = ['not', 'additionalProperties', 'unevaluatedProperties', 'propertyNames', 'unevaluatedItems'] as const;

const READERS = new Map<string, (at: Reading, keyword: string) => unknown>([
  ...Object.entries({
    $ref: readReference,
    $dynamicRef: readReference,
    $recursiveRef: readReference,
    allOf: (at: Reading) => (at.node.allOf = at.node.allOf.concat(list(at, 'allOf')!)),
    anyOf: readUnion,
    oneOf: readUnion,
    if: readCondition,
    dependencies: readDependencies,
    dependentRequired: readDependencies,
    dependentSchemas: readDependencies,
    properties: readProperties,
    patternProperties: readPatternProperties,
    items: readItems,
    prefixItems: readItems,
    contains: readContains,
  }),
  ...SINGLES.map((keyword) => [keyword, (at: Reading) => (at.node[keyword] = at.child(keyword))] as const),
]);

/** Fills in a node's subschemas. */
export function readApplicators(at: Reading, keywords: string[]): void {
  for (const keyword of keywords) {
    const reader = READERS.get(keyword);
    if (reader && at.schema[keyword] !== undefined) reader(at, keyword);
  }
}

/** Throws the error for a mistake at, or under, a place. */
export function refuse(place: Place, keys: Path, reason: string): never {
  throw errorAt(place, keys, reason);
}
