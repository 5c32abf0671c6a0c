// Makes a group of writes one change: applied, then checked as a whole, then either taken back or announced.
import type { Refusal } from '../errors/refusal.js';
import type { Changed } from '../schema/data-spec.js';
import { entryType } from '../schema/entries.js';
import { anyType } from '../schema/type.js';
import { checkField, refusalAt } from '../check/rule.js';
import { announce } from './announce.js';
import { descendTo, Descent } from '../check/descent.js';
import { localPath, spread, type Effect } from './effects.js';
import { checkWhole } from './invariants.js';
import { atomically, isJournalling } from './journal.js';
import type { Field } from '../model/model.js';
import { isLive, pathTo } from '../model/nodes.js';
import { isBeingMade } from '../check/request.js';
import { Built, EXTRAS, held, MODEL, peek, SELF, unfinished, type State } from '../model/state.js';
import { orThrow, store } from './store.js';

/** The effects of the change that is under way. */
let effects: Effect[] = [];

/** Drops the built values that depend on a field, and those that depend on them. */
function dropDependents(state: State, field: Field): void {
  const { dependents } = state[MODEL];
  if (!dependents.has(field.name)) return;
  const stale = new Set(dependents.get(field.name));
  for (const lazy of stale) {
    const value = peek(state, lazy);
    if (value !== undefined && !(value instanceof Built)) continue;
    if (value) store(state, lazy, undefined);
    for (const next of dependents.get(lazy.name) ?? []) stale.add(next);
  }
}

/** Reports a write that has just been applied. Call it inside `commit`. */
export function report(first: Effect): void {
  for (const effect of spread(first)) {
    effect.state[MODEL].refresh();
    dropDependents(effect.state, effect.field);
    // What a constructor does to a copy will be taken back, so it is neither judged nor announced.
    if (!unfinished.includes(effect.state) && !effect.state[EXTRAS]?.undoLog) effects.push(effect);
  }
}

/** After a write inside a field: the rules of what encloses it. */
function checkEnclosing(effect: Effect): Refusal | undefined {
  const { state, field, node, cause } = effect;
  if (node && !isLive(node)) return undefined;
  const descent = effect.descent ?? (node ? descendTo(node) : new Descent(state, field.type ?? anyType));
  if (cause) {
    const { type, decisive } = descent;
    const nested = cause.state[SELF];
    // An object can hold one instance under several keys, each with a type of its own.
    const keys =
      node && type.kind === 'object'
        ? Object.entries(node.raw)
            .filter(([, entry]) => entry === nested)
            .map(([name]) => name)
        : [];
    for (const name of keys.length > 0 ? keys : [undefined]) {
      Object.assign(descent, { type: node ? entryType(type, name) : type, decisive });
      descent.open(nested, (refusal) =>
        refusalAt(field, refusal, node && name !== undefined ? [...pathTo(node), name] : localPath(effect)),
      );
    }
  }
  for (let index = descent.duties.length - 1; index >= 0; index--) {
    const refusal = descent.duties[index]();
    if (refusal) return refusal;
  }
  const value = held(state, field);
  const refusal = value === undefined ? undefined : checkField(state, field, value);
  return refusal && refusalAt(field, refusal);
}

function check(batch: Effect[]): void {
  for (const effect of batch) if (effect.node || effect.cause) orThrow(effect.state, checkEnclosing(effect));
  for (const state of batch.length === 1 ? [batch[0].state] : new Set(batch.map((effect) => effect.state))) {
    const changed = (): Changed[] =>
      batch
        .filter((effect) => effect.state === state)
        .map((effect) => ({ path: localPath(effect), added: effect.added?.map(([index]) => Number(index)) }));
    if (typeof state[SELF] !== 'function') orThrow(state, checkWhole(state, changed));
  }
}

/**
 * Runs `work`, which applies writes and reports each. A write that a user's function makes meanwhile is checked on
 * its own, but stands or falls with this one, and is announced with it.
 */
export function commit<T>(work: () => T): T {
  const outermost = !isJournalling();
  const outer = effects;
  const batch: Effect[] = (effects = []);
  let result: T;
  try {
    result = atomically(() => {
      const value = work();
      check([...batch]);
      return value;
    });
  } finally {
    effects = outer;
  }
  if (outermost) {
    announce(batch);
  } else {
    // A constructor counts on its own triggers at once, whether or not some write asked for the instance.
    for (const effect of batch) if (!isBeingMade(effect.state)) outer.push(effect);
    announce(batch.filter(({ state }) => isBeingMade(state)));
  }
  return result;
}
