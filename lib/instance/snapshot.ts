// Turns state into plain data, for `snapshot` and `toJSON`.
import { Refusal, refuse, tooDeep } from '../errors/refusal.js';
import { MAX_DEPTH } from '../limits.js';
import { entryType, mayHold } from '../schema/entries.js';
import { anyType, type Type } from '../schema/type.js';
import { emptyLike, entriesOf, isContainer, putEntry } from '../values/containers.js';
import { isFunction, isPlainObject, setOwn, type Dictionary } from '../values/kinds.js';
import { BIGINT, bitOf } from '../values/primitives.js';
import { verify } from '../check/type.js';
import { refusalAt } from '../check/rule.js';
import { drive } from '../check/codec.js';
import { intakeFor } from '../check/context.js';
import { pathKey, unguarded } from '../model/nodes.js';
import { findState, MODEL, type State } from '../model/state.js';
import { isShown, stateEntries } from '../change/store.js';

/**
 * - `snapshot`: what `restore` reads; a value with no encoding is refused. `secrets` adds the write-only values.
 * - `json`: the readable fields; a value with no encoding is left to `JSON.stringify`.
 */
export type Purpose = 'snapshot' | 'secrets' | 'json';

/** The instances whose `toJSON` is running, since a user's override does not pass the depth along. */
let jsonDepth = 0;

function encodeInstance(value: object, state: State, purpose: Purpose, depth: number): unknown {
  if (purpose !== 'json') return encodeState(state, purpose, depth);
  const toJSON: unknown = Reflect.get(value, 'toJSON');
  const overridden = state[MODEL].lineage().some(({ type }) => Object.hasOwn(type.prototype, 'toJSON'));
  if (!overridden || !isFunction(toJSON)) return encodeState(state, purpose, depth);
  if (jsonDepth >= MAX_DEPTH) return tooDeep();
  jsonDepth++;
  try {
    return toJSON.call(value);
  } finally {
    jsonDepth--;
  }
}

/** A value's encoded form, or a `Refusal`. */
export function encode(type: Type, given: unknown, owner: State, purpose: Purpose, depth: number): unknown {
  const value = unguarded(given);
  switch (type.kind) {
    case 'alias':
      return encode(type.target(), value, owner, purpose, depth);
    case 'checked':
      return encode(type.base, value, owner, purpose, depth);
    case 'union': {
      const member =
        type.mask & bitOf(value) ? anyType : type.members.find((each) => holds(each, value, owner, type.members));
      return encode(member ?? anyType, value, owner, purpose, depth);
    }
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
        drive(intakeFor('verify'), () => type.codec.encode(value)),
        owner,
        purpose,
        depth,
      );
    default:
  }
  if (bitOf(value) & ~BIGINT) return value;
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

/** An instance's encoded form, or a `Refusal`. */
export function encodeState(state: State, purpose: Purpose, depth = 0): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  const data: Dictionary = {};
  for (const [field, value] of stateEntries(state)) {
    if (purpose === 'json' ? !isShown(field) : field.access === 'wo' && purpose !== 'secrets') continue;
    const component = field.rule.group === 'component_class' ? state[MODEL].scope.nameOf(value) : undefined;
    const result = component ?? encode(field.type ?? anyType, value, state, purpose, depth + 1);
    if (result instanceof Refusal) return refusalAt(field, result);
    setOwn(data, field.name, result);
  }
  return data;
}
