// What each `format` takes: those of ajv-formats, mended where they are wrong or cannot take a long text.
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { isFunction, isRegExp, ownValue } from '../values/kinds.js';
import { matches } from '../values/pattern.js';

type TextTest = (text: string) => boolean;

/** A regular expression with a repeated group runs out of stack on a few megabytes, which a `data:` URI can have. */
const LONGEST_WHOLE_TEXT = 10_000;

function stock(name: string): TextTest | undefined {
  const format = ownValue(fullFormats, name);
  const test = (typeof format === 'object' && ownValue(format!, 'validate')) || format;
  if (isRegExp(test)) return (text) => matches(test, text);
  return isFunction(test) ? (text) => Boolean(test(text)) : undefined;
}

/** The stock test, on a text whose long tail has lost the pieces that are valid anywhere in it. */
function forAnyLength(name: string, alwaysValid: RegExp): [string, TextTest] {
  const test = stock(name)!;
  // A letter stands in for each piece that follows something doubtful, so that its neighbours cannot join and pass.
  const shortened = (text: string): string => {
    let end = 0;
    return text.replace(alwaysValid, (piece, offset: number) => {
      const adjoins = offset === end;
      end = offset + piece.length;
      return offset < LONGEST_WHOLE_TEXT ? piece : adjoins ? '' : 'z';
    });
  };
  return [name, (text) => test(text.length > LONGEST_WHOLE_TEXT ? shortened(text) : text)];
}

/** The stock test takes a line break or a tab for the `T`. */
function onOneLine(name: string): [string, TextTest] {
  const test = stock(name)!;
  return [name, (text) => test(text) && /[t ]/i.test(text[10])];
}

const IN_URI = /%[\da-f]{2}|[\w.~!$&'()*+,;=:@/?-]{1,1000}/gi;
const IN_POINTER = /~[01]|[^~]{1,1000}/g;

const TEXT_FORMATS = new Map<string, TextTest>([
  // The stock test passes any text that has one good line.
  ['byte', (text) => text.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(text)],
  // The stock test refuses every host that is not public.
  ['url', (text) => /^(?:https?|ftp):\/\/[^\s/\\]\S*$/i.test(text) && URL.canParse(text)],
  onOneLine('date-time'),
  onOneLine('iso-date-time'),
  forAnyLength('uri', IN_URI),
  forAnyLength('uri-reference', IN_URI),
  forAnyLength('json-pointer', IN_POINTER),
  forAnyLength('relative-json-pointer', IN_POINTER),
  forAnyLength('json-pointer-uri-fragment', /%[\da-f]{2}|~[01]|[\w.!$&'()*+,;=:@/-]{1,1000}/gi),
]);

const NUMBER_FORMATS = new Map<string, (value: number | bigint) => boolean>([
  ['int32', (value) => Number.isInteger(Number(value)) && value >= -(2 ** 31) && value < 2 ** 31],
  // As a number, the largest int64 is rounded up to 2 ** 63.
  [
    'int64',
    (value) =>
      typeof value === 'bigint'
        ? BigInt.asIntN(64, value) === value
        : Number.isInteger(value) && Math.abs(value) <= 2 ** 63,
  ],
  ['float', () => true],
  ['double', () => true],
]);

/** The test of a format, if it is known. A value of a type that the format is not for passes. */
export function formatTest(name: string): ((value: unknown) => boolean) | undefined {
  const forNumbers = NUMBER_FORMATS.get(name);
  if (forNumbers) return (value) => (typeof value !== 'number' && typeof value !== 'bigint') || forNumbers(value);
  const forText = TEXT_FORMATS.get(name) ?? stock(name);
  return forText && ((value) => typeof value !== 'string' || forText(value));
}
