import { clock } from '../model/clock.js';
import { EXTRAS, type State } from '../model/state.js';

/** How to undo each step of the change that is under way, if there is one. */
let steps: (() => void)[] | undefined;

function open(journal: typeof steps): void {
  steps = journal;
  clock.quick = journal ? -1 : clock.revision;
}

export function isJournalling(): boolean {
  return steps !== undefined;
}

/** Notes how to take back something just done to an instance. */
export function onUndo(state: State, undo: () => void): void {
  const log = state[EXTRAS]?.undoLog;
  if (!log) return void steps?.push(undo);
  // Either the journal or the instance's own log may come to it first.
  let done = false;
  const once = (): void => {
    if (!done) undo();
    done = true;
  };
  log.push(once);
  steps?.push(once);
}

/** Runs `work`. If it throws, all that it did is taken back, along with what the user's functions inside it did. */
export function atomically<T>(work: () => T): T {
  const outer = steps;
  const journal = outer ?? [];
  const start = journal.length;
  open(journal);
  try {
    return work();
  } catch (error) {
    for (const undo of journal.splice(start).reverse()) undo();
    // Undoing a custom group's write runs the user's handler, whose own steps must not be undone in turn.
    journal.length = start;
    throw error;
  } finally {
    open(outer);
  }
}
