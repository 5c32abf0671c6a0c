// The outline of a schema document.
import { show, showPath, type Path } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { ANYTHING, MAP, Place, TEXT, type Expectation } from '../schema/place.js';
import { isInlineSchema } from '../schema/type-scope.js';
import { isPlainObject, isString, ownValue, type Dictionary } from '../values/kinds.js';

const VERSION = 1;

/** A class's or a role's schema, and where the document has it. */
export interface Definition {
  name: string;
  schema: Dictionary;
  path: Path;
  /** It is an inline schema in the document's `types`. */
  inline?: boolean;
}

/** A document of either form, by name. No name is in two of its parts. */
export interface Document {
  types: Map<string, unknown>;
  roles: Map<string, Definition>;
  classes: Map<string, Definition>;
}

interface DocumentKeys {
  $schema?: string;
  version?: unknown;
  types?: Dictionary;
  roles?: Dictionary;
  classes?: Dictionary;
}

/** What each top-level key of a document with `classes` takes. */
export const DOCUMENT_KEYS: Record<keyof DocumentKeys, Expectation> = {
  $schema: TEXT,
  version: ANYTHING,
  types: MAP,
  roles: MAP,
  classes: MAP,
};

/** Before all else, since a later version may have keys that this one would call mistakes. */
function checkVersion(version: unknown, place: Place): void {
  if (version === undefined || version === VERSION) return;
  place.fail(
    (typeof version === 'number' || isString(version)) && Number(version) > VERSION
      ? `version ${show(version)} is newer than this makeclass, which reads version ${VERSION}`
      : `expected version ${VERSION}, got ${show(version)}`,
  );
}

function definitions(schemas: Dictionary, place: Place): Map<string, Definition> {
  return new Map(
    Object.entries(schemas).map(([name, schema]) => {
      const here: Place = place.at(name);
      if (!isPlainObject(schema)) here.fail(`expected a schema, got ${show(schema)}`);
      return [name, { name, schema, path: here.path }];
    }),
  );
}

function refuseRepeatedNames({ types, roles, classes }: Document): void {
  const paths = new Map<string, Path>([...types.keys()].map((name) => [name, ['types', name]]));
  const refuseRepeat = (name: string, path: Path): void => {
    const first = paths.get(name);
    if (first) new Place('', path).fail(`the name ${show(name)} is declared twice: it is also at ${showPath(first)}`);
  };
  const all = [...roles.values(), ...classes.values()];
  for (const { name, path } of all) {
    refuseRepeat(name, path);
    paths.set(name, path.length > 0 ? path : ['name']);
  }
  // A schema's own type of the same name would also change what the shared types mean inside that schema.
  for (const { schema, path } of all) {
    const own = isPlainObject(schema.types) ? Object.keys(schema.types) : [];
    for (const name of own) refuseRepeat(name, [...path, 'types', name]);
  }
}

/** Checks a document's outline. A lone schema is a document of one class, called `fallbackName` if it has no name. */
export function readDocument(source: unknown, fallbackName = 'Model'): Document {
  const place: Place = new Place('');
  if (!isPlainObject(source)) place.fail(`expected a schema document, which is a map, got ${show(source)}`);
  checkVersion(ownValue(source, 'version'), place.at('version'));

  const { $schema, version, types, roles, ...schema } = source;
  const keys = Object.keys(schema);
  // A near miss counts, so that the message is about that key.
  const several = keys.length === 0 || keys.some((key) => key === 'classes' || suggest(key, ['classes']) !== '');
  const outline = place.read<DocumentKeys>(several ? source : { $schema, version, types, roles }, DOCUMENT_KEYS);
  const name = isString(schema.name) ? schema.name : fallbackName;
  const document: Document = {
    types: new Map(Object.entries(outline.types ?? {})),
    roles: definitions(outline.roles ?? {}, place.at('roles')),
    classes: several
      ? definitions(outline.classes ?? {}, place.at('classes'))
      : new Map([[name, { name, schema, path: [] }]]),
  };
  refuseRepeatedNames(document);
  // Each class gets its own copy of the types that it uses, but classes must be able to pass these on to each other.
  for (const [key, type] of document.classes.size > 1 ? document.types : []) {
    if (!isInlineSchema(type)) continue;
    document.types.delete(key);
    document.classes.set(key, { name: key, schema: type, path: ['types', key], inline: true });
  }
  return document;
}
