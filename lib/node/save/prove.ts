// Finds the bytes that open as an instance's present state, or says why there are none.
import { ValidationError } from '../../errors/errors.js';
import type { Path } from '../../errors/show.js';
import { isObject } from '../../values/kinds.js';
import { capture, knownOrder, type Capture } from './capture.js';
import type { DataFile } from './data-file.js';
import { differences, isEqual, keysOf, valueAt, type Key } from './data.js';
import { planChange, type Plan, type Sides } from './plan.js';
import { rewrite, unwritable, Unwritable } from './rewrite.js';
import type { Belonging, Maker } from './subject.js';

const TRUSTED = 'a file with protected or hashed values must be opened with { trusted: true }';

/** The keys that looked like defaults, but did not come again when they were left out. */
class NeededKeys {
  readonly #keys = new Map<unknown, Set<Key>>();
  #all = false;

  readonly has = (holder: object, key: string): boolean => this.#all || !!this.#keys.get(holder)?.has(key);

  /** Gives whether that is news. */
  addAll(): boolean {
    return !this.#all && (this.#all = true);
  }

  /** Adds each key on the paths. Gives whether any is news. */
  add(data: unknown, paths: Path[]): boolean {
    let added = false;
    for (const path of paths) {
      path.reduce((holder, key) => {
        const keys = this.#keys.get(holder) ?? new Set();
        added ||= !keys.has(key);
        this.#keys.set(holder, keys.add(key));
        return valueAt(holder, key);
      }, data);
    }
    return added && !this.#all;
  }
}

/** The path of a nested instance that has come back as another class, in two states of equal data. */
function otherClass(a: Capture, b: Capture, data = a.data, twin = b.data): Path | undefined {
  if (a.classes.get(data) !== b.classes.get(twin)) return [];
  for (const key of a.classes.size > 1 ? keysOf(data) : []) {
    const rest = isObject(valueAt(data, key)) && otherClass(a, b, valueAt(data, key), valueAt(twin, key));
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** A default that reads the clock would seem to come again within the same millisecond. */
function letClockTick(since: number): void {
  if (Date.now() === since) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

/** Defaults are left out at first; those that the text then fails to give back are put in. */
function prove(sides: Sides, now: Capture, write: (plan: Plan) => DataFile, make: Maker): DataFile {
  const needed = new NeededKeys();
  let refusal: ValidationError | undefined;
  for (let isNeeded: Sides['isNeeded']; ; isNeeded = needed.has) {
    const file = write(planChange({ ...sides, isNeeded }));
    let reopened: Capture;
    try {
      reopened = capture(make(file));
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const [{ path, code, message }] = (refusal ??= error).issues;
      if (code !== 'protected' && needed.addAll()) continue;
      throw unwritable(
        file,
        path,
        `would be refused when the file is opened: ${code === 'protected' ? TRUSTED : message}`,
      );
    }
    const wrong = [...differences(now.data, reopened.data)];
    if (needed.add(now.data, wrong)) continue;
    if (wrong.length > 0) throw unwritable(file, wrong[0], `would open as another value; ${TRUSTED}`);
    const path = otherClass(now, reopened);
    if (path) throw unwritable(file, path, 'would open as an instance of another class');
    return file;
  }
}

/** `target` is the file that the subject belongs to, a copy of it, or an empty one of another format. */
export function provenFile(
  live: object,
  now: Capture,
  { file, state, time, makers }: Belonging,
  target: DataFile,
): DataFile {
  const isIdle = target === file && isEqual(state.data, now.data);
  if (file.data !== state.data) letClockTick(time);
  else if (isIdle) return file;
  const sides = {
    file: file.data ?? (Array.isArray(now.data) ? [] : {}),
    before: state.data,
    now: now.data,
    live,
    known: knownOrder(state, now),
  };
  const isBlank = target.bytes !== file.bytes || state.data === undefined;
  const write = (plan: Plan): DataFile => rewrite(target, isBlank ? { value: plan.value, changed: true } : plan).file;
  let failure: unknown;
  for (const make of makers) {
    try {
      return prove(sides, now, write, make);
    } catch (error) {
      if (!((failure = error) instanceof Unwritable)) throw error;
    }
  }
  // A state that is as it was opened loses nothing by not being written, even if a salted hash would not come again.
  if (isIdle) return file;
  throw failure;
}
