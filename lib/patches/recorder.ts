// Collects operations and their inverses, while it makes them on a snapshot of its own.
import { isContainer, mapContainer, replaceItems } from '../values/containers.js';
import { isPlainObject, ownValue, setOwn, type Dictionary } from '../values/kinds.js';
import { isEqual, pointerTo, type PatchOperation } from './pointer.js';

/** An object or an array in the snapshot, and the pointer to it. */
export interface Spot {
  data: Dictionary | unknown[];
  pointer: string;
}

/** Stands for a key that is not there, since one that is may hold `undefined`. */
export const ABSENT = Symbol('absent');

function copy(value: unknown): unknown {
  return isContainer(value) ? mapContainer(value, copy) : value;
}

export function inside({ data, pointer }: Spot, key: string | number): Spot {
  return { data: ownValue(data, key) as Dictionary, pointer: pointerTo(pointer, key) };
}

export class Recorder {
  patches: PatchOperation[] = [];
  /** In the order of the patches, and so the reverse of that in which they apply. */
  inverse: PatchOperation[] = [];

  #note(path: string, before: unknown, after: unknown): void {
    for (const [list, from, to] of [
      [this.patches, before, after],
      [this.inverse, after, before],
    ] as const)
      list.push(
        to === ABSENT ? { op: 'remove', path } : { op: from === ABSENT ? 'add' : 'replace', path, value: copy(to) },
      );
  }

  /** Gives a key this value, or none. */
  put({ data, pointer }: Spot, key: string | number, value: unknown): void {
    const before = Object.hasOwn(data, key) ? ownValue(data, key) : ABSENT;
    if (isEqual(before, value)) return;
    this.#note(pointerTo(pointer, key), before, value);
    if (value === ABSENT) Reflect.deleteProperty(data, key);
    else setOwn(data, key, value);
  }

  /** Replaces `count` items from `start`. Those that are equal at either end are left alone. */
  splice(spot: Spot, start: number, count: number, items: unknown[], deep = false): void {
    const list = spot.data as unknown[];
    let [head, tail] = [0, 0];
    const most = Math.min(count, items.length);
    while (head < most && isEqual(list[start + head], items[head])) head++;
    while (head + tail < most && isEqual(list[start + count - 1 - tail], items[items.length - 1 - tail])) tail++;
    const paired = most - tail;
    for (let offset = head; offset < paired; offset++)
      this[deep ? 'compare' : 'put'](spot, start + offset, items[offset]);
    const [at, added] = [start + paired, items.slice(paired, items.length - tail)];
    for (let index = at + count - most - 1; index >= at; index--)
      this.#note(pointerTo(spot.pointer, index), list[index], ABSENT);
    for (const [offset, item] of added.entries()) this.#note(pointerTo(spot.pointer, at + offset), ABSENT, item);
    replaceItems(list, at, count - most, added);
  }

  /** The same as `put`, but by the operations for just what differs inside. */
  compare(spot: Spot, key: string | number, value: unknown): void {
    const before = ownValue(spot.data, key);
    const alike = Array.isArray(before) ? Array.isArray(value) : isPlainObject(before) && isPlainObject(value);
    if (alike) this.compareAll(inside(spot, key), value as Dictionary);
    else this.put(spot, key, value);
  }

  compareAll(spot: Spot, value: Spot['data']): void {
    if (Array.isArray(value)) return this.splice(spot, 0, spot.data.length as number, value, true);
    for (const key of Object.keys(spot.data)) if (!Object.hasOwn(value, key)) this.put(spot, key, ABSENT);
    for (const key of Object.keys(value)) this.compare(spot, key, value[key]);
  }
}
