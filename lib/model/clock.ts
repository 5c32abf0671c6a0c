/**
 * Tells a class's cached tables whether they can be trusted. A parent holds no reference to its subclasses, so that
 * they can be collected; when any class changes, each finds out for itself by comparing numbers.
 */
export const clock = {
  /** Goes up whenever a class gains a member. */
  revision: 1,
  /** The revision, or -1 while a change is under way. A quick write, which cannot be taken back, must match it. */
  quick: 1,
};

export function tick(): void {
  clock.revision++;
  if (clock.quick !== -1) clock.quick = clock.revision;
}
