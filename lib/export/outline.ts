// What all the exporters ask of types and fields.
import { ownClass } from '../check/subclasses.js';
import { modelOf, type Field, type Model } from '../model/model.js';
import { combinatorOf, typeOfCodec, type CodecParts } from '../schema/codecs.js';
import { anyType, makeType, objectType, type Type } from '../schema/type.js';
import { isFunction, isObject, isPlainObject, isString } from '../values/kinds.js';
import { UNDEFINED } from '../values/primitives.js';

/** A type as the exporters see it: they can describe some codecs that the checker leaves whole. */
export type Outline = Type | { kind: 'codecTuple' | 'intersection'; name: string; members: Type[] };

/** The values of a union of literals. Any other member shows as `undefined`. */
function valuesOf(type: Type): readonly unknown[] {
  return type.kind === 'union' ? type.members.flatMap(valuesOf) : type.kind === 'literal' ? type.values : [undefined];
}

/** Opens up a tuple, an intersection or a record. Any other type stays as it is. */
export function outlineOf(type: Type): Outline {
  if (type.kind !== 'codec') return type;
  const { name } = type;
  const codec = type.codec as CodecParts;
  const tag = combinatorOf(codec);
  if (tag === 'AnyDictionaryType') return makeType(name, { kind: 'record', item: anyType });
  if (tag === 'ExactType') return outlineOf(typeOfCodec(codec.type));
  if (tag === 'TupleType' || tag === 'IntersectionType') {
    return { kind: tag === 'TupleType' ? 'codecTuple' : 'intersection', name, members: codec.types.map(typeOfCodec) };
  }
  // A record over a fixed set of keys needs each of them.
  const keys = tag === 'DictionaryType' && valuesOf(typeOfCodec(codec.domain));
  if (!keys || !keys.every(isString)) return type;
  const property = { type: typeOfCodec(codec.codomain), optional: false };
  const properties = new Map(keys.map((key) => [key, property]));
  return objectType(name, properties, true, codec);
}

/** Whether a key or a tuple's item of this type can be left out. */
export function mayBeAbsent(type: Type): boolean {
  if (type.kind === 'union') return type.members.some(mayBeAbsent);
  if (type.kind === 'alias') return mayBeAbsent(type.target());
  if (type.kind === 'checked') return mayBeAbsent(type.base);
  return type.kind === 'codec' ? type.codec.decode(undefined)._tag === 'Right' : (type.mask & UNDEFINED) > 0;
}

/** The `format` that a check's setting stands for, if it is one of `formatTypes`. */
export function formatOf(setting: unknown): string | undefined {
  return (setting as { jsonSchema?: { format?: string } } | undefined)?.jsonSchema?.format;
}

/** The class that data for a made type is decoded into, in a field of `holder`. */
export function modelIn(holder: Model, type: Type & { kind: 'made' }): Model {
  return modelOf(type.own ? ownClass(type.target(), type.name, holder) : type.target());
}

/** The fields that have a name to be described by. */
export function namedFields(model: Model): Field[] {
  return model.fields.filter(({ origin }) => origin === 'schema' || origin === 'data');
}

/** Whether an outsider's data may set the field. */
export function isInput({ rule, lazy, access, home }: Field): boolean {
  return !rule.protected && home !== 'handler' && !(lazy && access === 'ro');
}

/** A default or an example as JSON text, if JSON can hold it. */
export function jsonText(value: unknown): string | undefined {
  try {
    return JSON.stringify(value, (_, part: unknown) => {
      const lost = isObject(part) ? !Array.isArray(part) && !isPlainObject(part) : isFunction(part);
      if (lost || (typeof part === 'number' && !Number.isFinite(part))) throw new RangeError();
      return typeof part === 'bigint' ? String(part) : part;
    });
  } catch {
    return undefined;
  }
}

/** Returns a function that turns any text into an identifier which it has not given before. */
export function namer(reserved: string[] = []): (text: string) => string {
  const taken = new Set(reserved);
  const counts = new Map<string, number>();
  return (text) => {
    // No keyword starts with a capital or an underscore.
    const stem = text.replace(/\W+/g, '_').replace(/^(?![A-Z_])/, '_');
    let name = stem;
    let count = counts.get(stem) ?? 1;
    while (taken.has(name)) name = stem + ++count;
    counts.set(stem, count);
    taken.add(name);
    return name;
  };
}
