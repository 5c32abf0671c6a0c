// Random types. Each is plain data, from which come its io-ts codec, its type name and sample values.
import * as t from 'io-ts';
import { DateFromISOString, NumberFromString } from 'io-ts-types';
import { mapEntries, passes } from './values.js';

const WORDS = ['', 'a', 'b', 'xyz', '12'];
export const KEYS = ['p', 'q', 'r', 'id', 'tag', 'a/~1', 'constructor', '__proto__'];
const day = (dice) => new Date(Date.UTC(2020, 0, 1 + dice.below(9)));
const eitherForm = (dice, value, text) => (dice.chance(0.5) ? value : text);
const RealNumber = t.refinement(t.number, (value) => !Number.isNaN(value), 'Num');

/** `name`: its type name, if it has one. `decodes`: its encoded form is another. */
export const LEAVES = {
  string: { codec: t.string, name: 'Str', sample: (dice) => dice.pick(WORDS) },
  int: { codec: t.Int, name: 'Int', sample: (dice) => dice.below(9) - 2 },
  number: { codec: t.number, sample: (dice) => dice.pick([0, 1.5, 3, -4, NaN]) },
  real: { codec: RealNumber, name: 'Num', sample: (dice) => dice.pick([0, 2.5, 7]) },
  boolean: { codec: t.boolean, name: 'Bool', sample: (dice) => dice.chance(0.5) },
  choice: { codec: t.keyof({ a: 0, b: 0 }), name: "('a' | 'b')", sample: (dice) => dice.pick(['a', 'b']) },
  unknown: { codec: t.unknown, name: 'Any', sample: (dice) => dice.pick([1, 'a', [[2], 3], { p: { q: 1 } }]) },
  date: { codec: DateFromISOString, decodes: true, sample: (dice) => eitherForm(dice, day(dice), day(dice).toJSON()) },
  numeral: { codec: NumberFromString, decodes: true, sample: (dice) => eitherForm(dice, dice.below(9), '12') },
};

const guardOnly = (name, is) =>
  new t.Type(name, is, (value, context) => (is(value) ? t.success(value) : t.failure(value, context)), t.identity);

/** Types that only a name can give. `revive` reads the text that stands for one in data, but not in an assignment. */
const NAMED_LEAVES = {
  instant: {
    codec: guardOnly('Date', (value) => value instanceof Date),
    name: 'Date',
    revive: (text) => (/^\d{4}-.*Z$/.test(text) ? new Date(text) : text),
    sample: (dice) => (dice.chance(0.8) ? day(dice) : day(dice).toJSON()),
  },
  bigint: {
    codec: guardOnly('bigint', (value) => typeof value === 'bigint'),
    name: 'bigint',
    revive: (text) => (/^\d+$/.test(text) ? BigInt(text) : text),
    sample: (dice) => (dice.chance(0.8) ? BigInt(dice.below(9) - 2) : '3'),
  },
};
const CODEC_LEAVES = Object.keys(LEAVES);
const PLAIN_LEAVES = CODEC_LEAVES.filter((name) => !LEAVES[name].decodes);
Object.assign(LEAVES, NAMED_LEAVES);

export const leaf = (name) => ({ kind: 'leaf', leaf: name });
export const ANY = leaf('unknown');
/** What a class from a JSON Schema holds. The schema judges the rest. */
export const JSON_DATA = { kind: 'json' };
const constant = (value) => ({ kind: 'constant', value });

/**
 * `plain` keeps to types whose values are their own encoding. `parts` allows nested instances. `wild` lets
 * opaque codecs hold such things too. A union's members never share an encoded form, or no codec could tell them apart.
 */
