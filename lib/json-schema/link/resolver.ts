// Follows references, within a document and to the others that were given or can be loaded.
import { SchemaError } from '../../errors/errors.js';
import { printable, show, type Path } from '../../errors/show.js';
import { isDate, isString } from '../../values/kinds.js';
import { dialectOf, draftNamed, DRAFTS, type Dialect } from '../drafts.js';
import { Identifiers } from './identifiers.js';
import { copyJson, isJsonObject, member, NotJson } from '../json.js';
import { metaSchemaAt } from './meta-schemas.js';
import { cached } from '../node.js';
import type { JsonSchemaOptions, Origin } from '../options.js';
import {
  absolute,
  errorAt,
  errorIn,
  NAMELESS,
  splitReference,
  type Document,
  type Place,
  type Resource,
} from '../place.js';

/** What `$schema` may say to mean the dialect that is in force. */
const SAME_DIALECT = /^https?:\/\/(json-schema\.org\/schema#?|spec\.openapis\.org\/oas\/3\.\d\/dialect\/.+)$/;

/** A schema's numbers are doubles. In OpenAPI's examples, many YAML readers make a Date of a day. */
function standIn(value: unknown, { openApi }: Dialect): unknown {
  if (typeof value === 'bigint') return Number(value);
  return openApi && isDate(value) ? value.toJSON()?.replace('T00:00:00.000Z', '') : undefined;
}

/** Finds what references point to. It works on copies, so the caller's schemas are neither changed nor kept. */
export class Resolver {
  readonly root: Place;
  /** How many documents have been read, the main schema included. */
  documents = 0;
  /** The named schemas of an OpenAPI document. */
  readonly components = new Map<string, Place>();
  readonly #identifiers = new Identifiers((uri, inherited) => this.#dialect(uri, inherited));
  readonly #resources = this.#identifiers.resources;
  readonly #unread = new Map<string, unknown>();
  readonly #targets = cached<Resource, Map<string, Place>>(() => new Map());
  readonly #options: JsonSchemaOptions;
  readonly #load: Origin['load'];

  constructor(schema: unknown, options: JsonSchemaOptions, { baseUri = NAMELESS, load, dialect }: Origin) {
    this.#options = options;
    this.#load = load;
    const id = member(schema, '$id') ?? member(schema, 'id');
    const base = (typeof id === 'string' && absolute(id, baseUri)) || baseUri;
    for (const [key, each] of Object.entries(options.refs ?? {})) {
      const [address] = splitReference(key);
      this.#unread.set(absolute(address, base) ?? absolute(address, baseUri) ?? address, each);
    }
    this.root = this.#read(schema, { uri: baseUri }, dialect ?? dialectOf(options.draft ?? '2020-12'));
    if (dialect?.openApi) this.#listComponents(dialect.openApi === '2.0' ? ['definitions'] : ['components', 'schemas']);
  }

  #listComponents(path: Path): void {
    const schemas = path.reduce(member, this.root.schema) ?? {};
    if (!isJsonObject(schemas)) throw errorAt(this.root, path, `expected an object, got ${show(schemas)}`);
    for (const name of Object.keys(schemas)) this.components.set(name, this.descend(this.root, [...path, name]));
  }

  /** The place under another. */
  descend(place: Place, keys: Path): Place {
    return this.#identifiers.descend(place, keys);
  }

  /** What the reference under one of a schema's keywords, or at a path in it, points to. */
  resolve(from: Place, at: string | Path, reference: string): Place {
    const known = from.outer ? undefined : this.#targets(from.resource);
    const target = known?.get(reference) ?? this.#search(from, at, reference);
    known?.set(reference, target);
    return target;
  }

  #search(from: Place, at: string | Path, reference: string): Place {
    const [address, fragment] = splitReference(reference);
    const referrer = from.resource.document.referrer ?? from.path.concat(at);
    let found = false;
    do {
      // Bundled schemas count on their own `$id` even where `outer` should win, so that is tried next.
      for (const base of from.outer ? [from.outer, from.resource] : [from.resource]) {
        const resource = address ? this.#find(address, base, referrer) : base;
        if (!resource) continue;
        // Where two resources share an `$id`, a reference means the one around it, and failing that the first.
        const target = this.#within(resource, fragment) ?? this.#within(this.#resources.get(resource.uri), fragment);
        if (target) return target;
        found = true;
      }
    } while (this.#identifiers.guess());
    const reason = found
      ? `${reference} points to nothing`
      : `cannot find ${reference}; ${this.#advice(from, address)}`;
    throw errorAt(from, [at].flat(), printable(reason));
  }

  /** How to supply a document that is missing. */
  #advice({ resource, outer = resource }: Place, address: string): string {
    const whole = absolute(address, outer.uri) ?? address;
    const uri = whole.startsWith('file:') && !outer.document.referrer ? address : whole.replace(NAMELESS, '');
    const advice = `nothing is fetched, so pass it in refs: { ${JSON.stringify(uri)}: schema }`;
    return this.#load ? `${advice}, or to a command as --ref ${uri}=FILE` : advice;
  }

  #within(resource: Resource | undefined, fragment: string): Place | undefined {
    if (!fragment.startsWith('/')) return resource?.anchors.get(fragment);
    const root = resource?.anchors.get('');
    const keys = fragment.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
    const place = root && this.#follow(root, keys.slice(1));
    if (place?.schema !== undefined) return place;
    return fragment === '/' ? root : resource?.anchors.get(fragment);
  }

  /** Stops at each `$id` on the way, since one under an unknown keyword has not been met yet. */
  #follow(root: Place, keys: string[]): Place {
    let [place, value, start] = [root, root.schema, 0];
    for (const [index, key] of keys.entries()) {
      value = member(value, key);
      if (!isString(member(value, '$id') ?? member(value, 'id'))) continue;
      [place, start] = [this.descend(place, keys.slice(start, index + 1)), index + 1];
    }
    return start === keys.length ? place : this.descend(place, keys.slice(start));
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
    return lookUp((each) => this.#load?.(each)) ?? this.#identifiers.guesses.get(uri ?? address);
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
      schema = copyJson(source, (value) => standIn(value, dialect));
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
    this.#identifiers.index(place);
    if (!this.#resources.has(document.uri)) this.#resources.set(document.uri, place.resource);
    return place;
  }

  #dialect(uri: unknown, inherited: Dialect): Dialect | undefined {
    if (uri === undefined) return inherited;
    if (typeof uri !== 'string') return undefined;
    if (SAME_DIALECT.test(uri)) return inherited;
    const named = draftNamed(uri);
    if (named) return { ...dialectOf(named), openApi: inherited.openApi };
    const custom = this.#unread.get(splitReference(uri)[0]);
    const [base, vocabularies] = [member(custom, '$schema'), member(custom, '$vocabulary')];
    const draft = (typeof base === 'string' && draftNamed(base)) || this.#options.draft;
    return draft && dialectOf(draft, isJsonObject(vocabularies) ? vocabularies : undefined);
  }
}
