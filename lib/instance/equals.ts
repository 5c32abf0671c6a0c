// Compares two instances by what they store.
import { Refusal } from '../errors/refusal.js';
import { MAX_DEPTH, STACK_LEVELS } from '../limits.js';
import { isContainer, isMap, isSet, type Container } from '../values/containers.js';
import { hasTag, isDate, isObject, isRegExp, ownValue } from '../values/kinds.js';
import { unboxed } from '../values/outputs.js';
import { encode } from './snapshot.js';
import type { Field } from '../model/model.js';
import { dataBehind } from '../model/node.js';
import { findState, MODEL, type State } from '../model/state.js';
import { stateEntries } from '../change/store.js';

type Binary = ArrayBufferLike | ArrayBufferView;

function isBinary(value: object): value is Binary {
  return ArrayBuffer.isView(value) || hasTag(value, 'ArrayBuffer') || hasTag(value, 'SharedArrayBuffer');
}

function sameBytes(...pair: Binary[]): boolean {
  const [a, b] = pair.map((each) =>
    ArrayBuffer.isView(each) ? new Uint8Array(each.buffer, each.byteOffset, each.byteLength) : new Uint8Array(each),
  );
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}

/** Compares states deeply. A pair that is met again is taken to be equal, which lets a cycle end. */
class Comparison {
  readonly #assumed = new Map<object, Set<object>>();
  /** Two objects of some other class were met, which only their field's codec can tell apart. */
  #foreign = false;
  #depth = 0;
  #levels = 0;
  /** The pairs that are still to be compared. */
  readonly pending: (() => boolean)[] = [];

  values(first: unknown, second: unknown): boolean {
    const [a, b] = [unboxed(dataBehind(first)), unboxed(dataBehind(second))];
    if (a === b || Object.is(a, b)) return true;
    if (!isObject(a) || !isObject(b)) return false;
    const partners = this.#assumed.get(a) ?? new Set();
    if (partners.has(b)) return true;
    this.#assumed.set(a, partners.add(b));
    const equal = this.#objects(a, b);
    if (!equal || this.#foreign) partners.delete(b);
    return equal;
  }

  #objects(a: object, b: object): boolean {
    if (isContainer(a) || isContainer(b)) {
      if (!isContainer(a) || !isContainer(b)) return false;
      // Untyped data has no limit to its depth, and no codec to tell other classes' instances apart.
      if (this.#levels > MAX_DEPTH) return this.pending.push(() => this.#containers(a, b) && !this.#foreign) > 0;
      this.#levels++;
      const equal = this.#containers(a, b);
      this.#levels--;
      return equal;
    }
    const [stateA, stateB] = [findState(a), findState(b)];
    if (!stateA !== !stateB) return false;
    if (stateA && stateB)
      return this.#depth < STACK_LEVELS
        ? this.states(stateA, stateB)
        : this.pending.push(() => this.states(stateA, stateB)) > 0;
    if (isDate(a)) return isDate(b) && Object.is(a.getTime(), b.getTime());
    if (isRegExp(a)) return isRegExp(b) && String(a) === String(b);
    if (isBinary(a)) return Object.getPrototypeOf(a) === Object.getPrototypeOf(b) && isBinary(b) && sameBytes(a, b);
    this.#foreign = true;
    return Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
  }

  #containers(a: Container, b: Container): boolean {
    if (Array.isArray(a) || Array.isArray(b)) {
      return (
        Array.isArray(a) &&
        Array.isArray(b) &&
        a.length === b.length &&
        [...a].every((item, index) => this.values(item, b[index]))
      );
    }
    if (isSet(a) || isSet(b)) {
      return (
        isSet(a) &&
        isSet(b) &&
        a.size === b.size &&
        this.#pairUp(
          [...a].filter((item) => !b.has(item)),
          [...b].filter((item) => !a.has(item)),
        )
      );
    }
    if (isMap(a) || isMap(b)) {
      if (!isMap(a) || !isMap(b) || a.size !== b.size) return false;
      const lone = (map: Map<unknown, unknown>, other: Map<unknown, unknown>): unknown[] =>
        [...map].filter(([key]) => !other.has(key));
      return (
        [...a].every(([key, item]) => !b.has(key) || this.values(item, b.get(key))) &&
        this.#pairUp(lone(a, b), lone(b, a))
      );
    }
    const keys = Object.keys(a);
    return (
      keys.length === Object.keys(b).length &&
      keys.every((key) => Object.hasOwn(b, key) && this.values(a[key], ownValue(b, key)))
    );
  }

  /** Whether two lists of one length hold equal values, in any order. */
  #pairUp(a: unknown[], b: unknown[]): boolean {
    return a.every((item) => {
      const index = b.findIndex((other) => this.values(item, other));
      return index >= 0 && b.splice(index, 1);
    });
  }

  #fields(field: Field, [stateA, a]: [State, unknown], [stateB, b]: [State, unknown]): boolean {
    const outer = this.#foreign;
    this.#foreign = false;
    let equal = this.values(a, b);
    if (equal && this.#foreign) {
      const [dataA, dataB] = field.type
        ? [encode(field.type, a, stateA, 'secrets', 1), encode(field.type, b, stateB, 'secrets', 1)]
        : [];
      equal = !!field.type && !(dataA instanceof Refusal) && !(dataB instanceof Refusal) && this.values(dataA, dataB);
    }
    this.#foreign = outer;
    return equal;
  }

  states(a: State, b: State): boolean {
    if (a[MODEL] !== b[MODEL]) return false;
    const [entries, others] = [stateEntries(a), new Map(stateEntries(b).map(([field, value]) => [field.name, value]))];
    this.#depth++;
    const equal =
      entries.length === others.size &&
      entries.every(([field, value]) => this.#fields(field, [a, value], [b, others.get(field.name)]));
    this.#depth--;
    return equal;
  }
}

export function equalStates(a: State, b: State): boolean {
  const comparison = new Comparison();
  if (a !== b) comparison.pending.push(() => comparison.states(a, b));
  for (const compare of comparison.pending) if (!compare()) return false;
  return true;
}
