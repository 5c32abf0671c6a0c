// Whether each VALUE is JSON or text. The schema is asked by trying, so conditions, unions and codecs all count.
import type { Issue } from '../../errors/errors.js';
import { show, type Path } from '../../errors/show.js';
import type { Assignment } from './arguments.js';
import type { Outcome } from './change.js';

export interface Attempt extends Outcome {
  issues: Issue[];
}

function issuesUnder({ issues }: Attempt, path: Path): Issue[] {
  return issues.filter((issue) => path.every((step, depth) => String(issue.path[depth]) === String(step)));
}

/** Whether the place takes no value of the type that was tried: it wants another, or has a list of choices. */
function wantsOther(attempt: Attempt, path: Path, other: unknown): boolean {
  return issuesUnder(attempt, path).some(
    ({ path: { length }, code, message }) =>
      length === path.length &&
      (code === 'type' || message.includes(show(other)) || message.startsWith('expected one of')),
  );
}

/** The change, with each value read as its place takes it. */
export function bestAttempt(assignments: Assignment[], attempt: (values: unknown[]) => Attempt): Attempt {
  let values = assignments.map(({ readings }) => readings[0]);
  let best = attempt(values);
  // Again after a gain, since one value may decide the branch that another is judged by.
  for (let gained = true; gained && best.issues.length > 0;) {
    gained = false;
    for (const [index, { readings }] of assignments.entries()) {
      const [first, second] = readings;
      const path = best.paths[index];
      if (readings.length < 2 || values[index] !== first || best.issues.length === 0) continue;
      const mistyped = wantsOther(best, path, second);
      // A number out of range is a mistake, and must not slip in as text.
      if (!mistyped && typeof second === 'string' && issuesUnder(best, path).length > 0) continue;
      const other = attempt(values.with(index, second));
      const fewer = other.issues.length < best.issues.length;
      if (!fewer && !(mistyped && !wantsOther(other, path, first))) continue;
      [values, best, gained] = [values.with(index, second), other, true];
    }
  }
  return best;
}
