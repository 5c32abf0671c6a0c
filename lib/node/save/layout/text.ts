// Offsets and lines in a text whose lines all end in `\n`.

export interface Span {
  start: number;
  end: number;
}

/** New text for a span. */
export interface Splice extends Span {
  text: string;
}

/** A span's text, with the splices that lie in it made. */
export function spliced(text: string, { start, end }: Span, splices: Splice[]): string {
  let at = start;
  let result = '';
  for (const splice of splices.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(at, splice.start) + splice.text;
    at = splice.end;
  }
  return result + text.slice(at, end);
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The offset of the line's `\n`. */
export function lineEnd(text: string, offset: number): number {
  return text.indexOf('\n', offset);
}

/** What a sticky pattern matches at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}

/** The space that starts the line. */
export function indentAt(text: string, offset: number): string {
  return matchAt(/[ \t]*/y, text, lineStart(text, offset));
}

export function isOneLine(text: string, { start, end }: Span): boolean {
  return !text.slice(start, end).includes('\n');
}

/** Swaps one indentation for another in each line after the first. */
export function reindent(text: string, from: string, to: string): string {
  if (from === to) return text;
  return text.replace(/\n(?!\n)([ \t]*)/g, (_, indent: string) => `\n${to}${indent.slice(from.length)}`);
}
