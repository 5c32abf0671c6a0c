import { clock } from './clock.js';
import { EXTRAS, type State } from './state.js';

type Step = [state: State, undo: () => void];

/** How to undo each step of the change that is under way, if there is one. */
let steps: Step[] | undefined;

function open(journal: Step[] | undefined): void {
  steps = journal;
  clock.quick = journal ? -1 : clock.revision;
}

export function isJournalling(): boolean {
  return steps !== undefined;
}

/** Notes how to take back something just done to an instance. */
export function onUndo(state: State, undo: () => void): void {
  if (steps) steps.push([state, undo]);
  else state[EXTRAS]?.undoLog?.push(undo);
}

/** Runs `work`. If it throws, all that it did is taken back, along with what the user's functions inside it did. */
export function atomically<T>(work: () => T): T {
  const outer = steps;
  const journal = outer ?? [];
  const start = journal.length;
  open(journal);
  try {
    const result = work();
    if (!outer) for (const [state, undo] of journal) state[EXTRAS]?.undoLog?.push(undo);
    return result;
  } catch (error) {
    for (const [, undo] of journal.splice(start).reverse()) undo();
    // Undoing a custom group's write runs the user's handler, whose own steps must not be undone in turn.
    journal.length = start;
    throw error;
  } finally {
    open(outer);
  }
}

/** Sets aside the change that is under way, as a nested instance's constructor expects. Give the result to `resume`. */
export function suspend(): Step[] | undefined {
  const outer = steps;
  open(undefined);
  return outer;
}

export { open as resume };
