// A native method that is run on a guard, as lodash and Vue run them, works one index at a time, through states that
// need not be valid. So its writes go to a draft, and the draft becomes one edit when the method has made its last.
import { editing } from '../../fields/edit.js';
import { setDirectly, setProperty } from '../../fields/keys.js';
import { fixed, itemsOf, rearrange, toLength } from '../../fields/lists.js';
import { exposeEntry } from '../../model/expose.js';
import { afterJob } from '../../model/job.js';
import type { Node } from '../../model/node.js';
import { framesAbove, isBuiltIn, nameOf } from '../../protection/frames.js';
import { isString } from '../../values/kinds.js';
import { readOwn } from './traps.js';

/** What a guard was asked since its last write: for its length, and whether it has an item or for its class. */
export const PROBED_LENGTH = 1;
export const PROBED_ITEM = 2;

const RESIZING = ['push', 'pop', 'shift', 'unshift', 'splice'];

/** The containers that have a draft. A method can end half-way, by an interrupt or in another Proxy's trap. */
const drafting = new Set<Node>();

function drop(node: Node): void {
  node.extras!.draft = undefined;
  drafting.delete(node);
}

const dropAll = (): void => drafting.forEach(drop);

function open(node: Node, method: string, writesLeft: number): void {
  if (node.fixed && (RESIZING.includes(method) || Object.isFrozen(node.target))) throw fixed(node);
  (node.extras ??= {}).draft = { items: new Map(), length: itemsOf(node).length, writesLeft };
  drafting.add(node);
  afterJob(dropAll);
}

function close(node: Node): void {
  const { items, length } = node.extras!.draft!;
  const before = itemsOf(node).length;
  let [start, end] = [Math.min(length, before), length === before ? 0 : length];
  for (const index of items.keys()) [start, end] = [Math.min(start, index), Math.min(length, Math.max(end, index + 1))];
  const wanted = Array.from({ length: end - start }, (_, offset) => readDraft(node, String(start + offset)));
  drop(node);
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
    drop(node);
  }
}

/** The name of the native method that has sprung a trap, if one has. Other Proxies' traps may stand between. */
function methodAbove(trap: object): string {
  const frame = framesAbove(trap, 8).find((each) => !/(^|\.)(set|deleteProperty)$/.test(nameOf(each)));
  return frame && isBuiltIn(frame) ? nameOf(frame) : '';
}

/**
 * Sets one item. Nothing tells which write is the last of `fill` or `copyWithin`, so they can have no draft. But they
 * start by reading the length, and if one is refused, the items that were replaced since then are put back.
 */
export function setStep(node: Node, trap: object, probes: number, key: string, value: unknown): void {
  const raw = itemsOf(node);
  if (probes & PROBED_LENGTH) (node.extras ??= {}).replaced = [];
  const replaced = node.extras?.replaced;
  const previous = raw[key as never];
  try {
    if (key === 'length' || !setDirectly(trap, node, Number(key), value)) setProperty(node, key, value);
    if (replaced && replaced.length < raw.length) replaced.push([key, previous]);
  } catch (error) {
    if (replaced?.length && /^(fill|copyWithin)$/.test(methodAbove(trap))) {
      const items = Object.assign(raw.slice(), Object.fromEntries(replaced));
      const exposed = items.map((item) => exposeEntry(node, undefined, item));
      editing(node, () => rearrange(node, 0, raw.length, exposed));
    }
    throw error;
  } finally {
    // What the rules have read is no sign of a method.
    node.probes = 0;
  }
}

/** Whether a trap's write belongs to a draft. If one is `likely` to start here, the stack says whether it does. */
export function draftFor(node: Node, trap: object, likely: boolean): boolean {
  const draft = node.extras?.draft;
  if (draft && (!draft.relayed || methodAbove(trap) === draft.relayed)) return true;
  // The other Proxy's trap has thrown, and so ended the method half-way.
  if (draft) drop(node);
  const method = likely ? methodAbove(trap) : '';
  const { length } = itemsOf(node);
  // These two write a known number of items. The others end by setting the length.
  const writes = method === 'sort' ? length : method === 'reverse' ? length - (length % 2) : -1;
  if (writes < 0 && !RESIZING.includes(method)) return false;
  open(node, method, writes);
  if (nameOf(framesAbove(trap, 1)[0]) !== method) node.extras!.draft!.relayed = method;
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
