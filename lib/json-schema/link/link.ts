// Turns subschemas into nodes, following their references.
import { show } from '../../errors/show.js';
import { MAX_DEPTH } from '../../limits.js';
import { readApplicators, refuse } from './applicators.js';
import { readAssertions } from './assertions.js';
import { discriminate, discriminatorReader, heirConditions, type Discriminator } from './discriminator.js';
import { isJsonObject, type JsonObject } from '../json.js';
import { inPlace, SchemaNode, type Union } from '../node.js';
import { admitNull, excuseOneWayProperties } from './openapi-keywords.js';
import { errorAt, splitReference, type Place, type Resource } from '../place.js';
import type { Resolver } from './resolver.js';

/** The dynamic anchors in force on a route through the schema. A subschema gets a node for each scope it is met in. */
class Scope {
  readonly nodes = new Map<Place, SchemaNode>();
  readonly #inner = new Map<Resource, Scope>();

  constructor(readonly anchors: ReadonlyMap<string, Place>) {}

  enter(resource: Resource): Scope {
    if (resource.dynamicAnchors.size === 0) return this;
    if ([...resource.dynamicAnchors.keys()].every((name) => this.anchors.has(name))) return this;
    const scope = this.#inner.get(resource) ?? new Scope(new Map([...resource.dynamicAnchors, ...this.anchors]));
    this.#inner.set(resource, scope);
    return scope;
  }
}

/** Scopes can multiply without end in sight, so the nodes made for them are counted. */
const MAX_SCOPED_NODES = 50_000;

/** Where named schemas are kept. */
const SHELVES = new Set<unknown>(['definitions', '$defs', 'schemas']);

/** The nodes that one call of `link` makes, in the order in which they are filled. */
type Batch = Map<SchemaNode, { place: Place; scope: Scope }>;

/** The schema without the keywords that its dialect ignores, and with OpenAPI's spellings of a type made plain. */
function keywordsAt({ schema: written, resource }: Place): JsonObject {
  const { ignored, openApi } = resource.dialect;
  let schema = written as JsonObject;
  if (ignored.size > 0 && Object.keys(schema).some((keyword) => ignored.has(keyword))) {
    schema = Object.fromEntries(Object.entries(schema).filter(([keyword]) => !ignored.has(keyword)));
  }
  if (schema['x-kubernetes-int-or-string'] === true || (openApi && schema.format === 'int-or-string')) {
    schema = { ...schema, type: ['integer', 'string', ...([schema.type].flat().includes('null') ? ['null'] : [])] };
  }
  if (openApi !== '2.0') return schema;
  return { nullable: schema['x-nullable'], ...schema, type: schema.type === 'file' ? undefined : schema.type };
}

/** Links the parts of one document. A subschema that several of them reach is linked once. */
export class Linker {
  /** Whether any subschema so far is `writeOnly`. */
  hasSecrets = false;
  readonly #resolver: Resolver;
  readonly #discriminatorAt: (place: Place) => Discriminator | undefined;
  readonly #outermost = new Scope(new Map());
  /** How many subschemas in a row judge the same value, from each node down. */
  readonly #heights = new Map<SchemaNode, number>();
  /** The places that have a node in some scope of dynamic anchors. */
  readonly #met = new Set<Place>();
  #batch: Batch = new Map();
  #tagged: [Union, Discriminator][] = [];
  #scopedNodes = 0;

  constructor(resolver: Resolver) {
    this.#resolver = resolver;
    this.#discriminatorAt = discriminatorReader(resolver);
  }

