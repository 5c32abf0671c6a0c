// From a schema to a class.
import { enter } from './errors/entry.js';
import { Draft } from './meta/draft.js';
import { draftFields, type Defer } from './meta/fields.js';
import { addMembers } from './meta/members.js';
import { Model, modelOf, type Settings } from './model/model.js';
import { Root } from './root.js';
import { dataFieldRule } from './schema/data-fields.js';
import type { DataSpec } from './schema/data-spec.js';
import { Place } from './schema/place.js';
import { defineRole, rootPlace } from './schema/role.js';
import { DEFAULT_OPTIONS, OPTION_KEYS, SCHEMA_KEYS, type Options, type SchemaKeys } from './schema/schema.js';
import { TypeScope } from './schema/type-scope.js';
import { makeType } from './schema/type.js';
import { proxyStorage } from './storage/proxy.js';
import { arrayStorage } from './storage/slots.js';
import type { MakeClass, MakeRole } from './typing/api.js';
import type { MadeClass } from './typing/index.js';
import type { Class } from './values/kinds.js';

function emptyClass(name = '', parent: Class = Root): Class {
  return { [name]: class extends (parent as typeof Root) {} }[name];
}

function settingsOf(schema: SchemaKeys, parent: Model | undefined, place: Place): Settings {
  const chosen = Object.entries(schema).filter(([key]) => key in OPTION_KEYS);
  const options: Options = { ...(parent?.options ?? DEFAULT_OPTIONS), ...Object.fromEntries(chosen) };
  if (parent && options.storage !== parent.options.storage) {
    place.at('storage').fail(`cannot change: ${parent.name} has storage: '${parent.options.storage}'`);
  }
  return {
    options,
    storage: options.storage === 'array' ? arrayStorage : proxyStorage,
    purpose: schema.purpose,
    data: parent?.data,
  };
}

/** `makeClass`, without its static types. A document gives `defer`, for the checks that need its other classes. */
export function defineClass(source: unknown, defer?: Defer): MadeClass {
  const place = rootPlace(source);
  const schema = place.read<SchemaKeys>(source, SCHEMA_KEYS);
  // A misspelt import is `undefined`, and must not give a class without its parent's rules.
  if (Object.hasOwn(source as object, 'extends')) place.at('extends').expect(schema.extends, SCHEMA_KEYS.extends);
  const parent = schema.extends && modelOf(schema.extends);
  const type = emptyClass(schema.name, schema.extends);
  const own =
    schema.name === undefined ? undefined : makeType(schema.name, { kind: 'made', target: () => type, own: true });
  const scope = new TypeScope(schema.types ?? {}, place.at('types'), parent?.scope, own);
  const model = new Model(type, parent, true, { ...settingsOf(schema, parent, place), fromDocument: !!defer }, scope);
  if (schema.new === false) model.settings = { ...model.settings, closedBy: model };
  const checks: (() => void)[] = [];
  addMembers(model.refresh(), schema, scope, place, defer ?? ((check) => checks.push(check)));
  for (const check of checks) check();
  return type as MadeClass;
}

/** A class of JSON data whose rules an outside validator holds. */
export function defineDataClass(data: DataSpec): MadeClass {
  const place = new Place(data.name);
  const type = emptyClass(data.name);
  const settings = {
    options: { ...DEFAULT_OPTIONS, unknown: 'keep' as const },
    storage: proxyStorage,
    purpose: data.purpose,
    data,
  };
  const model = new Model(type, undefined, true, settings, new TypeScope({}, place)).refresh();
  const draft = new Draft(type, model);
  draftFields(
    model,
    draft,
    data.fields.map((field) => dataFieldRule(field, place)),
    (check) => check(),
  );
  draft.apply();
  return type as MadeClass;
}

/**
 * Makes a class whose instances cannot be put into an invalid state. A mistake in the schema throws a `SchemaError`.
 *
 * @example
 * class Account extends makeClass({
 *   ro: { id: 'Int' },
 *   rw: { tags: { isa: 'ArrayRef[Str]', default: [] } },
 * }) {}
 */
export const makeClass = ((schema: unknown) => enter(makeClass, () => defineClass(schema))) as unknown as MakeClass;

/**
 * Makes a reusable set of fields and methods, which a schema takes in through `with`.
 *
 * @example const Named = makeRole({ name: 'Named', rw: { name: 'Str' }, requires: ['describe'] });
 */
export const makeRole = ((schema: unknown) => enter(makeRole, () => defineRole(schema))) as unknown as MakeRole;
