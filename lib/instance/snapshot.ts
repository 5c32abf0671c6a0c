// Turns state into plain data, for `snapshot` and `toJSON`.
import { Refusal, refuse, tooDeep } from '../errors/refusal.js';
import { MAX_DEPTH } from '../limits.js';
import { entryType, mayHold } from '../schema/entries.js';
import { anyType, type Type } from '../schema/type.js';
import { emptyLike, entriesOf, isContainer, putEntry } from '../values/containers.js';
import { isFunction, isObject, isPlainObject, setOwn, type Dictionary } from '../values/kinds.js';
import { BIGINT, bitOf } from '../values/primitives.js';
import { verify } from '../check/type.js';
import { refusalAt } from '../check/rule.js';
import { underWay, within } from '../model/under-way.js';
import { contextFor } from '../check/context.js';
import { unguarded } from '../model/node.js';
import { pathKey } from '../model/paths.js';
import type { Field } from '../model/model.js';
import { findState, MODEL, type State } from '../model/state.js';
import { isShown, stateEntries } from '../change/store.js';

/**
 * - `snapshot`: what `restore` reads; a value with no encoding is refused. `secrets` adds the write-only values.
 * - `json`: the readable fields; a value with no encoding is left to `JSON.stringify`.
 */
export type Purpose = 'snapshot' | 'secrets' | 'json';

function encodeInstance(value: object, state: State, purpose: Purpose, depth: number): unknown {
  if (purpose !== 'json') return encodeState(state, purpose, depth);
  const toJSON: unknown = Reflect.get(value, 'toJSON');
  const overridden = state[MODEL].lineage().some(({ type }) => Object.hasOwn(type.prototype, 'toJSON'));
  if (!overridden || !isFunction(toJSON)) return encodeState(state, purpose, depth);
  const { jsonDepth } = underWay;
  return jsonDepth >= MAX_DEPTH ? tooDeep() : within('jsonDepth', jsonDepth + 1, () => toJSON.call(value));
}

/** The type that says how a value is encoded: no alias, no check and no union. */
export function encodingOf(type: Type, value: unknown, owner: State): Type {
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
  // In a transaction, a hole or a required key may have no value yet.
  if (given === undefined && underWay.waits) return given;
  const value = unguarded(given);
  const type = encodingOf(declared, value, owner);
  switch (type.kind) {
    case 'date':
      return Number.isNaN((value as Date).getTime())
        ? refuse('type', 'has no encoding', [value])
        : (value as Date).toISOString();
    case 'bigint':
      return String(value);
    case 'codec':
    case 'object':
      if (type.kind === 'object' && (isPlainObject(value) || findState(value))) break;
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
  const state = findState(value);
  if (state) return encodeInstance(value as object, state, purpose, depth);
  const plain = Array.isArray(value) || isPlainObject(value);
  if (!plain && purpose !== 'json')
    return refuse('type', 'has no encoding as plain data; give it a codec that has one', [value]);
  if (!plain && !isContainer(value)) return value;
  if (depth >= MAX_DEPTH) return tooDeep();
  const copy = emptyLike(value as Dictionary);
  for (const [key, entry] of entriesOf(value as Dictionary)) {
    const result =
      entry === undefined && type.kind === 'object' && type.properties.get(key as string)?.optional
        ? entry
        : encode(entryType(type, key), entry, owner, purpose, depth + 1);
    if (result instanceof Refusal) return result.under(pathKey(key));
    putEntry(copy, key, result);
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
  const data: Dictionary = {};
  for (const [field, value] of stateEntries(state)) {
    if (purpose === 'json' ? !isShown(field) : field.access === 'wo' && purpose !== 'secrets') continue;
    const result = encodeField(state, field, value, purpose, depth + 1);
    if (result instanceof Refusal) return result;
    setOwn(data, field.name, result);
  }
  return data;
}
