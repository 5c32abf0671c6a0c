// Turns state into plain data, for `snapshot` and `toJSON`.
import { isShown, orThrow, stateValue } from '../change/store.js';
import type { Collection } from '../check/collections.js';
import { contextFor } from '../check/context.js';
import { refusalAt } from '../check/rule.js';
import { classFor } from '../check/subclasses.js';
import { verify } from '../check/type.js';
import { enter } from '../errors/entry.js';
import { Refusal, refuse, tooDeep } from '../errors/refusal.js';
import { printable } from '../errors/show.js';
import { beforeCopying, growth, MAX_DEPTH } from '../limits.js';
import { modelOf, type Field, type Model } from '../model/model.js';
import { dataBehind } from '../model/node.js';
import { pathKey } from '../model/paths.js';
import { fieldsOf, findState, MODEL, SELF, stateOf, type State } from '../model/state.js';
import { underWay, within } from '../model/under-way.js';
import { entryType, hasTextKeys, mayHold } from '../schema/entries.js';
import { anyType, type Type } from '../schema/type.js';
import { emptyLike, entriesOf, isContainer, putEntry, type Container } from '../values/containers.js';
import { isFunction, isObject, isPlainObject, setOwn, type Class, type Dictionary } from '../values/kinds.js';
import { inputOf } from '../values/outputs.js';
import { BIGINT, bitOf } from '../values/primitives.js';

/**
 * - `snapshot`: what `restore` reads; a value with no encoding is refused. `secrets` adds the write-only values.
 * - `json`: the readable fields; a value with no encoding is left to `JSON.stringify`.
 */
export type Purpose = 'snapshot' | 'secrets' | 'json';

/** Every instance's, unless its class has another. */
export function toJSON(this: unknown): unknown {
  return enter(toJSON, () => orThrow(stateOf(this), encodeState(stateOf(this), 'json')));
}

function encodeInstance(value: object, state: State, purpose: Purpose, depth: number): unknown {
  if (purpose !== 'json') return encodeState(state, purpose, depth);
  const own: unknown = state[MODEL].type.prototype.toJSON === toJSON ? undefined : Reflect.get(value, 'toJSON');
  if (!isFunction(own)) return encodeState(state, purpose, depth);
  const { jsonDepth } = underWay;
  return jsonDepth >= MAX_DEPTH ? tooDeep() : within('jsonDepth', jsonDepth + 1, () => own.call(value));
}

/** An instance's data, with the name of its class if that is a subclass of `base`. */
function withClass(data: Dictionary, { type, name }: Model, base: Class | undefined): unknown {
  if (!base || type === base) return data;
  const [$class] = Object.entries(underWay.classes!.byName).find(([, each]) => modelOf(each).type === type) ?? [];
  return $class === undefined
    ? refuse('type', `is of the subclass ${printable(name)}, which classes lacks`).final()
    : { $class, ...data };
}

/** A Set as a list, a Map with text keys as an object, and any other Map as a list of pairs. */
function encodeCollection(type: Collection, value: Container, part: (type: Type, value: unknown) => unknown): unknown {
  const items: unknown[] = [];
  for (const [key, entry] of entriesOf(value)) {
    const parts = [...(type.kind === 'map' ? [part(type.key, key)] : []), part(type.item, entry)];
    const refusal = parts.find((each) => each instanceof Refusal);
    if (refusal) return refusal.underData(pathKey(key));
    items.push(type.kind === 'map' ? parts : parts[0]);
  }
  return type.kind === 'map' && hasTextKeys(type) ? Object.fromEntries(items as [string, unknown][]) : items;
}

/** In a transaction, a place may have no value yet, or one for another branch of its union. */
function isAstray(type: Type, value: unknown): boolean {
  return underWay.waits && (value === undefined || !mayHold(type, value));
}

/** The type that says how a value is encoded: no alias, no check and no union. */
export function encodingOf(type: Type, value: unknown, owner: State): Type {
  if (isAstray(type, value)) return anyType;
  if (type.kind === 'alias') return encodingOf(type.target(), value, owner);
  if (type.kind === 'checked') return encodingOf(type.base, value, owner);
  if (type.kind !== 'union') return type;
  const member =
    type.mask & bitOf(value) ? anyType : type.members.find((each) => holds(each, value, owner, type.members));
  return encodingOf(member ?? anyType, value, owner);
}

