// The reasons why a value fails, as data, and their wording.
import type { IssueCode } from '../errors/errors.js';
import { show, type Path } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { isString } from '../values/kinds.js';

/** One thing that would have been accepted. */
export interface Alternative {
  /** A `form` is a pattern or a format. A `bound` is no noun, but such words as "at least 3". */
  kind: 'type' | 'value' | 'form' | 'bound';
  text: string;
  /** For a listed value. */
  value?: unknown;
  /** For a type: the form that it must have too, which matters once it is offered as a way out. */
  form?: Alternative;
}

/** The keys that an object may have, in the place of an unknown one. */
export interface Keys {
  known: string[];
  /** Those that the object lacks and is not told to add anyway. */
  lacking: string[];
  patterns: string[];
}

/** One reason why a value fails, in a form that can still be merged with the reasons of other branches. */
export interface Problem {
  path: Path;
  code: IssueCode;
  expected?: Alternative[];
  /** The message, where `expected` is not. */
  text?: string;
  /** The value at fault, where it helps to show it. */
  value?: unknown;
  /** It is the key that `expected` is about. */
  ofKey?: true;
  keys?: Keys;
  /** What put the rule in force: `"stage" is "production"`. */
  because?: string;
  /** The keys of which any one would lift the rule. */
  unless?: string[];
  /** Ends the message: `; did you mean "nuget"?`. */
  advice?: string;
}

const MOST_ALTERNATIVES_SHOWN = 10;
const MOST_KEYS_SHOWN = 20;

/** The text for a key that may not be there. */
export const FORBIDDEN = 'is not allowed here';

/** The problems of a value, as problems of the holder that has it under `key`. */
export function under(key: string | number, problems: Problem[]): Problem[] {
  return problems.map((problem) => ({ ...problem, path: [key, ...problem.path] }));
}

/** A number with its noun: "1 item", "2 items". */
export function count(number: number, one: string, many = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}

/** Alternatives as a union, cut short when there are many. */
export function either(alternatives: string[], separator = ' | ', most = MOST_ALTERNATIVES_SHOWN): string {
  const shown = alternatives.slice(0, most).join(separator);
  return alternatives.length > most ? `${shown}${separator}… (${alternatives.length} in all)` : shown;
}

/** For a list that will be cut short: the names that share a word with this one come first. */
function akinFirst<T>(items: T[], nameOf: (item: T) => string, name: unknown): T[] {
  const words = isString(name) ? (name.slice(0, 200).match(/\p{L}\p{Ll}{2,}|\p{Lu}{3,}/gu) ?? []) : [];
  const shared = (item: T): number =>
    words.filter((word) => nameOf(item).toLowerCase().includes(word.toLowerCase())).length;
  const scores = new Map(items.map((item) => [item, shared(item)]));
  return items.toSorted((a, b) => scores.get(b)! - scores.get(a)!);
}

/** Whether a problem offers values that an `enum` lists. */
export function isListed({ expected }: Problem): boolean {
  return expected?.some(({ kind }) => kind === 'value') ?? false;
}

/** Alternatives in words. A long list of values is cut short, and never at the cost of a type that would do too. */
export function inWords(alternatives: Alternative[]): string {
  const texts = (...kinds: Alternative['kind'][]): string[] => [
    ...new Set(alternatives.filter(({ kind }) => kinds.includes(kind)).map(({ text }) => text)),
  ];
  const [values, others] = [texts('value'), texts('type', 'form')];
  const nouns =
    values.length > MOST_ALTERNATIVES_SHOWN
      ? [either(values), ...(others.length > 0 ? [either(others)] : [])]
      : others.length > MOST_ALTERNATIVES_SHOWN
        ? [...values, either(others)]
        : texts('value', 'type', 'form');
  return [either(texts('bound')), nouns.join(' | ')].filter(Boolean).join(', or ');
}

/** Names the listed value that was probably meant: one that is spelt nearly so, or the same with or without quotes. */
function nearValue(expected: Alternative[], value: unknown): string {
  const listed = expected.filter(({ kind }) => kind === 'value');
  if (listed.length < 2 || typeof value === 'object') return '';
  const bare = (each: unknown): string => (isString(each) ? each : show(each));
  const same = listed.find((each) => bare(each.value) === bare(value));
  if (same) return same.value === value ? '' : `; did you mean ${same.text}?`;
  return isString(value) ? suggest(value, listed.map((each) => each.value).filter(isString)) : '';
}

/** The rule that was broken, without what put it in force and without advice. */
export function ruleOf({ path, expected = [], text, ofKey, value }: Problem): string {
  const isLong = expected.length > MOST_ALTERNATIVES_SHOWN;
  const offered = isLong ? akinFirst(expected, (each) => each.text, ofKey ? path.at(-1) : value) : expected;
  const rule = text ?? (expected.length > 0 ? `expected ${inWords(offered)}` : 'is not allowed');
  return ofKey ? `as a key, ${rule}` : rule;
}

function otherKeys(key: string, { known, lacking, patterns }: Keys): string {
  const nearMiss = suggest(key, known);
  if (nearMiss || lacking.length + patterns.length === 0) return nearMiss;
  const names = lacking.length > MOST_KEYS_SHOWN ? akinFirst(lacking, String, key) : lacking;
  const offers = [
    either(
      names.map((name, index) => (index < MOST_KEYS_SHOWN ? show(name) : name)),
      ', ',
      MOST_KEYS_SHOWN,
    ),
    patterns.length > 0 && `keys matching ${either(patterns, ' or ', 3)}`,
  ];
  return `; this object can take ${offers.filter(Boolean).join(', and ')}`;
}

function adviceOn({ path, expected = [], value, ofKey, keys, advice = '' }: Problem): string {
  return keys ? otherKeys(String(path.at(-1)), keys) : nearValue(expected, ofKey ? path.at(-1) : value) || advice;
}

/** A problem in words, without its path. The hint is the part that follows the value, where there is one. */
export function wordsOf(problem: Problem): { message: string; hint: string } {
  const { because, unless = [], expected, value } = problem;
  const escape =
    unless.length > 0
      ? `, unless there is ${either(
          unless.map((key) => show(key)),
          ' or ',
        )}`
      : '';
  const rule = ruleOf(problem);
  if (value !== undefined) {
    return { message: rule, hint: `${because ? `, since ${because}` : ''}${escape}${adviceOn(problem)}` };
  }
  const reason = because ? `${expected || problem.keys ? ', since' : ' when'} ${because}` : '';
  const start = because && rule === FORBIDDEN ? 'is not allowed' : rule;
  return { message: `${start}${reason}${escape}${adviceOn(problem)}`, hint: '' };
}

/** Without repeats, which arise where several subschemas state the same rule. */
export function distinct(problems: Problem[]): Problem[] {
  if (problems.length < 2) return problems;
  const kept = new Map<string, Problem>();
  for (const problem of problems) {
    const key = JSON.stringify([problem.path, ruleOf(problem), problem.unless]);
    // A rule that always holds needs no reason.
    if (!kept.has(key) || !problem.because) kept.set(key, problem);
  }
  return [...kept.values()];
}
