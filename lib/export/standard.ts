// What the exporters learn of a Standard Schema, through its JSON Schema extension.
import type { StandardSchema } from '../schema/type.js';
import { isObject, isString, ownValue, type Dictionary } from '../values/kinds.js';
import { keyOf, operand, OTHER_KEYS, quote, union } from './syntax.js';

type Side = 'input' | 'output';
type Extension = Record<Side, (options: { target: string; libraryOptions?: object }) => Dictionary>;

/**
 * The JSON Schema of what a schema takes or gives. Nothing, if it lacks the extension or cannot write this one. Unless
 * it must be `exact`, zod is asked to leave open the parts that JSON has no value for.
 */
export function jsonSchemaOf(
  schema: StandardSchema,
  { side = 'input', target = 'draft-2020-12', exact = false }: { side?: Side; target?: string; exact?: boolean } = {},
): Dictionary | undefined {
  const lenient = !exact && schema['~standard'].vendor === 'zod' && { libraryOptions: { unrepresentable: 'any' } };
  try {
    const { jsonSchema } = schema['~standard'] as { jsonSchema?: Extension };
    // Few libraries write 2019-09, which still reads draft 7.
    const written = jsonSchema?.[side]({ target: target === 'draft-2019-09' ? 'draft-07' : target, ...lenient });
    if (!written) return undefined;
    const { $schema: _, ...rest } = JSON.parse(JSON.stringify(written)) as Dictionary;
    return rest;
  } catch {
    return undefined;
  }
}

/** A schema whose own references start from `pointer`, where it now stands in a larger one. */
export function movedTo(pointer: string, schema: Dictionary): Dictionary {
  return JSON.parse(JSON.stringify(schema), (key, value: unknown) =>
    key === '$ref' && isString(value) && /^#(\/|$)/.test(value) ? pointer + value.slice(1) : value,
  );
}

/** The keywords that libraries write for a value's shape. */
interface Shape {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: unknown[];
  oneOf?: unknown[];
  allOf?: unknown[];
  properties?: Dictionary;
  required?: string[];
  additionalProperties?: unknown;
  prefixItems?: unknown[];
  items?: unknown;
  minItems?: number;
}

/** The static type of what a schema takes or gives. It is `unknown` where it recurs, and where nothing is known. */
export function staticTypeOf(schema: StandardSchema, side: Side): string {
  const root = jsonSchemaOf(schema, { side });
  const open = new Set<unknown>();

  function objectText({ properties = {}, required = [], additionalProperties: rest }: Shape): string {
    const members = Object.entries(properties).map(
      ([key, each]) => `${keyOf(key)}${required.includes(key) ? '' : '?'}: ${convert(each)}`,
    );
    if (members.length === 0) return `{ [key: string]: ${convert(rest)} }`;
    return `{ ${[...members, ...(rest ? [OTHER_KEYS] : [])].join('; ')} }`;
  }

  function arrayText({ prefixItems, items, minItems = prefixItems?.length ?? 0 }: Shape): string {
    const rest = `${operand(convert(items))}[]`;
    const first = prefixItems?.map((each, index) => (index < minItems ? convert(each) : `${operand(convert(each))}?`));
    return first ? `[${[...first, ...(items ? [`...${rest}`] : [])].join(', ')}]` : rest;
  }

  function spell(shape: Shape): string {
    const { $ref, type, anyOf, oneOf, allOf } = shape;
    const values = 'const' in shape ? [shape.const] : shape.enum;
    const branches = anyOf ?? oneOf;
    if (values) return union(values.map(quote));
    if ($ref?.startsWith('#')) {
      return convert(
        $ref
          .split('/')
          .slice(1)
          .reduce<unknown>((part, key) => part && ownValue(part, key), root),
      );
    }
    if (branches) return union(branches.map(convert));
    if (!type) return allOf?.map((each) => operand(convert(each))).join(' & ') ?? 'unknown';
    const simple = new Map(['string', 'number', 'boolean', 'null'].map((name) => [name, name])).set(
      'integer',
      'number',
    );
    return union(
      [type]
        .flat()
        .map((name) =>
          name === 'object' ? objectText(shape) : name === 'array' ? arrayText(shape) : (simple.get(name) ?? 'unknown'),
        ),
    );
  }

  function convert(part: unknown): string {
    if (!isObject(part) || open.has(part)) return part === false ? 'never' : 'unknown';
    open.add(part);
    const text = spell(part);
    open.delete(part);
    return text;
  }

  return convert(root);
}
