// Writes a class's JSON Schema.
import { enter } from '../errors/entry.js';
import { SchemaError } from '../errors/errors.js';
import { modelOf, type Field, type Model } from '../model/model.js';
import { isShown } from '../change/store.js';
import type { DataSpec } from '../schema/data-spec.js';
import { hasTextKeys, mayHold } from '../schema/entries.js';
import { oneOf, Place } from '../schema/place.js';
import { anyType, makeType, primitiveType, someType, type Check, type Type } from '../schema/type.js';
import type { AnyMadeClass } from '../typing/index.js';
import { isObject, isString, type Dictionary } from '../values/kinds.js';
import { bitOf, BOOLEAN, FRACTION, NULL, NUMBER, STRING } from '../values/primitives.js';
import { anyOf, choices, constrain, lowerRootRef, object } from './keywords.js';
import {
  formatOf,
  isInput,
  jsonText,
  mayBeAbsent,
  modelIn,
  namedFields,
  namer,
  outlineOf,
  type Outline,
} from './outline.js';
import { jsonSchemaOf, movedTo } from './standard.js';
import { titleFrom } from './syntax.js';

const DIALECTS = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-2019-09': 'https://json-schema.org/draft/2019-09/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
  'draft-04': 'http://json-schema.org/draft-04/schema#',
  'openapi-3.0': undefined,
};

/** The options of `toJsonSchema`. */
export interface JsonSchemaOptions {
  /** The dialect to write. The default is `draft-2020-12`. */
  target?: keyof typeof DIALECTS;
  /** What to do about a rule that JSON Schema cannot state: `throw` (the default), or leave it out with `any`. */
  unrepresentable?: 'throw' | 'any';
}

// The format alone would admit leap seconds, microseconds and other spellings that no Date holds.
const DATE = String.raw`^\d{4}-\d\d-\d\dT([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,3}0*)?(Z|[+-]\d\d:\d\d)$`;
const BIGINT = String.raw`^(0|-?[1-9]\d*)$`;

const AFTER_TRANSFORM = 'a check that follows a transform';

/** The kinds of type whose data is a primitive. */
const SIMPLE = ['primitive', 'literal', 'date', 'bigint', 'union', 'checked'];

/** Each kind of JSON value, with a sample of it. */
const JSON_KINDS: [Type, unknown][] = [
  [primitiveType('', STRING), ''],
  [primitiveType('', NUMBER), 0],
  [primitiveType('', BOOLEAN), true],
  [primitiveType('', NULL), null],
  [makeType('', { kind: 'array', item: anyType }), []],
  [makeType('', { kind: 'record', item: anyType }), {}],
];

/** Whether `coerce` could turn some text into a value of this type. `listed` is its `enum`. */
function takesCoerced(type: Outline, listed: readonly unknown[] = []): boolean {
  if (type.kind === 'primitive') return (type.mask & (NUMBER | BOOLEAN)) > 0;
  if (type.kind !== 'literal' && type.kind !== 'any')
    return ['date', 'test', 'codec', 'intersection'].includes(type.kind);
  return (type.kind === 'literal' ? type.values : listed).some((value) => bitOf(value) & (NUMBER | BOOLEAN));
}

/**
 * A class's JSON Schema. With `output` it describes an instance's JSON instead of what `decode` accepts. That need
 * only be true of the JSON, so a rule that cannot be stated is left out.
 */
