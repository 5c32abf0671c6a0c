// The schema of a Kubernetes CustomResourceDefinition, as the API server applies it.
import { SchemaError } from '../errors/errors.js';
import { show, type Path } from '../errors/show.js';
import { isString } from '../values/kinds.js';
import { openApiDialect } from './drafts.js';
import { fingerprint, isJsonObject, member, type JsonObject } from './json.js';
import type { Entry } from './on-demand.js';
import type { JsonSchemaOptions } from './options.js';
import { Validator } from './validator.js';

const PRESERVE = 'x-kubernetes-preserve-unknown-fields';

/** The formats that take more in Kubernetes: `1h30m`, a bare path, and a UUID without dashes. */
const FORMATS = new Map<unknown, string | undefined>([
  ['duration', undefined],
  ['uri', 'uri-reference'],
  ['uuid', undefined],
]);

/** Where the CustomResourceDefinitions are in a manifest: it is one, or a list that has some. */
export function crdPaths(data: unknown): Path[] {
  const [kind, items] = [member(data, 'kind'), member(data, 'items')];
  if (kind === 'CustomResourceDefinition') return [[]];
  if (!isString(kind) || !kind.endsWith('List') || !Array.isArray(items)) return [];
  return items.flatMap((item, index) => crdPaths(item).map((path) => ['items', index, ...path]));
}

function mapValues(object: JsonObject, change: (value: unknown) => unknown): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

/** Adds what every resource may have. The server judges `metadata` by rules of its own, and keeps all of it. */
function asResource(schema: JsonObject, identity: JsonObject = {}): JsonObject {
  const written = schema.properties ?? {};
  if (!isJsonObject(written)) return schema;
  const property = (key: string, type: string, more?: unknown): JsonObject =>
    Object.assign({ type }, member(written, key), more);
  const own = {
    apiVersion: property('apiVersion', 'string', identity.apiVersion),
    kind: property('kind', 'string', identity.kind),
    metadata: property('metadata', 'object', { [PRESERVE]: true }),
  };
  return { ...schema, properties: { ...own, ...written, ...own } };
}

/** Spells out what Kubernetes implies. `keepsAll` is for the definitions in which nothing is pruned. */
function explicit(written: unknown, keepsAll: boolean): unknown {
  if (!isJsonObject(written)) return written;
  const schema = { ...(written['x-kubernetes-embedded-resource'] === true ? asResource(written) : written) };
  const { properties, additionalProperties, items, required } = schema;
  const keeps = keepsAll || schema[PRESERVE] === true;
  if (isJsonObject(properties)) schema.properties = mapValues(properties, (each) => explicit(each, keepsAll));
  if (isJsonObject(items)) schema.items = explicit(keeps ? { ...items, [PRESERVE]: true } : items, keepsAll);
  // The server would drop an unknown key, or refuse it when asked to be strict.
  const closed = schema.type === 'object' && !keeps ? false : undefined;
  schema.additionalProperties = explicit(additionalProperties, keepsAll) ?? closed;
  // The server fills in defaults before it validates.
  if (Array.isArray(required)) {
    schema.required = required.filter((key) => member(member(properties, key), 'default') === undefined);
  }
  if (FORMATS.has(schema.format)) schema.format = FORMATS.get(schema.format);
  if (schema['x-kubernetes-list-type'] === 'set') schema.uniqueItems = true;
  return schema;
}

/** The kind that the definition at `at` defines, and the way to a validator for its storage version. */
export function crdSchema(manifest: unknown, at: Path, options: JsonSchemaOptions): Entry<Validator> {
  const get = (path: Path): unknown => [...at, 'spec', ...path].reduce(member, manifest);
  const refuse = (path: Path, reason: string): never => {
    throw new SchemaError([...at, 'spec', ...path], reason);
  };
  const [kind, group] = [get(['names', 'kind']), get(['group'])];
  if (!isString(kind)) return refuse(['names', 'kind'], `expected a string, got ${show(kind)}`);

  const read = (): Validator => {
    // Before apiextensions.k8s.io/v1, one schema could serve all versions, and nothing was pruned unless asked for.
    const isBeta = String([...at, 'apiVersion'].reduce(member, manifest)).endsWith('/v1beta1');
    const versions = get(['versions']) ?? (isBeta ? [{ name: get(['version']), storage: true }] : undefined);
    if (!Array.isArray(versions)) return refuse(['versions'], `expected a list of versions, got ${show(versions)}`);
    const stored = versions.findIndex((version) => member(version, 'storage') === true);
    if (stored < 0) refuse(['versions'], 'expected one version with storage: true');
    const pathOf = (index: number): Path => {
      const own = ['versions', index, 'schema', 'openAPIV3Schema'];
      return isBeta && get(own) === undefined ? ['validation', 'openAPIV3Schema'] : own;
    };
    const path = pathOf(stored);
    const written = get(path) ?? (isBeta ? {} : undefined);
    if (!isJsonObject(written)) return refuse(path, `expected a schema, got ${show(written)}`);
    const alike = versions.filter((_, index) => fingerprint(get(pathOf(index))) === fingerprint(get(path)));
    const apiVersions = alike.map((version) => `${String(group)}/${String(member(version, 'name'))}`);
    const identity = { apiVersion: isString(group) && { enum: apiVersions }, kind: { enum: [kind] } };
    const keepsAll = Boolean(get(['preserveUnknownFields']) ?? isBeta);
    const schema = explicit(asResource({ type: 'object', ...written }, identity), keepsAll);
    try {
      return new Validator(schema, { ...options, name: kind }, { dialect: openApiDialect('3.0') });
    } catch (error) {
      if (error instanceof SchemaError) refuse([...path, ...error.path], error.reason);
      throw error;
    }
  };
  return { name: kind, fullName: `${kind}.${String(group)}`, make: read, lazy: true };
}
