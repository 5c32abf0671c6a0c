// The methods that change a guarded array. Each is one edit.
import { enter, forward } from '../../errors/entry.js';
import { editing } from '../../fields/edit.js';
import { itemsOf, rearrange, splice } from '../../fields/lists.js';
import { setQuickly } from '../../fields/quick.js';
import { exposeEntry } from '../../model/expose.js';
import { latest, type Node } from '../../model/node.js';
import { misuse } from '../../model/paths.js';
import { underWay } from '../../model/under-way.js';
import type { Callable } from '../../values/kinds.js';
import { borrow } from './borrowed.js';
import { guardedMethods } from './traps.js';

type Writer = (node: Node, args: unknown[], self: object) => unknown;

function exposeAll(node: Node, items: unknown[]): unknown[] {
  return items.map((item) => exposeEntry(node, undefined, item));
}

function removeOne(node: Node, start: number): unknown {
  return exposeEntry(node, undefined, splice(node, { start, count: 1, items: [] })[0]);
}

/** Runs a native method on a scratch copy, and makes the difference one edit. */
function reworking(name: string): [string, Writer] {
  const rework: Writer = (node, args, self) =>
    editing(node, () => {
      const { edits } = node;
      const items = exposeAll(node, itemsOf(node));
      Reflect.apply(Reflect.get(items, name), items, args);
      if (node.edits !== edits) throw misuse(node, 'was changed while it was being sorted');
      rearrange(node, 0, items.length, items);
      return self;
    });
  return [name, rework];
}

/** An index as the native methods read it: truncated, and counted from the end if negative. */
export function clamp(given: unknown, length: number): number {
  const index = Math.trunc(Number(given)) || 0;
  return index < 0 ? Math.max(0, length + index) : Math.min(index, length);
}

const writers: Record<string, Writer> = {
  push(node, items) {
    splice(node, { start: itemsOf(node).length, count: 0, items });
    return itemsOf(node).length;
  },
  unshift(node, items) {
    splice(node, { start: 0, count: 0, items });
    return itemsOf(node).length;
  },
  pop: (node) => removeOne(node, Math.max(0, itemsOf(node).length - 1)),
  shift: (node) => removeOne(node, 0),
  splice(node, args) {
    const count = args.length === 1 ? Infinity : Math.max(0, Math.trunc(Number(args[1])) || 0);
    return exposeAll(node, splice(node, { start: clamp(args[0], itemsOf(node).length), count, items: args.slice(2) }));
  },
  ...Object.fromEntries(['sort', 'reverse', 'fill', 'copyWithin'].map(reworking)),
};

const general = guardedMethods(
  Array.prototype,
  Object.fromEntries(
    Object.entries(writers).map(([name, write]): [string, Writer] => [
      name,
      (node, args, self) => (self === node.guard ? write(node, args, self) : borrow(node, name, self, args)),
    ]),
  ),
);

function push(this: unknown, ...items: unknown[]): unknown {
  const { pushing } = underWay;
  const node = pushing && pushing.guard === this && items.length === 1 && latest(pushing);
  if (node && !node.extras?.draft && setQuickly(node, itemsOf(node).length, items[0])) return itemsOf(node).length;
  return enter(push, () => forward(general.push, this, items));
}

// The caller check reads the name, which a minifier would change.
Object.defineProperty(push, 'name', { value: 'push' });

export const WRITERS: Record<string, Callable> = { ...general, push };
