// The reference model. It copies the state into plain values, lets JavaScript itself make the write there, and then
// judges the whole of the result. It knows nothing of guards, journals or checking one element alone.
import { has } from 'makeclass';
import { ANY, codecOf, entriesOf, isContainer, isPlain, LEAVES, like, mapEntries, passes } from './shapes.js';

export const REFUSED = Symbol('refused');
/** Marks the place of a deleted key, which a required key keeps. */
export const DELETED = Symbol('deleted');

/** An instance as plain values. */
export class Mirror {
  #plan;

  constructor(plan) {
    this.#plan = plan;
  }

  /** Its fields and invariants. */
  get plan() {
    return this.#plan;
  }
}

/** A value on its way in. Only such a value is decoded; what was there before must be valid as it stands. */
export class Incoming {
  constructor(readonly value) {}
}

/** For a copy, the guard or instance that it stands for. */
export const originals = new WeakMap();
/** The copied containers that came in with a write. */
export const newcomers = new WeakSet();
/** The instance and the field in which each guard was first seen. */
export const homes = new WeakMap();

/** Copies all that can be reached from the world's variables. */
export function observe(world, variables = world.variables) {
  const copies = new Map();
  const instances = [];
  /** The containers that are part of a field now. */
  const live = new Map();
  const cached = new Set();

  function copyInstance(real) {
    const mirror = new Mirror(world.planOf(real));
    copies.set(real, mirror);
    originals.set(mirror, real);
    instances.push(mirror);
    for (const field of mirror.plan.fields) {
      if (field.lazy && !has(real, field.name)) continue;
      mirror[field.name] = copy(real[field.name], { real, mirror, field });
      if (field.lazy && !(field.name in real.toJSON())) cached.add(mirror);
    }
    return mirror;
  }

  function copy(value, place?, outer?) {
    if (world.planOf(value)) return copies.get(value) ?? copyInstance(value);
    if (!isContainer(value)) return value;
    if (copies.has(value) && !place) return copies.get(value);
    if (live.has(copies.get(value)))
      throw new Error(`one container is in two places, the second in ${place.field.name}`);
    if (!homes.has(value)) homes.set(value, place ? { real: place.real, field: place.field } : homes.get(outer));
    const result = mapEntries(value, (item) => copy(item, place, value));
    copies.set(value, result);
    originals.set(result, value);
    if (place) live.set(result, place);
    return result;
  }

  for (const value of [...variables, ...world.owners]) copy(isContainer(value) ? homes.get(value)?.real : value);
  return { variables: variables.map((value) => copy(value)), instances, live, cached, copies };
}

function conformLeaf({ codec }, value, fresh) {
  const decoded = fresh && codec.decode(value);
  if (decoded?._tag === 'Right') return decoded.right;
  if (!codec.is(value) || (value instanceof Date && Number.isNaN(value.getTime()))) return REFUSED;
  return codec.decode(codec.encode(value))._tag === 'Right' ? value : REFUSED;
}

/** What a type makes of a value, or REFUSED. `plan.part` describes the nested class. */
export function conform(shape, value, fresh, plan) {
  if (value instanceof Incoming) return conform(shape, value.value, true, plan);
  const each = (shapeAt, entries = entriesOf(value), kind = value) => {
    const results = entries
      .filter(([, item]) => item !== DELETED)
      .map(([key, item]) => [key, conform(shapeAt(key, item), item, fresh, plan)]);
    if (results.some(([, item]) => item === REFUSED)) return REFUSED;
    const result = like(kind, results);
    if (originals.has(value)) originals.set(result, originals.get(value));
    if (fresh) newcomers.add(result);
    return result;
  };
  const items = () => shape.item;
  // An opaque codec takes its encoded form or its decoded form, and nothing between the two.
  const collected = value instanceof Set || value instanceof Map;
  if (fresh && collected && !plan.wild && ['set', 'map'].includes(shape.kind) && !codecOf(shape).is(value))
    return REFUSED;
  switch (shape.kind) {
    case 'leaf':
      if (shape.leaf !== 'unknown') return conformLeaf(LEAVES[shape.leaf], value, fresh);
      return isContainer(value) ? each(() => ANY) : value;
    case 'constant':
      return value === shape.value ? value : REFUSED;
    case 'part':
      if (value instanceof Mirror) return value;
      return fresh && isPlain(value) ? construct(plan.part, value) : REFUSED;
    case 'array':
      return Array.isArray(value) ? each(items) : REFUSED;
    case 'record':
      return isPlain(value) ? each(items) : REFUSED;
    case 'tuple':
      if (!Array.isArray(value) || value.length < 2 || (value.length > 2 && !fresh)) return REFUSED;
      return each((index) => shape.items[index], entriesOf(value).slice(0, 2));
    case 'set':
      return value instanceof Set || (fresh && Array.isArray(value)) ? each(items, undefined, new Set()) : REFUSED;
    case 'map': {
      if (!(value instanceof Map || (fresh && Array.isArray(value)))) return REFUSED;
      const isPair = (pair) => Array.isArray(pair) && typeof pair[0] === 'string';
      return [...value].every(isPair) ? each(items, [...value], new Map()) : REFUSED;
    }
    case 'union': {
      const results = shape.members.map((member) => conform(member, value, fresh, plan));
      return [...results.filter((result) => result !== REFUSED), REFUSED][0];
    }
    case 'readonly':
    case 'recursion':
      return conform(shape.base, value, fresh, plan);
    case 'refined': {
      const result = conform(shape.base, value, fresh, plan);
      return result !== REFUSED && passes(result, shape.modulus) ? result : REFUSED;
    }
    default: {
      if (!isPlain(value)) return REFUSED;
      const known = new Map([...entriesOf(shape.required), ...entriesOf(shape.optional)]);
      const missing = Object.keys(shape.required).filter((key) => !Object.hasOwn(value, key));
      let entries = [...entriesOf(value), ...missing.map((key) => [key, undefined])].map(([key, item]) => [
        key,
        item === DELETED && Object.hasOwn(shape.required, key) ? undefined : item,
      ]);
      if (shape.exact && fresh) entries = entries.filter(([key]) => known.has(key));
      if (shape.exact && entries.some(([key, item]) => !known.has(key) && item !== DELETED)) return REFUSED;
      const isLeftOut = (key, item) => key === 'q' && (item instanceof Incoming ? item.value : item) === undefined;
      return each((key, item) => (isLeftOut(key, item) ? ANY : (known.get(key) ?? ANY)), entries);
    }
  }
}

