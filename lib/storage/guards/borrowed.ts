// A native method that is run on a guard, as lodash and Vue run them, works one index at a time, through states that
// need not be valid. So its writes go to a draft, and the draft becomes one edit when the method has made its last.
import { editing } from '../../fields/edit.js';
import { fixed, itemsOf, rearrange, toLength } from '../../fields/lists.js';
import { afterJob } from '../../model/job.js';
import type { Node } from '../../model/node.js';
import { framesAbove, isBuiltIn, nameOf } from '../../protection/frames.js';
import { isString } from '../../values/kinds.js';
import { readOwn } from './traps.js';

/** What a guard was asked since its last write: for its length, and whether it has an item or for its class. */
export const PROBED_LENGTH = 1;
export const PROBED_ITEM = 2;

const RESIZING = ['push', 'pop', 'shift', 'unshift', 'splice'];

function open(node: Node, method: string, writesLeft: number): void {
  if (node.fixed && (RESIZING.includes(method) || Object.isFrozen(node.target))) throw fixed(node);
  (node.extras ??= {}).draft = { items: new Map(), length: itemsOf(node).length, writesLeft };
}

function close(node: Node): void {
  const { items, length } = node.extras!.draft!;
  const before = itemsOf(node).length;
  let [start, end] = [Math.min(length, before), length === before ? 0 : length];
  for (const index of items.keys()) [start, end] = [Math.min(start, index), Math.min(length, Math.max(end, index + 1))];
  const wanted = Array.from({ length: end - start }, (_, offset) => readDraft(node, String(start + offset)));
  node.extras!.draft = undefined;
  editing(
    node,
    () => start < Math.max(end, before) && rearrange(node, start, length === before ? end : before, wanted),
  );
}

/** Runs a native method on someone else's Proxy around a guard, which must see each read and write. */
export function borrow(node: Node, method: string, self: object, args: unknown[]): unknown {
  open(node, method, Infinity);
  try {
    const result: unknown = Reflect.apply(Reflect.get(Array.prototype, method), self, args);
    close(node);
    return result;
  } finally {
    node.extras!.draft = undefined;
  }
}

/** Whether a trap's write belongs to a draft. If one is `likely` to start here, the stack says whether it does. */
export function draftFor(node: Node, trap: object, likely: boolean): boolean {
  if (node.extras?.draft) return true;
  // Other Proxies' traps may stand between.
  const frame = likely && framesAbove(trap, 8).find((each) => !/(^|\.)(set|deleteProperty)$/.test(nameOf(each)));
  const method = frame && isBuiltIn(frame) ? nameOf(frame) : '';
  const { length } = itemsOf(node);
  // These two write a known number of items. The others end by setting the length.
  const writes = method === 'sort' ? length : method === 'reverse' ? length - (length % 2) : -1;
  if (writes < 0 && !RESIZING.includes(method)) return false;
  open(node, method, writes);
  // Another Proxy's trap may throw, and so end the method half-way.
  afterJob(() => (node.extras!.draft = undefined));
  return true;
}

export function readDraft(node: Node, key: string | symbol): unknown {
  const { items, length } = node.extras!.draft!;
  if (key === 'length') return length;
  const index = isString(key) ? Number(key) : NaN;
  if (Number.isNaN(index)) return Reflect.get(node.raw, key);
  return index >= length ? undefined : items.has(index) ? items.get(index) : readOwn(node, key);
}

/** An index of -1 is the length. */
export function writeDraft(node: Node, index: number, value: unknown): void {
  const draft = node.extras!.draft!;
  draft.length = index < 0 ? toLength(value) : Math.max(draft.length, index + 1);
  if (index >= 0) draft.items.set(index, value);
  if (draft.writesLeft < 0 ? index < 0 : --draft.writesLeft === 0) close(node);
}
