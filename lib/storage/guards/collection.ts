// The guard of a Map or a Set. These keep their entries where no trap sees them, so each method has a stand-in. The
// stand-ins are on the prototype that the guard reports, since Vue borrows methods from there.
import { editing } from '../../fields/edit.js';
import { clear, storedFor, writeKey } from '../../fields/keys.js';
import { warnIfCopied } from '../../fields/lost-writes.js';
import { INSPECT } from '../../instance/inspect.js';
import { exposeEntry, guardOf } from '../../model/expose.js';
import { findNode, isTarget, latest, nodeBehind, type Node } from '../../model/node.js';
import { misuse } from '../../model/paths.js';
import { answer, BEHIND } from '../../model/state.js';
import { mapContainer, refillCount, type Container } from '../../values/containers.js';
import { isFunction, isObject, type Callable } from '../../values/kinds.js';
import { boxIn, unboxed } from '../../values/outputs.js';
import { isCompared, reveal } from '../reveal.js';
import { commonTraps, guardedMethods, makeGuard } from './traps.js';

type Collection = Map<unknown, unknown> | Set<unknown>;
type Entry = [key: unknown, value: unknown];

const collectionOf = (node: Node): Collection => node.raw as Collection;

/** A Set's members are copies, and may be guarded. A Map's keys are held as they are. */
function storedKey(node: Node, key: unknown): unknown {
  const raw = collectionOf(node);
  if (!isObject(key)) return raw.has(key) ? key : boxIn(raw, key);
  return raw instanceof Set ? storedFor(node, key, (member) => raw.has(member)) : key;
}

function has(node: Node, [key]: unknown[]): boolean {
  return collectionOf(node).has(storedKey(node, key));
}

function get(node: Node, [key]: unknown[]): unknown {
  return exposeEntry(node, key, (node.raw as Map<unknown, unknown>).get(storedKey(node, key)));
}

function* entries(node: Node): Generator<Entry> {
  const [visited, refills] = [new Set(), refillCount(node.raw)];
  for (const [key, value] of collectionOf(node).entries()) {
    // Taking back a removal refills the collection, which must not send a loop over it back to the start.
    if (visited.has(key) && refillCount(node.raw) !== refills) continue;
    visited.add(key);
    const item = node.raw instanceof Set ? exposeEntry(node, undefined, value) : get(latest(node), [key]);
    yield [node.raw instanceof Set ? item : unboxed(key), item];
  }
}

/** Like a native iterator, it has no `return`, so it goes on after a loop has left it. */
function iterator(node: Node, column?: 0 | 1): object {
  const source = entries(node);
  const next = (): IteratorResult<unknown> => {
    const step = source.next();
    return step.done || column === undefined ? step : { value: step.value[column], done: false };
  };
  return Object.create(Object.getPrototypeOf(collectionOf(node).keys()), { next: { value: next, writable: true } });
}

function copyOf(node: Node): Container {
  return mapContainer(node.raw, (value) => exposeEntry(node, undefined, value));
}

function set(node: Node, [key, value]: unknown[]): object {
  writeKey(node, key, [value]);
  return guardOf(node);
}

function getOrInsertComputed(node: Node, [key, make]: [unknown, Callable]): unknown {
  if (!has(node, [key])) set(node, [key, make(key)]);
  return get(node, [key]);
}

/** To explain a miss takes a look at every member, which only a small Set can afford. */
const LARGEST_SEARCH = 100;

function finds(node: Node, args: unknown[]): boolean {
  const [raw, found] = [collectionOf(node), has(node, args)];
  if (!found && raw instanceof Set && raw.size <= LARGEST_SEARCH) warnIfCopied(node, 'a search', args[0]);
  return found;
}

