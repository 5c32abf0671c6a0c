// Notes how to take back each step of the change under way.
import type { State } from '../model/state.js';
import { underWay, within, type Step } from '../model/under-way.js';

export function onUndo(state: State | undefined, undo: Step): void {
  const { depth, steps, copying } = underWay;
  if (copying?.states.has(state!)) {
    // Either list may come to it first.
    let done = false;
    const once = (): void => {
      if (!done) undo();
      done = true;
    };
    copying.steps.push(once);
    steps.push(once);
  } else if (depth > 0) {
    steps.push(undo);
  }
}

/**
 * `clone` and `restore` run the user's constructors, but end with exactly the given state. So in `work`, each write to
 * one of their copies is taken back when the constructor that made it returns.
 */
export function copying<T>(work: () => T): T {
  return within('copying', { states: new Set(), steps: [] }, work);
}
