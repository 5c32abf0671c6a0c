// One write touches its own instance and every instance that holds it. This records its arrival at each.
import type { Path } from '../errors/show.js';
import { holderOf, Holdings, type Holding, type Owners } from '../model/links.js';
import type { Field } from '../model/model.js';
import { isLive, Node } from '../model/node.js';
import { keyIn, pathKey, pathTo } from '../model/paths.js';
import { Built, EXTRAS, MODEL, OWNERS, peek, type Holder, type State } from '../model/state.js';
import { underWay, type Effect } from '../model/under-way.js';
import { store } from './store.js';

/** The effect of a write to a field itself. */
export function fieldEffect(state: State, field: Field, values?: Effect['values'], left?: Effect['left']): Effect {
  return {
    state,
    field,
    node: undefined,
    key: undefined,
    single: true,
    removed: 0,
    added: 0,
    inside: undefined,
    cause: undefined,
    values,
    left,
    path: undefined,
  };
}

/** The path from the effect's instance to what it holds: the changed value, or the instance or Date that changed. */
export function localPath({ field, node, key, single, inside }: Effect): Path {
  if (!node) return [field.name];
  const path = pathTo(node, single ? 1 : 0);
  if (single) path[path.length - 1] = pathKey(inside ? keyIn(node.raw, inside, key) : key);
  return path;
}

/** Drops the built values that depend on a field, and those that depend on them. */
function dropDependents(state: State, name: string): void {
  const { dependents } = state[MODEL];
  const stale = new Set(dependents.get(name));
  for (const lazy of stale) {
    const value = peek(state, lazy);
    if (value !== undefined && !(value instanceof Built)) continue;
    if (value) store(state, lazy, undefined);
    for (const next of dependents.get(lazy.name) ?? []) stale.add(next);
  }
}

function record(effect: Effect): void {
  const { state, field } = effect;
  const { dependents } = state[MODEL].refresh();
  const name = field.slot < 0 ? '*' : field.name;
  if (dependents.size > 0 && dependents.has(name)) dropDependents(state, name);
  // What a constructor does to a copy will be taken back, so it is neither judged nor announced.
  if ((underWay.unfinished.length > 0 && underWay.unfinished.includes(state)) || underWay.copying?.states.has(state))
    return;
  underWay.effects.push(effect);
  notePath(effect);
}

/** Later writes of the same change may move things. */
export function notePath(effect: Effect): void {
  if (effect.state[EXTRAS]?.listeners?.size)
    for (let step: Effect | undefined = effect; step && !step.path; step = step.cause) step.path = localPath(step);
}

function arrival(holding: Holding<Holder>, cause: Effect | undefined, values: Effect['values']): Effect | undefined {
  const holder = holderOf(holding.link);
  const node = holder instanceof Node ? holder : undefined;
  if (!holder || (node && !isLive(node))) return undefined;
  const { state, field } = holder;
  // Of several places it is the first, wherever the value was seen last.
  const key = node && (holding.key = keyIn(node.raw, holding.value, holding.count > 1 ? undefined : holding.key));
  const inside = holding.value;
  return {
    state,
    field,
    node,
    key,
    single: true,
    removed: 0,
    added: 0,
    inside,
    cause,
    values,
    left: undefined,
    path: undefined,
  };
}

/** The instance that was written to. A write inside a Date starts at each of its owners, so there it must be sought. */
function originOf(cause: Effect, [first]: Effect[]): State {
  let root = first.inside ? cause : first;
  while (root.cause) root = root.cause;
  return root.state;
}

/** Adds a write's arrival at each of these owners. */
function reach(owners: Owners<Holder>, cause: Effect | undefined, values: Effect['values'], effects: Effect[]): void {
  const origin = cause && originOf(cause, effects);
  const arrivals = (owners instanceof Holdings ? [...owners.values()] : [owners]).flatMap(
    (holding) => arrival(holding, cause, values) ?? [],
  );
  const isBuilt = ({ state, field }: Effect): boolean => peek(state, field) instanceof Built;
  const direct = new Set(arrivals.filter((each) => !isBuilt(each)).map(({ state }) => state));
  for (const effect of arrivals) {
    // Checked, but not announced twice: a write that a cycle brings back, or that a built value only mirrors.
    const echo = effect.state === origin || (isBuilt(effect) && direct.has(effect.state));
    effects.push(echo ? { ...effect, values: undefined } : effect);
  }
}

function recordAll(effects: Effect[]): void {
  const passed = new Set<State>();
  for (let index = 0; index < effects.length; index++) {
    const cause = effects[index];
    const owners = cause.state[OWNERS];
    if (!owners || passed.has(cause.state)) continue;
    passed.add(cause.state);
    reach(owners, cause, cause.values, effects);
  }
  for (const effect of effects) record(effect);
}

/** Most writes go up at most one step, to one owner. Gives the effects of such a one. */
export function shortChain(effect: Effect): Effect[] | undefined {
  const owners = effect.state[OWNERS];
  if (!owners) return [effect];
  const above = owners instanceof Holdings ? undefined : arrival(owners, effect, effect.values);
  return above && !above.state[OWNERS] ? [effect, above] : undefined;
}

/** Reports a write that has just been applied. Call it inside `change`. */
export function report(effect: Effect, chain = shortChain(effect)): void {
  if (!chain) return recordAll([effect]);
  for (let index = 0; index < chain.length; index++) record(chain[index]);
}

/** The same for a write inside a Date. */
export function reportToOwners(owners: Owners<Holder>, values: Effect['values']): void {
  const effects: Effect[] = [];
  reach(owners, undefined, values, effects);
  recordAll(effects);
}
