// A reporter lists the own keys of a failure's `actual` and `expected`. That misses an instance's class, its
// write-only values and, with array storage, every field. So the failure gets plain stand-ins instead.
import { dataBehind } from '../model/node.js';
import { findState, MODEL, type State } from '../model/state.js';
import { stateEntries } from '../change/store.js';
import { entriesOf, isContainer } from '../values/containers.js';
import { isPlainObject, type Dictionary } from '../values/kinds.js';
import { holdsInstance, readableOf } from './contents.js';
import { deepEqual } from './equality.js';

/** What an instance is compared by. `rival` stands in its place on the other side. */
function partsOf(state: State, rival: unknown, same: (a: unknown, b: unknown) => boolean): Dictionary {
  if (isPlainObject(rival)) return readableOf(state);
  const other = findState(rival);
  const others = new Map(other && stateEntries(other).map(([field, value]) => [field.name, value]));
  const fields = stateEntries(state).map(([{ name, access }, value]) => {
    if (access !== 'wo') return [name, value];
    return [name, others.has(name) && !same(value, others.get(name)) ? '<write-only, differs>' : '<write-only>'];
  });
  return Object.fromEntries([['(class)', state[MODEL].name], ...fields]);
}

/** A copy with no instance in it. `same` judges write-only values, which are never copied. */
function standIn(subject: unknown, counterpart: unknown, same: (a: unknown, b: unknown) => boolean): unknown {
  const open = new Set<unknown>();
  function contents(value: unknown, rival: unknown): unknown {
    const state = findState(value);
    if (state) return partsOf(state, rival, same);
    if (!isContainer(value) || Array.isArray(value) || isPlainObject(value)) return value;
    // A reporter shows nothing of what is in a Map or a Set.
    return [...value];
  }
  function copy(given: unknown, rival: unknown): unknown {
    const value = dataBehind(given);
    if (open.has(value)) return '[Circular]';
    const [parts, rivalParts] = [contents(value, rival), contents(rival, value)];
    if (!isContainer(parts)) return parts;
    const rivals = new Map(isContainer(rivalParts) ? entriesOf(rivalParts) : []);
    open.add(value);
    const entries = Array.from(entriesOf(parts), ([key, item]) => [key, copy(item, rivals.get(key))]);
    open.delete(value);
    return Array.isArray(parts) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }
  return copy(subject, counterpart);
}

/** Gives every failure that has a diff, and an instance in it, the stand-ins. */
export function showInstancesInDiffs({ Assertion, AssertionError }: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  // oxlint-disable-next-line typescript/unbound-method -- it is called with its `this` below
  const { assert } = Assertion.prototype;
  Assertion.prototype.assert = function (this: Chai.AssertionPrototype, ...args: Chai.AssertionArgs): void {
    try {
      assert.apply(this, args);
    } catch (error) {
      const { actual, expected, showDiff }: Dictionary = Object(error);
      if (!(error instanceof AssertionError) || !showDiff || !holdsInstance([actual, expected])) throw error;
      // Only one side says that a write-only value differs, or the two lines would be alike and make no diff.
      throw Object.assign(error, {
        actual: standIn(actual, expected, (a, b) => deepEqual(utils, a, b)),
        expected: standIn(expected, actual, () => true),
      });
    }
  };
}
