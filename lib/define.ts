// From a schema to a class.
import { checkData } from './change/data-checks.js';
import { enter } from './errors/entry.js';
import { MAX_DEPTH, TOO_DEEP } from './limits.js';
import { Draft } from './meta/draft.js';
import { draftFields, type Defer } from './meta/fields.js';
import { addMembers } from './meta/members.js';
import { Model, modelOf, type Settings } from './model/model.js';
import { noteMade } from './protection/family.js';
import { Root } from './root.js';
import { dataFieldRule } from './schema/data-fields.js';
import type { DataSpec } from './schema/data-spec.js';
import { schemaHint } from './schema/hints.js';
import { Place } from './schema/place.js';
import { readRole, rootPlace } from './schema/role.js';
import { DEFAULT_OPTIONS, OPTION_KEYS, SCHEMA_KEYS, type Options, type SchemaKeys } from './schema/schema.js';
import { TypeScope, type Holder } from './schema/type-scope.js';
import { makeType } from './schema/type.js';
import { proxyStorage } from './storage/proxy.js';
import { arrayStorage } from './storage/slots.js';
import type { MakeClass, MakeRole } from './typing/api.js';
import type { MadeClass } from './typing/index.js';
import type { Class } from './values/kinds.js';

function emptyClass(name = '', parent: Class = Root): Class {
  return { [name]: class extends (parent as typeof Root) {} }[name];
}

/** What the surroundings of a schema decide. */
export interface Origin {
  /** Takes the checks that need other classes to be complete. Without it, they run at the end of the definition. */
  defer?: Defer;
  fromDocument?: boolean;
  /** For an inline schema, what it has from its holder. */
  inline?: { name?: string; place?: Place; scope?: TypeScope; options?: Options };
}

/** Makes the classes of the inline schemas in a class or a role. */
export function inlineMaker(origin: Origin, options?: Options): Holder['inline'] {
  return (schema, name, place, scope) => {
    if (place.path.length > MAX_DEPTH) place.fail(TOO_DEEP);
    return defineClass(schema, { ...origin, inline: { name, place, scope, options } });
  };
}

function settingsOf(schema: SchemaKeys, parent: Model | undefined, place: Place, origin: Origin): Settings {
  const chosen = Object.entries(schema).filter(([key]) => key in OPTION_KEYS);
  const given = parent?.options ?? origin.inline?.options ?? DEFAULT_OPTIONS;
  const options: Options = { ...given, ...Object.fromEntries(chosen) };
  if (parent && options.storage !== parent.options.storage) {
    place.at('storage').fail(`cannot change: ${parent.name} has storage: '${parent.options.storage}'`);
  }
  return {
    options,
    storage: options.storage === 'array' ? arrayStorage : proxyStorage,
    purpose: schema.purpose,
    data: parent?.data,
    checkData: parent?.settings.checkData,
    fromDocument: !!origin.fromDocument,
    inline: !!origin.inline,
  };
}

/** `makeClass`, without its static types. */
export function defineClass(source: unknown, origin: Origin = {}): MadeClass {
  const { inline } = origin;
  const place = inline?.place ?? rootPlace(source);
  const schema = place.read<SchemaKeys>(source, SCHEMA_KEYS, schemaHint);
  const name = schema.name ?? inline?.name;
  // A misspelt import is `undefined`, and must not give a class without its parent's rules.
  if (Object.hasOwn(source as object, 'extends')) place.at('extends').expect(schema.extends, SCHEMA_KEYS.extends);
  const parent = schema.extends && modelOf(schema.extends);
  const type = emptyClass(name, schema.extends);
  const own =
    schema.name === undefined ? undefined : makeType(schema.name, { kind: 'made', target: () => type, own: true });
  const settings = settingsOf(schema, parent, place, origin);
  const checks: (() => void)[] = [];
  let later = origin.defer ?? ((check) => checks.push(check));
  // `meta` may add an inline schema long after.
  const defer: Defer = (check) => later(check);
  const holder = { name, inline: inlineMaker({ ...origin, defer }, settings.options) };
  const outer = [inline?.scope ?? [], parent?.scope ?? []].flat();
  const scope = new TypeScope(schema.types ?? {}, place.at('types'), holder, outer, own);
  const model = new Model(type, parent, true, settings, scope);
  noteMade(model);
  if (schema.new === false) model.settings = { ...model.settings, closedBy: model };
  addMembers(model.refresh(), schema, scope, place, defer);
  later = (check) => check();
  for (const check of checks) check();
  return type as MadeClass;
}

/** `makeRole`, without its static types. */
export function defineRole(source: unknown, origin: Origin = {}): object {
  const checks: (() => void)[] = [];
  const role = readRole(source, inlineMaker({ defer: (check) => checks.push(check), ...origin }));
  for (const check of checks) check();
  return role;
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
    checkData,
  };
  const scope = new TypeScope({}, place, { name: data.name, inline: inlineMaker({}) });
  const model = new Model(type, undefined, true, settings, scope).refresh();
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
