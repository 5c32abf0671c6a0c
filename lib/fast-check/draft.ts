// A draft is the data for a constructor, kept as a tree so that one part can be drawn again, or shrunk.
import type { Arbitrary, Value } from 'fast-check';
import { setOwn } from '../values/kinds.js';

/** A value that may or may not be valid. Only the class can say. */
export interface Draft {
  /** The data, in new containers each time. */
  build(): unknown;
  /** Simpler drafts, the simplest first. */
  shrink(): Iterable<Draft>;
}

/** Draws a draft, or gives nothing where it finds no value. */
export type Draw = () => Draft | undefined;

/** An item, or a key with its value. */
export interface Entry {
  key?: Draft;
  value: Draft;
  optional: boolean;
  /** Draws another value. A constant override has no other. */
  draw?: Draw;
}

/** A draft that is always this value. */
export function constant(value: unknown): Draft {
  return { build: () => value, shrink: () => [] };
}

/** A value of one of fast-check's arbitraries, which shrinks as that does. */
export function leaf<T>(arbitrary: Arbitrary<T>, drawn: Value<T>): Draft {
  return {
    build: () => drawn.value,
    shrink: () => arbitrary.shrink(drawn.value_, drawn.context).map((smaller) => leaf(arbitrary, smaller)),
  };
}

/** A draft of what `change` makes of another's values. */
export function mapped(draft: Draft, change: (value: unknown) => unknown): Draft {
  return {
    build: () => change(draft.build()),
    *shrink() {
      for (const smaller of draft.shrink()) yield mapped(smaller, change);
    },
  };
}

/** An entry, if a value is found for it. A string is a key that does not shrink. */
export function entryOf(key: Draft | string | undefined, draw: Draw, optional: boolean): Entry | undefined {
  const value = draw();
  return value && { key: typeof key === 'string' ? constant(key) : key, value, optional, draw };
}

/** What a container's drafts have in common. */
interface Mould {
  form: 'array' | 'object' | 'set' | 'map';
  /** The fewest entries that it can have. */
  least?: number;
  /** What it was drawn for. Where that recurs inside it, the inner one can take its place. */
  origin?: object;
  /** The entry for a key that the class turns out to miss. */
  supply?: (key: string) => Entry | undefined;
}

export class Container implements Draft {
  #supplied?: Set<string>;

  constructor(
    readonly mould: Mould,
    public entries: Entry[],
  ) {}

  build(): unknown {
    const { form } = this.mould;
    const values = this.entries.map(({ value }) => value.build());
    if (form === 'array' || form === 'set') return form === 'set' ? new Set(values) : values;
    const keys = this.entries.map(({ key }) => key!.build());
    if (form === 'map') return new Map(keys.map((key, index) => [key, values[index]]));
    const object = {};
    for (const [index, key] of keys.entries()) setOwn(object, key as string, values[index]);
    return object;
  }

  /** The entry that a step of an issue's path names. */
  find(step: string | number): Entry | undefined {
    return this.entries.findLast(({ key }, index) => String(key ? key.build() : index) === String(step));
  }

  /** Adds the entry for a key that the class misses. If one was dropped again, another would fare no better. */
  supply(key: string): Entry | undefined {
    const entry = this.#supplied?.has(key) ? undefined : this.mould.supply?.(key);
    (this.#supplied ??= new Set()).add(key);
    if (entry) this.entries.push(entry);
    return entry;
  }

  canLose({ optional }: Entry): boolean {
    return optional && this.entries.length > (this.mould.least ?? 0);
  }

  *shrink(): Iterable<Draft> {
    const { mould, entries } = this;
    const required = entries.filter(({ optional }) => !optional);
    if (entries.length > required.length + 1 && !mould.least) yield new Container(mould, required);
    for (const [index, entry] of entries.entries()) {
      if (this.canLose(entry)) yield new Container(mould, entries.toSpliced(index, 1));
    }
    for (const [index, entry] of entries.entries()) {
      const changed = (change: Partial<Entry>): Draft =>
        new Container(mould, entries.with(index, { ...entry, ...change }));
      const { key, value } = entry;
      if (value instanceof Container && value.mould.origin) {
        for (const inner of value.#nearest(value.mould.origin)) yield changed({ value: inner });
      }
      for (const smaller of value.shrink()) yield changed({ value: smaller });
      for (const smaller of key?.shrink() ?? []) yield changed({ key: smaller });
    }
  }

  *#nearest(origin: object): Iterable<Draft> {
    for (const { value } of this.entries) {
      if (value instanceof Container) yield* value.mould.origin === origin ? [value] : value.#nearest(origin);
    }
  }
}
