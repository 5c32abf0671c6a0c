// Where in a file each issue of its data stands.
import type { Issue, Position } from '../errors/errors.js';
import { growth } from '../limits.js';
import type { Parsed } from './source.js';

/** The place is that of the value; of the key, if it is the key that may not be there. */
export function locateIssues(locate: Parsed['locate'], issues: Issue[]): (Issue & Position)[] {
  return issues.map(({ path, code, message }) => {
    growth.watch?.(1);
    const part = code === 'unknown' || code === 'protected' ? 'key' : 'value';
    return { ...locate(path, part), path, code, message };
  });
}

export function inFileOrder<Located extends Position>(issues: Located[]): Located[] {
  return issues.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}
