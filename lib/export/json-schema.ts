import { SchemaError } from '../errors/errors.js';
import { modelOf, type Field, type Model } from '../model/model.js';
import { oneOf, Place } from '../schema/place.js';
import { anyType, makeType, primitiveType, type Check, type Type } from '../schema/type.js';
import type { AnyMadeClass } from '../typing/index.js';
import { isObject, isString, type Dictionary } from '../values/kinds.js';
import { bitOf, BOOLEAN, FRACTION, INTEGER, NULL, NUMBER, STRING } from '../values/primitives.js';
import { isInput, jsonText, mayBeAbsent, namedFields, namer, outlineOf } from './outline.js';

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

/** What follows `min` or `max` in the keyword that bounds each JSON type. */
const MEASURES: Dictionary = {
  string: 'Length',
  array: 'Items',
  object: 'Properties',
  number: 'imum',
  integer: 'imum',
};

/** Each kind of JSON value, with a sample of it. */
const JSON_KINDS: [Type, unknown][] = [
  [primitiveType('', STRING), ''],
  [primitiveType('', NUMBER), 0],
  [primitiveType('', BOOLEAN), true],
  [primitiveType('', NULL), null],
  [makeType('', { kind: 'array', item: anyType }), []],
  [makeType('', { kind: 'record', item: anyType }), {}],
];

