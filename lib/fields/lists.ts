// Writes to an array inside a field. Every way to change one is a splice, and so one edit.
import type { Manner } from '../check/context.js';
import type { MakeClassError } from '../errors/errors.js';
import { unguarded, type Node } from '../model/node.js';
import { misuse } from '../model/paths.js';
import { unboxed } from '../values/outputs.js';
import { applyEdit, editing } from './edit.js';

/** Each hole is checked and stored as `undefined`, so a stray index must not be able to exhaust memory. */
const MOST_HOLES = 1_000_000;

export function itemsOf(node: Node): unknown[] {
  return node.raw as unknown[];
}

export function fixed(node: Node): MakeClassError {
  return misuse(node, 'is frozen or sealed');
}

export interface Splice {
  start: number;
  count: number;
  items: unknown[];
  stays?: boolean[];
}

/** Replaces `count` items from `start`, and returns them as they were stored. */
export function splice(node: Node, { start, count, items, stays }: Splice, manner?: Manner): unknown[] {
  return editing(
    node,
    () => {
      const raw = itemsOf(node);
      const removed = count === 0 ? [] : raw.slice(start, start + count);
      if (removed.length + items.length === 0) return removed;
      if (node.fixed && (removed.length !== items.length || Object.isFrozen(node.target))) throw fixed(node);
      const single =
        Math.max(removed.length, items.length) === 1 &&
        (removed.length === items.length || start + count >= raw.length);
      applyEdit(node, { key: start, removed, added: items, single, stays }, manner);
      return removed;
    },
    manner,
  );
}

export function holes(node: Node, count: number): unknown[] {
  if (count > MOST_HOLES)
    throw misuse(node, `cannot grow by more than ${MOST_HOLES.toLocaleString('en')} holes at once`);
  return count > 0 ? Array.from({ length: count }) : [];
}

export function setItem(node: Node, index: number, value: unknown, manner?: Manner): void {
  const { length } = itemsOf(node);
  const items = index > length ? [...holes(node, index - length), value] : [value];
  splice(node, { start: Math.min(index, length), count: 1, items }, manner);
}

export function toLength(given: unknown): number {
  const length = Number(given);
  if (length >>> 0 !== length) throw new RangeError('Invalid array length');
  return length;
}

export function setLength(node: Node, length: number): void {
  const now = itemsOf(node).length;
  splice(node, { start: Math.min(length, now), count: now, items: holes(node, length - now) });
}

/** An array's key as a number. */
export function indexOf(node: Node, key: string): number {
  const index = Number(key) >>> 0;
  if (String(index) !== key) throw misuse(node, 'is an array, which holds only numbered items');
  return index;
}

/** Makes the items from `start` to `end` these, as the least splice that does. One that only moves is not checked again. */
export function rearrange(node: Node, start: number, end: number, wanted: unknown[]): void {
  const raw = itemsOf(node);
  const boxes = new Map<unknown, unknown[]>();
  for (const item of raw.slice(start, end))
    if (item !== unboxed(item) && !boxes.get(unboxed(item))?.push(item)) boxes.set(unboxed(item), [item]);
  const next = wanted.map((item) => {
    // An output that was read from here goes back in its box.
    const own = boxes.get(item);
    return own ? (own.length > 1 ? own.shift() : own[0]) : unguarded(item);
  });
  let [head, tail] = [0, 0];
  const most = Math.min(next.length, end - start);
  while (head < most && Object.is(next[head], raw[start + head])) head++;
  while (head + tail < most && Object.is(next[next.length - 1 - tail], raw[end - 1 - tail])) tail++;
  const spare = new Map<unknown, number>();
  for (const item of raw.slice(start, end)) spare.set(item, 0);
  for (const item of raw.slice(start + head, end - tail)) spare.set(item, spare.get(item)! + 1);
  const stays = next.slice(head, next.length - tail).map((item) => {
    const left = spare.get(item);
    // A primitive that is there already has been decoded, however often it is wanted.
    return left !== undefined && (typeof unboxed(item) !== 'object' || (left > 0 && !!spare.set(item, left - 1)));
  });
  const items = stays.map((stay, offset) => (stay ? next : wanted)[head + offset]);
  splice(node, { start: start + head, count: end - tail - start - head, items, stays });
}