  /** Turns a schema, and all that it can reach, into nodes. Every mistake in them is found here. */
  link(start: Place): SchemaNode {
    const batch: Batch = (this.#batch = new Map());
    [this.#tagged, this.#scopedNodes] = [[], 0];
    try {
      const root = this.#nodeAt(start, this.#outermost);
      // A queue, because a chain of references can be longer than the stack.
      for (const [node, { place, scope }] of batch) this.#fill(node, place, scope);
      const open = new Set<SchemaNode>();
      for (const [node, { place }] of batch) this.#height(node, place, open);
      for (const [union, discriminator] of this.#tagged) discriminate(union, discriminator);
      const { openApi } = start.resource.dialect;
      if (openApi && openApi !== '3.1') excuseOneWayProperties([...batch.keys()]);
      return root;
    } catch (error) {
      // Another part of the document must not meet these nodes half made.
      for (const { place, scope } of batch.values()) scope.nodes.delete(place);
      throw error;
    } finally {
      this.#batch = new Map();
    }
  }

  #nodeAt(place: Place, outer: Scope): SchemaNode {
    const scope = outer.enter(place.resource);
    const known = scope.nodes.get(place);
    if (known) return known;
    const node = new SchemaNode();
    scope.nodes.set(place, node);
    this.#batch.set(node, { place, scope });
    if (scope === this.#outermost) return node;
    if (this.#met.has(place) && ++this.#scopedNodes > MAX_SCOPED_NODES) {
      refuse(place, [], `dynamic anchors expand to more than ${MAX_SCOPED_NODES} subschemas`);
    }
    this.#met.add(place);
    return node;
  }

  #referredTo(place: Place, scope: Scope): SchemaNode {
    const node = this.#nodeAt(place, scope);
    node.shared = true;
    if (SHELVES.has(place.path.at(-2))) node.name = String(place.path.at(-1));
    return node;
  }

  #fill(node: SchemaNode, place: Place, scope: Scope): void {
    const { anchors, dialect } = place.resource;
    if (dialect.unknownVocabulary) {
      const reason = `its meta-schema requires the unknown vocabulary ${show(dialect.unknownVocabulary)}`;
      throw errorAt(anchors.get('') ?? place, ['$schema'], reason);
    }
    if (place.schema === false) node.assertions = { type: [] };
    if (typeof place.schema === 'boolean') return;
    if (!isJsonObject(place.schema)) {
      refuse(place, [], `expected a schema (an object or a boolean), got ${show(place.schema)}`);
    }
    const schema = keywordsAt(place);
    node.written = place.schema;
    const keywords = Object.keys(schema);
    this.hasSecrets ||= keywords.includes('writeOnly');
    node.assertions = readAssertions(schema, keywords, (keyword, reason) => refuse(place, [keyword], reason));
    readApplicators(
      {
        node,
        schema,
        place,
        child: (...keys) => this.#nodeAt(this.#resolver.descend(place, keys), scope),
        follow: (keyword, reference) => {
          const target = this.#resolver.resolve(place, keyword, reference);
          const parent = this.#discriminatorAt(target);
          if (parent?.extensions.has(place)) {
            return Object.assign(this.#referredTo(parent.base, scope), { name: `${target.path.at(-1)} base` });
          }
          const name = keyword === '$ref' ? undefined : splitReference(reference)[1];
          const dynamic = name !== undefined && target.resource.dynamicAnchors.get(name) === target;
          return this.#referredTo((dynamic && scope.anchors.get(name)) || target, scope);
        },
      },
      keywords,
    );
    if (!dialect.openApi) return;
    const discriminator = this.#discriminatorAt(place);
    const union = node.unions.find(({ keyword }) => keyword === discriminator?.keyword);
    if (discriminator && union) this.#tagged.push([union, discriminator]);
    else if (discriminator) {
      node.conditions = node.conditions.concat(heirConditions(discriminator, (heir) => this.#referredTo(heir, scope)));
    }
    if (schema.nullable === true) admitNull(node);
  }

  /** Refuses a schema that comes back to itself, or goes on too long, without stepping into the value. */
  #height(node: SchemaNode, nearest: Place, open: Set<SchemaNode>): number {
    if (node.allOf.length + node.unions.length + node.conditions.length === 0 && !node.not) return 1;
    const known = this.#heights.get(node);
    if (known !== undefined) return known;
    const place = this.#batch.get(node)?.place ?? nearest;
    if (open.has(node)) refuse(place, [], 'refers to itself without end');
    open.add(node);
    const below =
      open.size > MAX_DEPTH
        ? MAX_DEPTH
        : inPlace(node).reduce((most, each) => Math.max(most, this.#height(each, place, open)), 0);
    if (below >= MAX_DEPTH) refuse(place, [], `is nested more than ${MAX_DEPTH} levels deep, counting references`);
    open.delete(node);
    this.#heights.set(node, below + 1);
    return below + 1;
  }
}
