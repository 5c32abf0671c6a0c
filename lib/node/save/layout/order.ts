// Where each entry goes among those that a file has.
import type { Entry } from '../plan.js';

/** An entry, and the index that it has among those written, if it is one of them. */
export interface Placed {
  index?: number;
  entry: Entry;
}

type Compare = (a: string, b: string) => number;

const FEWEST_SORTED_KEYS = 5;

const byCode: Compare = (a, b) => Number(a > b) - Number(a < b);

/** As a program sorts, as a person does, as npm does, and with numbers by size. */
const COLLATIONS: Compare[] = [
  byCode,
  (a, b) => byCode(a.toLowerCase(), b.toLowerCase()),
  (a, b) => a.localeCompare(b, 'en'),
  (a, b) => a.localeCompare(b, 'en', { numeric: true }),
];

/** How these keys are sorted, if they are enough to tell that they are. */
export function collationOf(keys: string[]): Compare | undefined {
  if (keys.length < FEWEST_SORTED_KEYS) return undefined;
  return COLLATIONS.find((compare) => keys.every((key, at) => at === 0 || compare(keys[at - 1], key) <= 0));
}

/** A list's items, which stand as the plan has them. */
export function placeItems(entries: Entry[]): Placed[] {
  return entries.map((entry) => ({ index: entry.from as number | undefined, entry }));
}

/** An object's entries. Those written keep their order; a new one goes last or, among sorted keys, in its place. */
export function placeKeys(written: string[], entries: Entry[]): Placed[] {
  if (entries.length === written.length && entries.every(({ key, from }, at) => key === from && key === written[at])) {
    return entries.map((entry, index) => ({ index, entry }));
  }
  const indexes = new Map<unknown, number>(written.map((key, index) => [key, index]));
  const placed = entries
    .map((entry) => ({ index: indexes.get(entry.from), entry }))
    .sort((a, b) => (a.index ?? written.length) - (b.index ?? written.length));
  const compare = entries.some(({ key, from }) => key !== from) ? collationOf(written) : undefined;
  return compare ? placed.sort((a, b) => compare(String(a.entry.key), String(b.entry.key))) : placed;
}
