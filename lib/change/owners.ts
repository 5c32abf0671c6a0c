// Lets a write inside a nested instance or a Date reach the instances that hold it. A field is tracked only once
// something would hear of such a write, so an owner with no rule and no listener pays nothing.
import { showPath } from '../errors/show.js';
import { warnOnce } from '../errors/warn.js';
import { Holdings, weaken, type Holding } from '../model/links.js';
import type { Field } from '../model/model.js';
import { nodeOf } from '../model/node.js';
import {
  EXTRAS,
  extrasOf,
  findState,
  held,
  isBuilt,
  mayBeHeard,
  MODEL,
  NO_EXTRAS,
  OWNERS,
  type Extras,
  type Holder,
  type State,
} from '../model/state.js';
import { underWay } from '../model/under-way.js';
import { entriesOf, isContainer, type Container } from '../values/containers.js';
import { isDate, isObject, MADE } from '../values/kinds.js';

/** What knows its owners: a state, or the like of one for a Date. */
export type Owned = Pick<State, typeof OWNERS>;

/** `watchDate` stands above this file, since it opens changes. */
export const dates = { watch: undefined as ((date: Date) => Owned) | undefined };

function count(owned: Owned, holder: Holder, key: unknown, value: object, step: number): void {
  const link = (holder.link ??= { holder, weak: undefined });
  let owners = owned[OWNERS];
  const known = owners instanceof Holdings ? owners.get(link) : owners?.link === link ? owners : undefined;
  if (known) {
    if ((known.count += step) > 0) return;
    if (!(owners instanceof Holdings) || (owners.delete(link) && owners.size === 0)) owned[OWNERS] = undefined;
  } else if (step > 0) {
    const holding: Holding<Holder> = { link, value, count: 1, key };
    if (!owners) return void (owned[OWNERS] = holding);
    if (!(owners instanceof Holdings)) owned[OWNERS] = owners = new Holdings([[owners.link, owners]]);
    if (owners.set(link, holding).size < owners.sweepAt) return;
    for (const each of owners.keys()) if (!each.holder && !each.weak!.deref()) owners.delete(each);
    owners.sweepAt = 2 * owners.size + 8;
  }
}

/** Whether a value is, or holds, an object that is no container. */
function holdsOthers(value: unknown): boolean {
  if (!isObject(value)) return false;
  if (!isContainer(value)) return true;
  if (Array.isArray(value)) return value.some(holdsOthers);
  if (value instanceof Map || value instanceof Set) return [...value.values()].some(holdsOthers);
  for (const key in value) if (typeof value[key] === 'object' && holdsOthers(value[key])) return true;
  return false;
}

/** One pass over values that enter a holder (`step` 1), or leave it (-1). */
class Walk {
  /** The instances that have gained their first owner. A queue, since instances can form a very long chain. */
  gained: State[] | undefined;

  /** `shares`: a user's code may have the values, and so could drop the owner and keep one. */
  constructor(
    readonly step: number,
    readonly shares: boolean,
  ) {}

  value(holder: Holder, key: unknown, value: unknown): void {
    if (!isObject(value)) return;
    const state = findState(value);
    if (!state && isContainer(value))
      return holdsOthers(value) ? this.entries(nodeOf(value, holder, key), value) : undefined;
    const owned = state ?? (isDate(value) ? dates.watch!(value) : undefined);
    if (!owned) return MADE in value ? warnOfCopy(holder) : undefined;
    if (state && this.step > 0 && !state[OWNERS] && state[MODEL].nesting.length > 0) (this.gained ??= []).push(state);
    count(owned, holder, key, value, this.step);
    if (state && (state[EXTRAS] ?? NO_EXTRAS) === NO_EXTRAS) state[EXTRAS] = state[OWNERS] && NO_EXTRAS;
    if (this.shares || state?.[MODEL].mayLeak || holder.state[EXTRAS]?.leaked) weaken(holder.link!);
  }

  entries(holder: Holder, raw: Container): void {
    if (Array.isArray(raw)) for (let index = 0; index < raw.length; index++) this.value(holder, index, raw[index]);
    else for (const [key, entry] of entriesOf(raw)) this.value(holder, key, entry);
  }

  /** Starts to track a field, if anything would hear of it. */
  field(state: State, field: Field): void {
    if (state[EXTRAS]?.tracked?.[field.slot] || !isHeard(state, field) || !holdsOthers(held(state, field))) return;
    const holder = ((extrasOf(state).tracked ??= [])[field.slot] = { state, field, link: undefined });
    this.value(holder, undefined, held(state, field));
  }

  finish(): void {
    if (this.gained)
      for (const state of this.gained) for (const field of state[MODEL].refresh().nesting) this.field(state, field);
  }
}

function warnOfCopy({ state, field }: Holder): void {
  const place = showPath([field.name], state[MODEL].name);
  const text =
    'holds an instance from a second copy of makeclass, whose writes this class cannot see; install one copy (npm dedupe)';
  warnOnce(field, 'copy', () => `${place}: ${text}`);
}

function isHeard(state: State, field: Field): boolean {
  // An instance that may yet be refused must not bind the instances that it was given.
  return (state[MODEL].listens[field.slot] || mayBeHeard(state)) && !underWay.unfinished.includes(state);
}

/** Reports that values have entered a field or a container in it, from `key` on, or are about to leave. */
export function link(holder: Holder, key: unknown, values: readonly unknown[], step: number, shares: boolean): void {
  const { state, field } = holder;
  if (!field.nests || !values.some(isObject)) return;
  const tracked = state[EXTRAS]?.tracked?.[field.slot];
  if (!tracked && (step < 0 || !isHeard(state, field))) return;
  const contents = values.map((value) => (isBuilt(field, value) ? value.value : value));
  if (!contents.some(holdsOthers)) return;
  // Tracking starts with the first instance that enters, and links whatever is in place by then.
  const walk = new Walk(step, shares && step > 0);
  if (!tracked) walk.field(state, field);
  else
    for (const [offset, value] of contents.entries())
      walk.value('raw' in holder ? holder : tracked, offset ? (key as number) + offset : key, value);
  walk.finish();
}

/** Tracks each field of which something would hear. */
export function trackHeard(state: State, shares: boolean): void {
  const { nesting } = state[MODEL];
  if (nesting.length === 0) return;
  const walk = new Walk(1, shares);
  for (const field of nesting) walk.field(state, field);
  walk.finish();
}

/** Catches up with rules that the class gained after the instance was made. */
export function trackIfGrown(state: State): void {
  const { grown, revision } = state[MODEL];
  if (!grown || state[EXTRAS]?.trackedAt === revision) return;
  extrasOf(state).trackedAt = revision;
  trackHeard(state, true);
}

function walkTracked(state: State, holders: Extras['tracked'], step: number): void {
  const walk = new Walk(step, false);
  for (const holder of holders ?? []) if (holder) walk.value(holder, undefined, held(state, holder.field));
}

/** Lets go of the instances in an instance that nobody will get. */
export function untrack(state: State): void {
  walkTracked(state, state[EXTRAS]?.tracked?.splice(0), -1);
}

/** What a rule reads is not handed out. But a value that is built for a rule can pass it on to any later reader. */
export function noteBuilt(state: State, value: unknown): void {
  if (!underWay.judging || state[MODEL].nesting.length === 0 || state[EXTRAS]?.leaked || !holdsOthers(value)) return;
  extrasOf(state).leaked = true;
  walkTracked(state, state[EXTRAS]!.tracked, 0);
}