/** Whether a validator, which reads a pattern in Unicode mode and with no other flag, reads this one as we do. */
function isPortable({ source, flags }: RegExp): boolean {
  try {
    return !/[imsvy]/.test(flags) && (flags.includes('u') || (!/\\[pPu]\{/.test(source) && !!new RegExp(source, 'u')));
  } catch {
    return false;
  }
}

/**
 * A JSON Schema that accepts the JSON data that `Class.decode` accepts.
 *
 * @example
 * toJsonSchema(Account, { target: 'draft-07', unrepresentable: 'any' });
 */
export function toJsonSchema(Class: AnyMadeClass, options: JsonSchemaOptions = {}): Record<string, unknown> {
  const { target = 'draft-2020-12', unrepresentable } = new Place('toJsonSchema').read<JsonSchemaOptions>(options, {
    target: oneOf(...Object.keys(DIALECTS)),
    unrepresentable: oneOf('throw', 'any'),
  });
  const root = modelOf(Class);
  if (root.data) return root.data.jsonSchema(options.target);

  const $schema = DIALECTS[target];
  const modern = target.startsWith('draft-2');
  const definitionsKey = modern ? '$defs' : 'definitions';
  const definitions: [string, Dictionary][] = [];
  const pointers = new Map<object, string>([[root, '#']]);
  const nameFor = namer(['__proto__']);
  /** The class and the field that are being described. */
  let model = root;
  let path: string[] = [];

  function lose(what: string): Dictionary {
    if (unrepresentable === 'any') return {};
    const reason = `JSON Schema (${target}) cannot state ${what}; unrepresentable: 'any' leaves it out`;
    throw new SchemaError(path, reason, { root: model.name });
  }

  function refer(owner: object, title: string, define: (name: string) => Dictionary): Dictionary {
    if (!pointers.has(owner)) {
      const name = nameFor(title);
      pointers.set(owner, `#/${definitionsKey}/${name}`);
      definitions.push([name, define(name)]);
    }
    return { $ref: pointers.get(owner) };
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
      return refers ? { [target === 'draft-04' ? 'id' : '$id']: `urn:makeclass:${name}`, ...schema } : schema;
    });
  }

  function choices(values: readonly unknown[], checks: Check[]): Dictionary | undefined {
    const passing = [...new Set(values)].filter(
      (value) =>
        bitOf(value) & (STRING | INTEGER | FRACTION | BOOLEAN | NULL) &&
        checks.every((check) => check.test(value, undefined)),
    );
    const kinds = [...new Set(passing.map((value) => (value === null ? 'null' : typeof value)))];
    // OpenAPI has no null type, and `nullable` counts only beside some other type.
    if (!$schema && passing.includes(null)) {
      return anyOf([
        choices(
          passing.filter((value) => value !== null),
          [],
        ),
        { type: 'string', nullable: true, enum: [null] },
      ]);
    }
    if (kinds.length > 1) return { enum: passing };
    const [type] = kinds;
    return type === 'null' || (type === 'boolean' && passing.length > 1)
      ? { type }
      : type
        ? { type, enum: passing }
        : undefined;
  }

  /** Adds the checks to the schema of one JSON type. Gives `undefined` when no value of that type passes them. */
  function constrain(schema: Dictionary, checks: Check[]): Dictionary | undefined {
    const measure = MEASURES[schema.type as string] as string;
    const numeric = measure === 'imum';
    for (const { source, setting, expected } of checks) {
      let keyword = 'pattern';
      let value: unknown;
      if (source === 'min' || source === 'max') {
        const bound = Number(setting);
        const limit = numeric ? bound : source === 'min' ? Math.ceil(Math.max(bound, 0)) : Math.floor(bound);
        if (limit === (source === 'min' ? -Infinity : Infinity)) continue;
        if (!Number.isFinite(limit) || (limit < 0 && !numeric)) return undefined;
        [keyword, value] = [source + measure, limit];
      } else if (schema.type === 'string' && isPortable(setting as RegExp)) {
        value = (setting as RegExp).source;
      } else {
        if (schema.type === 'string' || (numeric && source === 'validation')) lose(expected);
        else if (source !== 'pattern') return undefined;
        continue;
      }
      if (keyword in schema) ((schema.allOf ??= []) as Dictionary[]).push({ type: schema.type, [keyword]: value });
      else schema[keyword] = value;
    }
    return schema;
  }

  function anyOf(members: (Dictionary | undefined)[]): Dictionary | undefined {
    const all = members.flatMap((member) => (member?.anyOf as Dictionary[]) ?? member ?? []);
    const [first, second] = all;
    if (all.length === 2 && second.nullable && first.type && !first.enum) return { ...first, nullable: true };
    return all.length > 1 ? { anyOf: all } : first;
  }

  function whole(type: Type, checks: readonly Check[] = []): Dictionary {
    return convert(type, checks) ?? { not: {} };
  }

  function object(properties: [string, Dictionary][], required: string[]): Dictionary {
    return { type: 'object', properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) };
  }

  /** Gives `undefined` for a type that no JSON value passes. Checks go down to each member of a union. */
  function convert(source: Type, given: readonly Check[]): Dictionary | undefined {
    const checks = given.filter(({ source: key, setting, expected }) => {
      const opaque = key === 'refinement' || typeof setting === 'function';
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
    const coerced =
      model.options.coerce &&
      name &&
      (type.kind === 'literal'
        ? !type.values.every((value) => isString(value) || value === null)
        : type.kind === 'date' || (type.kind === 'primitive' && type.mask & (NUMBER | BOOLEAN)));
    if (coerced) return lose(`the text that coerce turns into ${name}`);

    switch (type.kind) {
      case 'any':
        return listed ? choices([...listed, null], checks) : checks.length > 0 ? someKinds(() => true) : {};
      case 'primitive': {
        const { mask } = type;
        if (!(mask & (STRING | NUMBER | BOOLEAN | NULL))) return mayBeAbsent(type) ? undefined : lose(name);
        if (listed || mask & (BOOLEAN | NULL)) {
          return choices(
            [...(listed ?? []), true, false, null].filter((value) => bitOf(value) & mask),
            checks,
          );
        }
        return constrain({ type: mask & STRING ? 'string' : mask & FRACTION ? 'number' : 'integer' }, checks);
      }
      case 'literal':
        return choices(type.values, checks);
      case 'date':
        return decoded({ type: 'string', format: 'date-time', pattern: DATE });
      case 'bigint':
        return decoded({ type: 'string', pattern: BIGINT });
      case 'array':
        return constrain({ type: 'array', items: whole(type.item) }, checks);
      case 'record':
        return constrain({ type: 'object', additionalProperties: whole(type.item) }, checks);
      case 'object': {
        const properties = [...type.properties];
        const schema = object(
          properties.map(([key, property]) => [key, whole(property.type)]),
          properties.filter(([, { type: each, optional }]) => !optional && !mayBeAbsent(each)).map(([key]) => key),
        );
        return type.exact ? decoded(schema) : constrain(schema, checks);
      }
      case 'tuple': {
        // io-ts drops the items past a tuple's end, so they are not refused.
        const items = type.members.map((member) => whole(member));
        const minItems = type.members.findLastIndex((member) => !mayBeAbsent(member)) + 1;
        const keyword = target === 'draft-2020-12' ? 'prefixItems' : 'items';
        return $schema ? decoded({ type: 'array', [keyword]: items, minItems }) : lose(name);
      }
      case 'intersection':
        return decoded({ allOf: type.members.map((member) => whole(member)) });
      case 'union':
        return anyOf(type.members.map((member) => convert(member, checks)));
      case 'checked':
        return convert(type.base, [...type.checks, ...checks]);
      case 'alias':
        return checks.length > 0 ? convert(type.target(), checks) : refer(type, name, () => whole(type.target()));
      case 'made': {
        const nested = modelOf(type.target());
        const { data } = nested;
        if (data) return decoded(embed(nested, nested.name, () => data.jsonSchema(target)));
        return decoded(refer(nested, nested.name, () => describeClass(nested)));
      }
      case 'test':
        return name === 'Defined' || name === 'Object' ? someKinds(type.test) : lose(name);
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

  function describeField({ name, type = anyType, checks, rule, access }: Field): Dictionary {
    path = [name];
    const late = rule.transform && checks.length > 0;
    if (late) lose('a check that follows a transform');
    const schema = rule.group === 'component_class' ? lose('a component class') : whole(type, late ? [] : checks);
    const [fallback, example] = [access === 'wo' ? undefined : rule.default, rule.example].map(jsonText);
    const annotated = target !== 'draft-04';
    const notes = {
      ...(rule.purpose && { description: rule.purpose }),
      ...(fallback && { default: JSON.parse(fallback) }),
      ...(example && annotated && ($schema ? { examples: [JSON.parse(example)] } : { example: JSON.parse(example) })),
      // In OpenAPI, `readOnly` would tell a client not to send the value.
      ...(access === 'ro' && annotated && $schema && { readOnly: true }),
      ...(access === 'wo' && annotated && { writeOnly: true }),
    };
    // The older dialects ignore whatever stands beside a `$ref`.
    return { ...(schema.$ref && !modern && Object.keys(notes).length > 0 ? { allOf: [schema] } : schema), ...notes };
  }

  function describeClass(described: Model): Dictionary {
    const outer = [model, path] as const;
    [model, path] = [described, []];
    const closed = model.options.unknown === 'error';
    for (const [, message] of model.invariants) lose(`the invariant ${JSON.stringify(message)}`);
    const fields = namedFields(model).filter((field) => isInput(field) || !closed);
    const schema = {
      title: model.name,
      ...(model.purpose && { description: model.purpose }),
      ...object(
        fields.map((field) => [field.name, isInput(field) ? describeField(field) : { not: {} }]),
        fields.filter(({ missing }) => missing === 'required').map(({ name }) => name),
      ),
      ...(closed && { additionalProperties: false }),
    };
    [model, path] = outer;
    return schema;
  }

  return {
    ...($schema && { $schema }),
    ...describeClass(root),
    ...(definitions.length > 0 && { [definitionsKey]: Object.fromEntries(definitions) }),
  };
}
