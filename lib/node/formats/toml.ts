import { parse, TomlDate, TomlError } from 'smol-toml';
import { SchemaError } from '../../errors/errors.js';
import { MAX_DEPTH } from '../../limits.js';
import { setOwn } from '../../values/kinds.js';
import { TOO_DEEP, type Parsed, type Source } from '../source.js';
import { exactInteger } from './entries.js';
import { walkToml, type Token } from './toml-outline.js';
import { tomlLocator } from './toml-places.js';

const END_OF_MONTH = /^\d{4}-\d\d-(29|30|31)/;
const LEAP_SECOND = /^((?:\d{4}-\d\d-\d\d.)?\d\d:\d\d:)60/;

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

/** As text, because a local date or time is no instant, and schemas describe these as strings. */
function dateText(date: TomlDate): string {
  return date.toISOString().replace('.000', '');
}

/** The parser goes through `Date`, which has no 60th second, so it is handed the text that such a time reads as. */
function quoteLeapSeconds({ text }: Source, times: Token[]): string {
  let end = 0;
  const pieces = times.map((time) => {
    const before = text.slice(end, time.offset);
    end = time.offset + time.text.length;
    const date = new TomlDate(time.text.replace(LEAP_SECOND, '$159'));
    return before + (date.isValid() ? `"${dateText(date).replace(/(:\d\d):59/, '$1:60')}"` : time.text);
  });
  return pieces.join('') + text.slice(end);
}

/** Refuses what the parser would build too deep or misread, and gives the text for it to read. */
function prepare(source: Source): string {
  const leapSeconds: Token[] = [];
  walkToml(source, {
    onHeader() {},
    onValue(value) {
      const [date, day] = END_OF_MONTH.exec(value.text) ?? [];
      // The parser reads 30 February as a day in March.
      if (date && new Date(date).getUTCDate() !== Number(day)) throw source.error(value.offset, 'invalid date');
      if (LEAP_SECOND.test(value.text)) leapSeconds.push(value);
    },
  });
  return quoteLeapSeconds(source, leapSeconds);
}

function toPlain(source: Source, value: unknown, depth: number): unknown {
  if (typeof value === 'bigint') return exactInteger(value);
  if (value instanceof TomlDate) return dateText(value);
  if (typeof value !== 'object' || !value) return value;
  if (depth >= MAX_DEPTH) throw new SchemaError([], TOO_DEEP, { file: source.file });
  if (Array.isArray(value)) return value.map((item) => toPlain(source, item, depth + 1));
  const object = {};
  for (const [key, item] of Object.entries(value)) setOwn(object, key, toPlain(source, item, depth + 1));
  return object;
}

/** TOML 1.1: always one table. */
export function parseToml(source: Source): Parsed[] {
  return [{ data: toPlain(source, parseText(source, prepare(source)), 0), locate: tomlLocator(source) }];
}
