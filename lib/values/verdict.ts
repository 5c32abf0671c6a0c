// What the answer of a user's validation or invariant means.
import { hasTag, isObject, isString, isThenable, type Dictionary } from './kinds.js';

function messageIn(failure: unknown): string {
  if (!isObject(failure)) return isString(failure) ? failure : '';
  const { issues, message } = failure as Dictionary;
  const list = Array.isArray(failure) ? failure : issues;
  return Array.isArray(list) ? Array.from(list, messageIn).filter(Boolean).join('; ') : messageIn(message);
}

/**
 * The complaint in an answer: `undefined` for a yes, and empty for a no that gives no reason. Text is a complaint, and
 * so is what other libraries answer when they refuse, although all of it is truthy. `value` is what was judged.
 */
export function complaintIn(verdict: unknown, value?: unknown): string | undefined {
  if (isString(verdict)) return verdict;
  if (!isObject(verdict)) return verdict ? undefined : '';
  if (isThenable(verdict)) return 'returned a promise, but must answer at once';
  if (verdict === value) return undefined;
  const isError = (each: unknown): boolean => each instanceof Error || hasTag(each, 'Error');
  if (isError(verdict) || (Array.isArray(verdict) && isError(verdict[0]))) return messageIn(verdict);
  const { _tag: tag, left, success, ok, valid, issues, error, errors } = verdict as Dictionary;
  const failed =
    ['Left', 'None', 'Failure'].includes(tag as string) ||
    [success, ok, valid].includes(false) ||
    isError(error) ||
    (success === undefined && Array.isArray(issues) && issues.length > 0);
  return failed ? messageIn(left ?? issues ?? error ?? errors ?? verdict) : undefined;
}
