// Gives each subschema its place, and records the `$id`s and anchors that references can name.
import type { Path } from '../../errors/show.js';
import { isObject } from '../../values/kinds.js';
import { isBefore, type Dialect } from '../drafts.js';
import { isJsonObject, member, type JsonObject } from '../json.js';
import { absolute, splitReference, type Place, type Resource } from '../place.js';

const words = (text: string): Set<string> => new Set(text.split(/\s+/));
const DATA_KEYWORDS = words('const enum default examples example required type');
const MAP_KEYWORDS = words('properties patternProperties dependencies dependentSchemas definitions $defs');
const SCHEMA_KEYWORDS = words(`allOf anyOf oneOf not if then else items prefixItems additionalItems unevaluatedItems
  contains additionalProperties unevaluatedProperties propertyNames contentSchema`);

/** The places and identifiers of every document that has been read. */
export class Identifiers {
  /** By URI. */
  readonly resources = new Map<string, Resource>();
  /** Those under unknown keywords, which may be no schemas at all, and so count only where nothing else does. */
  readonly guesses = new Map<string, Resource>();
  readonly #places = new Map<object, Place>();
  readonly #unknown: [Place, keyword: string][] = [];

  constructor(readonly dialectNamed: (uri: unknown, inherited: Dialect) => Dialect | undefined) {}

  /** The place under another. */
  descend(place: Place, keys: Path, found = this.resources): Place {
    const schema = keys.reduce(member, place.schema);
    const known = isJsonObject(schema) && this.#places.get(schema);
    return known || this.index({ schema, path: place.path.concat(keys), resource: place.resource }, found);
  }

  /** Records the identifiers in a schema and in its subschemas. */
  index(place: Place, found = this.resources): Place {
    const { schema } = place;
    if (!isJsonObject(schema)) return place;
    this.#places.set(schema, place);
    this.#identify(place, schema, found);
    for (const keyword of Object.keys(schema)) {
      if (!isObject(schema[keyword]) || DATA_KEYWORDS.has(keyword)) continue;
      if (MAP_KEYWORDS.has(keyword) || SCHEMA_KEYWORDS.has(keyword)) this.#indexUnder(place, keyword, found);
      else this.#unknown.push([place, keyword]);
    }
    return place;
  }

  /** Looks for identifiers under the unknown keywords, and says whether there was anywhere left to look. */
  guess(): boolean {
    // Indexing one can add more, which this loop then meets.
    for (const [place, keyword] of this.#unknown) this.#indexUnder(place, keyword, this.guesses);
    return this.#unknown.splice(0).length > 0;
  }

  #indexUnder(place: Place, keyword: string, found: Map<string, Resource>): void {
    const value = member(place.schema, keyword);
    if (Array.isArray(value)) for (const index of value.keys()) this.descend(place, [keyword, index], found);
    else if (!MAP_KEYWORDS.has(keyword)) this.descend(place, [keyword], found);
    else for (const key of Object.keys(value as object)) this.descend(place, [keyword, key], found);
  }

  #identify(place: Place, schema: JsonObject, found: Map<string, Resource>): void {
    const outer = place.resource;
    if (!(schema.$id ?? schema.id ?? schema.$anchor ?? schema.$dynamicAnchor ?? schema.$recursiveAnchor)) return;
    const dialect = (place.path.length > 0 && this.dialectNamed(schema.$schema, outer.dialect)) || outer.dialect;
    const id = dialect.draft === '4' ? (schema.id ?? schema.$id) : schema.$id;
    const [address, fragment] = splitReference(typeof id === 'string' ? id : '');
    const uri = address && absolute(address, outer.uri);
    // "main.json#/properties/a" inside main.json only labels its place.
    if (uri && (!fragment || uri !== outer.uri)) {
      if (place.path.length > 0 && isBefore(dialect.draft, '2019-09')) place.outer = outer;
      const anchors = new Map([['', place]]);
      place.resource = { uri, document: outer.document, dialect, anchors, dynamicAnchors: new Map() };
      if (!found.has(uri)) found.set(uri, place.resource);
    }
    const { anchors, dynamicAnchors, dialect: own } = place.resource;
    for (const name of [fragment, schema.$anchor, schema.$dynamicAnchor]) {
      if (typeof name === 'string' && !anchors.has(name)) anchors.set(name, place);
    }
    const dynamic = own.ignored.has('$dynamicAnchor') ? undefined : schema.$dynamicAnchor;
    if (typeof dynamic === 'string' && !dynamicAnchors.has(dynamic)) dynamicAnchors.set(dynamic, place);
    if (schema.$recursiveAnchor === true && anchors.get('') === place) dynamicAnchors.set('', place);
  }
}