const COMMON = {
  has: finds,
  keys: (node: Node) => iterator(node, 0),
  values: (node: Node) => iterator(node, 1),
  entries: (node: Node) => iterator(node),
  forEach(node: Node, [visit, that]: [Callable, unknown], self: object) {
    for (const [key, value] of entries(node)) visit.call(that, value, key, self);
  },
  clear,
  delete(node: Node, [key]: unknown[]) {
    const present = finds(node, [key]);
    writeKey(node, storedKey(node, key), []);
    return present;
  },
};

/** `node:assert` takes no Proxy for a Map or a Set, and would compare only its own keys. So for it there is this one. */
const CONTENTS = '(contents)';

function readContents(this: object): Container {
  return copyOf(findNode(this) ?? nodeBehind(this));
}

const contents: PropertyDescriptor = { get: readContents, enumerable: true, configurable: true };

function refuse(node: Node): never {
  throw misuse(node, 'is a Map or a Set, which takes no properties');
}

function collectionGuard(
  type: MapConstructor | SetConstructor,
  methods: Parameters<typeof guardedMethods>[1],
): (node: Node) => object {
  class Target extends (type as SetConstructor) {}
  const { prototype } = Target;
  // Any other method, such as `union`, only reads, and can have a copy.
  for (const [name, { value: native }] of Object.entries(Object.getOwnPropertyDescriptors(type.prototype)))
    if (isFunction(native)) methods[name] ??= (node, args) => native.apply(copyOf(node), args);
  const standIns = guardedMethods(type.prototype, methods);
  const members = { ...standIns, constructor: type, [Symbol.iterator]: standIns[type === Map ? 'entries' : 'values'] };
  for (const key of Reflect.ownKeys(members))
    Object.defineProperty(prototype, key, { value: Reflect.get(members, key), writable: true, configurable: true });
  Object.defineProperties(prototype, {
    [INSPECT]: { value: readContents },
    [Symbol.toStringTag]: {
      get(this: Collection) {
        // Node asks the target itself for the size that it prints, and runs its iterator.
        const node = isTarget(this) ? nodeBehind(this) : undefined;
        if (node) reveal(this, []);
        for (const [key, value] of node ? collectionOf(node).entries() : [])
          Reflect.apply(Reflect.get(type.prototype, type === Map ? 'set' : 'add'), this, [key, value]);
        return type.name;
      },
    },
  });
  const common = commonTraps({ set: refuse, remove: refuse });
  function ownKeys(target: object): ArrayLike<string | symbol> {
    return [
      ...(Object.hasOwn(target, CONTENTS) || isCompared(ownKeys, 3) ? [CONTENTS] : []),
      ...Reflect.ownKeys(nodeBehind(target).raw),
    ];
  }
  const handler: ProxyHandler<object> = {
    ...common,
    ownKeys,
    get(target, key) {
      const node = nodeBehind(target);
      if (key === BEHIND) return answer(node);
      if (key === CONTENTS) return copyOf(node);
      return Reflect.get(Object.hasOwn(members, key) ? members : node.raw, key);
    },
    has: (target, key) => Object.hasOwn(target, key) || common.has(target, key),
    getOwnPropertyDescriptor: (target, key) =>
      key === CONTENTS
        ? (Object.getOwnPropertyDescriptor(target, key) ?? contents)
        : common.getOwnPropertyDescriptor(target, key),
    preventExtensions(target) {
      Reflect.defineProperty(target, CONTENTS, { ...contents, configurable: false });
      return common.preventExtensions(target);
    },
    getPrototypeOf: () => prototype,
  };
  return (node) => makeGuard(node, new Target(), handler);
}

export const mapGuard = collectionGuard(Map, {
  ...COMMON,
  get,
  set,
  getOrInsertComputed,
  getOrInsert: (node, [key, value]: unknown[]) => getOrInsertComputed(node, [key, () => value]),
});

export const setGuard = collectionGuard(Set, {
  ...COMMON,
  add(node, [value]: unknown[]) {
    return has(node, [value]) ? editing(node, () => guardOf(node)) : set(node, [collectionOf(node).size, value]);
  },
});
