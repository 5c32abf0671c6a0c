// Writes to an object, a Map or a Set inside a field.
import { changePrimitive } from '../change/change.js';
import { changeDirectly } from '../change/direct.js';
import { report } from '../change/effects.js';
import { orThrow, storeEntries, swap } from '../change/store.js';
import { writeContext, type Manner } from '../check/context.js';
import { refusalAt } from '../check/rule.js';
import { standingAt, UNBOUND } from '../check/standing.js';
import { checkKey } from '../check/type.js';
import { ValidationError } from '../errors/errors.js';
import { Refusal } from '../errors/refusal.js';
import { chainTo, isLive, ownNode, unguarded, type Node } from '../model/node.js';
import { pathKey, pathTo } from '../model/paths.js';
import { MODEL } from '../model/state.js';
import { checkWrite } from '../protection/access.js';
import { dataCodecOf } from '../schema/data-fields.js';
import { entriesOf, hasKey, keysOf, valueAt } from '../values/containers.js';
import { isObject, type Dictionary } from '../values/kinds.js';
import { boxIn } from '../values/outputs.js';
import { applyEdit, editEffect, editing, keep, valuesOf } from './edit.js';
import { fixed, indexOf, setItem, setLength, toLength } from './lists.js';
import { takesAsItIs } from './quick.js';

/** What a Map stores for a key that is set. Throws if its type refuses a new one. */
function keyFor(node: Node, map: Map<unknown, unknown>, given: unknown): unknown {
  const known = map.has(given) ? given : boxIn(map, given);
  const { type, decisive } = isLive(node) ? standingAt(node) : UNBOUND;
  if (type.kind !== 'map' || map.has(known)) return known;
  const key = checkKey(type.key, given, writeContext(node.state, node.field), chainTo(node).length + 1);
  if (!(key instanceof Refusal)) return key === given ? key : boxIn(map, key);
  return decisive ? orThrow(node.state, refusalAt(node.field, key.underData(pathKey(given)), pathTo(node))) : given;
}

/** Sets a key, or with no value removes it. A Set's key is its member, and a new member's its position. */
export function writeKey(node: Node, given: unknown, added: unknown[], manner?: Manner): void {
  const { raw } = node;
  editing(
    node,
    () => {
      const key = raw instanceof Map && added.length > 0 ? keyFor(node, raw, given) : given;
      const adding = raw instanceof Set && added.length > 0;
      const removed = !adding && hasKey(raw, key) ? [valueAt(raw, key)] : [];
      applyEdit(node, { key, removed, added, single: adding || !(raw instanceof Set) }, manner);
    },
    manner,
  );
}

/** What a container stores for a value that was put into it: its copy, if that is still there. */
export function storedFor(node: Node, value: unknown, isThere: (stored: unknown) => boolean): unknown {
  const own = unguarded(value);
  // A container that has left its field still holds what an element was before that moved on.
  if (own !== value && !isLive(node))
    for (const [, entry] of entriesOf(node.raw)) if (isObject(entry) && ownNode(entry)?.guard === value) return entry;
  const copy = node.extras?.copies?.get(value as object);
  return copy !== undefined && !isThere(own) && isThere(copy) ? copy : own;
}

/** Empties a Map or a Set, as one edit. */
export function clear(node: Node): void {
  const { raw } = node;
  editing(node, () => {
    const keys = [...keysOf(raw)];
    if (keys.length === 0) return;
    const removed = keys.map((key) => valueAt(raw, key));
    const edit = { key: keys[0], removed, added: [], single: keys.length === 1 && raw instanceof Map };
    const values = valuesOf(node, edit, []);
    if (isLive(node)) keep(node);
    for (const [index, key] of keys.entries()) storeEntries(node, { key, removed: [removed[index]], added: [] });
    if (isLive(node)) report(editEffect(node, edit, values));
  });
}

/** Removes an object's key. */
export function deleteProperty(node: Node, key: string, manner?: Manner): void {
  // A key could not be put back if the change were refused, and the engine would object only after the write.
  if (node.fixed && Object.hasOwn(node.raw, key)) throw fixed(node);
  if (Array.isArray(node.raw)) return setItem(node, indexOf(node, key), undefined, manner);
  if (!Object.hasOwn(node.raw, key)) return;
  try {
    writeKey(node, key, [], manner);
  } catch (error) {
    const missed =
      error instanceof ValidationError &&
      !node.state[MODEL].data &&
      error.issues.some(({ code, path }) => code === 'required' && path.at(-1) === key);
    if (!missed) throw error;
    // Another branch of a union may take the key as `undefined`, which is how decoding would read its absence.
    try {
      writeKey(node, key, [undefined], manner);
    } catch {
      throw error;
    }
  }
}

/** The commonest edit, where one primitive takes the place of another, with none of the steps that it does not need. */
function replacePrimitive(node: Node, key: string | number, value: unknown): boolean {
  const raw = node.raw as Dictionary;
  const previous = raw[key];
  if (previous === undefined || !isLive(node) || !takesAsItIs(node, key, value)) return false;
  checkWrite(node.state, node.field);
  if (Object.is(previous, value)) return true;
  node.edits++;
  const effect = editEffect(node, { key, removed: ONE, added: ONE, single: true }, () => [value, previous]);
  changePrimitive(effect, raw, key, value, () => {
    keep(node);
    return () => swap(node, { key, removed: [value], added: [previous] }, true);
  });
  return true;
}

const ONE = [undefined];

/** The same for a trap's write that only invariants or watchers hear of. Gives false if it is no such write. */
export function setDirectly(trap: object, node: Node, key: string | number, value: unknown): boolean {
  const isSet = (node.raw as Dictionary)[key] !== undefined;
  return isSet && !!node.standing && takesAsItIs(node, key, value) && changeDirectly(trap, node, key, value);
}

/** Assigns to a key of an object or an array. */
export function setProperty(node: Node, key: string, value: unknown, manner?: Manner): void {
  if (node.fixed && !Object.getOwnPropertyDescriptor(node.target, key)?.writable) throw fixed(node);
  if (!manner && key !== 'length' && replacePrimitive(node, Array.isArray(node.raw) ? indexOf(node, key) : key, value))
    return;
  if (Array.isArray(node.raw)) {
    if (key === 'length') setLength(node, toLength(value));
    else setItem(node, indexOf(node, key), value, manner);
  } else if (
    value === undefined &&
    (node.field.origin === 'schema' ? dataCodecOf(node.field.type) : node.state[MODEL].data)
  ) {
    // JSON has no `undefined`.
    deleteProperty(node, key, manner);
  } else {
    writeKey(node, key, [value], manner);
  }
}
