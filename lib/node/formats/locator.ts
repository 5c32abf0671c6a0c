// Finds a path's place in a text on demand, one container at a time: a tree of places is many times the size of the data.
import type { Parsed, Part, Source } from '../source.js';

/** Where the two halves of an entry start. */
export type Offsets = Record<Part, number>;

/** Where an object's entries start, or a list's items. */
export type Places = Map<string, Offsets> | number[];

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
