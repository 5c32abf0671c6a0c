// Every way to change an array is a splice or a reordering, and so one edit.
import { editing, type Edit, type Entry } from '../../fields/edit.js';
import { exposeEntry, exposeNode, findNode, keyIn, unguarded, type Node } from '../../model/nodes.js';
import { fixed, guardedMethods, guardHandler, misuse, setQuickly } from './traps.js';

/** Each hole is checked and stored as `undefined`, so a stray index must not be able to exhaust memory. */
const MOST_HOLES = 1_000_000;

type Editor = (edit: Edit) => void;

function itemsOf(node: Node): unknown[] {
  return node.raw as unknown[];
}

/** `Array.prototype.splice`, for more items than a call can take. */
function replace(raw: unknown[], start: number, count: number, items: unknown[]): void {
  if (count === items.length) {
    for (const [offset, item] of items.entries()) raw[start + offset] = item;
  } else if (items.length <= 1 && start + count < raw.length) {
    raw.splice(start, count, ...items);
  } else {
    const tail = raw.slice(start + count);
    raw.length = start;
    for (const item of items) raw.push(item);
    for (const item of tail) raw.push(item);
  }
}

function numbered(items: unknown[], start: number): Entry[] {
  return items.map((item, offset) => [start + offset, item]);
}

/** Replaces `count` items from `start`, and returns them as a reader may have them. */
function splice(
  node: Node,
  edit: Editor,
  start: number,
  count: number,
  items: unknown[],
  options?: Partial<Edit>,
): unknown[] {
  const raw = itemsOf(node);
  const removed = raw.slice(start, start + count);
  if (removed.length + items.length === 0) return removed;
  if (!Object.isExtensible(raw) && (removed.length !== items.length || Object.isFrozen(raw))) throw fixed(node);
  edit({
    added: numbered(items, start),
    removed: numbered(removed, start),
    single:
      Math.max(removed.length, items.length) === 1 && (removed.length === items.length || start + count >= raw.length),
    write(values) {
      replace(raw, start, removed.length, values);
      return () => replace(raw, start, values.length, removed);
    },
    ...options,
  });
  return removed;
}

function exposeAll(node: Node, items: unknown[]): unknown[] {
  return items.map((item) => exposeEntry(node, undefined, item));
}

function spliceAndExpose(node: Node, start: number, count: number, items: unknown[]): unknown[] {
  return editing(node, (edit) => exposeAll(node, splice(node, edit, start, count, items)));
}

function holes(node: Node, count: number): unknown[] {
  if (count > MOST_HOLES)
    throw misuse(node, `cannot grow by more than ${MOST_HOLES.toLocaleString('en')} holes at once`);
  return Array.from({ length: count });
}

function setItem(node: Node, index: number, value: unknown): void {
  const raw = itemsOf(node);
  if (index <= raw.length && setQuickly(node, index, value)) return;
  editing(node, (edit) => {
    if (index >= raw.length) return splice(node, edit, raw.length, 0, [...holes(node, index - raw.length), value]);
    // A swap passes through a moment with one element in two places. The element moves, and leaves a copy behind.
    const moving = findNode(value);
    const from = moving?.parent === node ? (keyIn(raw, moving.raw, moving.key) as number) : index;
    if (from !== index) splice(node, edit, from, 1, [value], { standIn: true, decoded: true });
    return splice(node, edit, index, 1, [value]);
  });
}

function setLength(node: Node, given: unknown): void {
  const length = Number(given);
  if (length >>> 0 !== length) throw new RangeError('Invalid array length');
  const raw = itemsOf(node);
  editing(node, (edit) =>
    splice(node, edit, Math.min(length, raw.length), raw.length, holes(node, Math.max(0, length - raw.length))),
  );
}

/** Runs a native method on a scratch copy, and makes the difference one edit. */
function rework(node: Node, run: (items: unknown[]) => unknown, kind: 'reorder' | 'fill' | 'copy'): object {
  const raw = itemsOf(node);
  editing(node, (edit) => {
    const { edits } = node;
    const next = exposeAll(node, raw);
    run(next);
    if (node.edits !== edits) throw misuse(node, 'was changed while it was being sorted');
    const differs = (item: unknown, index: number): boolean => !Object.is(unguarded(item), unguarded(raw[index]));
    const start = next.findIndex(differs);
    if (start < 0) return;
    const items = next.slice(start, next.findLastIndex(differs) + 1);
    if (kind !== 'reorder') return void splice(node, edit, start, items.length, items, { decoded: kind === 'copy' });
    if (Object.isFrozen(raw)) throw fixed(node);
    const before = raw.slice(start, start + items.length);
    edit({
      added: [],
      removed: [],
      write() {
        replace(raw, start, before.length, items.map(unguarded));
        return () => replace(raw, start, before.length, before);
      },
    });
  });
  return exposeNode(node);
}

/** An index as the native methods read it: truncated, and counted from the end if negative. */
function clamp(given: unknown, length: number): number {
  const index = Math.trunc(Number(given)) || 0;
  return index < 0 ? Math.max(0, length + index) : Math.min(index, length);
}

const MUTATORS = guardedMethods(Array.prototype, {
  push(node, ...items: unknown[]) {
    const { length } = itemsOf(node);
    if (items.length !== 1 || !setQuickly(node, length, items[0])) spliceAndExpose(node, length, 0, items);
    return itemsOf(node).length;
  },
  unshift(node, ...items: unknown[]) {
    spliceAndExpose(node, 0, 0, items);
    return itemsOf(node).length;
  },
  pop: (node) => spliceAndExpose(node, Math.max(0, itemsOf(node).length - 1), 1, [])[0],
  shift: (node) => spliceAndExpose(node, 0, 1, [])[0],
  splice(node, ...args: unknown[]) {
    const count = args.length === 1 ? Infinity : Math.max(0, Math.trunc(Number(args[1])) || 0);
    return spliceAndExpose(node, clamp(args[0], itemsOf(node).length), count, args.slice(2));
  },
  sort: (node, compare?: (a: unknown, b: unknown) => number) => rework(node, (items) => items.sort(compare), 'reorder'),
  reverse: (node) => rework(node, (items) => items.reverse(), 'reorder'),
  fill: (node, ...args: [unknown, number?, number?]) => rework(node, (items) => items.fill(...args), 'fill'),
  copyWithin: (node, ...args: [number, number, number?]) => rework(node, (items) => items.copyWithin(...args), 'copy'),
});

function indexOf(node: Node, key: string): number {
  const index = Number(key) >>> 0;
  if (String(index) !== key) throw misuse(node, 'is an array, which holds only numbered items');
  return index;
}

export const arrayGuard = guardHandler({
  keyOf: Number,
  inherited: (raw, key) => MUTATORS.get(key) ?? Reflect.get(raw, key),
  set: (node, key, value) => (key === 'length' ? setLength(node, value) : setItem(node, indexOf(node, key), value)),
  remove: (node, key) => setItem(node, indexOf(node, key), undefined),
});
