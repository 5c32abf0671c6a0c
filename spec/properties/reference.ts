// The reference model's rules. It lets JavaScript itself make each write in a plain copy of the state, and then judges
// the whole of the result. It knows nothing of guards, journals or checking one element alone.
import { ANY, codecOf, LEAVES, shapeAt } from './shapes.js';
import { append, eachEntry, emptyLike, entriesOf, isContainer, isPlain, passes } from './values.js';

export const REFUSED = Symbol('refused');
/** Marks the place of a deleted key, which a required key keeps. */
export const DELETED = Symbol('deleted');

/** Where a value comes from. Only a new one is decoded; one that is held must be valid as it stands. */
export const [HELD, ASSIGNED, DATA] = [0, 1, 2];

/** An instance as plain values. */
export class Mirror {
  #plan;
  /** Whether `memo` is a built value or a default, and so no part of the state. */
  #cached = false;

  constructor(plan) {
    this.#plan = plan;
  }

  /** Its fields and invariants. */
  get plan() {
    return this.#plan;
  }

  get cached() {
    return this.#cached;
  }

  set cached(cached) {
    this.#cached = cached;
  }

  /** The fields that a snapshot has. */
  get stateFields() {
    return this.#plan.fields.filter(
      ({ name, lazy, group }) => this[name] !== undefined && group !== 'column' && !(lazy && this.#cached),
    );
  }
}

/** A value on its way into a container. */
export class Incoming {
  constructor(
    readonly value,
    readonly source = ASSIGNED,
  ) {}
}

/** For a copy, the guard or instance that it stands for. */
export const originals = new Map();
/** The copied containers that came in with a write. */
export const newcomers = new Set();

function conformLeaf({ codec, revive, decodes }, given, source) {
  const value = revive && source === DATA && typeof given === 'string' ? revive(given) : given;
  const decoded = decodes && source !== HELD && codec.decode(value);
  if (decoded?._tag === 'Right') return decoded.right;
  if (!codec.is(value) || (value instanceof Date && Number.isNaN(value.getTime()))) return REFUSED;
  return !decodes || codec.decode(codec.encode(value))._tag === 'Right' ? value : REFUSED;
}

const unwrap = (item) => (item instanceof Incoming ? item.value : item);

/** A copy of a container, in `result`, whose entries conform. `shapeOf` leaves an entry out by giving no shape. */
function conformEntries(value, source, plan, shapeOf, result = emptyLike(value), entries = value) {
  let refused = false;
  const ordered = Array.isArray(value);
  eachEntry(entries, (item, key) => {
    const shape = !refused && shapeOf(key, item);
    if (!shape || item === DELETED) return;
    const isHole = ordered && plan.midway && source === HELD && item === undefined;
    const conformed = isHole ? undefined : conform(shape, item, source, plan);
    refused = conformed === REFUSED;
    append(result, key, conformed);
  });
  if (refused) return REFUSED;
  const original = originals.get(value);
  if (original) originals.set(result, original);
  if (source !== HELD || newcomers.has(value)) newcomers.add(result);
  return result;
}

function conformObject(shape, value, source, plan) {
  const { required, optional, exact } = shape;
  const isKnown = (key) => Object.hasOwn(required, key) || Object.hasOwn(optional, key);
  let entries = value;
  // Decoding adds a required key that admits undefined, and deleting one leaves it so.
  const missing = Object.keys(required).filter((key) => {
    if (value[key] !== DELETED) return !Object.hasOwn(value, key) && source !== HELD;
    return !plan.midway || conform(required[key], undefined, HELD, plan) !== REFUSED;
  });
  if (source === HELD && !plan.midway && Object.keys(required).some((key) => !Object.hasOwn(value, key)))
    return REFUSED;
  if (missing.length > 0) {
    entries = { ...value };
    for (const key of missing) entries[key] = undefined;
  }
  if (exact && source === HELD && Object.keys(value).some((key) => !isKnown(key) && value[key] !== DELETED))
    return REFUSED;
  const shapeOf = (key, item) => {
    if (exact && !isKnown(key)) return undefined;
    return key === 'q' && unwrap(item) === undefined ? ANY : shapeAt(shape, key);
  };
  return conformEntries(value, source, plan, shapeOf, {}, entries);
}

function conformJson(shape, value, source, plan) {
  if (Array.isArray(value)) return conformEntries(value, source, plan, () => shape);
  if (isPlain(value)) return conformEntries(value, source, plan, (_, item) => unwrap(item) !== undefined && shape);
  return value === null || ['string', 'boolean'].includes(typeof value) || Number.isFinite(value) ? value : REFUSED;
}

/** An opaque codec takes its encoded form or its decoded form, and nothing between the two. */
function conformCollection(shape, value, source, plan) {
  const Collection = shape.kind === 'set' ? Set : Map;
  const decoded = value instanceof Collection;
  if (!decoded && !(source !== HELD && Array.isArray(value))) return REFUSED;
  if (decoded && source !== HELD && !plan.wild && !codecOf(shape).is(value)) return REFUSED;
  const isPair = (pair) =>
    Array.isArray(pair) && typeof pair[0] === 'string' && conform(shape.item, pair[1], source, plan) !== REFUSED;
  if (Collection === Map && ![...value].every(isPair)) return REFUSED;
  const entries = Collection === Map ? new Map(value) : value;
  return conformEntries(value, source, plan, () => shape.item, new Collection(), entries);
}

/**
 * What a type makes of a value, or REFUSED. `plan.part` describes the nested class. Under `plan.midway`, as inside a
 * transaction, a container that is held may have holes, lack keys and fail its refinements.
 */