export function writeJsonSchema(Class: AnyMadeClass, options: JsonSchemaOptions, output = false): Dictionary {
  const { target = 'draft-2020-12', unrepresentable } = new Place('toJsonSchema').read<JsonSchemaOptions>(options, {
    target: oneOf(...Object.keys(DIALECTS)),
    unrepresentable: oneOf('throw', 'any'),
  });
  const root = modelOf(Class);
  const $schema = DIALECTS[target];
  const openApi = target === 'openapi-3.0';
  const modern = target.startsWith('draft-2');
  const definitionsKey = modern ? '$defs' : 'definitions';
  const tupleKey = target === 'draft-2020-12' ? 'prefixItems' : 'items';
  const queued: (() => [name: string, schema: Dictionary])[] = [];
  const pointers = new Map<object, string>([[root, '#']]);
  /** A named type takes more where its class coerces, so it is defined apart. */
  const coercedPointers = new Map<object, string>();
  const nameFor = namer(['__proto__']);
  /** The class and the field that are being described. */
  let model = root;
  let path: string[] = [];

  function lose(what: string): Dictionary {
    if (unrepresentable === 'any' || output) return {};
    const reason = `JSON Schema (${target}) cannot state ${what}; unrepresentable: 'any' leaves it out`;
    throw new SchemaError(path, reason, { root: model.name });
  }

  function refer(owner: object, title: string, define: (name: string) => Dictionary): Dictionary {
    const known = model.options.coerce && 'kind' in owner ? coercedPointers : pointers;
    if (!known.has(owner)) {
      const name = nameFor(title);
      const referrer = [model, path] as const;
      known.set(owner, `#/${definitionsKey}/${name}`);
      // Later, so that a long chain of classes does not fill the stack.
      queued.push(() => {
        [model, path] = referrer;
        return [name, define(name)];
      });
    }
    return { $ref: known.get(owner) };
  }

  /** A class from a JSON Schema is described by that schema alone, so whatever was added to it is lost. */
  function dataOf({ data, fields, invariants, name }: Model): DataSpec | undefined {
    if (data && (invariants.length > 0 || fields.some(({ origin }) => origin === 'schema')))
      lose(`what ${name} adds to its JSON Schema`);
    return data;
  }

  /** Someone else's schema, under an identifier so that its own `$ref`s still start from it. */
  function embed(owner: object, title: string, read: () => unknown): Dictionary {
    return refer(owner, title, (name) => {
      let source: unknown;
      try {
        source = read();
      } catch {
        return lose(`the schema of ${title}`);
      }
      if (!isObject(source)) return source ? {} : { not: {} };
      const { $schema: dialect, ...schema } = structuredClone(source) as Dictionary;
      const refers = /"\$\w*[rR]ef":/.test(JSON.stringify(schema));
      if (isString(dialect) && !$schema?.startsWith(dialect)) return lose(`the schema of ${title}`);
      return refers
        ? { [target === 'draft-04' ? 'id' : '$id']: `urn:makeclass:${name}`, ...lowerRootRef(schema) }
        : schema;
    });
  }

  function whole(type: Type, checks: readonly Check[] = []): Dictionary {
    return convert(type, checks) ?? { not: {} };
  }

  /** A list of exactly these types. OpenAPI can say that only if they are all the same. */
  function tuple(members: Type[], name: string): Dictionary {
    const items = members.map((member) => whole(member));
    const length = { minItems: items.length, maxItems: items.length };
    if (!openApi) return { type: 'array', ...(items.length > 0 && { [tupleKey]: items }), ...length };
    const alike = new Set(items.map((each) => JSON.stringify(each))).size < 2;
    return { type: 'array', items: alike ? (items.at(0) ?? {}) : lose(name), ...length };
  }

  function dictionary(key: Type, item: Type, name: string): Dictionary {
    const schema = { type: 'object', additionalProperties: whole(item) };
    if (key.mask & STRING) return schema;
    return {
      ...schema,
      ...(openApi || target === 'draft-04' ? lose(`the keys of ${name}`) : { propertyNames: whole(key) }),
    };
  }

  /** Gives `undefined` for a type that no JSON value passes. Checks go down to each member of a union. */
  function convert(source: Type, given: readonly Check[]): Dictionary | undefined {
    const checks = given.filter(({ source: key, setting, expected }) => {
      const opaque = key === 'refinement' ? !formatOf(setting) : typeof setting === 'function';
      if (opaque) lose(expected);
      return !opaque;
    });
    const type = outlineOf(source);
    const { name } = type;
    /** For a type whose checks see something other than the data. */
    const decoded = (schema: Dictionary): Dictionary => {
      if (checks.length > 0) lose(checks[0].expected);
      return schema;
    };
    const someKinds = (test: (sample: unknown) => boolean): Dictionary | undefined =>
      anyOf(JSON_KINDS.map(([kind, sample]) => (test(sample) ? convert(kind, checks) : undefined)));
    const listed = checks.find((check) => check.source === 'enum')?.setting as unknown[] | undefined;
    if (!output && model.options.coerce && name && takesCoerced(type, listed))
      return lose(`the text that coerce turns into ${name}`);

    switch (type.kind) {
      case 'any':
        return listed ? choices([...listed, null], checks, openApi) : checks.length > 0 ? someKinds(() => true) : {};
      case 'primitive': {
        const { mask } = type;
        if (!(mask & (STRING | NUMBER | BOOLEAN | NULL))) return mayBeAbsent(type) ? undefined : lose(name);
        if (listed || mask & (BOOLEAN | NULL)) {
          const values = [...(listed ?? []), true, false, null].filter((value) => bitOf(value) & mask);
          return choices(values, checks, openApi);
        }
        return constrain({ type: mask & STRING ? 'string' : mask & FRACTION ? 'number' : 'integer' }, checks, lose);
      }
      case 'literal':
        return choices(type.values, checks, openApi);
      case 'date':
        return decoded({ type: 'string', format: 'date-time', pattern: DATE });
      case 'bigint':
        return decoded({ type: 'string', pattern: BIGINT });
      case 'array':
        return constrain({ type: 'array', items: whole(type.item) }, checks, lose);
      case 'record':
        return constrain({ type: 'object', additionalProperties: whole(type.item) }, checks, lose);
      case 'object': {
        const properties = [...type.properties];
        const schema = object(
          properties.map(([key, property]) => [key, whole(property.type)]),
          properties.filter(([, { type: each, optional }]) => !optional && !mayBeAbsent(each)).map(([key]) => key),
        );
        // An exact object loses its other keys, and a missing key that may be `undefined` is added.
        const recounted = type.exact || properties.some(([, each]) => !each.optional && mayBeAbsent(each.type));
        return recounted ? decoded(schema) : constrain(schema, checks, lose);
      }
      case 'codecTuple': {
        // io-ts drops the items past a tuple's end, so they are not refused.
        const minItems = type.members.findLastIndex((member) => !mayBeAbsent(member)) + 1;
        const items = type.members.map((member) => whole(member));
        return openApi ? lose(name) : decoded({ type: 'array', [tupleKey]: items, minItems });
      }
      case 'tuple':
        return constrain(tuple(type.members, name), checks, lose);
      case 'set': {
        // Objects with the same content are different items.
        const unique = !someType(type.item, (each) => !SIMPLE.includes(each.kind));
        return constrain(
          { type: 'array', items: whole(type.item), ...(unique && { uniqueItems: true }) },
          checks,
          lose,
        );
      }
      case 'map': {
        const textual = hasTextKeys(type);
        const pairs = !textual && { type: 'array', items: tuple([type.key, type.item], name) };
        const keyed = (textual || (!output && mayHold(type.key, ''))) && dictionary(type.key, type.item, name);
        return anyOf([pairs, keyed].map((schema) => (schema ? constrain(schema, checks, lose) : undefined)));
      }
      case 'standard': {
        const schema = jsonSchemaOf(type.schema, { target, exact: unrepresentable !== 'any' && !output });
        if (!schema) return lose(name);
        if (!output && model.options.coerce && !['string', 'array', 'object'].includes(schema.type as string))
          return lose(`the text that coerce turns into ${name}`);
        if (!JSON.stringify(schema).includes('"$ref":')) return decoded(schema);
        const title = titleFrom(path.at(-1) ?? '');
        return decoded(refer(type.schema, title, (key) => movedTo(`#/${definitionsKey}/${key}`, lowerRootRef(schema))));
      }
      case 'intersection':
        return decoded({ allOf: type.members.map((member) => whole(member)) });
      case 'union':
        return anyOf(type.members.map((member) => convert(member, checks)));
      case 'checked':
        if (!type.transform) return convert(type.base, [...type.checks, ...checks]);
        if (type.checks.length + checks.length > 0) lose(AFTER_TRANSFORM);
        return convert(type.base, []);
      case 'alias':
        return checks.length > 0 ? convert(type.target(), checks) : refer(type, name, () => whole(type.target()));
      case 'made': {
        const nested = modelIn(model, type);
        const data = dataOf(nested);
        if (data) return decoded(embed(nested, nested.name, () => data.jsonSchema(target, output)));
        return decoded(refer(nested, nested.name, () => describeClass(nested)));
      }
      case 'test':
        return !type.class && (name === 'Defined' || name === 'Object')
          ? someKinds((sample) => type.test(sample))
          : lose(name);
      default: {
        const { codec } = type;
        if (!('jsonSchema' in codec)) return lose(`the codec ${name}`);
        const { jsonSchema } = codec;
        const read = (): unknown =>
          isObject(jsonSchema) ? { $schema: DIALECTS['draft-2020-12'], ...jsonSchema } : jsonSchema;
        return decoded(embed(codec, name, read));
      }
    }
  }

  function describeField({ name, type = anyType, checks, rule, access, missing }: Field): Dictionary {
    path = [name];
    const late = rule.transform && checks.length > 0;
    if (late) lose(AFTER_TRANSFORM);
    const schema =
      rule.group === 'component_class'
        ? lose('a component class')
        : whole(type, late || (output && missing === 'blank') ? [] : checks);
    // A Standard Schema brings its own default.
    if (access === 'wo') delete schema.default;
    const [fallback, example] = [access === 'wo' ? undefined : rule.default, rule.example].map(jsonText);
    const annotated = target !== 'draft-04';
    const notes = {
      ...(rule.purpose && { description: rule.purpose }),
      ...(fallback && { default: JSON.parse(fallback) }),
      ...(example && annotated && (openApi ? { example: JSON.parse(example) } : { examples: [JSON.parse(example)] })),
      // In OpenAPI, `readOnly` would tell a client not to send the value.
      ...(access === 'ro' && annotated && !openApi && { readOnly: true }),
      ...(access === 'wo' && annotated && { writeOnly: true }),
    };
    // The older dialects ignore whatever stands beside a `$ref`.
    return { ...(schema.$ref && !modern && Object.keys(notes).length > 0 ? { allOf: [schema] } : schema), ...notes };
  }

  function describeClass(described: Model): Dictionary {
    [model, path] = [described, []];
    // A subclass's instance may stand in a field, and show more.
    const closed = model.options.unknown === 'error' && !output;
    if (model.settings.closedBy) lose('new: false');
    for (const [, message] of model.invariants) lose(`the invariant ${JSON.stringify(message)}`);
    const fields = namedFields(model).filter((field) => (output ? isShown(field) : isInput(field) || !closed));
    return {
      title: model.name,
      ...(model.purpose && { description: model.purpose }),
      ...object(
        fields.map((field) => [field.name, output || isInput(field) ? describeField(field) : { not: {} }]),
        fields
          .filter(
            ({ missing, home }) => missing === 'required' || (output && missing !== 'absent' && home === 'instance'),
          )
          .map(({ name }) => name),
      ),
      ...(closed && { additionalProperties: false }),
    };
  }

  const data = dataOf(root);
  if (data) return data.jsonSchema(options.target, output);
  const schema = describeClass(root);
  const definitions: [string, Dictionary][] = [];
  // Writing one definition can queue more, which this loop then meets.
  for (const define of queued) definitions.push(define());
  return {
    ...($schema && { $schema }),
    ...schema,
    ...(definitions.length > 0 && { [definitionsKey]: Object.fromEntries(definitions) }),
  };
}

/**
 * A JSON Schema that accepts the JSON data that `Class.decode` accepts.
 *
 * @example
 * toJsonSchema(Account, { target: 'draft-07', unrepresentable: 'any' });
 */
export function toJsonSchema(Class: AnyMadeClass, options: JsonSchemaOptions = {}): Record<string, unknown> {
  return enter(toJsonSchema, () => writeJsonSchema(Class, options));
}
