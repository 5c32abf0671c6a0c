// Makes a group of writes one change: applied, then checked as a whole, then either taken back or announced.
import { clock } from '../model/clock.js';
import { MODEL } from '../model/state.js';
import { expectInterrupt, takeBack, underWay, type Effect, type Step } from '../model/under-way.js';
import type { Dictionary } from '../values/kinds.js';
import { announce, isHeard } from './announce.js';
import { notePath, report, shortChain } from './effects.js';
import { checkEffects, isFree } from './end-checks.js';
import { onUndo } from './undo.js';

/** A constructor counts on its own triggers at once, whether or not some write asked for the instance. */
function isOnNewInstance({ state }: Effect): boolean {
  return underWay.request?.state === state || !!underWay.born?.has(state);
}

/**
 * Runs `work`, which applies writes and reports each. If it throws, or the end is refused, all that it did is taken
 * back, along with what the user's functions inside it did. A change inside another stands or falls with that one, and
 * is announced with it. It is checked at its own end, unless the outer one `waits`, as a transaction does.
 */
export function change<T>(work: () => T, waits = false): T {
  const { depth, steps, effects, waits: joins } = underWay;
  const firstStep = steps.length;
  const firstEffect = effects.length;
  let result: T;
  expectInterrupt();
  underWay.depth++;
  underWay.waits ||= waits;
  clock.quick = -1;
  try {
    result = work();
    if (waits && !joins) for (const step of underWay.lastSteps.splice(0)) step();
    underWay.waits = joins;
    if (!joins && effects.length > firstEffect) checkEffects(effects, firstEffect);
  } catch (error) {
    takeBack(steps, firstStep);
    effects.length = firstEffect;
    if (waits && !joins) underWay.lastSteps = [];
    throw error;
  } finally {
    underWay.waits = joins;
    underWay.depth = depth;
    if (depth === 0) {
      clock.quick = clock.revision;
      while (steps.length > 0) steps.pop();
      underWay.born = undefined;
    }
  }
  if (effects.length === firstEffect) return result;
  if (depth === 0) {
    const heard = effects.some(isHeard) && effects.slice();
    while (effects.length > 0) effects.pop();
    if (heard) announce(heard);
  } else if (!joins && (underWay.request || underWay.born)) {
    const own = effects.splice(firstEffect);
    for (const effect of own) if (!isOnNewInstance(effect)) effects.push(effect);
    announce(own.filter(isOnNewInstance));
  }
  return result;
}

function isUnopposed(effect: Effect): boolean {
  const { checksWhole, dependents, grown, revision } = effect.state[MODEL];
  return !checksWhole && dependents.size === 0 && !grown && revision === clock.quick && isFree(effect);
}

/**
 * The change in which one valid primitive takes the place of another, the commonest of all. If no rule could refuse it,
 * it is only announced. `first` does what comes before the store, and gives the step that undoes the store.
 */
export function changePrimitive(
  effect: Effect,
  cells: object,
  key: string | number,
  value: unknown,
  first: () => Step,
): void {
  const chain = shortChain(effect);
  if (chain?.every(isUnopposed) && !effect.field.builder) {
    (cells as Dictionary)[key] = value;
    chain.forEach(notePath);
    expectInterrupt();
    return announce(chain);
  }
  change(() => {
    onUndo(effect.state, first());
    (cells as Dictionary)[key] = value;
    report(effect, chain);
  });
}
