// Which item of an old list each item of a new one is.
import { diffArrays } from 'diff';
import { fingerprint, isEqual, keysOf, valueAt } from './data.js';

/** For each new item, its old index, or `undefined` if it is new. */
export type Order = (number | undefined)[];

/** The search for the fewest insertions and removals takes the square of their number, so it stops here. */
const MOST_EDITS = 300;

/** Groups items by a name, keeping their order. */
export function groupBy<Item, Name>(items: Item[], nameOf: (item: Item) => Name): Map<Name, Item[]> {
  const groups = new Map<Name, Item[]>();
  for (const item of items) {
    const name = nameOf(item);
    if (!groups.get(name)?.push(item)) groups.set(name, [item]);
  }
  return groups;
}

/** The old indexes of the most items that have kept their order. The others count as moved. */
export function unmoved(order: Order): Set<number> {
  const ends: number[] = [];
  const previous = new Map<number, number>();
  for (const index of order) {
    if (index === undefined) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle] < index) low = middle + 1;
      else high = middle;
    }
    ends[low] = index;
    previous.set(index, ends[low - 1]);
  }
  const found = new Set<number>();
  for (let index = ends.at(-1); index !== undefined; index = previous.get(index)) found.add(index);
  return found;
}

class Matching {
  readonly order: Order;
  /** The indexes that have no partner yet. */
  olds: number[];
  news: number[];

  constructor(
    private readonly before: unknown[],
    private readonly after: unknown[],
  ) {
    this.order = after.map(() => undefined);
    [this.olds, this.news] = [[...before.keys()], [...after.keys()]];
  }

  /** Runs one way of pairing on what is left, if anything is. */
  attempt(pair: () => void): this {
    if (this.olds.length === 0 || this.news.length === 0) return this;
    pair();
    const taken = new Set(this.order);
    this.olds = this.olds.filter((index) => !taken.has(index));
    this.news = this.news.filter((index) => this.order[index] === undefined);
    return this;
  }

  /** Pairs items that have the same name, first with first. */
  byName(oldName: (index: number) => unknown, newName: (index: number) => unknown): void {
    const waiting = groupBy(this.olds.toReversed(), oldName);
    waiting.delete(undefined);
    for (const index of this.news) this.order[index] = waiting.get(newName(index))?.pop();
  }

  /**
   * Pairs equal items that have kept their order; among repeated values, so that most are left alone.
   * Items that have their partner already take part too, since they tell which of two equal ones is meant.
   */
  equalInOrder(): void {
    const { before, after, order } = this;
    const taken = new Set(order);
    const pair = (old: number, index: number): boolean => {
      if (order[index] === undefined && !taken.has(old) && isEqual(before[old], after[index])) order[index] = old;
      return order[index] === old;
    };
    let [start, oldEnd, end] = [0, before.length, after.length];
    while (start < Math.min(oldEnd, end) && pair(start, start)) start++;
    while (start < Math.min(oldEnd, end) && pair(oldEnd - 1, end - 1)) [oldEnd, end] = [oldEnd - 1, end - 1];
    const olds = before
      .slice(start, oldEnd)
      .map((item, at) => (taken.has(start + at) ? start + at : fingerprint(item)));
    const news = after.slice(start, end).map((item, at) => order[start + at] ?? fingerprint(item));
    const inPlace = oldEnd === end ? news.flatMap((name, at) => (name === olds[at] ? [[at, at]] : [])) : [];
    const shifted: number[][] = [];
    let [old, index] = [0, 0];
    for (const { added, removed, count } of diffArrays(olds, news, { maxEditLength: MOST_EDITS }) ?? []) {
      if (added) index += count;
      else if (removed) old += count;
      else for (let step = 0; step < count; step++) shifted.push([old++, index++]);
    }
    for (const [from, to] of shifted.length > inPlace.length ? shifted : inPlace) order[start + to] = start + from;
  }

  /** What is left was changed, if an old item and a new one stand between the same neighbours. */
  between(pair: (olds: number[], news: number[]) => void): void {
    const stays = unmoved(this.order);
    const neighbours = (order: Order): number[] => {
      let last = -1;
      return order.map((index) => (last = stays.has(index!) ? index! : last));
    };
    const [oldNeighbour, newNeighbour] = [neighbours([...this.before.keys()]), neighbours(this.order)];
    const olds = groupBy(this.olds, (index) => oldNeighbour[index]);
    for (const [neighbour, news] of groupBy(this.news, (index) => newNeighbour[index])) {
      pair(olds.get(neighbour) ?? [], news);
    }
  }

  /** Pairs objects by the entries that only one of the old ones has, such as a name. The most alike go first. */
  alike(olds: number[], news: number[]): void {
    if (olds.length * news.length < 2) return;
    const traits = (item: unknown): string[] => keysOf(item).map((key) => fingerprint([key, valueAt(item, key)]));
    const holders = new Map<string, number | undefined>();
    for (const old of olds) {
      for (const trait of traits(this.before[old])) holders.set(trait, holders.has(trait) ? undefined : old);
    }
    const offers = news.flatMap((index) =>
      Array.from(
        groupBy(traits(this.after[index]), (trait) => holders.get(trait)),
        ([old, shared]) => ({ old, index, shared: shared.length }),
      ),
    );
    const taken = new Set<number | undefined>([undefined]);
    for (const { old, index } of offers.sort((a, b) => b.shared - a.shared)) {
      if (!taken.has(old) && this.order[index] === undefined) taken.add((this.order[index] = old));
    }
  }
}

/** Pairs items by identity, where that is known; then by value; then by likeness; and last by place. */
export function matchItems(before: unknown[], after: unknown[], identities: (unknown[] | undefined)[] = []): Order {
  const matching = new Matching(before, after);
  const { order } = matching;
  const [olds, news] = identities;
  const byName = (a: unknown[], b: unknown[], nameOf: (item: unknown) => unknown): void =>
    matching.byName(
      (index) => nameOf(a[index]),
      (index) => nameOf(b[index]),
    );
  if (olds && news) matching.attempt(() => byName(olds, news, (identity) => identity));
  matching
    .attempt(() => matching.equalInOrder())
    .attempt(() => byName(before, after, fingerprint))
    .attempt(() => matching.between((from, to) => matching.alike(from, to)))
    .attempt(() => matching.between((from, to) => to.forEach((index, at) => (order[index] = from[at]))));
  return order;
}