function meetsRule({ modulus, max }, value) {
  if (value === undefined) return true;
  const measure = typeof value === 'string' ? value.length : isContainer(value) ? entriesOf(value).length : value;
  if (max !== undefined && ['number', 'bigint'].includes(typeof measure) && !(measure <= max)) return false;
  return !modulus || passes(value, modulus);
}

/** What a field holds after it is given a value, or REFUSED. */
export function admit(plan, field, given) {
  const value = given === undefined ? field.default : given;
  if (value === undefined) return field.optional || field.lazy ? undefined : REFUSED;
  let result = conform(field.shape, value, true, plan);
  if (field.transform && result !== REFUSED) result = conform(field.shape, field.transform(result), true, plan);
  return result !== REFUSED && meetsRule(field, result) ? result : REFUSED;
}

export function isValid(mirror) {
  const { plan } = mirror;
  const fits = (field, value) =>
    value === undefined
      ? field.optional || field.lazy
      : conform(field.shape, value, false, plan) !== REFUSED && meetsRule(field, value);
  return (
    plan.fields.every((field) => fits(field, mirror[field.name])) &&
    plan.invariants.every(({ names, modulus }) =>
      passes(
        names.map((name) => mirror[name]),
        modulus,
      ),
    )
  );
}

/** A new instance, or REFUSED. A field that `data` does not name keeps its value in `base`, if there is one. */
export function construct(plan, data, base?) {
  const mirror = new Mirror(plan);
  if (Object.keys(data).some((key) => !plan.fields.some(({ name }) => name === key))) return REFUSED;
  for (const field of plan.fields) {
    const kept = base && !Object.hasOwn(data, field.name);
    mirror[field.name] = kept ? base[field.name] : admit(plan, field, data[field.name]);
    if (mirror[field.name] === REFUSED) return REFUSED;
  }
  return isValid(mirror) ? mirror : REFUSED;
}

/** Whether `snapshot` can know how to encode all of a value: no Date or instance stands where the type is silent. */
export function isEncodable(shape, value, plan) {
  if (value instanceof Mirror)
    return (
      shape.kind === 'part' && value.plan.fields.every((field) => isEncodable(field.shape, value[field.name], plan))
    );
  if (shape.base) return isEncodable(shape.base, value, plan);
  if (shape.kind === 'union') {
    const member = shape.members.find((each) => conform(each, value, false, plan) !== REFUSED);
    return isEncodable(member ?? ANY, value, plan);
  }
  const exotic = value instanceof Date || value instanceof Map || value instanceof Set || typeof value === 'bigint';
  if (exotic && shape.leaf === 'unknown') return false;
  return !isContainer(value) || entriesOf(value).every(([key, item]) => isEncodable(shapeAt(shape, key), item, plan));
}

/** The type of one entry of a container whose type is no union. */
export function shapeAt(shape, key) {
  const named = { __proto__: null, ...shape.items, ...shape.required, ...shape.optional };
  return shape.item ?? named[key] ?? ANY;
}
