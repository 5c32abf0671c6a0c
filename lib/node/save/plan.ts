// Works out what has changed, once for all formats. A file's data is not the instance's: the class ignores keys, fills
// in defaults and decodes. So the difference between two states is taken, and laid over the file's data.
import type { Path } from '../../errors/show.js';
import { isDate, isObject, isString, type Dictionary } from '../../values/kinds.js';
import type { Capture } from './capture.js';
import { defaultOf, partsOf } from './core.js';
import { fingerprint, hasEntries, isEqual, isRecord, isSameKind, keysOf, valueAt, type Key } from './data.js';
import { groupBy, matchItems } from './match.js';

/** What one place in a file must come to hold. */
export interface Plan {
  value: unknown;
  changed: boolean;
  /** For a list or an object that is changed inside: all that it is to have. Without these, it is replaced whole. */
  entries?: Entry[];
}

export interface Entry extends Plan {
  key: Key;
  /** Its key or index in the file. A new entry has none. */
  from?: Key;
  /** For a new entry: the path of an equal one that has left the file, whose text and comments it may take. */
  donor?: Path;
}

/** The entries of any plan for a list or an object. */
export function entriesOf({ value, changed, entries }: Plan): Entry[] {
  return (
    entries ??
    keysOf(value).map((key) => ({ key, from: changed ? undefined : key, value: valueAt(value, key), changed }))
  );
}

/** One place in the file's data, in the state as it was and as it is, and in the instance itself. */
interface Place {
  path: Path;
  file: unknown;
  before: unknown;
  now: unknown;
  live: unknown;
}

export interface Sides {
  file: unknown;
  before: Pick<Capture, 'data' | 'elements'>;
  now: Pick<Capture, 'data' | 'elements'>;
  live?: unknown;
  /** Whether a key of an object in `now` must be written though it looks like a default. */
  isNeeded?: (holder: object, key: string) => boolean;
}

/** Whether an equal value under another key is likelier a renaming than chance. */
function isDistinctive(value: unknown): boolean {
  return isObject(value) ? hasEntries(value) : Boolean(value) && value !== true;
}

/** A Date or a bigint is encoded as long text, and is written as plainly as the file had it. */
function respell({ file, now, live }: Place): unknown {
  if (typeof live === 'bigint' && typeof file === 'bigint' && !Number.isSafeInteger(Number(live))) return live;
  if (!isDate(live) || !isString(file) || now !== live.toISOString() || file.endsWith('.000Z')) return now;
  return now.replace(/^[\d-]+$/.test(file) ? /T00:00:00\.000Z$|\.000(?=Z$)/ : /\.000(?=Z$)/, '');
}

class Planner {
  readonly #removed: { path: Path; value: unknown }[] = [];
  readonly #added: Entry[] = [];

  constructor(private readonly sides: Sides) {}

  plan(place: Place): Plan {
    const { file, before, now } = place;
    const untouched = isEqual(before, now);
    if (untouched && (file === before || !this.sides.isNeeded)) return { value: file, changed: false };
    if (isSameKind(file, now) && isSameKind(before, now)) {
      const entries = Array.isArray(now) ? this.#items(place, untouched) : this.#properties(place);
      const kept = entries.every(({ key, from, changed }) => key === from && !changed);
      if (kept && entries.length === keysOf(file).length) return { value: file, changed: false };
      const pairs = entries.map(({ key, value }) => [key, value]);
      const value = Array.isArray(now) ? pairs.map((pair) => pair[1]) : Object.fromEntries(pairs);
      return { value, changed: true, entries };
    }
    const value = untouched ? file : this.#fresh(respell(place), place.live);
    return { value, changed: !isEqual(value, file) };
  }

