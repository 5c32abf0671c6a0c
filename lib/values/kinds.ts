// These tests avoid `instanceof`, so that values from another realm (a REPL, a `vm` context, a frame) pass them.

export type Dictionary = Record<string, unknown>;

/** Any class. */
export type Class = abstract new (...args: never[]) => object;

/** A user's function, whose real signature is the static types' business. */
export type Callable = (this: unknown, ...args: unknown[]) => unknown;

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function isFunction(value: unknown): value is Callable {
  return typeof value === 'function';
}

export function isString(value: unknown): value is string {
  return typeof value === 'string';
}

/** Whether `new` can be used on the value. Nothing of it runs. */
export function isClass(value: unknown): value is Class {
  return isFunction(value) && isObject(value.prototype);
}

/** Marks the instances of made classes, whichever copy of this package made them. */
export const MADE = Symbol.for('makeclass.made');

export function hasTag(value: unknown, tag: string): boolean {
  // An instance takes a look at its tag for a sign that it is being compared.
  if (isObject(value) && (value as { [MADE]?: unknown })[MADE] === true) return tag === 'Object';
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

/** A real Date or RegExp has no `Symbol.toStringTag`, so what has one only calls itself so. */
export function isDate(value: unknown): value is Date {
  return hasTag(value, 'Date') && (value instanceof Date || !(Symbol.toStringTag in (value as object)));
}

export function isRegExp(value: unknown): value is RegExp {
  return hasTag(value, 'RegExp') && !(Symbol.toStringTag in (value as object));
}

export function isPlainObject(value: unknown): value is Dictionary {
  if (!isObject(value)) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) return true;
  return (
    prototype === null ||
    (Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf') && hasTag(value, 'Object'))
  );
}

/** An own property's value: what a prototype holds is not data. */
export function ownValue(object: object, key: string | number): unknown {
  return Object.hasOwn(object, key) ? (object as Dictionary)[key] : undefined;
}

/** Sets an own property. Plain assignment would take `__proto__` for the prototype. */
export function setOwn(object: object, key: string | number, value: unknown): void {
  if (key !== '__proto__' || Object.hasOwn(object, key)) (object as Dictionary)[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** The property that a read of `key` would find, without running a getter. */
export function findProperty(object: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  return object
    ? (Object.getOwnPropertyDescriptor(object, key) ?? findProperty(Object.getPrototypeOf(object), key))
    : undefined;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && isFunction((value as Dictionary).then);
}
