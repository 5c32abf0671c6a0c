// `include` and `containSubset` go by the own keys of what is expected. An array-stored instance has none, and nor has
// a Map, a Set or an ArrayBuffer, so any of them would be found in anything.
import { findNode } from '../model/node.js';
import { findState } from '../model/state.js';
import { isContainer, isMap, isSet } from '../values/containers.js';
import { isFunction, isObject, isPlainObject, type Callable, type Dictionary } from '../values/kinds.js';
import { holdsInstance, readableOf } from './contents.js';
import { deepEqual } from './equality.js';

/** An instance as a spread of it would be with proxy storage; any other value as it is. */
function spread(value: unknown): unknown {
  const state = findState(value);
  if (!state) return value;
  return Object.fromEntries(Object.keys(readableOf(state)).map((name) => [name, (value as Dictionary)[name]]));
}

/** chai's meaning, in which a Set is like an array, a Map is like an object, and binary data is compared whole. */
function isSubset(utils: Chai.ChaiUtils, expected: unknown, actual: unknown): boolean {
  if (expected === actual) return true;
  if (!isObject(expected) || !isObject(actual)) return false;
  const within = (part: unknown, whole: unknown): boolean =>
    isFunction(part) ? !!part(whole) : isSubset(utils, part, whole);
  const all = (wanted: Iterable<unknown>, items: unknown[]): boolean =>
    [...wanted].every((part) => items.some((item) => isSubset(utils, part, item)));
  if (Array.isArray(expected)) return Array.isArray(actual) && all(expected, actual);
  if (isContainer(expected) && !isPlainObject(expected)) {
    if (!isContainer(actual)) return false;
    if (isSet(expected)) return isSet(actual) && all(expected, [...actual]);
    const pairs = (map: Iterable<unknown>): unknown[] => Array.from(map as [][], (pair) => Object.assign({}, pair));
    return isMap(actual) && all(pairs(expected), pairs(actual));
  }
  const entries = Object.entries(spread(expected) as object);
  const isOpaque = !isContainer(expected) && !findState(expected) && entries.length === 0;
  if (isOpaque || ArrayBuffer.isView(expected)) return deepEqual(utils, actual, expected);
  return entries.every(([key, part]) => within(part, (actual as Dictionary)[key]));
}

export function compareParts({ Assertion, config }: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  const spreading = (include: Callable) =>
    function (this: Chai.Assertion, expected: unknown, ...rest: unknown[]): unknown {
      const subject: unknown = utils.flag(this, 'object');
      const seeksMember = /(Array|Set|Map|String)]$/.test(Object.prototype.toString.call(subject));
      return include.call(this, seeksMember ? expected : spread(expected), ...rest);
    };
  for (const name of ['include', 'includes', 'contain', 'contains'])
    Assertion.overwriteChainableMethod(name, spreading as never, ((chain: Callable) => chain) as never);
  // chai has had it since 5.2.
  if (!('containSubset' in Assertion.prototype)) return;
  Assertion.overwriteMethod(
    'containSubset',
    (containSubset: Callable) =>
      function (this: Chai.AssertionPrototype, expected: unknown): unknown {
        const actual: unknown = utils.flag(this, 'object');
        if (!holdsInstance([actual, expected]) && !findNode(actual)) return containSubset.call(this, expected);
        return this.assert(
          isSubset(utils, expected, actual),
          'expected #{act} to contain subset #{exp}',
          'expected #{act} to not contain subset #{exp}',
          expected,
          actual,
          config.showDiff,
        );
      },
  );
}
