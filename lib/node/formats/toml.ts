import { parse, TomlDate, TomlError } from 'smol-toml';
import { SchemaError } from '../../errors/errors.js';
import { MAX_DEPTH } from '../../limits.js';
import { setOwn } from '../../values/kinds.js';
import { TOO_DEEP, type Parsed, type Source } from '../source.js';
import { exactInteger } from './entries.js';

/** The parser's depth limit leaves out dotted keys, and would build every level of one before we could count them. */
const DEEP_KEY = new RegExp(
  String.raw`(?:^[ \t[]*|[{,][ \t]*)(?:(?:[\w-]+|"[^"\n]*"|'[^'\n]*')[ \t]*\.[ \t]*){${MAX_DEPTH + 1}}`,
  'm',
);
const END_OF_MONTH = /\b(\d{4}-\d\d-)(29|30|31)/g;

function parseText(source: Source, text: string): unknown {
  try {
    return parse(text, { integersAsBigInt: 'asNeeded', maxDepth: MAX_DEPTH });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message
      .split('\n', 1)[0]
      .replace('Invalid TOML document: ', '')
      .replace(/.*excessively nested.*/, TOO_DEEP)
      .replace(/^trying to redefine.*/, 'duplicate key: this table or value is already defined');
    throw source.syntaxError(error, cause);
  }
}

/** The parser reads 30 February as a day in March. It does refuse day 90, and only where that is a date and not text. */
function refuseMissingDays(source: Source): void {
  const marked = source.text.replace(END_OF_MONTH, (date, month: string, day: string) =>
    new Date(date).getUTCDate() === Number(day) ? date : `${month}${Number(day) + 60}`,
  );
  if (marked !== source.text) parseText(source, marked);
}

function toPlain(source: Source, value: unknown, depth: number): unknown {
  if (typeof value === 'bigint') return exactInteger(value);
  // As text, because a local date or time is no instant, and schemas describe these as strings.
  if (value instanceof TomlDate) return value.toISOString().replace('.000', '');
  if (typeof value !== 'object' || !value) return value;
  if (depth >= MAX_DEPTH) throw new SchemaError([], TOO_DEEP, { file: source.file });
  if (Array.isArray(value)) return value.map((item) => toPlain(source, item, depth + 1));
  const object = {};
  for (const [key, item] of Object.entries(value)) setOwn(object, key, toPlain(source, item, depth + 1));
  return object;
}

/** TOML: always one table. The parser keeps no positions for values. */
export function parseToml(source: Source): Parsed[] {
  const deepKey = source.text.search(DEEP_KEY);
  if (deepKey >= 0) throw source.error(deepKey, TOO_DEEP);
  const data = toPlain(source, parseText(source, source.text), 0);
  refuseMissingDays(source);
  return [{ data, locate: () => ({ file: source.file }) }];
}
