// TOML as plain data.
import { parse, TomlDate, TomlError } from 'smol-toml';
import { SchemaError } from '../../errors/errors.js';
import { GROWTH_PER_KEY, MAX_DEPTH } from '../../limits.js';
import { setOwn, type Dictionary } from '../../values/kinds.js';
import { heapWatch, isFull, needRoom, watched, WatchedText } from '../heap.js';
import { occurrences, TOO_DEEP, type Parsed, type Source } from '../source.js';
import { exactInteger } from './entries.js';
import { walkToml, type Token } from './toml-outline.js';
import { tomlLocator } from './toml-places.js';

const END_OF_MONTH = /^\d{4}-\d\d-(29|30|31)/;
const LEAP_SECOND = /^((?:\d{4}-\d\d-\d\d.)?\d\d:\d\d:)60/;

/** The least that the parser takes, in bytes. It keeps a table of its own for each key outside brackets. */
const COST = { table: 150, value: 8, line: 40 };
const NEAR = 2 ** 14;

/** The text for the parser to read, and the offsets at which a large table will grow by so many bytes. */
interface Prepared {
  text: string;
  growths: [offset: number, bytes: number][];
}

/** For an error, the parser splits the whole text into lines to quote some, and the text before it to count them. */
class TomlText extends WatchedText {
  override split(): string[] {
    return [];
  }

  override slice(start?: number, end?: number): string {
    const text = super.slice(start, end);
    if (start === 0) needRoom(this.file, occurrences(text, '\n') * COST.line);
    return text;
  }
}

function parseText(source: Source, { text, growths }: Prepared): unknown {
  const spareAt = (offset: number): number =>
    growths.reduce((most, [at, bytes]) => (Math.abs(at - offset) < NEAR ? Math.max(most, bytes) : most), 0);
  try {
    return parse(watched({ file: source.file, text }, spareAt, TomlText), {
      integersAsBigInt: 'asNeeded',
      maxDepth: MAX_DEPTH,
    });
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
function quoteLeapSecond(time: string): string {
  const date = new TomlDate(time.replace(LEAP_SECOND, '$159'));
  return date.isValid() ? `"${dateText(date).replace(/(:\d\d):59/, '$1:60')}"` : time;
}

/** Refuses what the parser would build too deep or too large, or misread. */
function prepare(source: Source): Prepared {
  const watch = heapWatch(source.file);
  /** The keys so far of the open table at each depth. */
  const keys = [0];
  const growths: Prepared['growths'] = [];
  let [text, end, tables, cost] = ['', 0, 0, 0];
  const count = (size: number, { offset }: Token): void => {
    if (size > NEAR && isFull(size)) growths.push([offset + text.length - end, 2 * size * GROWTH_PER_KEY]);
  };
  walkToml(source, {
    onHeader(brackets) {
      watch(1, (cost += 2 * COST.table));
      keys[0] = 0;
      if (brackets.text === '[') count(++tables, brackets);
    },
    onValue(value, key, depth) {
      watch(1, (cost += depth === 0 || value.text === '{' ? COST.table : COST.value));
      keys[depth + 1] = 0;
      if (key.length > 0) count(++keys[depth], value);
      const [date, day] = END_OF_MONTH.exec(value.text) ?? [];
      // The parser reads 30 February as a day in March.
      if (date && new Date(date).getUTCDate() !== Number(day)) throw source.error(value.offset, 'invalid date');
      if (!LEAP_SECOND.test(value.text)) return;
      text += source.text.slice(end, value.offset) + quoteLeapSecond(value.text);
      end = value.offset + value.text.length;
    },
  });
  return { text: text + source.text.slice(end), growths };
}

/** It empties the parser's tables as it goes, so that the data is never there twice. */
function toPlain(file: string, top: unknown): unknown {
  const watch = heapWatch(file);
  function convert(value: unknown, depth: number): unknown {
    watch();
    if (typeof value === 'bigint') return exactInteger(value);
    if (value instanceof TomlDate) return dateText(value);
    if (typeof value !== 'object' || !value) return value;
    if (depth >= MAX_DEPTH) throw new SchemaError([], TOO_DEEP, { file });
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) value[index] = convert(value[index], depth + 1);
      return value;
    }
    const table = value as Dictionary;
    const keys = Object.keys(table);
    // A copy of a small table is a quarter of its size, and a copy of a large one is as large.
    const object: object = keys.length > 1000 ? Object.setPrototypeOf(table, Object.prototype) : {};
    for (const key of keys) {
      const item = table[key];
      table[key] = undefined;
      setOwn(object, key, convert(item, depth + 1));
    }
    return object;
  }
  return convert(top, 0);
}

/** TOML 1.1: always one table. */
export function parseToml(source: Source): Parsed[] {
  return [{ data: toPlain(source.file, parseText(source, prepare(source))), locate: tomlLocator(source) }];
}