/** A value's encoded form, or a `Refusal`. */
export function encode(declared: Type, given: unknown, owner: State, purpose: Purpose, depth: number): unknown {
  if (!isObject(given) && declared.mask & bitOf(given) & ~BIGINT) return given;
  if (declared !== anyType && isAstray(declared, given)) return encode(anyType, given, owner, purpose, depth);
  // These are the bulk of most data, and their types say what they are. A codec's output has neither type.
  if (declared.kind === 'array') return encodeItems(declared.item, given as unknown[], owner, purpose, depth);
  if (declared.kind === 'object' && isPlainObject(given)) return encodeKeys(declared, given, owner, purpose, depth);
  const known = declared.kind === 'made' ? findState(given) : undefined;
  if (known && !underWay.classes) return encodeInstance(given as object, known, purpose, depth);
  const value = dataBehind(given);
  const type = encodingOf(declared, value, owner);
  switch (type.kind) {
    case 'date':
      return Number.isNaN((value as Date).getTime())
        ? refuse('type', 'has no encoding', [value]).final()
        : (value as Date).toISOString();
    case 'bigint':
      return String(value);
    case 'standard':
      return encode(anyType, (inputOf(value, type.schema) ?? [value])[0], owner, purpose, depth);
    case 'set':
    case 'map':
      return encodeCollection(type, value as Container, (part, each) => encode(part, each, owner, purpose, depth + 1));
    case 'codec':
    case 'object':
      if (type.kind === 'object' && (isPlainObject(value) || findState(value))) break;
      // In a transaction a value may be half made, and a codec need not cope with that.
      if (underWay.waits && verify(type, value, owner)) return encode(anyType, value, owner, purpose, depth);
      return encode(
        anyType,
        within('codec', contextFor('verify'), () => type.codec.encode(value)),
        owner,
        purpose,
        depth,
      );
    default:
  }
  // Under a JSON Schema a bigint is an integer.
  if (bitOf(value) & ~BIGINT || (typeof value === 'bigint' && owner[MODEL].data)) return value;
  const state = known ?? findState(value);
  if (state) {
    const data = encodeInstance(value as object, state, purpose, depth);
    if (!underWay.classes || purpose === 'json' || data instanceof Refusal) return data;
    const base = type.kind === 'made' ? classFor(type, owner[MODEL]) : underWay.classes.declared.get(value as object);
    return withClass(data as Dictionary, state[MODEL], base);
  }
  if (Array.isArray(value))
    return encodeItems(type.kind === 'tuple' ? type.members : entryType(type, 0), value, owner, purpose, depth);
  if (isPlainObject(value)) return encodeKeys(type, value, owner, purpose, depth);
  if (purpose !== 'json')
    return refuse('type', 'has no encoding as plain data; give it a codec that has one', [value]).final();
  // `JSON.stringify` shows nothing of a Map or a Set, but whoever calls `toJSON` must not get ours.
  if (isContainer(value) && depth >= MAX_DEPTH) return tooDeep();
  return isContainer(value) ? encodeInside(value, (entry) => encode(anyType, entry, owner, purpose, depth + 1)) : value;
}

function encodeInside(collection: Container, part: (entry: unknown) => unknown): unknown {
  const copy = emptyLike(collection);
  for (const [key, entry] of entriesOf(collection)) {
    const result = part(entry);
    if (result instanceof Refusal) return result.under(pathKey(key));
    putEntry(copy, key, result);
  }
  return copy;
}

function encodeItems(types: Type | Type[], items: unknown[], owner: State, purpose: Purpose, depth: number): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  beforeCopying(items);
  const copy = [];
  for (let index = 0; index < items.length; index++) {
    const result = encode(
      Array.isArray(types) ? (types[index] ?? anyType) : types,
      items[index],
      owner,
      purpose,
      depth + 1,
    );
    if (result instanceof Refusal) return result.under(index);
    copy.push(result);
  }
  return copy;
}

/** Whether an entry is an optional key's `undefined`, which that key's codec need not know. */
export function isAbsence(holder: Type, key: unknown, entry: unknown): boolean {
  return entry === undefined && holder.kind === 'object' && !!holder.properties.get(key as string)?.optional;
}

function encodeKeys(type: Type, value: Dictionary, owner: State, purpose: Purpose, depth: number): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  beforeCopying(value);
  const copy = value.constructor === Object ? {} : (emptyLike(value) as Dictionary);
  const inOrder = type.kind === 'object' ? type.inOrder : [];
  let next = 0;
  for (const key in value) {
    if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
    const entry = value[key];
    const inner = next < inOrder.length && inOrder[next].key === key ? inOrder[next++].type : entryType(type, key);
    if (inner.mask & bitOf(entry) & ~BIGINT && key !== '__proto__') {
      copy[key] = entry;
      continue;
    }
    const result = isAbsence(type, key, entry) ? entry : encode(inner, entry, owner, purpose, depth + 1);
    if (result instanceof Refusal) return result.under(key);
    setOwn(copy, key, result);
  }
  return copy;
}

/** Whether a union's member is the one that holds the value. The last that could needs no check. */
function holds(member: Type, value: unknown, owner: State, members: Type[]): boolean {
  return (
    mayHold(member, value) &&
    (members.findLast((each) => mayHold(each, value)) === member || !verify(member, value, owner))
  );
}

/** The same for a field's value. */
export function encodeField(state: State, field: Field, value: unknown, purpose: Purpose, depth: number): unknown {
  const component = field.rule.group === 'component_class' ? state[MODEL].scope.nameOf(value) : undefined;
  const result = component ?? encode(field.type ?? anyType, value, state, purpose, depth);
  return result instanceof Refusal ? refusalAt(field, result) : result;
}

/** An instance's encoded form, or a `Refusal`. */
export function encodeState(state: State, purpose: Purpose, depth = 0): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  growth.watch?.(state.length);
  const data: Dictionary = {};
  state[MODEL].storage.checkInstance?.(state[MODEL], state[SELF]);
  const fields = fieldsOf(state);
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    if (field.slot >= 0 && field.dataMask & bitOf(state[field.slot])) {
      data[field.name] = state[field.slot];
      continue;
    }
    if (purpose === 'json' ? !isShown(field) : field.access === 'wo' && purpose !== 'secrets') continue;
    const value = stateValue(state, field);
    if (value === undefined) continue;
    const result = encodeField(state, field, value, purpose, depth + 1);
    if (result instanceof Refusal) return result;
    if (field.name === '$class' && underWay.classes && purpose !== 'json')
      return refuse('unknown', 'clashes with the key that the option classes adds').under(field.name).final();
    // A Standard Schema may have made its value from nothing.
    if (result !== undefined) setOwn(data, field.name, result);
  }
  return data;
}
