// Turns a rule's constraints into checks.
import { printable, show } from '../errors/show.js';
import { isContainer } from '../values/containers.js';
import { sizeOf } from '../values/key-order.js';
import { isFunction, isString } from '../values/kinds.js';
import { toRegExp } from '../values/pattern.js';
import { mayHold } from './entries.js';
import type { Place } from './place.js';
import type { RuleKeys } from './rule.js';
import type { Check, Type } from './type.js';

const MOST_CHOICES_SHOWN = 12;

const MEASURED = ['', 0, 0n, [], {}, new Set(), new Map()];

/** Each constraint, with samples of the values that it judges. */
const JUDGED: ['pattern' | 'min' | 'max', unknown[], string][] = [
  ['pattern', [''], 'a string'],
  ['min', MEASURED, 'a number, a string or a container'],
  ['max', MEASURED, 'a number, a string or a container'],
];

/** Whether a type holds any value of the sample's kind. An alias may not be defined yet, so it might. */
function couldBe(type: Type, sample: unknown): boolean {
  if (type.kind === 'union') return type.members.some((member) => couldBe(member, sample));
  if (type.kind === 'checked') return couldBe(type.base, sample);
  if (type.kind === 'literal') return type.values.some((value) => typeof value === typeof sample);
  return type.kind === 'alias' || mayHold(type, sample);
}

/** What `min` and `max` bound. Text is counted in code points, as JSON Schema counts it. */
function measure(value: unknown): number | bigint | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (isString(value)) return value.length - (value.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
  return Array.isArray(value) || isContainer(value) ? sizeOf(value) : undefined;
}

function compile(pattern: string | RegExp, place: Place): RegExp {
  try {
    return isString(pattern) ? toRegExp(pattern) : new RegExp(pattern);
  } catch {
    return place.fail(`${show(pattern)} is not a regular expression`);
  }
}

function matches(pattern: RegExp, text: string): boolean {
  // A global or sticky expression remembers where it stopped.
  pattern.lastIndex = 0;
  return pattern.test(text);
}

/**
 * A rule's constraints and `validation`, in the order they run. A constraint judges only the values that it can
 * measure, so `null` passes one on a `Maybe[…]`.
 */
export function checksOf(rule: RuleKeys, type: Type | undefined, typeName: string | undefined, place: Place): Check[] {
  for (const [key, samples, what] of JUDGED) {
    if (type && rule[key] !== undefined && !samples.some((sample) => couldBe(type, sample))) {
      place.at(key).fail(`applies to ${what}, and ${type.name} is not that; for the items of a list, use a named type`);
    }
  }
  const checks: Check[] = [];
  const add = (source: Check['source'], setting: unknown, phrase: string, test: Check['test']): unknown =>
    checks.push({ source, setting, expected: printable(phrase), test });
  const subject = typeName ?? 'a value';
  const typedNull = (value: unknown): boolean => value === null && rule.isa !== undefined;
  const { min, max, validation } = rule;

  if (rule.enum) {
    const choices = new Set(rule.enum);
    const shown = rule.enum.slice(0, MOST_CHOICES_SHOWN).map((choice) => show(choice));
    if (choices.size > shown.length) shown.push('…');
    add('enum', [...choices], `one of ${shown.join(', ')}`, (value) => choices.has(value) || typedNull(value));
  }
  if (min !== undefined && max !== undefined && min > max) place.at('min').fail(`is greater than max (${max})`);
  if (min !== undefined) add('min', min, `${subject} with min ${min}`, (value) => (measure(value) ?? min) >= min);
  if (max !== undefined) add('max', max, `${subject} with max ${max}`, (value) => (measure(value) ?? max) <= max);
  if (rule.pattern !== undefined) {
    const pattern = compile(rule.pattern, place.at('pattern'));
    const shown = isString(rule.pattern) ? `/${pattern.source}/` : String(pattern);
    add('pattern', pattern, `${subject} matching ${shown}`, (value) => !isString(value) || matches(pattern, value));
  }
  if (isFunction(validation)) {
    add('validation', validation, `${subject} that passes its validation`, validation);
  } else if (validation) {
    const pattern = new RegExp(validation);
    add('validation', pattern, `${subject} matching ${String(pattern)}`, (value) =>
      isString(value) || typeof value === 'number' ? matches(pattern, String(value)) : typedNull(value),
    );
  }
  return checks;
}
