// Which item of an old list each item of a new one is.
import { diffArrays } from 'diff';
import { growth } from '../../limits.js';
import { fingerprint, isEqual, keysOf, valueAt } from './data.js';

/** For each new item, its old index, or `undefined` if it is new. */
export type Order = (number | undefined)[];

/** The search for the fewest insertions and removals takes the square of their number, so it stops here. */
const MOST_EDITS = 300;

/** About how much memory the pairing of one item takes. */
const WORDS_PER_ITEM = 16;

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

/** Pairs what is left, in several ways, each of which may leave some. */
class Matching {
  /** The indexes that have no partner yet. */
  olds: number[] = [];
  news: number[] = [];

  constructor(
    private readonly before: unknown[],
    private readonly after: unknown[],
    readonly order: Order,
  ) {}

  attempt(pair: () => void): this {
    const taken = new Set(this.order);
    this.olds = [...this.before.keys()].filter((index) => !taken.has(index));
    this.news = [...this.after.keys()].filter((index) => this.order[index] === undefined);
    if (this.olds.length > 0 && this.news.length > 0) pair();
    return this;
  }

  /** Pairs equal items wherever they stand, first with first. */
  equal(): void {
    const waiting = groupBy(this.olds.toReversed(), (index) => fingerprint(this.before[index]));
    for (const index of this.news) this.order[index] = waiting.get(fingerprint(this.after[index]))?.pop();
  }

  /**
   * Pairs equal items that have kept their order; among repeated values, so that most are left alone.
   * Items that have their partner already take part too, since they tell which of two equal ones is meant.
   */
  equalInOrder(): void {
    const { before, after, order } = this;
    const taken = new Set(order);
    const olds = before.map((item, at) => (taken.has(at) ? at : fingerprint(item)));
    const news = after.map((item, at) => order[at] ?? fingerprint(item));
    const inPlace =
      olds.length === news.length ? news.flatMap((name, at) => (name === olds[at] ? [[at, at]] : [])) : [];
    const shifted: number[][] = [];
    let [old, index] = [0, 0];
    for (const { added, removed, count } of diffArrays(olds, news, { maxEditLength: MOST_EDITS }) ?? []) {
      if (added) index += count;
      else if (removed) old += count;
      else for (let step = 0; step < count; step++) shifted.push([old++, index++]);
    }
    for (const [from, to] of shifted.length > inPlace.length ? shifted : inPlace) order[to] = from;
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

/** Starts from what is known, then pairs items by value, by likeness, and last by place. */
export function matchItems(before: unknown[], after: unknown[], known?: Order): Order {
  const order = known ?? after.map(() => undefined);
  const taken = new Set(known);
  const pair = (old: number, index: number): boolean => {
    if (order[index] === undefined && !taken.has(old) && isEqual(before[old], after[index])) order[index] = old;
    return order[index] === old;
  };
  // Most edits leave both ends of a list alone.
  let [start, oldEnd, end] = [0, before.length, after.length];
  while (start < Math.min(oldEnd, end) && pair(start, start)) start++;
  for (; start < Math.min(oldEnd, end) && pair(oldEnd - 1, end - 1); end--) oldEnd--;
  growth.watch?.((oldEnd + end - 2 * start) * WORDS_PER_ITEM);
  const rest = order.slice(start, end).map((old) => (old === undefined ? old : old - start));
  const matching = new Matching(before.slice(start, oldEnd), after.slice(start, end), rest);
  matching
    .attempt(() => matching.equalInOrder())
    .attempt(() => matching.equal())
    .attempt(() => matching.between((olds, news) => matching.alike(olds, news)))
    .attempt(() => matching.between((olds, news) => news.forEach((index, at) => (rest[index] = olds[at]))));
  for (const [at, old] of rest.entries()) order[start + at] = old === undefined ? old : start + old;
  return order;
}
