// Reads an io-ts codec as a type.
import { isFunction, isObject, type Class } from '../values/kinds.js';
import { BIGINT, BOOLEAN, INTEGER, NAN, NULL, NUMBER, PRIMITIVE, STRING, UNDEFINED } from '../values/primitives.js';
import {
  anyType,
  forwardClass,
  literalType,
  makeType,
  objectType,
  primitiveType,
  unionType,
  type Check,
  type Property,
  type Type,
} from './type.js';
import * as t from 'io-ts';

/** The parts that io-ts's combinators keep on a codec. Which are there depends on `_tag`. */
export interface CodecParts extends t.Mixed {
  _tag?: string;
  type: t.Mixed;
  types: t.Mixed[];
  props: t.Props;
  domain: t.Mixed;
  codomain: t.Mixed;
  value: unknown;
  keys: object;
  predicate: (value: unknown) => boolean;
}

const LEAVES: [t.Mixed, Type][] = [
  [t.string, primitiveType('string', STRING)],
  [t.number, primitiveType('number', NUMBER | NAN)],
  [t.Int, primitiveType('Int', INTEGER)],
  [t.boolean, primitiveType('boolean', BOOLEAN)],
  [t.bigint, primitiveType('bigint', BIGINT)],
  [t.null, primitiveType('null', NULL)],
  [t.undefined, primitiveType('undefined', UNDEFINED)],
  [t.void, primitiveType('void', UNDEFINED)],
  [t.unknown, makeType('unknown', { kind: 'any' }, PRIMITIVE)],
  [t.UnknownArray, makeType('UnknownArray', { kind: 'array', item: anyType })],
];

const known = new WeakMap<object, Type>(LEAVES);

/** A function's source, less what differs between io-ts's builds for CommonJS and for ES modules. */
function gistOf(code: unknown): string {
  return String(code).replace(/\(0, |\b(exports|\w+_1)\.|[()\s]/g, '');
}

/** The type of a codec that is one of the leaves, but from another copy of io-ts. */
function leafLike(codec: CodecParts): Type | undefined {
  const marks = ({ _tag: tag, name, type, predicate, is }: CodecParts): string =>
    [tag, name, type?.name, predicate, is].map(gistOf).join();
  return LEAVES.find(([leaf]) => leaf.name === codec.name && marks(leaf as CodecParts) === marks(codec))?.[1];
}

let stockSources: Set<string> | undefined;

/**
 * The codec's `_tag`, if it really behaves as that combinator does. A tag alone proves nothing: `withValidate` and
 * `withFallback` of io-ts-types keep it and swap the behaviour. So the source of `validate` must be io-ts's own.
 */
export function combinatorOf(codec: t.Mixed): string | undefined {
  const { _tag: tag, type: inner } = codec as CodecParts;
  if (tag === 'ReadonlyType') return codec.validate === inner.validate ? tag : undefined;
  const tagged = (value: number): t.Mixed => t.type({ tag: t.literal(value) });
  stockSources ??= new Set(
    [
      t.literal(0),
      t.keyof({}),
      t.array(t.null),
      t.readonlyArray(t.null),
      t.tuple([t.null]),
      t.record(t.string, t.null),
      t.record(t.literal(''), t.null),
      t.type({}),
      t.partial({}),
      t.strict({}),
      t.union([t.null, t.string]),
      t.union([tagged(0), tagged(1)]),
      t.intersection([t.null, t.null]),
      t.recursion('', () => t.unknown),
      t.UnknownRecord,
      ...LEAVES.map(([leaf]) => leaf),
    ].map((sample) => `${(sample as CodecParts)._tag}${gistOf(sample.validate)}`),
  );
  return tag && stockSources.has(`${tag}${gistOf(codec.validate)}`) ? tag : undefined;
}

function objectOf(codec: t.Mixed, entries: [string, Property][], exact: boolean): Type {
  return objectType(codec.name, new Map(entries), exact, codec);
}

/** An intersection of object types that share no key is one object type. */
function mergedObjects(codec: CodecParts): Type | undefined {
  const entries: [string, Property][] = [];
  for (const member of codec.types.map(typeOfCodec)) {
    if (member.kind !== 'object' || member.exact) return undefined;
    entries.push(...member.properties);
  }
  return new Map(entries).size === entries.length ? objectOf(codec, entries, false) : undefined;
}

function analyse(codec: CodecParts): Type | undefined {
  const { name } = codec;
  const tag = combinatorOf(codec);
  const leaf = tag && leafLike(codec);
  if (leaf) return leaf;
  switch (tag) {
    case 'LiteralType':
      return literalType([codec.value], name);
    case 'KeyofType':
      return literalType(Object.getOwnPropertyNames(codec.keys), name);
    case 'ArrayType':
    case 'ReadonlyArrayType':
      return makeType(name, { kind: 'array', item: typeOfCodec(codec.type) });
    case 'DictionaryType': {
      const [keys, item] = [typeOfCodec(codec.domain), typeOfCodec(codec.codomain)];
      let base = keys;
      while (base.kind === 'checked') base = base.base;
      if (base !== known.get(t.string)) return undefined;
      if (base === keys) return makeType(name, { kind: 'record', item });
      return makeType(name, { kind: 'codec', codec, asRecord: makeType(name, { kind: 'record', item, keys }) });
    }
    case 'InterfaceType':
    case 'PartialType': {
      const optional = tag === 'PartialType';
      const props = Object.entries(codec.props);
      return objectOf(
        codec,
        props.map(([key, each]) => [key, { type: typeOfCodec(each), optional }]),
        false,
      );
    }
    case 'ExactType': {
      const inner = typeOfCodec(codec.type);
      return inner.kind === 'object' ? objectOf(codec, [...inner.properties], true) : undefined;
    }
    case 'IntersectionType':
      return mergedObjects(codec);
    case 'UnionType':
      return unionType(name, codec.types.map(typeOfCodec));
    case 'ReadonlyType':
      return typeOfCodec(codec.type);
    case 'RecursiveType':
      return makeType(name, { kind: 'alias', target: () => typeOfCodec(codec.type) });
    case 'RefinementType': {
      const test = (value: unknown): boolean => Boolean(codec.predicate(value));
      const check: Check = { source: 'refinement', setting: codec, expected: name, test };
      return makeType(name, { kind: 'checked', base: typeOfCodec(codec.type), checks: [check] });
    }
    default:
      return undefined;
  }
}

export function isCodec(value: unknown): value is t.Mixed {
  const { validate, is, encode } = isObject(value) ? (value as Partial<t.Mixed>) : {};
  return isFunction(validate) && isFunction(is) && isFunction(encode);
}

/** The type that a codec stands for. io-ts's own combinators are opened up, so that one element can be checked alone. */
export function typeOfCodec(codec: t.Mixed): Type {
  let type = known.get(codec);
  if (!type) known.set(codec, (type = analyse(codec as CodecParts) ?? makeType(codec.name, { kind: 'codec', codec })));
  return type;
}

/** Lets a made class's codec be recognised inside other codecs. */
export function registerClassCodec(codec: t.Mixed, type: Class): void {
  known.set(
    codec,
    forwardClass(codec.name, () => type),
  );
}