export function randomShape(dice, depth, { plain = false, parts = false, open = true, wild = false } = {}) {
  const inner = () => randomShape(dice, depth - 1, { plain, parts, open, wild });
  const plainInner = () => randomShape(dice, depth - 1, { plain: true, open });
  // Left to itself, `t.record` takes a Date or a Map for an empty record, `t.exact` lets unknown keys stay, and
  // `t.tuple` drops no surplus from what is written into it.
  const opaqueInner = () =>
    randomShape(dice, depth - 1, { plain: plain || !wild, parts: parts && wild, open: false, wild });
  const object = (first, item = inner) => ({
    kind: 'object',
    exact: !plain && open && dice.chance(0.3),
    required: { ...first, p: item() },
    optional: dice.chance(0.5) ? { q: item() } : {},
  });
  const array = (item = inner()) => ({ kind: 'array', item });
  // A tuple drops surplus items, so it would spoil a value that belongs to a later member.
  const keepingAll = (shape) => (hasOpaquePart(shape) ? leaf('int') : shape);
  const union = (...members) => ({ kind: 'union', members });
  if (depth <= 0 || dice.chance(0.15)) {
    if (parts && dice.chance(0.3)) return { kind: 'part' };
    return leaf(dice.pick(plain ? PLAIN_LEAVES : CODEC_LEAVES));
  }
  return dice.either(
    array,
    array,
    () => array(object({ id: leaf('int') })),
    // The lines of an order, for which the library has fast paths.
    () => array(parts && dice.chance(0.5) ? { kind: 'part' } : object({ id: leaf('int') }, () => leaf('string'))),
    () => (open ? { kind: 'record', item: inner() } : array()),
    () => object({ id: leaf('int') }),
    () => ({ kind: 'refined', base: inner(), modulus: 3 + dice.below(4) }),
    () => ({ kind: dice.pick(['recursion', 'readonly']), base: inner() }),
    () => union(inner(), constant(dice.pick([null, undefined]))),
    () =>
      dice.either(
        () => union(leaf('string'), array(), object({ id: leaf('int') })),
        () => union(array(keepingAll(plainInner())), array(plainInner())),
        () => union(object({ tag: constant('a') }), object({ tag: constant('b') })),
      ),
    () => (open ? { kind: 'tuple', items: [leaf('string'), array(opaqueInner())] } : array()),
    () => (plain ? array() : { kind: dice.pick(['set', 'map']), item: opaqueInner() }),
  );
}

/** The shape with `Date` or `bigint` for some of the leaves that a type name would spell out. */
export function withNamedLeaves(dice, shape) {
  if (shape.kind === 'leaf' && dice.chance(0.4)) return leaf(dice.pick(Object.keys(NAMED_LEAVES)));
  if (shape.kind === 'array' || shape.kind === 'record') return { ...shape, item: withNamedLeaves(dice, shape.item) };
  if (shape.members?.[1].kind !== 'constant') return shape;
  return { ...shape, members: shape.members.with(0, withNamedLeaves(dice, shape.members[0])) };
}

/** The type of one entry of a container whose type is no union. */
export function shapeAt(shape, key) {
  if (shape.items) return shape.items[Number(key)] ?? ANY;
  if (shape.kind !== 'object') return shape.item ?? ANY;
  if (Object.hasOwn(shape.required, key)) return shape.required[key];
  return Object.hasOwn(shape.optional, key) ? shape.optional[key] : ANY;
}

/** Whether some part of the shape is judged by its codec alone, since the library does not open such a codec. */
export const hasOpaquePart = (shape) => /"(tuple|set|map)"/.test(JSON.stringify(shape ?? {}));

/** Whether the way to decode some part of the shape depends on a key beside it. */
export const decodesByTag = (shape) =>
  /"tag".*("(date|numeral|part|set|map|tuple)"|"exact":true)|"exact":true.*"tag"/.test(JSON.stringify(shape));

function collectionCodec(Collection, entry) {
  const list = t.array(entry);
  return new t.Type(
    `${Collection.name}<${entry.name}>`,
    (value) => value instanceof Collection && list.is([...value]),
    (value, context) => {
      const result = list.validate(value, context);
      return result._tag === 'Left' ? result : t.success(new Collection(result.right));
    },
    (value) => list.encode([...value]),
  );
}

