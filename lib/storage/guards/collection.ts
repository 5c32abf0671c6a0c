// Maps and Sets keep their entries where no trap sees them, so each of their methods has a stand-in.
import { editing, type Entry } from '../../fields/edit.js';
import { exposeEntry, exposeNode, findNode, unguarded, type Node } from '../../model/nodes.js';
import { entriesOf, mapContainer, putEntry, refill, refillCount, type Container } from '../../values/containers.js';
import { isFunction, type Callable } from '../../values/kinds.js';
import { guardedMethods, guardHandler, misuse } from './traps.js';

type Collection = Map<unknown, unknown> | Set<unknown>;

const collectionOf = (node: Node): Collection => node.raw as Collection;
const mapOf = (node: Node): Map<unknown, unknown> => node.raw as Map<unknown, unknown>;

/** A Set's members may be guarded containers. A Map's keys are held as they are. */
function storedKey(node: Node, key: unknown): unknown {
  return node.raw instanceof Set ? unguarded(key) : key;
}

function* entries(node: Node): Generator<Entry> {
  const [visited, refills] = [new Set(), refillCount(node.raw)];
  for (const [key, value] of collectionOf(node).entries()) {
    // Taking back a write refills the collection, which must not send a loop over it back to the start.
    if (visited.has(key) && refillCount(node.raw) !== refills) continue;
    visited.add(key);
    const exposed = exposeEntry(node, undefined, value);
    yield [node.raw instanceof Set ? exposed : key, exposed];
  }
}

function* column(node: Node, index: 0 | 1): Generator {
  for (const entry of entries(node)) yield entry[index];
}

function remove(node: Node, keys: unknown[]): void {
  const raw = collectionOf(node);
  editing(node, (edit) => {
    const present = keys.filter((key) => raw.has(key));
    if (present.length === 0) return;
    edit({
      added: [],
      removed: present.map((key) => (raw instanceof Map ? [key, raw.get(key)] : [undefined, key])),
      single: keys.length === 1 && raw instanceof Map,
      write(_, undoable) {
        const before = undoable ? [...entriesOf(raw)] : [];
        for (const key of present) raw.delete(key);
        return () => refill(raw, before);
      },
    });
  });
}

function put(node: Node, key: unknown, value: unknown): object {
  const raw = collectionOf(node);
  editing(node, (edit) => {
    if (raw instanceof Set && raw.has(unguarded(value))) return;
    const removed: Entry[] = raw instanceof Map && raw.has(key) ? [[key, raw.get(key)]] : [];
    edit({
      added: [[key, value]],
      removed,
      single: true,
      write([stored]) {
        putEntry(raw, key, stored);
        return () => (removed[0] ? putEntry(raw, key, removed[0][1]) : raw.delete(raw instanceof Map ? key : stored));
      },
    });
  });
  return exposeNode(node);
}

const COMMON = {
  has: (node: Node, key: unknown) => collectionOf(node).has(storedKey(node, key)),
  keys: (node: Node) => column(node, 0),
  values: (node: Node) => column(node, 1),
  entries,
  forEach(node: Node, visit: Callable, self?: unknown) {
    for (const [key, value] of entries(node)) visit.call(self, value, key, exposeNode(node));
  },
  clear: (node: Node) => remove(node, [...collectionOf(node).keys()]),
  delete(node: Node, key: unknown) {
    const present = COMMON.has(node, key);
    remove(node, [storedKey(node, key)]);
    return present;
  },
};

function get(node: Node, key: unknown): unknown {
  return exposeEntry(node, key, mapOf(node).get(key));
}

function getOrInsertComputed(node: Node, key: unknown, make: (key: unknown) => unknown): unknown {
  if (!mapOf(node).has(key)) put(node, key, make(key));
  return get(node, key);
}

function collectionGuard(methods: Map<PropertyKey, Callable>, iterator: string): ProxyHandler<Container> {
  const refuse = (node: Node): never => {
    throw misuse(node, 'is a Map or a Set, which takes no properties');
  };
  return guardHandler({
    keyOf: (key) => key,
    inherited(raw, key) {
      const native: unknown = Reflect.get(raw, key);
      if (!isFunction(native) || key in Object.prototype) return native;
      // Any other method, such as `union`, only reads, and can have a copy.
      const readCopy = (...args: unknown[]): unknown =>
        native.apply(
          mapContainer(raw, (value) => exposeEntry(findNode(raw)!, undefined, value)),
          args,
        );
      return methods.get(key === Symbol.iterator ? iterator : key) ?? readCopy;
    },
    set: refuse,
    remove: refuse,
  });
}

export const mapGuard = collectionGuard(
  guardedMethods(Map.prototype, {
    ...COMMON,
    get,
    set: put,
    getOrInsertComputed,
    getOrInsert: (node, key: unknown, value: unknown) => getOrInsertComputed(node, key, () => value),
  }),
  'entries',
);

export const setGuard = collectionGuard(
  guardedMethods(Set.prototype, {
    ...COMMON,
    add: (node, value: unknown) => put(node, collectionOf(node).size, value),
  }),
  'values',
);
