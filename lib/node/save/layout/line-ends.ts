// Editors work on `\n`. This gives their text the file's own line ends back.
import { growth } from '../../../limits.js';
import { matchItems } from '../match.js';

const LINE_END = /\r\n?|\n/g;
/** About how much memory it takes to follow one line. */
const WORDS_PER_LINE = 24;

/** Where a file mixes line ends, each line keeps its own, and a new line takes that of the line above. */
export function restoreLineEnds(original: string, edited: string): string {
  if (!original.includes('\r')) return edited;
  const ends = original.match(LINE_END)!;
  if (ends.every((end) => end === ends[0])) return edited.replaceAll('\n', ends[0]);
  growth.watch?.(ends.length * WORDS_PER_LINE);
  const lines = edited.split('\n');
  const order = matchItems(original.split(LINE_END), lines);
  let end = ends[0];
  return lines.map((line, at) => (at < lines.length - 1 ? line + (end = ends[order[at] ?? -1] ?? end) : line)).join('');
}
