// The text between entries (space, and the comments that no entry owns) as entries come, go and move.
import { unmoved, type Order } from '../match.js';

const COMMENT = /[^\s,]/;
const BLANK_LINE = /\n[ \t]*\n/;

export function hasComment(gap: string): boolean {
  return COMMENT.test(gap);
}

/** Whether blank lines set off most entries, and the one near this gap. `undefined` if there is only one entry. */
export function isSpaced(gaps: string[]): ((near: number) => boolean) | undefined {
  const inner = gaps.slice(1, -1).map((gap) => BLANK_LINE.test(gap));
  const most = inner.filter(Boolean).length * 2 > inner.length;
  return inner.length > 0 ? (near) => most && inner[Math.min(Math.max(near - 1, 0), inner.length - 1)] : undefined;
}

/** The one gap that is left of the two around an entry that has gone. */
function join(before: string, after: string, first: boolean, last: boolean): string {
  if (!hasComment(before) && !hasComment(after)) {
    return last || (!first && after.split('\n').length > before.split('\n').length) ? after : before;
  }
  if (!after.includes('\n')) return before + after.trimStart();
  const head = before.includes('\n') ? before.slice(0, before.lastIndexOf('\n')) : before.trimEnd();
  const blankAbove = head ? !head.slice(head.lastIndexOf('\n') + 1).trim() : first;
  return head + (blankAbove ? after.replace(/^\s*\n/, '\n') : after);
}

/**
 * The gaps before, between and after the entries in their new order, from those around the old ones.
 * `separator` makes a gap for an added entry, near the old gap of that index.
 */
export function arrangeGaps(gaps: string[], order: Order, separator: (near: number) => string): string[] {
  const stays = unmoved(order);
  // After a sort or a reversal, no entry has a better claim to its place than another.
  if (stays.size * 2 < order.filter((index) => index !== undefined).length) stays.clear();
  const count = gaps.length - 1;
  const result: string[] = [];
  let [gap, slot, waiting] = [gaps[0], 0, 0];
  const fillTo = (end: number): void => {
    for (; slot < end; slot++) {
      if (waiting > 0) {
        waiting--;
        result.push(gap);
        gap = gaps[slot + 1];
      } else gap = join(gap, gaps[slot + 1], result.length === 0, slot === count - 1);
    }
    for (; waiting > 0; waiting--) {
      result.push(result.length === 0 ? gap : separator(slot));
      if (result.length === 1) gap = separator(slot);
    }
  };
  for (const index of order) {
    if (index !== undefined && stays.has(index)) {
      fillTo(index);
      result.push(gap);
      gap = gaps[++slot];
    } else waiting++;
  }
  fillTo(count);
  return [...result, gap];
}
