// What the guards of arrays, objects, Maps and Sets have in common.
import { enter } from '../../errors/entry.js';
import { MakeClassError } from '../../errors/errors.js';
import { showPath } from '../../errors/show.js';
import { undoCopyWrites } from '../../change/copying.js';
import { word } from '../../instance/inspect.js';
import { exposeEntry, findNode, pathTo, type Node } from '../../model/nodes.js';
import { takesQuickly } from '../../fields/quick.js';
import { EXTRAS, MODEL } from '../../model/state.js';
import { isContainer, type Container } from '../../values/containers.js';
import { isObject, isString, type Callable, type Dictionary } from '../../values/kinds.js';

export function misuse(node: Node, reason: string): MakeClassError {
  return new MakeClassError(
    `${showPath(node.field.access === 'wo' ? [node.field.name] : pathTo(node), node.state[MODEL].name)}: ${reason}`,
  );
}

export function fixed(node: Node): MakeClassError {
  return misuse(node, 'is frozen or sealed');
}

/** Whether the engine would refuse a definition for the target's sake, which it does only after the trap has written. */
export function contradicts(target: object, key: PropertyKey, property: PropertyDescriptor): boolean {
  const own = Object.getOwnPropertyDescriptor(target, key);
  return own
    ? !own.configurable && (!!property.configurable || (!!property.enumerable && !own.enumerable))
    : !Object.isExtensible(target);
}

/** Whether a descriptor asks for no more than an assignment gives. */
export function isPlainData(property: PropertyDescriptor): boolean {
  return !(
    'get' in property ||
    'set' in property ||
    [property.writable, property.enumerable, property.configurable].includes(false)
  );
}

/** Whether a descriptor is one of those with which `Object.seal` and `Object.freeze` fix an existing property. */
export function isFixing(target: object, property: PropertyDescriptor): boolean {
  const keys = Object.keys(property);
  return (
    !Object.isExtensible(target) &&
    keys.every((key) => (key === 'configurable' || key === 'writable') && !Reflect.get(property, key))
  );
}

/** Stand-ins for a container's methods. Each gets the guard's node; on anything but a guard it is the native method. */
export function guardedMethods(
  prototype: object,
  methods: Record<string, (node: Node, ...args: never[]) => unknown>,
): Map<PropertyKey, Callable> {
  const entries = Object.entries(methods).map(([name, work]): [PropertyKey, Callable] => {
    function method(this: unknown, ...args: unknown[]): unknown {
      const node = findNode(this);
      return node
        ? enter(method, () => work(node, ...(args as never[])))
        : Reflect.apply(Reflect.get(prototype, name), this, args);
    }
    return [name, Object.defineProperty(method, 'name', { value: name })];
  });
  return new Map(entries);
}

/** Sets one key or index with no journal, if that is all there is to the write. */
export function setQuickly(node: Node, key: string | number, value: unknown): boolean {
  const raw = node.raw as Dictionary;
  if (!takesQuickly(node, key, value) || isObject(raw[key]) || key === '__proto__' || !Object.isExtensible(raw))
    return false;
  raw[key] = value;
  node.edits++;
  return true;
}

/** How one kind of container differs from the others. */
export interface GuardKind {
  /** A key as the container knows it. */
  keyOf(key: string): unknown;
  /** Reads anything that is not an own property. */
  inherited(raw: Container, key: string | symbol): unknown;
  set(node: Node, key: string, value: unknown): void;
  remove(node: Node, key: string): void;
}

/** The one handler for all containers of a kind. Symbol keys are not data, and pass through. */
export function guardHandler(kind: GuardKind): ProxyHandler<Container> {
  const exposed = (raw: Container, key: string | symbol, value: unknown): unknown =>
    isObject(value) && isString(key) ? exposeEntry(findNode(raw)!, kind.keyOf(key), value) : value;

  function assign(raw: Container, key: string, value: unknown): void {
    if (!Object.isExtensible(raw) && !Object.getOwnPropertyDescriptor(raw, key)?.writable) throw fixed(findNode(raw)!);
    kind.set(findNode(raw)!, key, value);
  }

  function set(raw: Container, key: string | symbol, value: unknown, receiver: unknown): boolean {
    if (!isString(key)) return Reflect.set(raw, key, value);
    // An object that only inherits from the guard gets the key itself.
    if (!findNode(receiver) && !isContainer(receiver)) return Reflect.set({}, key, value, receiver);
    enter(set, () => assign(raw, key, value));
    return true;
  }

  function deleteProperty(raw: Container, key: string | symbol): boolean {
    if (!isString(key)) return Reflect.deleteProperty(raw, key);
    const property = Object.getOwnPropertyDescriptor(raw, key);
    if (!property) return true;
    enter(deleteProperty, () => {
      // A key could not be put back if the change were refused.
      if (!Object.isExtensible(raw)) throw fixed(findNode(raw)!);
      kind.remove(findNode(raw)!, key);
    });
    return true;
  }

  function defineProperty(raw: Container, key: string | symbol, property: PropertyDescriptor): boolean {
    if (!isString(key)) return Reflect.defineProperty(raw, key, property);
    if (isFixing(raw, property) && Object.hasOwn(raw, key)) {
      // A Proxy must report a fixed property's very value, so that has to be the guard from now on.
      return Reflect.defineProperty(raw, key, { ...property, value: exposed(raw, key, Reflect.get(raw, key)) });
    }
    enter(defineProperty, () => {
      if (!isPlainData(property) || contradicts(raw, key, property))
        throw misuse(findNode(raw)!, 'holds only plain values: no accessor, and nothing hidden or fixed');
      if ('value' in property || !Object.hasOwn(raw, key)) assign(raw, key, property.value);
    });
    return true;
  }

  return {
    get: (raw, key) => (Object.hasOwn(raw, key) ? exposed(raw, key, Reflect.get(raw, key)) : kind.inherited(raw, key)),
    getOwnPropertyDescriptor(raw, key) {
      const property = Object.getOwnPropertyDescriptor(raw, key);
      if (isObject(property?.value)) property.value = exposed(raw, key, property.value);
      return property;
    },
    set,
    deleteProperty,
    defineProperty,
    preventExtensions(raw) {
      // What is about to be fixed could not be taken back later.
      if (findNode(raw)!.state[EXTRAS]?.undoLog) undoCopyWrites();
      return Reflect.preventExtensions(raw);
    },
    setPrototypeOf: (raw, prototype) => prototype === Object.getPrototypeOf(raw),
    // The REPL prints a Proxy's handler beside its target.
    ...word('[makeclass]'),
  };
}
