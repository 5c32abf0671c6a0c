// Finds a path's place in a text on demand, one container at a time: a tree of places is many times the size of the data.
import { GROWTH_PER_KEY } from '../../limits.js';
import { heapWatch } from '../heap.js';
import type { Parsed, Part, Source } from '../source.js';

/** Where the two halves of an entry start. */
export type Offsets = Record<Part, number>;

/** Where an object's entries start, or a list's items. */
export type Places = Map<string, Offsets> | number[];

const STEPS_WORTH_SKIPPING = 64;

/** Remembers where the longer inner containers end, so that a path of 200 steps does not walk the same text 200 times. */
export class Skips {
  readonly #ends = new Map<number, number>();
  readonly #open: { start: number; steps: number }[] = [];
  readonly #watch: ReturnType<typeof heapWatch>;
  #steps = 0;

  constructor(file: string) {
    this.#watch = heapWatch(file);
  }

  /** Counts a token, which may be added to these places. */
  step(places?: Places): void {
    this.#steps++;
    this.#watch(1, Array.isArray(places) ? places.length * 4 : (places?.size ?? 0) * GROWTH_PER_KEY);
  }

  /** The offset after the container that opens here, if it is known. If not, `close` must follow. */
  open(start: number): number | undefined {
    const end = this.#ends.get(start);
    if (!end) this.#open.push({ start, steps: this.#steps });
    return end;
  }

  close(bracket: number): void {
    const { start, steps } = this.#open.pop()!; // The parser has accepted the text, so its brackets pair up.
    if (this.#steps - steps < STEPS_WORTH_SKIPPING) return;
    this.#ends.set(start, bracket + 1);
    this.#steps = steps;
  }
}

function placeOf(places: Places | undefined, step: string | number): Offsets | undefined {
  if (!Array.isArray(places)) return places?.get(String(step));
  const offset = places.at(Number(step) >= 0 ? Number(step) : Infinity);
  return offset === undefined ? undefined : { key: offset, value: offset };
}

/** A document's `locate`, from the offset of its top value and the places inside the value at any offset. */
export function locator(
  source: Source,
  top: number,
  placesIn: (offset: number) => Places | undefined,
): Parsed['locate'] {
  const known = new Map<number, Places | undefined>();
  return (path, part) => {
    let at: Offsets = { key: top, value: top };
    for (const step of path) {
      if (!known.has(at.value)) known.set(at.value, placesIn(at.value));
      const next = placeOf(known.get(at.value), step);
      if (!next) return source.position(at.value);
      at = next;
    }
    return source.position(at[part]);
  };
}
