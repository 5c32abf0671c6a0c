// The pieces of a JSON Schema. In each, `undefined` stands for a schema that no value passes.
import type { Check } from '../schema/type.js';
import type { Dictionary } from '../values/kinds.js';
import { bitOf, BOOLEAN, FRACTION, INTEGER, NULL, STRING } from '../values/primitives.js';
import { formatOf } from './outline.js';

const JSON_PRIMITIVE = STRING | INTEGER | FRACTION | BOOLEAN | NULL;

/** OpenAPI has no null type, and its `nullable` counts only beside some other type. */
const OPENAPI_NULL = { type: 'string', nullable: true };

/** What follows `min` or `max` in the keyword that bounds each JSON type. */
const MEASURES: Dictionary = {
  string: 'Length',
  array: 'Items',
  object: 'Properties',
  number: 'imum',
  integer: 'imum',
};

/** Whether a validator, which reads a pattern in Unicode mode and with no other flag, reads this one as we do. */
function isPortable({ source, flags }: RegExp): boolean {
  try {
    return !/[imsvy]/.test(flags) && (flags.includes('u') || (!/\\[pPu]\{/.test(source) && !!new RegExp(source, 'u')));
  } catch {
    return false;
  }
}

/** Adds the checks to the schema of one JSON type. `lose` is told of each one that has no keyword. */
export function constrain(schema: Dictionary, checks: Check[], lose: (what: string) => void): Dictionary | undefined {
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
    } else if (source === 'refinement') {
      [keyword, value] = ['format', formatOf(setting)];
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

/** One flat union. OpenAPI's null joins a lone other member as `nullable`. */
export function anyOf(members: (Dictionary | undefined)[]): Dictionary | undefined {
  // Someone else's schema may have more beside its `anyOf`.
  const all = members.flatMap<Dictionary>((member) =>
    member?.anyOf && Object.keys(member).length === 1 ? (member.anyOf as Dictionary[]) : (member ?? []),
  );
  const [first, second] = all;
  const joins =
    all.length === 2 &&
    second.nullable &&
    (second.enum as unknown[] | undefined)?.every((value) => value === null) &&
    first.type &&
    !first.enum &&
    !first.allOf;
  if (joins) return { ...first, nullable: true };
  return all.length > 1 ? { anyOf: all } : first;
}

/** Those of the values that JSON has, and that pass the checks. */
export function choices(values: readonly unknown[], checks: Check[], openApi: boolean): Dictionary | undefined {
  const passes = (value: unknown): boolean => checks.every((check) => check.test(value, undefined));
  const passing = [...new Set(values)].filter((value) => bitOf(value) & JSON_PRIMITIVE && passes(value));
  if (openApi && passing.includes(null)) {
    const others = passing.filter((value) => value !== null);
    return anyOf([choices(others, [], openApi), { ...OPENAPI_NULL, enum: [null] }]);
  }
  const [type, otherType] = new Set(passing.map((value) => (value === null ? 'null' : typeof value)));
  if (!type) return undefined;
  if (otherType) return { enum: passing };
  return type === 'null' || (type === 'boolean' && passing.length > 1) ? { type } : { type, enum: passing };
}

/** An object with named keys, and any others. */
export function object(properties: [string, Dictionary][], required: string[]): Dictionary {
  return { type: 'object', properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) };
}

/** Moves a `$ref` off the top, where it would hide an identifier in the older dialects and make ajv loop in the rest. */
export function lowerRootRef({ $ref, ...rest }: Dictionary): Dictionary {
  return $ref ? { ...rest, allOf: [rest.allOf ?? [], { $ref }].flat() } : rest;
}
