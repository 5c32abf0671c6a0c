// One way to walk, copy, weigh and print arrays, plain objects, Maps and Sets.
import { inspect } from 'node:util';

export const isPlain = (value) =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
export const isContainer = (value) =>
  typeof value === 'object' && (Array.isArray(value) || isPlain(value) || value instanceof Map || value instanceof Set);

/** Calls `visit(item, key)` for each entry. A hole counts as `undefined`, and a Set's keys are positions. */
export function eachEntry(container, visit) {
  if (Array.isArray(container)) {
    for (let index = 0, { length } = container; index < length; index++) visit(container[index], index);
  } else if (isPlain(container)) {
    for (const key of Object.keys(container)) visit(container[key], key);
  } else if (container instanceof Map) {
    for (const [key, item] of container) visit(item, key);
  } else eachEntry([...container], visit);
}

export function entriesOf(container) {
  const entries = [];
  eachEntry(container, (item, key) => entries.push([key, item]));
  return entries;
}

export function emptyLike(container) {
  if (Array.isArray(container)) return [];
  if (isPlain(container)) return {};
  return container instanceof Map ? new Map() : new Set();
}

export const define = (target, key, value) =>
  void Object.defineProperty(target, key, { writable: true, enumerable: true, configurable: true, value });

/** Adds an entry at the end. */
export function append(container, key, item) {
  if (Array.isArray(container)) container.push(item);
  else if (container instanceof Map) container.set(key, item);
  else if (container instanceof Set) container.add(item);
  else if (key === '__proto__') define(container, key, item);
  else container[key] = item;
}

export function mapEntries(container, change) {
  const result = emptyLike(container);
  eachEntry(container, (item, key) => append(result, key, change(item, key)));
  return result;
}

export function copyOf(value) {
  if (isContainer(value)) return mapEntries(value, copyOf);
  return value instanceof Date ? new Date(value) : value;
}

/** Whether two trees of plain data are equal as JSON has it: neither the order of keys nor an undefined one counts. */
export function sameData(a, b) {
  if (!isContainer(a) || !isContainer(b)) return a === b || Object.is(a, b);
  if (Array.isArray(a) !== Array.isArray(b) || (Array.isArray(a) && a.length !== b.length)) return false;
  const own = (container, key) => (Object.hasOwn(container, key) ? container[key] : undefined);
  return [...Object.keys(a), ...Object.keys(b).filter((key) => !Object.hasOwn(a, key))].every((key) =>
    sameData(own(a, key), own(b, key)),
  );
}

/** A number that nearly any change, at any depth, alters. Refinements, validations and invariants all judge it. */
export function weigh(value) {
  if (typeof value === 'number' || typeof value === 'bigint') return Math.abs(Math.trunc(Number(value))) || 0;
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return value ? 1 : 0;
  if (value instanceof Date) return value.getUTCDate() || 0;
  if (!isContainer(value)) return weigh(value.qty) + weigh(value.load);
  const ordered = Array.isArray(value);
  let sum = 0;
  eachEntry(value, (item, key) => (sum += (weigh(item) + 1) * (ordered ? key + 1 : 1)));
  return sum;
}

export const passes = (value, modulus) => weigh(value) % modulus !== modulus - 1;

export const print = (value) => inspect(value, { depth: null, breakLength: Infinity, compact: true });

export function insist(condition, complaint) {
  if (!condition) throw new Error(complaint());
}

export function count(tally, verb, accepted) {
  (tally[verb] ??= { accepted: 0, refused: 0 })[accepted ? 'accepted' : 'refused']++;
}
