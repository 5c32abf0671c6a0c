// What the guards of arrays, objects, Maps and Sets have in common. A guard's target is empty until it is frozen or
// sealed, when the engine requires the two to agree.
import { enter } from '../../errors/entry.js';
import { INSPECT, word } from '../../instance/inspect.js';
import { exposeEntry } from '../../model/expose.js';
import { findNode, isLive, nodeBehind, nodeNow, Target, type Node } from '../../model/node.js';
import { misuse, placeOf } from '../../model/paths.js';
import { isContainer, mapContainer, type Container } from '../../values/containers.js';
import { isObject, isString, setOwn, type Callable } from '../../values/kinds.js';
import { unboxedAll } from '../../values/outputs.js';
import { beforeFixing, contradicts, isFixing, isPlainData } from '../fixing.js';
import { conceal, reveal } from '../reveal.js';

/** How one kind of container differs from the others. */
export interface GuardKind {
  set(node: Node, key: string, value: unknown): void;
  remove(node: Node, key: string): void;
}

/** Node walks what it is given by itself, so a container that has left its field is copied as a reader sees it. */
function dataIn(node: Node): Container {
  if (isLive(node)) return node.raw;
  return mapContainer(node.raw, (entry) => {
    const inner = nodeNow(entry);
    return inner ? dataIn(inner) : entry;
  });
}

/** Makes the prototype of a kind of target, through which Node prints what the guard holds. */
export function printing<T extends object>(prototype: T): T {
  Reflect.deleteProperty(prototype, 'constructor');
  return Object.defineProperties(prototype, {
    [INSPECT]: {
      value(this: object) {
        return dataIn(findNode(this) ?? nodeBehind(this));
      },
    },
    [Symbol.toStringTag]: {
      get(this: object) {
        const raw = dataIn(nodeBehind(this));
        reveal(this, Object.entries(Object.getOwnPropertyDescriptors(unboxedAll(raw))));
      },
    },
  });
}

function printFixed(this: object): unknown {
  const node = findNode(this);
  return node ? dataIn(node) : this;
}

export function makeGuard(node: Node, target: object, handler: ProxyHandler<object>): object {
  node.target = new Target(target, node);
  return (node.guard = new Proxy(target, handler));
}

/** Stand-ins for a container's methods. Each gets the guard's node; on anything but a guard it is the native method. */
export function guardedMethods(
  prototype: object,
  methods: Record<string, (node: Node, args: never, self: object) => unknown>,
  enters = true,
): Record<string, Callable> {
  const entries = Object.entries(methods).map(([name, work]): [string, Callable] => {
    function method(this: unknown, ...args: unknown[]): unknown {
      const node = findNode(this);
      if (!node) return Reflect.apply(Reflect.get(prototype, name), this, args);
      return enters
        ? enter(method, () => work(node, args as never, this as object))
        : work(node, args as never, this as object);
    }
    return [name, Object.defineProperty(method, 'name', { value: name })];
  });
  return Object.fromEntries(entries);
}

/** An own property's value as a reader may have it. Symbol keys are not data, and pass through. */
export function readOwn(node: Node, key: string | symbol): unknown {
  const value: unknown = Reflect.get(node.raw, key);
  return isObject(value) && isString(key)
    ? exposeEntry(node, Array.isArray(node.raw) ? Number(key) : key, value)
    : value;
}

/** Whether a write that reached a guard's trap was made to the guard, and not to an object that inherits from it. */
export function isForGuard(node: Node, receiver: unknown): boolean {
  return receiver === node.guard || isContainer(receiver);
}

export function setOther(target: object, key: string | symbol, value: unknown, receiver: unknown): boolean {
  const { raw, fixed } = nodeBehind(target);
  if (isString(key)) return Reflect.set({}, key, value, receiver);
  return (!fixed || Reflect.set(target, key, value)) && Reflect.set(raw, key, value);
}

export function commonTraps(
  kind: GuardKind,
): Required<Omit<ProxyHandler<object>, 'get' | 'apply' | 'construct' | 'isExtensible'>> {
  function set(target: object, key: string | symbol, value: unknown, receiver: unknown): boolean {
    const node = nodeBehind(target);
    if (!isString(key) || !isForGuard(node, receiver)) return setOther(target, key, value, receiver);
    enter(set, () => kind.set(node, key, value));
    return true;
  }

  function deleteProperty(target: object, key: string | symbol): boolean {
    const node = nodeBehind(target);
    if (!isString(key)) return Reflect.deleteProperty(target, key) && Reflect.deleteProperty(node.raw, key);
    if (Object.hasOwn(node.raw, key)) enter(deleteProperty, () => kind.remove(node, key));
    return true;
  }

  function defineProperty(target: object, key: string | symbol, property: PropertyDescriptor): boolean {
    const node = nodeBehind(target);
    const own = Object.getOwnPropertyDescriptor(target, key);
    // A Proxy must report a fixed property's very value, so that has to be the guard from now on.
    if (own && isFixing(target, property))
      return Reflect.defineProperty(target, key, own.writable ? { ...property, value: readOwn(node, key) } : property);
    if (!isString(key))
      return Reflect.defineProperty(target, key, property) && Reflect.defineProperty(node.raw, key, property);
    enter(defineProperty, () => {
      if (!isPlainData(property) || contradicts(target, key, property))
        throw misuse(node, 'holds only plain values: no accessor, and nothing hidden or fixed');
      if ('value' in property || !Object.hasOwn(node.raw, key)) kind.set(node, key, property.value);
    });
    return true;
  }

  function preventExtensions(target: object): boolean {
    const node = nodeBehind(target);
    if (!Object.isExtensible(target)) return true;
    beforeFixing(preventExtensions, node.state, () => placeOf(node));
    conceal(target);
    Object.setPrototypeOf(target, Object.getPrototypeOf(node.guard));
    for (const key of Reflect.ownKeys(node.raw))
      if (isString(key) || !Object.hasOwn(target, key)) setOwn(target, key as string, Reflect.get(node.raw, key));
    // The prototype through which Node printed it is gone. The container must have every key that the target has.
    if (!(INSPECT in target))
      for (const each of [target, node.raw]) Object.defineProperty(each, INSPECT, { value: printFixed });
    node.fixed = true;
    return Reflect.preventExtensions(target);
  }

  return {
    set,
    deleteProperty,
    defineProperty,
    preventExtensions,
    has: (target, key) => key in nodeBehind(target).raw,
    ownKeys: (target) => Reflect.ownKeys(nodeBehind(target).raw),
    getOwnPropertyDescriptor(target, key) {
      const node = nodeBehind(target);
      const property = Object.getOwnPropertyDescriptor(node.fixed ? target : node.raw, key);
      if (property?.writable && (node.fixed || isObject(property.value))) property.value = readOwn(node, key);
      return property;
    },
    getPrototypeOf: (target) => Object.getPrototypeOf(nodeBehind(target).raw),
    setPrototypeOf: (target, prototype) => prototype === Object.getPrototypeOf(nodeBehind(target).guard),
    // The REPL prints a Proxy's handler beside its target.
    ...word('[makeclass]'),
  };
}
