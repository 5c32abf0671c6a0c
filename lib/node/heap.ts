// Refuses a file before it fills the heap, which would end the process. What a text will cost cannot be told from its
// size (a byte may become a thousand), so the heap itself is looked at while the data grows.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { resourceLimits } from 'node:worker_threads';
import { SchemaError } from '../errors/errors.js';
import { growth } from '../limits.js';

export const MEBIBYTE = 2 ** 20;

/** A text this short is read with no look at the heap. */
export const SMALL_FILE = 2 ** 16;

/** V8 gives up when several collections in a row leave more than this share of the heap in use. */
const MOST_LIVE = 0.8;
/** Garbage counts as used, so only past this share is it worth a collection to learn what is live. */
const MOST_USED = 0.9;
/** Work that is nearly done is over before those collections, so it may fill this much. */
const MOST_AT_THE_END = 0.99;

const CHARACTERS_PER_LOOK = 1024;
const ENTRIES_PER_LOOK = 1024;
const BYTES_PER_ENTRY = 8;
const LARGEST_YOUNG_SPACE = 192 * MEBIBYTE;

/** A file that the heap has no room for. */
export class TooLargeForHeap extends SchemaError {}

/** Whether a large object is about to double its table, as V8 does when that is two thirds full. */
export function isFull(keys: number): boolean {
  return keys > 1000 && Math.clz32((keys + 3) * 1.5) < Math.clz32((keys + 2) * 1.5);
}

let limit: number | undefined;

/** The room for lasting objects. The limit that V8 reports includes the room for new ones, of a size that it does not tell. */
function findLimit(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const given = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const stated = (Number(given) || resourceLimits.maxOldGenerationSizeMb || 0) * MEBIBYTE;
  const total = getHeapStatistics().heap_size_limit;
  return stated > 0 && stated < total ? stated : total - Math.min(total / 8, LARGEST_YOUNG_SPACE);
}

type Collector = () => void;

let collect: Collector | undefined;

/** Node offers this only under a flag, which holds for the contexts that are made while it is set. */
function findCollector(): Collector {
  const find = (): Collector | undefined => runInNewContext('globalThis.gc');
  const exposed = find();
  if (exposed) return exposed;
  setFlagsFromString('--expose-gc');
  const found = find();
  setFlagsFromString('--no-expose-gc');
  return found ?? (() => {});
}

/** Throws unless the heap can take this many more bytes. `done` is the share of the work that is behind, if that is known. */
export function needRoom(file: string, bytes = 0, done = 0): void {
  // Bun's heap has no such limit, and each look would walk all of it.
  if (process.versions.bun) return;
  const room = (limit ??= findLimit());
  let used = getHeapStatistics().used_heap_size;
  const share = (more: number): number => (used + more) / room;
  // Half of what is left is granted unasked, or every look would end in a collection once `bytes` only just fit.
  const most = Math.max(MOST_USED, MOST_AT_THE_END * done);
  if (share(0) <= most && share(bytes) <= (most + 1) / 2) return;
  (collect ??= findCollector())();
  used = getHeapStatistics().used_heap_size;
  if (share(0) <= MOST_LIVE && share(bytes) <= MOST_USED) return;
  const size = Math.round(room / MEBIBYTE);
  const advice = `split it, or raise the limit with NODE_OPTIONS=--max-old-space-size=${size * 2}`;
  throw new TooLargeForHeap([], `is too large for the memory limit of ${size} MB; ${advice}`, { file });
}

/** A function to call with the number of entries that are about to be made, and the bytes that may be needed at once. */
export function heapWatch(file: string): (entries?: number, bytes?: number) => void {
  let unseen = 0;
  return (entries = 1, bytes = entries * BYTES_PER_ENTRY) => {
    if ((unseen += entries + 1) < ENTRIES_PER_LOOK) return;
    unseen = 0;
    needRoom(file, bytes);
  };
}

/** Runs work that makes instances, or finds problems, from a file's data. */
export function watchingHeap<T>(file: string, work: () => T): T {
  const outer = growth.watch;
  const watch = heapWatch(file);
  let refusal: unknown;
  growth.watch = (entries, bytes) => {
    if (refusal) throw refusal;
    try {
      watch(entries, bytes);
    } catch (error) {
      throw (refusal = error);
    }
  };
  try {
    const result = work();
    // Whatever is thrown inside a codec is taken for a problem of the value.
    if (refusal) throw refusal;
    return result;
  } catch (error) {
    throw refusal ?? error;
  } finally {
    growth.watch = outer;
  }
}

type Spare = (offset: number) => number;

/** A text that looks at the heap as it is read. It is the only way into a parser that is inside one long token or one call. */
export class WatchedText extends String {
  #due = CHARACTERS_PER_LOOK;

  constructor(
    readonly file: string,
    readonly text: string,
    /** The bytes that the parser may take at once, near an offset. */
    readonly spareAt: Spare,
  ) {
    super(text);
  }

  override charCodeAt(offset: number): number {
    if (offset > this.#due) {
      this.#due = offset + CHARACTERS_PER_LOOK;
      needRoom(this.file, this.spareAt(offset), offset / this.text.length);
    }
    return this.text.charCodeAt(offset);
  }

  override slice(start?: number, end?: number): string {
    return this.text.slice(start, end);
  }

  override substring(start: number, end?: number): string {
    return this.text.substring(start, end);
  }
}

/** The text to hand to jsonc-parser or smol-toml. */
export function watched(
  { file, text }: { file: string; text: string },
  spareAt: Spare = () => 0,
  Text = WatchedText,
): string {
  // Both use it only through its methods.
  return text.length < SMALL_FILE ? text : (new Text(file, text, spareAt) as unknown as string);
}