/** The same codec, with nothing to recognise it by. */
export const opaque = (codec) => new t.Type(codec.name, codec.is, codec.validate, codec.encode);

/** `part` is the codec for a nested instance. */
export function codecOf(shape, part?) {
  const of = (each) => codecOf(each, part);
  switch (shape.kind) {
    case 'leaf':
      return LEAVES[shape.leaf].codec;
    case 'constant':
      return shape.value === null ? t.null : shape.value === undefined ? t.undefined : t.literal(shape.value);
    case 'part':
      return part;
    case 'array':
      return t.array(of(shape.item));
    case 'record':
      return t.record(t.string, of(shape.item));
    case 'tuple':
      return t.tuple(shape.items.map(of));
    case 'set':
      return collectionCodec(Set, of(shape.item));
    case 'map':
      return collectionCodec(Map, t.tuple([t.string, of(shape.item)]));
    case 'union':
      return t.union(shape.members.map(of));
    case 'readonly':
      return t.readonly(of(shape.base));
    case 'recursion': {
      const base = of(shape.base);
      return t.recursion(`Late<${base.name}>`, () => t.readonly(base));
    }
    case 'refined':
      return t.refinement(
        of(shape.base),
        (value) => passes(value, shape.modulus),
        `Mod${shape.modulus}<${of(shape.base).name}>`,
      );
    default: {
      const required = t.type(mapEntries(shape.required, of));
      const whole = shape.optional.q ? t.intersection([required, t.partial(mapEntries(shape.optional, of))]) : required;
      return shape.exact ? t.exact(whole) : whole;
    }
  }
}

/** The shape as a type name. What the language cannot spell gets a name from `declare`. */
export function nameOf(shape, declare) {
  const of = (each) => nameOf(each, declare);
  if (shape.kind === 'array') return `ArrayRef[${of(shape.item)}]`;
  if (shape.kind === 'record') return `Record<string, ${of(shape.item)}>`;
  if (shape.kind === 'union') return `(${shape.members.map(of).join(' | ')})`;
  return LEAVES[shape.leaf]?.name ?? declare(shape);
}

/** A value that is wrong for most types. `plain` keeps to JSON's kinds of object. */
export function junk(dice, plain = false) {
  const values = [undefined, null, 0, 1.5, NaN, 'a', 'b', 'junk', true, [], [null], {}, { id: 'x' }];
  return dice.pick(plain ? values : [...values, day(dice), new Date(NaN), new Set([1]), new Map([['p', 1]]), 5n]);
}

const pairs = (dice, shape, of) => dice.some(2, () => [dice.pick(KEYS.slice(0, 3)), of(shape.item)]);
const items = (dice, shape, of) => dice.some(3, () => of(shape.item));

const SAMPLES = {
  leaf: (dice, shape) => LEAVES[shape.leaf].sample(dice),
  constant: (_dice, shape) => shape.value,
  part: (dice) => ({ qty: dice.below(6) }),
  array: items,
  record: (dice, shape, of) => Object.fromEntries(pairs(dice, shape, of)),
  tuple: (_dice, shape, of) => shape.items.map(of),
  set: (dice, shape, of) => (dice.chance(0.5) ? items(dice, shape, of) : new Set(items(dice, shape, of))),
  map: (dice, shape, of) => (dice.chance(0.5) ? pairs(dice, shape, of) : new Map(pairs(dice, shape, of))),
  union: (dice, shape, of) => of(dice.pick(shape.members)),
  object(dice, { required, optional }, of) {
    const result = mapEntries(required, of);
    if (optional.q && dice.chance(0.5)) result.q = of(optional.q);
    if (dice.chance(0.1)) result.r = 1;
    return result;
  },
};

/** A value that probably fits. `twist` may put something else at any place in it. */
export function sample(dice, shape, twist = (_shape, make) => make()) {
  const of = (each) => twist(each, () => (each.base ? of(each.base) : SAMPLES[each.kind](dice, each, of)));
  return of(shape);
}
