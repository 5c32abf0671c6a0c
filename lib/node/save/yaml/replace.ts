// Puts another value in an entry of a block, among the old value's anchor and comments.
import { lineEnd, matchAt, spliced } from '../layout/text.js';
import { attach, type Piece, type Slot } from './fresh.js';
import type { BlockEntry } from './tree.js';

/** The space and comments between an entry's mark and its value. The anchor and the tag are taken out. */
function textBefore(text: string, { value, mark, end: last }: BlockEntry, wasNested: boolean): string {
  const start = mark ?? last;
  const end = wasNested ? Math.max((value.entries[0] as BlockEntry).lines.start - 1, start) : value.start;
  const cuts = [value.anchor?.offset, value.tag?.offset]
    .filter((offset) => offset !== undefined)
    .map((offset) => ({ start: offset, end: offset + matchAt(/\S+[ \t]*/y, text, offset).length, text: '' }));
  return spliced(text, { start, end }, cuts);
}

/** The rest of the line that an inline value ends on, or that a block scalar starts on. */
function textAfter(text: string, { value }: BlockEntry): string {
  const end = value.block ? value.start + value.source.length : value.end;
  return text.slice(end, lineEnd(text, end));
}

/** All that is to follow the entry's `:` or `-`. */
export function replaceValue(text: string, old: BlockEntry, piece: Piece, { column = 0, dash = false }: Slot): string {
  const wasNested = old.value.block && old.value.kind !== 'scalar';
  const before = textBefore(text, old, wasNested);
  const head = `${old.value.anchor?.source ?? ''} ${piece.head}`.trim();
  if (!wasNested && !piece.nested) return (before || ' ') + head + textAfter(text, old) + piece.below;
  const [first, ...rest] = (wasNested ? before : before.trimEnd() + textAfter(text, old)).split('\n');
  const comment = first.trim() && (/^\s/.test(first) ? first : ` ${first}`);
  const others = rest.map((line) => `\n${line}`).join('');
  if (!piece.nested) return ` ${head}${comment}${piece.below}${others}`;
  if (comment || others) return (head && ` ${head}`) + comment + others + piece.below;
  return attach(' '.repeat(column + 1), { ...piece, head }, dash && !/^\s*#/.test(piece.below)).slice(column + 1);
}
