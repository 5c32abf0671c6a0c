// New TOML 1.0 text for keys and inline values, in the style of a value that the file has.
import { isObject, isString } from '../../../values/kinds.js';
import { keysOf, valueAt, type Key } from '../data.js';
import { readFragment } from '../fragment.js';
import { indentAt } from '../layout/text.js';
import { numberText } from '../numbers.js';
import type { TomlValue } from './tree.js';

const DATE = /^(?:\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d\S*)?|\d\d:\d\d:\d\d\S*)$/;
const BARE_DATE = /^\d+(?:-\d\d-|:)/;
const FLOAT = /^[+-]?(?:[\d_]+[.eE]|inf|nan)/;
const RADIXES: Record<string, number> = { '0x': 16, '0o': 8, '0b': 2 };
/** What only an escape can hold, in a string of several lines. */
const CONTROL = /[^\P{Cc}\t\n]/u;

function basic(text: string): string {
  return JSON.stringify(text).replaceAll('\x7f', '\\u007f');
}

export function keyText(key: Key): string {
  return /^[\w-]+$/.test(String(key)) ? String(key) : basic(String(key));
}

export function isFloat(written: string): boolean {
  return FLOAT.test(written);
}

/** `written` is the text whose quotes it keeps, where they can hold it. */
function stringText(text: string, written: string): string {
  const fence = /^(?:'''|"""|')/.exec(written)?.[0];
  if (fence === "'" && !/['\n]/.test(text) && !CONTROL.test(text)) return `'${text}'`;
  if (fence?.length !== 3) return basic(text);
  // A newline right after the opening quotes is no part of the string.
  const opening = written[3] === '\n' || text[0] === '\n' ? '\n' : '';
  if (fence === "'''" && !/'''|'$/.test(text) && !CONTROL.test(text)) return `'''${opening}${text}'''`;
  const escaped = text.replace(/\\|"(?=""|$)|[^\P{Cc}\t\n]/gu, (character) => basic(character).slice(1, -1));
  return `"""${opening}${escaped}"""`;
}

function numberLike(value: number | bigint, written: string): string {
  if (typeof value === 'number' && !Number.isFinite(value))
    return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const prefix = written.slice(0, 2);
  if (!RADIXES[prefix] || value < 0 || !Number.isSafeInteger(value)) return numberText(value, isFloat(written));
  const digits = value.toString(RADIXES[prefix]);
  return prefix + (/[A-F]/.test(written) ? digits.toUpperCase() : digits);
}

/** A value for the right of an `=`. `like` is the one that it replaces, or its counterpart in a neighbour. */
export function valueText(text: string, value: unknown, like?: TomlValue): string {
  const written = like ? text.slice(like.start, like.end) : '';
  if (isString(value)) {
    const bare = BARE_DATE.test(written) && DATE.test(value) && readFragment('toml', value) === value;
    return bare ? value : stringText(value, written);
  }
  if (typeof value === 'number' || typeof value === 'bigint') return numberLike(value, written);
  if (!isObject(value)) return String(value);
  if (Array.isArray(value)) {
    const first = like?.items?.[0];
    const items = value.map((item) => valueText(text, item, first));
    if (!first || items.length === 0 || !text.slice(like.start, first.start).includes('\n'))
      return `[${items.join(', ')}]`;
    return `[${items.map((item) => `\n${indentAt(text, first.start)}${item},`).join('')}\n${indentAt(text, like.start)}]`;
  }
  const pairs = keysOf(value).map(
    (key) =>
      `${keyText(key)} = ${valueText(text, valueAt(value, key), like?.table?.children?.get(String(key))?.value)}`,
  );
  const padding = pairs.length === 0 || /^\{[^\s}]/.test(written) ? '' : ' ';
  return `{${padding}${pairs.join(', ')}${padding}}`;
}
