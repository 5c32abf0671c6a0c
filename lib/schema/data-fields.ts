// The types and fields that hold JSON data for an outside validator.
import { BIGINT, BOOLEAN, FRACTION, INTEGER, NULL, STRING } from '../values/primitives.js';
import type { DataCodec, DataField } from './data-spec.js';
import { implicitField, type FieldRule } from './field.js';
import type { Place } from './place.js';
import { makeType, primitiveType, unionType, type Type } from './type.js';

const NAME = 'JSON data';
const PRIMITIVES = STRING | INTEGER | FRACTION | BIGINT | BOOLEAN | NULL;
const item = makeType(NAME, { kind: 'alias', target: () => jsonType }, PRIMITIVES);

/** Whatever `JSON.parse` could give, and bigints, which are integers that keep all their digits. */
export const jsonType: Type = unionType(NAME, [
  primitiveType(NAME, PRIMITIVES),
  makeType(NAME, { kind: 'record', item, dropsUndefined: true }),
  makeType(NAME, { kind: 'array', item }),
]);

/** The codec from a JSON Schema that a field's type is, if it is one. */
export function dataCodecOf(type: Type | undefined): DataCodec | undefined {
  if (type?.kind === 'checked') return dataCodecOf(type.base);
  return type?.kind === 'codec' && 'fallbackAt' in type.codec ? (type.codec as DataCodec) : undefined;
}

/** A data class's property as a field. Its fallback works as a lazy value does: it is a cache until written into. */
export function dataFieldRule({ name, access, fallback, purpose, example }: DataField, place: Place): FieldRule {
  const rule = Object.fromEntries(
    Object.entries({ default: fallback, purpose, example }).filter(([, value]) => value !== undefined),
  );
  const builder = fallback === undefined ? undefined : () => fallback;
  return { ...implicitField(name, 'data', place.at('properties', name), jsonType), access, builder, rule };
}
