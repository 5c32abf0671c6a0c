// Entries that take whole lines: those of a YAML block, and TOML's keys and tables.
import { arrangeGaps, isSpaced } from './gaps.js';
import { lineEnd, lineStart, matchAt, type Span } from './text.js';

/** An entry's lines, from the first comment that it owns to just before its last `\n`. */
export interface Lines extends Span {
  /** The end of the comments that hang under it. They move with it, but are not its own, so they outlast it. */
  tail: number;
}

/** An entry's text, and its old index if it had one. */
export interface Row {
  index?: number;
  text: string;
}

const COMMENT_LINE = /[ \t]*#/y;

/** Where the comments directly above a line start. They start no earlier than `floor`. */
export function commentsAbove(text: string, offset: number, floor: number): number {
  let start = lineStart(text, offset);
  while (start > floor) {
    const above = lineStart(text, start - 1);
    if (above < floor || !matchAt(COMMENT_LINE, text, above)) break;
    start = above;
  }
  return start;
}

/** Where the comments directly below a line's end stop, if they are indented by at least `indent`. */
export function commentsBelow(text: string, offset: number, indent = 0): number {
  let end = offset;
  while (matchAt(COMMENT_LINE, text, end + 1).length > indent) end = lineEnd(text, end + 1);
  return end;
}

/** The line after a document's header: the comments that it starts with. */
export function afterHeader(text: string, start: number): number {
  const first = start + matchAt(/\s*\n/y, text, start).length;
  return commentsBelow(text, first - 1) + 1;
}

/** The text that replaces the old entries, from the start of the first to the last `\n`, which it includes. */
export function writeLines(text: string, old: Lines[], rows: Row[], spacedByDefault = false): string {
  const kept = new Set(rows.map(({ index }) => index));
  const after = old.map(({ end, tail }, index) =>
    text.slice(kept.has(index) ? tail : end, old[index + 1]?.start ?? tail + 1),
  );
  // The first gap stands for the line above, which matters if it is a header.
  const above = old.length > 0 && commentsAbove(text, old[0].start, 0) < old[0].start ? '#\n' : '\n';
  const gaps = [above, ...(old.length > 0 ? after : ['\n'])];
  const spaced = isSpaced(gaps) ?? (() => spacedByDefault);
  const order = rows.map(({ index }) => index);
  const [first, ...rest] = arrangeGaps(gaps, order, (near) => (spaced(near) ? '\n\n' : '\n'));
  const tailOf = ({ index }: Row): string => (index === undefined ? '' : text.slice(old[index].end, old[index].tail));
  return first.slice(above.length) + rows.map((row, at) => row.text + tailOf(row) + rest[at]).join('');
}
