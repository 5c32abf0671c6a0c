// Works out what has changed, once for all formats. A file's data is not the instance's: the class ignores keys, fills
// in defaults and decodes. So the difference between two states is taken, and laid over the file's data.
import type { Path } from '../../errors/show.js';
import { growth } from '../../limits.js';
import { isDate, isObject, isString, setOwn, type Dictionary } from '../../values/kinds.js';
import { defaultOf, partsOf } from './core.js';
import { fingerprint, hasEntries, isEqual, isRecord, isSameKind, keysOf, valueAt, type Key } from './data.js';
import { groupBy, matchItems, type Order } from './match.js';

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
  before: unknown;
  now: unknown;
  live?: unknown;
  /** For a list in `before` and one in `now`: the items that are known to be the same. */
  known?: (old: unknown, list: unknown, live: unknown) => Order | undefined;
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

  /** So that the way to a change is not compared again at each level. */
  readonly #unequal = new Map<unknown, unknown>();

  constructor(private readonly sides: Sides) {}

  plan(place: Place): Plan {
    const { file, before, now } = place;
    const untouched = (!isObject(before) || this.#unequal.get(now) !== before) && isEqual(before, now, this.#unequal);
    if (untouched && (file === before || !this.sides.isNeeded)) return { value: file, changed: false };
    if (!isSameKind(file, now) || !isSameKind(before, now)) {
      const value = untouched ? file : this.#fresh(respell(place), place.live);
      return { value, changed: !isEqual(value, file) };
    }
    const removed = this.#removed.length;
    const entries = Array.isArray(now) ? this.#items(place, untouched) : this.#properties(place);
    if (this.#removed.length === removed && entries.every(({ key, from, changed }) => key === from && !changed)) {
      return { value: file, changed: false };
    }
    const value = Array.isArray(now) ? entries.map((entry) => entry.value) : {};
    if (isRecord(value)) for (const entry of entries) setOwn(value, entry.key, entry.value);
    return { value, changed: true, entries };
  }

  /** Gives each new entry the one that left the file with the same value, if there is one. */
  findDonors(): void {
    if (this.#added.length === 0 || this.#removed.length === 0) return;
    const nameOf = (key: Key | undefined, value: unknown): string =>
      fingerprint([isString(key) && (hasEntries(value) || key), value]);
    const donors = groupBy(this.#removed.reverse(), ({ path, value }) => nameOf(path.at(-1), value));
    for (const entry of this.#added) entry.donor = donors.get(nameOf(entry.key, entry.value))?.pop()?.path;
  }

  /** An entry that the file has as `from`, the old state as `old`, and the present as `key`. */
  #entry(outer: Place, parts: unknown, from: Key, old: Key, key: Key): Entry {
    const [file, before, now] = [valueAt(outer.file, from), valueAt(outer.before, old), valueAt(outer.now, key)];
    growth.watch?.(1);
    if (before === now) return { key, from, value: file, changed: false };
    const { value, changed, entries } = this.plan({
      path: [...outer.path, from],
      file,
      before,
      now,
      live: valueAt(parts, key),
    });
    return { key, from, value, changed, entries };
  }

  #items(place: Place, untouched: boolean): Entry[] {
    const { path, live } = place;
    const [file, before, now] = [place.file, place.before, place.now] as unknown[][];
    // A transform may have sorted or thinned the list.
    const inFile = file === before ? undefined : matchItems(file, before);
    if (untouched && (file.length !== now.length || inFile?.some((from, index) => from !== index))) {
      return entriesOf({ value: file, changed: false });
    }
    const parts = partsOf(live, now);
    const stays = new Uint8Array(file.length);
    const entries = matchItems(before, now, this.sides.known?.(before, now, live)).map((old, key): Entry => {
      const from = old === undefined || !inFile ? old : inFile[old];
      if (from === undefined) return this.#add(key, now[key], valueAt(parts, key));
      stays[from] = 1;
      return this.#entry(place, parts, from, old!, key);
    });
    file.forEach((value, index) => stays[index] || this.#removed.push({ path: [...path, index], value }));
    return entries;
  }

  #properties(place: Place): Entry[] {
    const { path, file, before, now, live } = place;
    const parts = partsOf(live, now);
    const lacks = (holder: unknown, key: Key): boolean => valueAt(holder, key) === undefined;
    const gone = new Set<Key>();
    const entries: Entry[] = [];
    for (const key of Object.keys(file as object)) {
      // A key that the class ignored is in neither state, and so stays.
      if (lacks(now, key) && !lacks(before, key)) gone.add(key);
      else entries.push(this.#entry(place, parts, key, key, key));
    }
    const renamed = groupBy([...gone].reverse(), (key) => fingerprint(valueAt(before, key)));
    for (const key of Object.keys(now as object)) {
      const value = lacks(file, key) ? valueAt(now, key) : undefined;
      if (value === undefined || (isEqual(valueAt(before, key), value) && !this.#isNeeded(now, key))) continue;
      const from = gone.size > 0 && isDistinctive(value) ? renamed.get(fingerprint(value))?.pop() : undefined;
      if (from !== undefined && gone.delete(from)) entries.push(this.#entry(place, parts, from, from, key));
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
  const plan = planner.plan({ path: [], file, before, now, live });
  planner.findDonors();
  return plan;
}
