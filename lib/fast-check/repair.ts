// Draws again only the parts of a draft that the class refused, so that narrow rules do not multiply their odds.
import type { Issue } from '../errors/errors.js';
import { Container, type Draft, type Entry } from './draft.js';

/** How often an entry is drawn again before it is dropped, or its container is drawn again. */
const PATIENCE = 40;

/** The same for a required field, since all the others would have to be found anew. */
const PATIENCE_WITH_A_FIELD = 400;

type Step = [holder: Container, entry: Entry];

const refusals = new WeakMap<Entry, number>();

/** The entries along a path, as far as the draft has them. Nothing, if all that it needed was a missing one. */
function follow(root: Draft, path: Issue['path'], supplied: Set<Entry>): Step[] | undefined {
  const steps: Step[] = [];
  let draft = root;
  for (const key of path) {
    if (!(draft instanceof Container)) break;
    const found = draft.find(key);
    const entry = found ?? draft.mould.supply?.(String(key));
    if (!entry) break;
    if (!found) {
      draft.entries.push(entry);
      supplied.add(entry);
    }
    if (supplied.has(entry)) return undefined;
    steps.push([draft, entry]);
    draft = entry.value;
  }
  return steps;
}

/** Changes a draft where it has issues. Gives `false` if the whole of it has to be drawn again. */
export function repair(root: Draft, issues: Issue[]): boolean {
  const done = new Set<Entry>();

  function mend([holder, entry]: Step, isField: boolean, unknown: boolean): boolean {
    if (done.has(entry)) return true;
    const count = (refusals.get(entry) ?? 0) + 1;
    const patience = unknown ? 0 : isField && !entry.optional ? PATIENCE_WITH_A_FIELD : PATIENCE;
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
    const unknown = issues[index].code === 'unknown';
    return !steps || steps.findLast((step, depth) => mend(step, depth === 0, unknown && depth === steps.length - 1));
  });
}
