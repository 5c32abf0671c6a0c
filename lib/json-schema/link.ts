import { show, type Path } from '../errors/show.js';
import { MAX_DEPTH } from '../limits.js';
import { isString } from '../values/kinds.js';
import { isCount, isNames, keywordReader, readAssertions, readPattern } from './assertions.js';
import { isJsonObject, member, type JsonObject } from './json.js';
import { asserting, inPlace, SchemaNode } from './node.js';
import { errorAt, splitReference, type Place, type Resolver, type Resource } from './resolver.js';

/** The dynamic anchors in force on a route through the schema. A subschema gets a node for each scope it is met in. */
class Scope {
  readonly nodes = new Map<Place, SchemaNode>();
  readonly #inner = new Map<Resource, Scope>();

  constructor(readonly anchors: ReadonlyMap<string, Place>) {}

  enter(resource: Resource): Scope {
    if ([...resource.dynamicAnchors.keys()].every((name) => this.anchors.has(name))) return this;
    const scope = this.#inner.get(resource) ?? new Scope(new Map([...resource.dynamicAnchors, ...this.anchors]));
    this.#inner.set(resource, scope);
    return scope;
  }
}

/** Scopes can multiply without end in sight, so the nodes made for them are counted. */
const MAX_SCOPED_NODES = 50_000;

/** What filling in one node needs. */
interface Reading {
  node: SchemaNode;
  /** Without the keywords that its dialect ignores. */
  schema: JsonObject;
  place: Place;
  child: (...keys: Path) => SchemaNode;
  follow: (keyword: string, reference: string) => SchemaNode;
}

function readApplicators({ node, schema, place, child, follow }: Reading): void {
  const read = keywordReader(schema, (keyword, reason) => refuse(place, [keyword], reason));
  const one = (keyword: string): SchemaNode | undefined => (keyword in schema ? child(keyword) : undefined);
  const list = (keyword: string): SchemaNode[] | undefined =>
    read(keyword, 'an array of schemas', Array.isArray)?.map((_, index) => child(keyword, index));
  const keysOf = (keyword: string): string[] => Object.keys(read(keyword, 'an object', isJsonObject) ?? {});

  const targets = ['$ref', '$dynamicRef', '$recursiveRef'].flatMap((keyword) => {
    const reference = read(keyword, 'a string', isString);
    return reference === undefined ? [] : follow(keyword, reference);
  });
  node.allOf = [...targets, ...(list('allOf') ?? [])];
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
      node.conditions.push({ test: asserting({ type: ['object'], required: [key] }), whenMet, key });
    }
  }

  node.properties = new Map(keysOf('properties').map((key) => [key, child('properties', key)]));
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

function refuse(place: Place, keys: Path, reason: string): never {
  throw errorAt(place, keys, reason);
}

/** Refuses a schema that comes back to itself, or goes on too long, without stepping into the value. */
function refuseLoops(places: Map<SchemaNode, Place>): void {
  const heights = new Map<SchemaNode, number>();
  const open = new Set<SchemaNode>();
  function height(node: SchemaNode): number {
    const [known, place] = [heights.get(node), places.get(node)];
    if (known !== undefined || !place) return known ?? 0;
    if (open.has(node)) refuse(place, [], 'refers to itself without end');
    open.add(node);
    const below =
      open.size > MAX_DEPTH ? MAX_DEPTH : inPlace(node).reduce((most, each) => Math.max(most, height(each)), 0);
    if (below >= MAX_DEPTH) refuse(place, [], `is nested more than ${MAX_DEPTH} levels deep, counting references`);
    open.delete(node);
    heights.set(node, below + 1);
    return below + 1;
  }
  for (const node of places.keys()) height(node);
}

/** Turns the main schema, and all that it can reach, into nodes. Every mistake in them is found here. */
export function link(resolver: Resolver): SchemaNode {
  const outermost = new Scope(new Map());
  const places = new Map<SchemaNode, Place>();
  const pending: [SchemaNode, Place, Scope][] = [];
  const met = new Set<Place>();

  function nodeAt(place: Place, outer: Scope): SchemaNode {
    const scope = outer.enter(place.resource);
    const known = scope.nodes.get(place);
    if (known) return known;
    const node = new SchemaNode();
    scope.nodes.set(place, node);
    places.set(node, place);
    pending.push([node, place, scope]);
    if (places.size - met.add(place).size > MAX_SCOPED_NODES) {
      refuse(place, [], `dynamic anchors expand to more than ${MAX_SCOPED_NODES} subschemas`);
    }
    return node;
  }

  function fill(node: SchemaNode, place: Place, scope: Scope): void {
    if (place.schema === false) node.assertions = { type: [] };
    if (typeof place.schema === 'boolean') return;
    if (!isJsonObject(place.schema))
      refuse(place, [], `expected a schema (an object or a boolean), got ${show(place.schema)}`);
    const { ignored } = place.resource.dialect;
    const schema = Object.fromEntries(Object.entries(place.schema).filter(([keyword]) => !ignored.has(keyword)));
    node.written = place.schema;
    node.assertions = readAssertions(schema, (keyword, reason) => refuse(place, [keyword], reason));
    readApplicators({
      node,
      schema,
      place,
      child: (...keys) => nodeAt(resolver.descend(place, keys), scope),
      follow(keyword, reference) {
        const target = resolver.resolve(place, keyword, reference);
        const [, name] = splitReference(reference);
        const dynamic = keyword !== '$ref' && target.resource.dynamicAnchors.get(name) === target;
        return Object.assign(nodeAt((dynamic && scope.anchors.get(name)) || target, scope), { shared: true });
      },
    });
  }

  const root = nodeAt(resolver.root, outermost);
  // A queue, because a chain of references can be longer than the stack.
  for (const job of pending) fill(...job);
  refuseLoops(places);
  return root;
}
