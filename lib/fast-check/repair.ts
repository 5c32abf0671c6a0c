// Draws again only the parts of a draft that the class refused, so that narrow rules do not multiply their odds.
import type { Issue } from '../errors/errors.js';
import { Container, type Draft, type Entry } from './draft.js';

/** How often an entry is drawn again before it is dropped, or its container is drawn again. */
const PATIENCE = 40;

/**
 * The same for a field that cannot be dropped. It may be narrow, and starting again would lose the others; or the
 * others may leave it no value. So most starts are short and a few are long: 5, 10, 5, 20, 5, 10, 5, 40…
 */
function patienceAt(start: number): number {
  return 5 * (start & -start);
}

type Step = [holder: Container, entry: Entry];

const refusals = new WeakMap<Entry, number>();

/** The entries along a path, as far as the draft has them. Nothing, if all that it needed was a missing one. */
function follow(root: Draft, path: Issue['path'], supplied: Set<Entry>): Step[] | undefined {
  const steps: Step[] = [];
  let draft = root;
  for (const key of path) {
    if (!(draft instanceof Container)) break;
    const found = draft.find(key);
    const entry = found ?? draft.supply(String(key));
    if (!entry) break;
    if (!found) supplied.add(entry);
    if (supplied.has(entry)) return undefined;
    steps.push([draft, entry]);
    draft = entry.value;
  }
  return steps;
}

/** Changes a draft where it has issues, or gives `false` if the whole must be drawn again. `start` counts the drafts. */
export function repair(root: Draft, issues: Issue[], start: number): boolean {
  const done = new Set<Entry>();

  function mend([holder, entry]: Step, isField: boolean, code?: Issue['code']): boolean {
    if (done.has(entry)) return true;
    const count = (refusals.get(entry) ?? 0) + 1;
    const bound = isField && (!entry.optional || code === 'invariant');
    const patience = code === 'unknown' ? 0 : bound ? patienceAt(start) : PATIENCE;
    const value = count <= patience ? entry.draw?.() : undefined;
    if (value) entry.value = value;
    else if (holder.canLose(entry)) holder.entries = holder.entries.filter((each) => each !== entry);
    else return false;
    refusals.set(entry, count);
    done.add(entry);
    return true;
  }

  // All are found first, since dropping an item moves those after it.
  const routes = issues.map(({ path }) => follow(root, path, done));
  return routes.every((steps, index) => {
    const { code } = issues[index];
    return (
      !steps || steps.findLast((step, depth) => mend(step, depth === 0, depth === steps.length - 1 ? code : undefined))
    );
  });
}
