// The reasons why a value fails, as data that can still be merged.
import type { IssueCode } from '../errors/errors.js';
import type { Path } from '../errors/show.js';
import { growth, PROBLEM_BYTES } from '../limits.js';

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

/** A longer list is cut short. */
export const MOST_ALTERNATIVES_SHOWN = 10;

/** The text for a key that may not be there. */
export const FORBIDDEN = 'is not allowed here';

/** The problems of a value, as problems of the holder that has it under `key`. */
export function under(key: string | number, problems: Problem[]): Problem[] {
  growth.watch?.(problems.length, problems.length * PROBLEM_BYTES);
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

/** The rule that was broken, without what put it in force and without advice. */
export function ruleOf({ expected = [], text, ofKey }: Problem): string {
  const rule = text ?? (expected.length > 0 ? `expected ${inWords(expected)}` : 'is not allowed');
  return ofKey ? `as a key, ${rule}` : rule;
}

/** Without repeats, which arise where several subschemas state the same rule. */
export function distinct(problems: Problem[]): Problem[] {
  if (problems.length < 2) return problems;
  const kept = new Map<string, Problem>();
  for (const problem of problems) {
    growth.watch?.(1, problems.length * PROBLEM_BYTES);
    const key = JSON.stringify([problem.path, ruleOf(problem), problem.unless]);
    // A rule that always holds needs no reason.
    if (!kept.has(key) || !problem.because) kept.set(key, problem);
  }
  return [...kept.values()];
}
