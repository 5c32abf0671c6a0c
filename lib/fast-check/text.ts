// Draws strings of a length, for patterns and in formats.
import fc, { type Arbitrary } from 'fast-check';
import { formatTest } from '../formats/format-tests.js';
import type { Bounds, Dice } from './dice.js';
import type { Draft } from './draft.js';

/** What is known of a string. Its length is in code points. */
export interface TextLimits extends Bounds {
  patterns?: RegExp[];
  formats?: string[];
}

const TRIES = 12;

/** The dates from 1900 to 2100. */
export const DATES = fc.date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });

const isoText = (start: number, end?: number) => () => DATES.map((date) => date.toISOString().slice(start, end));
const like = (pattern: RegExp) => () => fc.stringMatching(pattern);
const orLike = (make: () => Arbitrary<string>, pattern: RegExp) => () => fc.oneof(fc.stringMatching(pattern), make());
const urls = orLike(() => fc.webUrl(), /^https?:\/\/[a-z]{1,8}\.[a-z]{2,3}(\/[a-z]{1,5})?$/);

const FORMATS = new Map<string, () => Arbitrary<string>>([
  ['email', orLike(() => fc.emailAddress(), /^[a-z]{1,6}@[a-z]{1,6}\.[a-z]{2,3}$/)],
  ['hostname', orLike(() => fc.domain(), /^[a-z]{1,8}$/)],
  ['uri', urls],
  ['url', urls],
  ['uri-reference', urls],
  ['uri-template', urls],
  ['uuid', () => fc.uuid({ version: [4, 1, 7] })],
  ['ipv4', () => fc.ipV4()],
  ['ipv6', () => fc.ipV6()],
  ['date', isoText(0, 10)],
  ['time', isoText(11)],
  ['iso-time', isoText(11)],
  ['date-time', isoText(0)],
  ['iso-date-time', isoText(0)],
  ['duration', like(/^P(\d{1,3}[YMWD]|T\d{1,3}[HMS])$/)],
  ['byte', () => fc.base64String()],
  ['json-pointer', like(/^(\/\w{0,6}){0,3}$/)],
  ['json-pointer-uri-fragment', like(/^#(\/\w{0,6}){0,3}$/)],
  ['relative-json-pointer', like(/^\d(\/\w{0,6}){0,3}$/)],
]);

/** Making an arbitrary for strings costs far more than drawing from one. */
const made = new Map<string, Arbitrary<string> | undefined>();

function once(key: string, make: () => Arbitrary<string> | undefined): Arbitrary<string> | undefined {
  if (!made.has(key)) made.set(key, make());
  return made.get(key);
}

/** An escape, a class, the start of a lookaround, or one character. */
const TOKENS = /\\[^]|\[(?:\\[^]|[^\]\\])*\]|\(\?<?[=!]|[^]/g;

/** For a negated class, fast-check draws printable ASCII until one character fits, which may be never. */
function reachable(negated: string, flags: string): string {
  const test = new RegExp(negated, flags);
  for (let code = 0x20; code < 0xd800; code++) {
    const character = String.fromCharCode(code);
    if (test.test(character)) return code < 0x7f ? negated : character;
  }
  return '\\n';
}

/** A pattern without what fast-check cannot follow. The strings that it gives are tested against the whole one. */
function simplified(pattern: RegExp): RegExp {
  const flags = pattern.flags.replace('v', 'u').replace(/[^su]/g, '');
  let open = 0;
  const tokens = (pattern.source.match(TOKENS) ?? []).map((token) => {
    if (open > 0 || token.startsWith('(?')) {
      open += token.startsWith('(') ? 1 : token === ')' ? -1 : 0;
      return '';
    }
    return /^\\[bB1-9]/.test(token) ? '' : token.startsWith('[^') ? reachable(token, flags) : token;
  });
  return new RegExp(tokens.join(''), flags);
}

function matching(pattern: RegExp, size: 'xsmall' | 'small'): Arbitrary<string> | undefined {
  try {
    return fc.stringMatching(simplified(pattern), { size });
  } catch {
    // Plain strings are tried in its place.
    return undefined;
  }
}

/** Cuts a text, or repeats its end, which keeps it within most patterns. */
function fitted(text: string, { min = 0, max = Infinity }: Bounds): string {
  const characters = Array.from(text).slice(0, max);
  return characters.join('') + (characters.at(-1) ?? 'a').repeat(Math.max(0, min - characters.length));
}

/** A string within the limits, or, if none turns up, one that is only near them. */
export function drawText(dice: Dice, limits: TextLimits = {}): Draft | undefined {
  const { min = 0, max = Infinity, patterns = [], formats = [] } = limits;
  if (min > max || min === Infinity) return undefined;
  const size = dice.pick(['xsmall', 'small', 'small'] as const);
  const sources = [
    ...patterns.flatMap((pattern) => once(`${size} ${pattern}`, () => matching(pattern, size)) ?? []),
    ...formats.flatMap((format) => once(`format ${format}`, () => FORMATS.get(format)?.()) ?? []),
  ].map((source) => source.map((text) => fitted(text, limits)));
  if (sources.length === 0) {
    const unit = dice.chance(0.9) ? 'grapheme-ascii' : 'binary';
    const maxLength = Math.min(max, min + dice.pick([10, 10, 40]));
    sources.push(once(`${unit} ${min} ${maxLength}`, () => fc.string({ unit, minLength: min, maxLength }))!);
  }
  for (let tries = 1; ; tries++) {
    const draft = dice.from(dice.pick(sources));
    const text = draft.build() as string;
    const fits =
      patterns.every((each) => text.search(each) >= 0) && formats.every((each) => formatTest(each)?.(text) ?? true);
    if (fits || tries === TRIES) return draft;
  }
}
