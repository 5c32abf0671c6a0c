import { SchemaError } from '../errors/errors.js';
import { show, showPath, type Path } from '../errors/show.js';
import { dialectOf, draftNamed, DRAFTS, isBefore, type Dialect } from './drafts.js';
import { copyJson, isJsonObject, member, NotJson, type JsonObject } from './json.js';
import { metaSchemaAt } from './meta-schemas.js';
import type { JsonSchemaOptions, Origin } from './options.js';

/** A whole schema as it was given or loaded. */
interface Document {
  uri: string;
  /** The `$ref` of the main schema that led here; none for the main schema itself. */
  referrer?: Path;
}

/** A document, or a part of one that has a URI of its own. */
export interface Resource {
  uri: string;
  document: Document;
  dialect: Dialect;
  /** By name; the resource's own root is under `''`. */
  anchors: Map<string, Place>;
  /** By name; `$recursiveAnchor` is under `''`. */
  dynamicAnchors: Map<string, Place>;
}

/** A value that stands where a schema should. */
export interface Place {
  schema: unknown;
  path: Path;
  resource: Resource;
  /** Before draft 2019-09, an `$id` beside a `$ref` does not move the base of that `$ref`. This is the base. */
  outer?: Resource;
}

const NAMELESS = 'schema:/';
const DATA_KEYWORDS = new Set(['const', 'enum', 'default', 'examples']);
const MAP_KEYWORDS = new Set([
  'properties',
  'patternProperties',
  'dependencies',
  'dependentSchemas',
  'definitions',
  '$defs',
]);

function errorIn({ uri, referrer }: Document, path: Path, reason: string): SchemaError {
  if (!referrer) return new SchemaError(path, reason);
  return new SchemaError(
    referrer,
    [`in ${uri.replace(NAMELESS, '')}`, showPath(path), reason].filter(Boolean).join(': '),
  );
}

/** The error for a mistake at, or under, a place. Its path always leads into the main schema. */
export function errorAt(place: Place, keys: Path, reason: string): SchemaError {
  return errorIn(place.resource.document, [...place.path, ...keys], reason);
}

function absolute(address: string, base: string): string | undefined {
  return URL.canParse(address, base) ? new URL(address, base).href : undefined;
}

/** A reference's address and its decoded fragment. */
export function splitReference(reference: string): [address: string, fragment: string] {
  const [address, ...rest] = reference.split('#');
  try {
    return [address, decodeURIComponent(rest.join('#'))];
  } catch {
    // A bare "%" in a definition's name is common enough to take as it is written.
    return [address, rest.join('#')];
  }
}

/** Finds what references point to. It works on copies, so the caller's schemas are neither changed nor kept. */
export class Resolver {
  readonly root: Place;
  /** How many documents have been read, the main schema included. */
  documents = 0;
  readonly #resources = new Map<string, Resource>();
  readonly #places = new Map<object, Place>();
  readonly #unread = new Map<string, unknown>();
  readonly #options: JsonSchemaOptions;
  readonly #load: Origin['load'];

  constructor(schema: unknown, options: JsonSchemaOptions, { baseUri = NAMELESS, load }: Origin) {
    this.#options = options;
    this.#load = load;
    const id = member(schema, '$id') ?? member(schema, 'id');
    const base = (typeof id === 'string' && absolute(id, baseUri)) || baseUri;
    for (const [key, each] of Object.entries(options.refs ?? {})) {
      const [address] = splitReference(key);
      this.#unread.set(absolute(address, base) ?? absolute(address, baseUri) ?? address, each);
    }
    this.root = this.#read(schema, { uri: baseUri }, dialectOf(options.draft ?? '2020-12'));
  }

  /** The place under another. */
  descend(place: Place, keys: Path): Place {
    const schema = keys.reduce(member, place.schema);
    const known = isJsonObject(schema) && this.#places.get(schema);
    return known || this.#index({ schema, path: [...place.path, ...keys], resource: place.resource });
  }

  /** What the reference under one of a schema's keywords points to. */
  resolve(from: Place, keyword: string, reference: string): Place {
    const [address, fragment] = splitReference(reference);
    const referrer = from.resource.document.referrer ?? [...from.path, keyword];
    let reason = `cannot find ${reference}; nothing is fetched, so pass it in refs`;
    // Bundled schemas count on their own `$id` even where `outer` should win, so that is tried next.
    for (const base of from.outer ? [from.outer, from.resource] : [from.resource]) {
      const resource = address ? this.#find(address, base, referrer) : base;
      if (!resource) continue;
      // Where two resources share an `$id`, a reference means the one around it, and failing that the first.
      const target = this.#within(resource, fragment) ?? this.#within(this.#resources.get(resource.uri), fragment);
      if (target) return target;
      reason = `${reference} points to nothing`;
    }
    throw errorAt(from, [keyword], reason);
  }

