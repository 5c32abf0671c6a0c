// Reads the members that a schema and a role have in common, and merges roles.
import { printable, showPath, type Path } from '../errors/show.js';
import type { SectionName } from '../typing/schema.js';
import { isPlainObject, isString, type Callable, type Dictionary } from '../values/kinds.js';
import type { FieldRule } from './field.js';
import { schemaHint } from './hints.js';
import { either, FUNCTION, LIST, MAP, NAMES, Place, TEXT, type Expectation } from './place.js';
import { roles } from './registry.js';
import { SECTION_KEYS } from './rule.js';
import { readSections } from './sections.js';
import { TypeScope, type Holder } from './type-scope.js';

export type Invariant = [test: Callable, message: string, path: Path];

/** A role, with the roles that it takes in already merged. */
export interface RoleParts {
  name: string;
  /** This role and those inside it. */
  roles: Set<object>;
  fields: Map<string, FieldRule>;
  methods: Map<string, Callable>;
  /** Test → message. */
  invariants: Invariant[];
  /** Method name → the name of the role that needs it. */
  requires: Map<string, string>;
}

const partsOf = new WeakMap<object, RoleParts>();

/** The keys that a class's schema and a role's have in common. */
export interface MemberKeys extends Partial<Record<SectionName, unknown>> {
  with?: unknown[];
  types?: Dictionary;
  methods?: Dictionary;
  invariants?: Dictionary;
}

export const MEMBER_KEYS: Record<keyof MemberKeys, Expectation> = {
  ...SECTION_KEYS,
  with: LIST,
  types: MAP,
  methods: MAP,
  invariants: MAP,
};

interface RoleKeys extends MemberKeys {
  name?: string;
  purpose?: string;
  requires?: string[];
}

export const ROLE_KEYS: Record<keyof RoleKeys, Expectation> = {
  name: TEXT,
  purpose: TEXT,
  requires: NAMES,
  ...MEMBER_KEYS,
};

/** The place that stands for a whole schema: it bears the schema's name, if that can be read. */
export function rootPlace(schema: unknown): Place {
  const name = (schema as RoleKeys | undefined)?.name;
  return new Place(isString(name) ? name : '');
}

function readFunctions(functions: Dictionary | undefined, place: Place): Map<string, Callable> {
  const entries = Object.entries(functions ?? {});
  for (const [name, code] of entries) place.at(name).expect(code, FUNCTION);
  return new Map(entries as [string, Callable][]);
}

const INVARIANT_KEYS: Record<'test' | 'path', Expectation> = {
  test: FUNCTION,
  path: either(TEXT, [
    'a list of keys',
    (path) => Array.isArray(path) && path.every((key) => isString(key) || Number.isInteger(key)),
  ]),
};

function readInvariant(message: string, source: unknown, place: Place): Invariant {
  const long = isPlainObject(source);
  const { test, path = [] } = long
    ? place.read<{ test: unknown; path?: string | Path }>(source, INVARIANT_KEYS)
    : { test: source };
  (long ? place.at('test') : place).expect(test, FUNCTION);
  const keys = isString(path) ? path.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key)) : [...path];
  return [test as Callable, message, keys];
}

/** What a class has besides the members that its schema states. */
interface Surroundings {
  /** The names of its generated methods. */
  generated: string[];
  inherited?: Record<string, FieldRule | undefined>;
}

/** The fields, methods and invariants of a schema, after those of the roles that it takes in. */
export function readMembers(schema: MemberKeys, scope: TypeScope, place: Place, around?: Surroundings): RoleParts {
  const taken = Array.from(schema.with ?? [], (role, index) => {
    place.at('with', index).expect(role, ['a role', (value) => roles.has(value as object)]);
    return partsOf.get(role as object) as RoleParts;
  });
  const before = (name: string): FieldRule | undefined =>
    taken.findLast(({ fields }) => fields.has(name))?.fields.get(name) ?? around?.inherited?.[name];
  const fields = readSections(schema, scope, place, before);
  const methods = readFunctions(schema.methods, place.at('methods'));
  const all: RoleParts = {
    name: place.root,
    roles: new Set(),
    fields: new Map(),
    methods: new Map(),
    invariants: [],
    requires: new Map(),
  };
  const delegates = [...fields.values()].flatMap(({ handles }) => handles.map(([name]) => name));
  const supplied = new Set([...fields.keys(), ...methods.keys(), ...delegates, ...(around?.generated ?? [])]);
  const suppliers = new Map<string, [role: string, member: unknown]>();

  for (const [index, parts] of taken.entries()) {
    const take = <T>(members: Map<string, T>, into: Map<string, T>): void => {
      for (const [name, member] of members) {
        if (supplied.has(name)) continue;
        const [rival, rivalMember] = suppliers.get(name) ?? [parts.name, member];
        // The very same member, reached through two roles that share a third, is no conflict.
        if (rivalMember !== member) {
          place
            .at('with', index)
            .fail(
              `the roles ${rival} and ${parts.name} both supply ${showPath([name])}; supply it in the schema to settle that`,
            );
        }
        suppliers.set(name, [parts.name, member]);
        into.set(name, member);
      }
    };
    // A field that the schema redeclares keeps the role's place in the order.
    for (const [name, field] of parts.fields) if (!supplied.has(name) || fields.has(name)) all.fields.set(name, field);
    take(parts.fields, all.fields);
    take(parts.methods, all.methods);
    for (const each of parts.roles) all.roles.add(each);
    for (const [name, needer] of parts.requires) all.requires.set(name, needer);
    all.invariants.push(...parts.invariants);
  }
  for (const [name, field] of fields) all.fields.set(name, field);
  for (const [name, code] of methods) all.methods.set(name, code);
  for (const [message, source] of Object.entries(schema.invariants ?? {}))
    all.invariants.push(readInvariant(message, source, place.at('invariants', message)));
  return all;
}

/** The role for a schema. */
export function readRole(source: unknown, inline: Holder['inline']): object {
  const place = rootPlace(source);
  const schema = place.read<RoleKeys>(source, ROLE_KEYS, schemaHint);
  const parts = readMembers(
    schema,
    new TypeScope(schema.types ?? {}, place.at('types'), { name: schema.name, inline }),
    place,
  );
  const name = schema.name ?? 'Role';
  const role = Object.freeze({ name, purpose: schema.purpose });
  parts.name = printable(name);
  parts.roles.add(role);
  for (const method of schema.requires ?? []) parts.requires.set(method, parts.name);
  roles.set(role, parts.name);
  partsOf.set(role, parts);
  return role;
}
