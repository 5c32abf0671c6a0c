// The methods that read a guarded array. They run on the stored array, since a trap for each index is slow.
import { storedFor } from '../../fields/keys.js';
import { itemsOf } from '../../fields/lists.js';
import { warnIfCopied } from '../../fields/lost-writes.js';
import { exposeEntry } from '../../model/expose.js';
import { nodeBehind, type Node } from '../../model/node.js';
import { isFunction, isObject, type Callable } from '../../values/kinds.js';
import { hasBoxes, unboxed } from '../../values/outputs.js';
import { clamp } from './array-writers.js';
import { guardedMethods } from './traps.js';

type Reader = (node: Node, args: unknown[], self: object) => unknown;

/** It takes the target, because the array may move while a loop runs over it. */
function itemAt(target: object, index: number): unknown {
  const node = nodeBehind(target);
  return exposeEntry(node, index, itemsOf(node)[index]);
}

class Items {
  #target: object | undefined;
  #index = 0;
  readonly #paired: boolean;

  constructor(target: object, paired: boolean) {
    this.#target = target;
    this.#paired = paired;
  }

  next(): IteratorResult<unknown> {
    const target = this.#target;
    const index = this.#index++;
    const done = !target || index >= itemsOf(nodeBehind(target)).length;
    if (done) this.#target = undefined;
    const item = done ? undefined : itemAt(target, index);
    // One literal, which the engine can then do without.
    return { value: this.#paired && !done ? [index, item] : item, done } as IteratorResult<unknown>;
  }
}
Object.setPrototypeOf(Items.prototype, Object.getPrototypeOf([].values()));

function native(name: string, list: object, args: unknown[]): unknown {
  return Reflect.apply(Reflect.get(Array.prototype, name), list, args);
}

/** A method that calls a function for each item. `gives` is which of the items that passed it returns. */
function visiting(name: string, gives?: 'all' | 'last'): Reader {
  const method: Callable = Reflect.get(Array.prototype, name);
  return ({ raw, target }, [visit, that], self) => {
    if (!isFunction(visit)) return method.call([], visit);
    const passed: unknown[] = [];
    const result = method.call(raw, (_: unknown, index: number) => {
      const item = itemAt(target!, index);
      const answer: unknown = that === undefined ? visit(item, index, self) : visit.call(that, item, index, self);
      if (gives && answer) passed.push(item);
      return answer;
    });
    return gives === 'all' ? passed : gives ? passed[0] : result;
  };
}

function reducing(name: string): Reader {
  return ({ raw, target }, args, self) => {
    const [visit, first] = args;
    if (!isFunction(visit) || args.length < 2) return native(name, self, args);
    return native(name, raw, [
      (sum: unknown, _: unknown, index: number) => visit(sum, itemAt(target!, index), index, self),
      first,
    ]);
  };
}

function searching(name: string): Reader {
  return (node, [wanted, ...rest]) => {
    const raw = itemsOf(node);
    if (!isObject(wanted)) return native(name, hasBoxes(raw) ? raw.map(unboxed) : raw, [wanted, ...rest]);
    const stored = storedFor(node, wanted, (each) => raw.includes(each));
    if (stored === wanted) warnIfCopied(node, name, wanted);
    return native(name, raw, [stored, ...rest]);
  };
}

const mapping = visiting('map');

const readers: Record<string, Reader> = {
  values: ({ target }) => new Items(target!, false),
  entries: ({ target }) => new Items(target!, true),
  slice(node, [from, to]) {
    const raw = itemsOf(node);
    const start = clamp(from, raw.length);
    return raw.slice(start, to as number).map((item, offset) => exposeEntry(node, start + offset, item));
  },
  // Called by its name, the native method is inlined, and so is the function that it is given.
  map(node, args, self) {
    const { target } = node;
    const [visit, that] = args;
    if (!isFunction(visit) || that !== undefined) return mapping(node, args, self);
    return itemsOf(node).map((_, index) => visit(itemAt(target!, index), index, self));
  },
  filter: visiting('filter', 'all'),
  find: visiting('find', 'last'),
  findLast: visiting('findLast', 'last'),
};
for (const name of ['flatMap', 'forEach', 'some', 'every', 'findIndex', 'findLastIndex'])
  readers[name] = visiting(name);
for (const name of ['reduce', 'reduceRight']) readers[name] = reducing(name);
for (const [name, read] of Object.entries(readers)) {
  // Someone else's Proxy around the guard must see each read.
  readers[name] = (node, args, self) => (self === node.guard ? read(node, args, self) : native(name, self, args));
}
for (const name of ['includes', 'indexOf', 'lastIndexOf']) readers[name] = searching(name);

export const READERS = guardedMethods(Array.prototype, readers, false);