  #within(resource: Resource | undefined, fragment: string): Place | undefined {
    if (!fragment.startsWith('/')) return resource?.anchors.get(fragment);
    const root = resource?.anchors.get('');
    const keys = fragment.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
    const place = root && this.descend(root, keys.slice(1));
    if (place?.schema !== undefined) return place;
    return fragment === '/' ? root : resource?.anchors.get(fragment);
  }

  #find(address: string, from: Resource, referrer: Path): Resource | undefined {
    const uri = absolute(address, from.uri);
    if (uri === from.uri) return from;
    // A published schema's $id is its web address, while its neighbours are beside the copy that was read.
    const folder = absolute('.', from.uri);
    const relative = folder && uri?.startsWith(folder) ? `./${uri.slice(folder.length)}` : address;
    const candidates = [...new Set([uri, absolute(relative, from.document.uri)])].filter((each) => each !== undefined);
    const lookUp = (source: (uri: string) => unknown): Resource | undefined => {
      for (const each of candidates) {
        if (this.#resources.has(each)) return this.#resources.get(each);
        const schema = source(each);
        if (schema !== undefined) return this.#read(schema, { uri: each, referrer }, from.dialect).resource;
      }
      return undefined;
    };
    const given = lookUp((each) => this.#unread.get(each) ?? metaSchemaAt(each));
    if (given) return given;
    this.#readAll(referrer);
    return lookUp((each) => this.#load?.(each));
  }

  /** Reads the rest of `refs`, for the `$id`s inside them. One that is broken matters only if it is referred to. */
  #readAll(referrer: Path): void {
    for (const [uri, schema] of this.#unread) {
      try {
        if (!this.#resources.has(uri)) this.#read(schema, { uri, referrer }, this.root.resource.dialect);
      } catch (error) {
        if (!(error instanceof SchemaError)) throw error;
      }
    }
  }

  #read(source: unknown, document: Document, dialect: Dialect): Place {
    let schema: unknown;
    try {
      schema = copyJson(source, Number);
    } catch (error) {
      throw error instanceof NotJson ? errorIn(document, error.path, error.message) : error;
    }
    const resource = { uri: document.uri, document, dialect, anchors: new Map(), dynamicAnchors: new Map() };
    const place: Place = { schema, path: [], resource };
    const declared = this.#dialect(member(schema, '$schema'), dialect);
    if (!declared) {
      const known = `drafts ${DRAFTS.join(', ')} are, and the option draft picks one`;
      throw errorAt(place, ['$schema'], `${show(member(schema, '$schema'))} is not a known draft; ${known}`);
    }
    this.documents++;
    resource.dialect = declared;
    resource.anchors.set('', place);
    this.#index(place);
    if (!this.#resources.has(document.uri)) this.#resources.set(document.uri, place.resource);
    return place;
  }

  #dialect(uri: unknown, inherited: Dialect): Dialect | undefined {
    if (uri === undefined) return inherited;
    if (typeof uri !== 'string') return undefined;
    if (/^https?:\/\/json-schema\.org\/schema#?$/.test(uri)) return inherited;
    const named = draftNamed(uri);
    if (named) return dialectOf(named);
    const custom = this.#unread.get(splitReference(uri)[0]);
    const [base, vocabularies] = [member(custom, '$schema'), member(custom, '$vocabulary')];
    const draft = (typeof base === 'string' && draftNamed(base)) || this.#options.draft;
    return draft && dialectOf(draft, isJsonObject(vocabularies) ? Object.keys(vocabularies) : undefined);
  }

  /** Records the identifiers in a schema and in all that might be schemas under it, unknown keywords included. */
  #index(place: Place): Place {
    const { schema } = place;
    if (!isJsonObject(schema)) return place;
    this.#places.set(schema, place);
    this.#identify(place, schema);
    for (const [keyword, value] of Object.entries(schema)) {
      if (typeof value !== 'object' || value === null || DATA_KEYWORDS.has(keyword)) continue;
      if (Array.isArray(value)) for (const index of value.keys()) this.descend(place, [keyword, index]);
      else if (MAP_KEYWORDS.has(keyword)) for (const key of Object.keys(value)) this.descend(place, [keyword, key]);
      else this.descend(place, [keyword]);
    }
    return place;
  }

  #identify(place: Place, schema: JsonObject): void {
    const outer = place.resource;
    const dialect = (place.path.length > 0 && this.#dialect(schema.$schema, outer.dialect)) || outer.dialect;
    const id = dialect.draft === '4' ? (schema.id ?? schema.$id) : schema.$id;
    const [address, fragment] = splitReference(typeof id === 'string' ? id : '');
    const uri = address && absolute(address, outer.uri);
    // "main.json#/properties/a" inside main.json only labels its place.
    if (uri && (!fragment || uri !== outer.uri)) {
      if (place.path.length > 0 && isBefore(dialect.draft, '2019-09')) place.outer = outer;
      const anchors = new Map([['', place]]);
      place.resource = { uri, document: outer.document, dialect, anchors, dynamicAnchors: new Map() };
      if (!this.#resources.has(uri)) this.#resources.set(uri, place.resource);
    }
    const { anchors, dynamicAnchors, dialect: own } = place.resource;
    for (const name of [fragment, schema.$anchor, schema.$dynamicAnchor]) {
      if (typeof name === 'string' && !anchors.has(name)) anchors.set(name, place);
    }
    if (typeof schema.$dynamicAnchor === 'string' && !own.ignored.has('$dynamicAnchor')) {
      dynamicAnchors.set(schema.$dynamicAnchor, place);
    }
    if (schema.$recursiveAnchor === true && anchors.get('') === place) dynamicAnchors.set('', place);
  }
}
