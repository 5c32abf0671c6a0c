// How a check says no without throwing.
import { growth, MAX_DEPTH, PROBLEM_BYTES } from '../limits.js';
import { ValidationError, type Issue, type IssueCode } from './errors.js';
import { printable, show, type Path } from './show.js';

/** An issue in the making. Its message is put together only if an error is really thrown. */
export interface Problem {
  path: Path;
  code: IssueCode;
  text: string;
  /** The value that came, boxed so that `undefined` can be shown. Absent when it must not show. */
  got?: [unknown];
  /** Follows the value, and shows only if that does. */
  hint?: string;
  /** Stands in for a text that someone else wrote, and that might quote a write-only value. */
  secretText?: string;
  /** How many keys at the path's end are part of the value, as a record's are, and so as secret as it is. */
  dataKeys?: number;
  /** Whose words the text is, if not ours: a Standard Schema's, a rule's `message`, or ones that no `message` replaces. */
  voice?: 'schema' | 'message' | 'final';
}

export function messageOf({ text, got, hint = '' }: Problem): string {
  if (!got) return text;
  const shown = show(got[0]);
  const namesake = shown === text.replace('expected', 'an instance of');
  return `${text}, got ${namesake ? 'an instance of another class of that name; give each its own name' : shown}${hint}`;
}

/** While the count stands still, no result is a refusal. That spares `instanceof`, which is slow on a Proxy. */
export const refusals = { made: 0 };

/** What a check returns in place of a value. Paths grow as it is handed outwards, so success builds none. */
export class Refusal {
  constructor(
    readonly problems: Problem[],
    /** The data is cyclic or too deep: looking for more problems might never end. */
    readonly fatal = false,
  ) {
    refusals.made++;
  }

  /** Puts keys in front of each path. */
  under(...keys: Path): this {
    for (const problem of this.problems) problem.path = this.fatal ? keys : [...keys, ...problem.path];
    return this;
  }

  /** The same for a key that comes from the data, not from the type. */
  underData(key: string | number): this {
    for (const problem of this.under(key).problems) problem.dataKeys = problem.path.length;
    return this;
  }

  /** Takes in another refusal's problems. */
  and(other: Refusal): Refusal {
    if (other.fatal) return other;
    growth.watch?.(other.problems.length, this.problems.length * PROBLEM_BYTES);
    for (const problem of other.problems) this.problems.push(problem);
    return this;
  }

  /** Gives a rule's `message` to failed types and checks. `inside`: they are within the rule's value, and keep their own. */
  worded(message: string | undefined, inside = false): this {
    if (message === undefined || this.fatal) return this;
    for (const problem of this.problems) {
      const { code, voice, path } = problem;
      const kept = voice === 'final' || (voice === 'message' && (inside || path.length > 0));
      if (kept || (code !== 'type' && code !== 'constraint')) continue;
      Object.assign(problem, { text: printable(message), got: undefined, secretText: undefined, voice: 'message' });
    }
    return this;
  }

  /** Keeps any rule's `message` from replacing the texts. */
  final(): this {
    for (const problem of this.problems) problem.voice = 'final';
    return this;
  }

  /** Drops the values, for a write-only field. */
  hidden(): this {
    for (const problem of this.problems) {
      const { path, dataKeys = 0, secretText = problem.text } = problem;
      Object.assign(problem, {
        got: undefined,
        text: secretText,
        path: path.slice(0, Math.max(0, path.length - dataKeys)),
        dataKeys: 0,
      });
    }
    return this;
  }

  issues(): Issue[] {
    growth.watch?.(this.problems.length, 2 * this.problems.length * PROBLEM_BYTES);
    return this.problems.map((problem) => ({ path: problem.path, code: problem.code, message: messageOf(problem) }));
  }

  toError(className: string): ValidationError {
    const error = new ValidationError(className, this.issues());
    origins.set(error, this);
    return error;
  }
}

const origins = new WeakMap<ValidationError, Refusal>();

/** The refusal behind an error from a nested constructor, so that its owner can report it as its own. */
export function refusalOf(error: ValidationError): Refusal {
  const origin = origins.get(error);
  const problems = origin?.problems ?? error.issues.map(({ path, code, message }) => ({ path, code, text: message }));
  return new Refusal(
    problems.map((problem) => ({ ...problem })),
    origin?.fatal,
  );
}

export function refuse(code: IssueCode, text: string, got?: [unknown]): Refusal {
  return new Refusal([{ path: [], code, text, got }]);
}

export function expected(what: string, value: unknown, code: IssueCode = 'type'): Refusal {
  return refuse(code, `expected ${what}`, [value]);
}

export function required(what: string): Refusal {
  return refuse('required', `is required (expected ${what})`);
}

export function tooDeep(): Refusal {
  return new Refusal(refuse('type', `is cyclic, or has more than ${MAX_DEPTH} levels of nesting`).problems, true);
}

/** Adds a refusal to those found so far, if any. */
export function gather(sofar: Refusal | undefined, next: Refusal): Refusal {
  return sofar ? sofar.and(next) : next;
}
