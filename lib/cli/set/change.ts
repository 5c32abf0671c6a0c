// Makes the change that `set` is asked for, in plain data, since a file that is invalid before has no instance.
import { printable, showPath, type Path } from '../../errors/show.js';
import { MAX_DEPTH } from '../../limits.js';
import { copyOf, isEqual, isSameKind, keysOf, valueAt, type Key } from '../../node/save/data.js';
import type { Order } from '../../node/save/match.js';
import { planChange, type Plan } from '../../node/save/plan.js';
import { TOO_DEEP } from '../../node/source.js';
import { isObject, setOwn } from '../../values/kinds.js';
import { UsageError } from '../terminal.js';
import { APPEND, type Step } from './arguments.js';

export interface Change {
  unset: Step[][];
  set: [steps: Step[], value: unknown][];
  /** What a missing parent starts as, if it has a default. */
  defaultAt(path: Path): unknown;
}

export interface Outcome {
  plan: Plan;
  /** Where each value that was set has ended up. */
  paths: Path[];
}

function keyFor(holder: object, step: Step): Key | undefined {
  if (!Array.isArray(holder)) return step === APPEND ? undefined : String(step);
  return step === APPEND ? holder.length : /^\d+$/.test(String(step)) ? Number(step) : undefined;
}

function wrongPath(path: Path, reason: string): UsageError {
  return new UsageError(printable(`${showPath(path) || '(root)'}: ${reason}`));
}

/** What is removed stays as `undefined` until the end, so that every index means what it does in the file. */
function unset(root: unknown, steps: Step[]): void {
  let holder = root;
  for (const [depth, step] of steps.entries()) {
    const key = isObject(holder) ? keyFor(holder, step) : undefined;
    if (key === undefined || valueAt(holder, key) === undefined) return;
    if (depth === steps.length - 1) setOwn(holder as object, key, undefined);
    holder = valueAt(holder, key);
  }
}

/** Gives the path, as it is once the removed items are gone. */
function set(root: unknown, steps: Step[], value: unknown, defaultAt: Change['defaultAt']): Path {
  if (steps.length > MAX_DEPTH) throw wrongPath([], `the path is ${TOO_DEEP}`);
  const [path, final]: Path[] = [[], []];
  let holder = root;
  for (const [depth, step] of steps.entries()) {
    if (!isObject(holder)) throw wrongPath(path, 'holds neither an object nor a list; set it whole, or --unset it too');
    const key = keyFor(holder, step);
    if (key === undefined)
      throw wrongPath(
        path,
        step === APPEND ? 'is not a list, so [] cannot add to it' : 'is a list, so it takes an index or []',
      );
    const list = Array.isArray(holder) ? holder : undefined;
    if (list && Number(key) > list.length)
      throw wrongPath(path, `has no item ${key}, since its length is ${list.length}; [] adds one`);
    path.push(key);
    final.push(list ? list.slice(0, Number(key)).filter((item) => item !== undefined).length : key);
    const next = steps.at(depth + 1);
    const old = valueAt(holder, key);
    const start = (): unknown =>
      (Object.hasOwn(holder as object, key) ? undefined : defaultAt(path)) ?? (typeof next === 'string' ? {} : []);
    setOwn(holder, key, next === undefined ? copyOf(value) : (old ?? start()));
    holder = valueAt(holder, key);
  }
  return final;
}

/** Drops what was removed, and notes which item of a list each one was. */
function settle(before: unknown, now: unknown, orders: Map<unknown, Order>): unknown {
  if (isEqual(before, now)) return before;
  if (!isSameKind(before, now)) return now;
  const keys = keysOf(now).filter((key) => valueAt(now, key) !== undefined);
  const values = keys.map((key) => settle(valueAt(before, key), valueAt(now, key), orders));
  if (!Array.isArray(before)) return Object.fromEntries(keys.map((key, at) => [key, values[at]]));
  // A list that was given whole is matched by value; one that only lost or gained items, by place.
  if (keys.length < (now as unknown[]).length)
    orders.set(
      values,
      keys.map((index) => (Number(index) < before.length ? Number(index) : undefined)),
    );
  return values;
}

export function makeChange(file: unknown, change: Change): Outcome {
  const edited = copyOf(file);
  for (const steps of change.unset) unset(edited, steps);
  const paths = change.set.map(([steps, value]) => set(edited, steps, value, (path) => copyOf(change.defaultAt(path))));
  const orders = new Map<unknown, Order>();
  const now = settle(file, edited, orders);
  return { plan: planChange({ file, before: file, now, known: (_, list) => orders.get(list) }), paths };
}
