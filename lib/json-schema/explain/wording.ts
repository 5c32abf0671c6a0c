// Words a value's problems, with the near misses and the other advice that can be given.
import { show } from '../../errors/show.js';
import { suggest } from '../../errors/suggest.js';
import { growth, PROBLEM_BYTES } from '../../limits.js';
import type { Finding } from '../../schema/data-spec.js';
import { isString } from '../../values/kinds.js';
import {
  either,
  FORBIDDEN,
  MOST_ALTERNATIVES_SHOWN,
  ruleOf,
  type Alternative,
  type Keys,
  type Problem,
} from '../problem.js';

const MOST_KEYS_SHOWN = 20;

/** How many names are compared for one value's advice. Thousands of unknown keys, each beside thousands, take minutes. */
const MOST_COMPARISONS = 100_000;

/** For a list that will be cut short: the names that share a word with this one come first. */
function akinFirst<T>(items: T[], nameOf: (item: T) => string, name: unknown): T[] {
  const words = isString(name) ? (name.slice(0, 200).match(/\p{L}\p{Ll}{2,}|\p{Lu}{3,}/gu) ?? []) : [];
  const shared = (item: T): number =>
    words.filter((word) => nameOf(item).toLowerCase().includes(word.toLowerCase())).length;
  const scores = new Map(items.map((item) => [item, shared(item)]));
  return items.toSorted((a, b) => scores.get(b)! - scores.get(a)!);
}

/** Names the listed value that was probably meant: one that is spelt nearly so, or the same with or without quotes. */
function nearValue(expected: Alternative[], value: unknown): string {
  const listed = expected.filter(({ kind }) => kind === 'value');
  if (listed.length < 2 || typeof value === 'object' || value === undefined) return '';
  const bare = (each: unknown): string => (isString(each) ? each : show(each));
  const same = listed.find((each) => bare(each.value) === bare(value));
  if (same) return same.value === value ? '' : `; did you mean ${same.text}?`;
  return isString(value) ? suggest(value, listed.map((each) => each.value).filter(isString)) : '';
}

function otherKeys(key: string, { known, lacking, patterns }: Keys): string {
  const nearMiss = suggest(key, known);
  if (nearMiss || lacking.length + patterns.length === 0) return nearMiss;
  const names = lacking.length > MOST_KEYS_SHOWN ? akinFirst(lacking, String, key) : lacking;
  const offers = [
    either(
      names.map((name) => show(name)),
      ', ',
      MOST_KEYS_SHOWN,
    ),
    patterns.length > 0 && `keys matching ${either(patterns, ' or ', 3)}`,
  ];
  return `; this object can take ${offers.filter(Boolean).join(', and ')}`;
}

function advised(problem: Problem): Problem {
  const { path, expected, value, ofKey, keys } = problem;
  if (keys) return { ...problem, advice: otherKeys(String(path.at(-1)), keys) };
  if (!expected) return problem;
  const given = ofKey ? path.at(-1) : value;
  return {
    ...problem,
    expected: expected.length > MOST_ALTERNATIVES_SHOWN ? akinFirst(expected, ({ text }) => text, given) : expected,
    advice: nearValue(expected, given) || problem.advice,
  };
}

function findingOf(problem: Problem): Finding {
  const { path, code, because, expected, keys, value, advice = '' } = problem;
  const others = problem.unless?.map((key) => show(key)) ?? [];
  const end = (others.length > 0 ? `, unless there is ${either(others, ' or ')}` : '') + advice;
  const rule = ruleOf(problem);
  const reason = because ? `${value !== undefined || expected || keys ? ', since' : ' when'} ${because}` : '';
  if (value !== undefined) return { path, code, message: rule, value, ...(reason + end && { hint: reason + end }) };
  return { path, code, message: (because && rule === FORBIDDEN ? 'is not allowed' : rule) + reason + end };
}

/** Problems as the core takes them. A secret must be gone from them, since advice would give it away. */
export function findingsOf(problems: Problem[]): Finding[] {
  let comparisons = 0;
  return problems.map((problem) => {
    growth.watch?.(1, problems.length * PROBLEM_BYTES);
    const names = (problem.keys?.known ?? problem.expected)?.length ?? 0;
    // A short list is always searched, however many problems a long file has.
    const isAffordable = names <= 10 * MOST_KEYS_SHOWN || (comparisons += names) <= MOST_COMPARISONS;
    return findingOf(isAffordable ? advised(problem) : problem);
  });
}
