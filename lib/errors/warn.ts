// The one way to warn. A warning stands where an error would break a program that works today.

/** Places can come from untrusted data without end, and each one that is remembered costs memory. */
const MOST_PLACES = 1000;

const warned = new WeakMap<object, Set<string>>();

/** Warns, once for each `place` within `owner`, such as a class. The text says what to write instead. */
export function warnOnce(owner: object, place: string, text: () => string): void {
  const places = warned.get(owner) ?? new Set();
  if (places.has(place) || places.size >= MOST_PLACES) return;
  warned.set(owner, places.add(place));
  console.warn(text());
}
