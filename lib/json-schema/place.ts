// Where a subschema stands: in which document, under which URI, and at what path.
import { SchemaError } from '../errors/errors.js';
import { showPath, type Path } from '../errors/show.js';
import type { Dialect } from './drafts.js';

/** A whole schema as it was given or loaded. */
export interface Document {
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

/** The base URI of a schema that has none. */
export const NAMELESS = 'schema:/';

/** The error for a mistake in a document. */
export function errorIn({ uri, referrer }: Document, path: Path, reason: string): SchemaError {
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

/** An address resolved against a base, if it can be. */
export function absolute(address: string, base: string): string | undefined {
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