export function conform(shape, value, source, plan) {
  if (value instanceof Incoming) return conform(shape, value.value, value.source, plan);
  switch (shape.kind) {
    case 'leaf':
      if (shape.leaf !== 'unknown') return conformLeaf(LEAVES[shape.leaf], value, source);
      return isContainer(value) ? conformEntries(value, source, plan, () => ANY) : value;
    case 'json':
      return conformJson(shape, value, source, plan);
    case 'constant':
      return value === shape.value ? value : REFUSED;
    case 'part':
      if (value instanceof Mirror) return value;
      return source !== HELD && isPlain(value) ? construct(plan.part, value) : REFUSED;
    case 'array':
      return Array.isArray(value) ? conformEntries(value, source, plan, () => shape.item) : REFUSED;
    case 'record':
      return isPlain(value) ? conformEntries(value, source, plan, () => shape.item) : REFUSED;
    case 'tuple':
      if (!Array.isArray(value) || value.length < 2 || (value.length > 2 && source === HELD)) return REFUSED;
      return conformEntries(value, source, plan, (index) => shape.items[index]);
    case 'set':
    case 'map':
      return conformCollection(shape, value, source, plan);
    case 'union':
      for (const rules of plan.midway ? [{ ...plan, midway: false }, plan] : [plan]) {
        for (const member of shape.members) {
          const result = conform(member, value, source, rules);
          if (result !== REFUSED) return result;
        }
      }
      return REFUSED;
    case 'readonly':
    case 'recursion':
      return conform(shape.base, value, source, plan);
    case 'refined': {
      const result = conform(shape.base, value, source, plan);
      return result !== REFUSED && ((plan.midway && source === HELD) || passes(result, shape.modulus))
        ? result
        : REFUSED;
    }
    default:
      return isPlain(value) ? conformObject(shape, value, source, plan) : REFUSED;
  }
}

export function meetsRule({ modulus, max }, value) {
  if (value === undefined) return true;
  if (max !== undefined) {
    const measure = typeof value === 'string' ? value.length : isContainer(value) ? entriesOf(value).length : value;
    if (['number', 'bigint'].includes(typeof measure) && !(measure <= max)) return false;
  }
  return !modulus || passes(value, modulus);
}

/** What a field's type and transform make of a value, or REFUSED. The rest of its rule is for `isValid`. */
export function admit(plan, field, given, source, transforms = true) {
  if (given === undefined) return field.default === undefined ? undefined : admit(plan, field, field.default, DATA);
  const result = conform(field.type, given, source, plan);
  if (!field.transform || !transforms || result === REFUSED) return result;
  return conform(field.type, field.transform(result), source, plan);
}

export function fitsField(mirror, field) {
  const value = mirror[field.name];
  if (value === undefined) return field.optional || field.lazy;
  return conform(field.type, value, HELD, mirror.plan) !== REFUSED && meetsRule(field, value);
}

export function isValid(mirror) {
  const { plan } = mirror;
  return (
    plan.fields.every((field) => fitsField(mirror, field)) &&
    plan.invariants.every(({ names, modulus }) =>
      passes(
        names.map((name) => mirror[name]),
        modulus,
      ),
    ) &&
    (!plan.judge || plan.judge(dataOf(mirror)))
  );
}

/** The state of an instance whose values are their own encoding. */
export function dataOf(mirror) {
  const data = {};
  for (const { name } of mirror.stateFields) data[name] = mirror[name];
  return data;
}

/** An absent property of a JSON Schema reads as its default. */
export function fallBack(mirror) {
  const field = mirror.plan.fields.at(-1);
  if (!mirror.plan.schema || !field.lazy || mirror[field.name] !== undefined) return;
  mirror[field.name] = conform(field.type, field.built, DATA, mirror.plan);
  mirror.cached = true;
}

/** A new instance, or REFUSED. A field that `data` does not name keeps its state in `base`, if there is one. */
export function construct(plan, data, base?) {
  const mirror = new Mirror(plan);
  const takes = (key) =>
    plan.fields.some(({ name, group }) => name === key && (group !== 'column' || data[key] === undefined));
  if (!Object.keys(data).every(takes)) return REFUSED;
  const kept = base ? dataOf(base) : undefined;
  for (const field of plan.fields) {
    const { name } = field;
    mirror[name] = kept && !Object.hasOwn(data, name) ? kept[name] : admit(plan, field, data[name], DATA);
    if (mirror[name] === REFUSED) return REFUSED;
  }
  fallBack(mirror);
  return isValid(mirror) ? mirror : REFUSED;
}

/** Whether `snapshot` can know how to encode all of a value: no Date or instance stands where the type is silent. */
function encodes(shape, value, plan) {
  if (value instanceof Mirror) return shape.kind === 'part' && isEncodable(value);
  if (typeof value !== 'object' && typeof value !== 'bigint') return true;
  if (shape.base) return encodes(shape.base, value, plan);
  if (shape.kind === 'union') {
    const member = shape.members.find((each) => conform(each, value, HELD, plan) !== REFUSED);
    return encodes(member ?? ANY, value, plan);
  }
  const exotic = value instanceof Date || value instanceof Map || value instanceof Set || typeof value === 'bigint';
  if (exotic && shape.leaf === 'unknown') return false;
  return !isContainer(value) || entriesOf(value).every(([key, item]) => encodes(shapeAt(shape, key), item, plan));
}

export const isEncodable = (mirror) =>
  mirror.plan.plain || mirror.plan.fields.every(({ name, shape }) => encodes(shape, mirror[name], mirror.plan));
