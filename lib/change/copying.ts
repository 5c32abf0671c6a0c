// `clone` and `restore` run the user's constructors, but end with exactly the given state. So while they work, each
// write to one of their copies is logged, and taken back when the constructor that made it returns.
import { trackIfHeard } from './owners.js';
import { extrasOf, shedExtras, type State } from '../model/state.js';

let session: { log: (() => void)[]; copies: State[] } | undefined;

/** Runs one whole `clone` or `restore`. */
export function copying<T>(work: () => T): T {
  const outer = session;
  const own = (session = { log: [], copies: [] });
  try {
    return work();
  } finally {
    session = outer;
    for (const state of own.copies) {
      extrasOf(state).undoLog = undefined;
      trackIfHeard(state, true);
      shedExtras(state);
    }
  }
}

/** Call when a copy has been filled, before its class's constructors go on. */
export function markCopy(state: State): void {
  extrasOf(state).undoLog = session?.log;
  session?.copies.push(state);
}

/** Takes back what has been written to the copies. */
export function undoCopyWrites(): void {
  for (const undo of session?.log.splice(0).reverse() ?? []) undo();
}
