// What a class or a function means where a schema names it.
import { printable } from '../errors/show.js';
import { sourceOf } from '../values/class-source.js';
import { hasTag, isFunction, type Callable, type Class, type Dictionary } from '../values/kinds.js';
import { factsOf } from './registry.js';
import { builtIn } from './type-names.js';
import { forwardClass, testType, type Check, type Type } from './type.js';

/** Anyone can claim the tag. A stand-in that has the methods too, as MobX's has, passes like a subclass. */
function isCollection(value: unknown, tag: string): boolean {
  return hasTag(value, tag) && ['has', 'clear', 'forEach'].every((method) => method in (value as object));
}

/** What `isa: String` and its like mean. `instanceof` would refuse primitives, and values from another realm. */
const BUILT_IN_CLASSES: Dictionary = {
  String: 'Str',
  Number: 'Num',
  Boolean: 'Bool',
  BigInt: 'bigint',
  Date: 'Date',
  Array: 'ArrayRef',
  Object: 'Object',
  Function: 'CodeRef',
  RegExp: 'RegexpRef',
};

function isNative(type: object): boolean {
  return /\{\s*\[native code\]\s*\}$/.test(sourceOf(type));
}

export function typeOfClass(type: Class): Type {
  const name = printable(String(type.name));
  const facts = factsOf(type);
  if (facts) return forwardClass(name || facts.name, () => type);
  if (isNative(type)) {
    if (Object.hasOwn(BUILT_IN_CLASSES, name)) return builtIn(BUILT_IN_CLASSES[name]);
    if (name === 'Symbol') return testType('symbol', 'symbol', (value) => typeof value === 'symbol');
    if (name === 'Map') return testType(name, 'Map<unknown, unknown>', (value) => isCollection(value, name), type);
    if (name === 'Set') return testType(name, 'Set<unknown>', (value) => isCollection(value, name), type);
  }
  return testType(name || 'an instance of its class', 'object', (value) => value instanceof type, type);
}

/** A default or a builder as it is called. `Array` and its like mean a fresh one, and must not get the instance. */
export function factoryOf(code: Callable): Callable {
  if (!code.prototype || !isNative(code)) return code;
  return () => (/^(String|Number|Boolean|Symbol)$/.test(code.name) ? code() : Reflect.construct(code, []));
}

/** The builder that a function stands for in a lazy section, unless it can only be a class. */
export function asBuilder(code: Callable, method: string): { builder: Callable; check?: Check } | undefined {
  if (!code.prototype) return { builder: code };
  if (Reflect.ownKeys(code.prototype).length > 1 || /^class\b/.test(sourceOf(code)) || isNative(code) || factsOf(code))
    return undefined;
  // A plain `function` is the field's class if there is a builder method, which only an instance can tell.
  const methodOf = (self: unknown): unknown => (self as Dictionary)[method];
  const test = (value: unknown, self: unknown): boolean => !methodOf(self) || value instanceof code;
  return {
    builder(self) {
      const own = methodOf(self);
      return isFunction(own) ? Reflect.apply(own, self, []) : Reflect.apply(code, self, [self]);
    },
    check: { source: 'refinement', setting: test, expected: printable(code.name), test },
  };
}
