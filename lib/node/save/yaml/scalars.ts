// The text of a YAML scalar, such that versions 1.1 and 1.2 read it alike.
import { Document } from 'yaml';
import { numberText } from '../numbers.js';

/** What only an escape can hold. YAML 1.1 ends a line at U+0085, U+2028 and U+2029. */
const UNPRINTABLE = /[^\t\n\x20-\x7e\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10ffff}]/u;
const TIMESTAMP = /^\d{4}-\d\d-\d\d(?:[Tt ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)?$/;
const LEAST_FOLD_WIDTH = 60;

/** Whether text needs no quotes. Between brackets, fewer characters are safe. */
export function isPlain(text: string, inFlow = false): boolean {
  if (UNPRINTABLE.test(text) || /[\t\n]|^(?:=|<<)$/.test(text) || (inFlow && /[,[\]{}?]|^:/.test(text))) return false;
  return new Document(text, { compat: 'yaml-1.1' }).toString({ lineWidth: 0 }) === `${text}\n`;
}

/** Whether both are dates, which YAML 1.1 tells from text by their lack of quotes. */
export function areBareDates(written: string, text: string): boolean {
  return TIMESTAMP.test(written) && TIMESTAMP.test(text) && !Number.isNaN(Date.parse(text));
}

export function quoted(text: string, quote: string): string {
  if (quote === "'" && !UNPRINTABLE.test(text) && !/[\t\n]/.test(text)) return `'${text.replaceAll("'", "''")}'`;
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(new RegExp(UNPRINTABLE, 'gu'), escape);
}

/** A number, a boolean or null. */
export function simpleText(value: unknown): string {
  if (typeof value !== 'number') return String(value);
  if (Number.isFinite(value)) return numberText(value);
  return Number.isNaN(value) ? '.nan' : value > 0 ? '.inf' : '-.inf';
}

export interface BlockShape {
  /** The column of the lines, and how much of that is theirs. */
  column: number;
  step: number;
  /** For a folded block, how long a line may be. */
  width?: number;
  /** Whether it may end in blank lines, which would swallow any that follow it. */
  mayKeep: boolean;
}

function fold(line: string, width: number): string {
  return line.replace(new RegExp(`(?=.{${width + 1}})(.{0,${width - 1}}\\S|.*?\\S) (?=\\S)`, 'gy'), '$1\n');
}

/** The header and the lines of a block scalar, if one can hold the text. */
export function blockScalar(
  text: string,
  { column, step, width, mayKeep }: BlockShape,
): [header: string, lines: string] | undefined {
  const lines = text.split('\n');
  const last = lines.findLastIndex(Boolean);
  const ends = lines.length - 1 - last;
  const indented = /^\n*[ \t]/.test(text);
  // Readers disagree on a first or last line that is all space.
  const blankEdge = !lines.find(Boolean)?.trim() || !lines[last].trim();
  if (blankEdge || UNPRINTABLE.test(text) || (ends > 1 && !mayKeep) || (indented && step > 9)) return undefined;
  const folded = width !== undefined && !/^\s|\n[ \t]/.test(text);
  let body = lines.slice(0, last + 1).join('\n');
  if (folded)
    body = body.replace(/\n+/g, '$&\n').replace(/.+/g, (line) => fold(line, Math.max(width, LEAST_FOLD_WIDTH)));
  const header = `${folded ? '>' : '|'}${indented ? step : ''}${['-', ''][ends] ?? '+'}`;
  return [header, body.replace(/^(?=.)/gm, ' '.repeat(column)) + '\n'.repeat(Math.max(ends - 1, 0))];
}