  /** Gives each new entry the one that left the file with the same value, if there is one. */
  findDonors(): void {
    if (this.#added.length === 0 || this.#removed.length === 0) return;
    const nameOf = (key: Key | undefined, value: unknown): string =>
      fingerprint([isString(key) && (hasEntries(value) || key), value]);
    const donors = groupBy(this.#removed.reverse(), ({ path, value }) => nameOf(path.at(-1), value));
    for (const entry of this.#added) entry.donor = donors.get(nameOf(entry.key, entry.value))?.pop()?.path;
  }

  #items({ path, live, ...place }: Place, untouched: boolean): Entry[] {
    const [file, before, now] = [place.file, place.before, place.now] as unknown[][];
    // A transform may have sorted or thinned the list.
    const inFile = file === before ? [...file.keys()] : matchItems(file, before);
    if (untouched && (file.length !== now.length || inFile.some((from, index) => from !== index))) {
      return entriesOf({ value: file, changed: false });
    }
    const order = matchItems(before, now, [this.sides.before.elements.get(before), this.sides.now.elements.get(now)]);
    const parts = partsOf(live, now);
    const entries = order.map((old, key): Entry => {
      const from = old === undefined ? undefined : inFile[old];
      if (from === undefined) return this.#add(key, now[key], valueAt(parts, key));
      const inner = { path: [...path, from], file: file[from], before: before[old!], now: now[key] };
      return { key, from, ...this.plan({ ...inner, live: valueAt(parts, key) }) };
    });
    const left = new Set(entries.map(({ from }) => from));
    for (const [index, value] of file.entries())
      if (!left.has(index)) this.#removed.push({ path: [...path, index], value });
    return entries;
  }

  #properties({ path, file, before, now, live }: Place): Entry[] {
    const parts = partsOf(live, now);
    const lacks = (holder: unknown, key: Key): boolean => valueAt(holder, key) === undefined;
    const entry = (key: Key, from: Key): Entry => {
      const inner = { path: [...path, from], file: valueAt(file, from), before: valueAt(before, from) };
      return { key, from, ...this.plan({ ...inner, now: valueAt(now, key), live: valueAt(parts, key) }) };
    };
    // A key that the class ignored is in neither state, and so stays.
    const gone = new Set(keysOf(file).filter((key) => lacks(now, key) && !lacks(before, key)));
    const entries = keysOf(file).flatMap((key) => (gone.has(key) ? [] : entry(key, key)));
    const renamed = groupBy([...gone].reverse(), (key) => fingerprint(valueAt(before, key)));
    for (const key of keysOf(now)) {
      const value = valueAt(now, key);
      if (!lacks(file, key) || (isEqual(valueAt(before, key), value) && !this.#isNeeded(now, key))) continue;
      const from = gone.size > 0 && isDistinctive(value) ? renamed.get(fingerprint(value))?.pop() : undefined;
      if (from !== undefined) gone.delete(from);
      if (from !== undefined) entries.push(entry(key, from));
      else if (!this.#isDefault(now, key, live)) entries.push(this.#add(key, value, valueAt(parts, key)));
    }
    for (const key of gone) this.#removed.push({ path: [...path, key], value: valueAt(file, key) });
    return entries;
  }

  #add(key: Key, now: unknown, live: unknown): Entry {
    const entry = { key, value: this.#fresh(now, live), changed: true };
    this.#added.push(entry);
    return entry;
  }

  /** A value that the file does not have yet, without the fields that stand at their defaults. */
  #fresh(now: unknown, live: unknown): unknown {
    if (!isObject(now)) return now;
    const parts = partsOf(live, now);
    if (!isRecord(now)) return Array.from(now as unknown[], (item, index) => this.#fresh(item, valueAt(parts, index)));
    const keys = keysOf(now).filter((key) => !this.#isDefault(now, key, live));
    return Object.fromEntries(keys.map((key) => [key, this.#fresh(now[key], valueAt(parts, key))]));
  }

  #isDefault(holder: unknown, key: Key, live: unknown): boolean {
    const value = valueAt(holder, key);
    return isEqual(value, defaultOf(live, String(key), value)) && !this.#isNeeded(holder, key);
  }

  #isNeeded(holder: unknown, key: Key): boolean {
    return this.sides.isNeeded?.(holder as Dictionary, String(key)) ?? false;
  }
}

/** The plan for a whole document. */
export function planChange(sides: Sides): Plan {
  const planner = new Planner(sides);
  const { file, before, now, live } = sides;
  const plan = planner.plan({ path: [], file, before: before.data, now: now.data, live });
  planner.findDonors();
  return plan;
}
