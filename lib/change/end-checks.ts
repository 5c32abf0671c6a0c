// What is checked at the end of a change: all that encloses its writes, each once however many writes there were.
import { gather, Refusal } from '../errors/refusal.js';
import { checkConstraints, refusalAt } from '../check/rule.js';
import { recheck, standingAt, standingOf } from '../check/standing.js';
import { verify } from '../check/type.js';
import { isLive, type Node } from '../model/node.js';
import { keyIn, pathTo } from '../model/paths.js';
import { EXTRAS, held, MODEL, SELF, type State } from '../model/state.js';
import type { Effect } from '../model/under-way.js';
import { entryType } from '../schema/entries.js';
import { anyType } from '../schema/type.js';
import { valueAt } from '../values/containers.js';
import { localPath } from './effects.js';
import { checkInvariants } from './invariants.js';
import { orThrow } from './store.js';

/** The checks that have been made. */
class Done {
  #checks: Map<object, Set<unknown>> | undefined;

  /** `single`: there is one write to one instance, so nothing can come up twice. */
  constructor(readonly single: boolean) {}

  isFirst(subject: object, check: unknown): boolean {
    if (this.single) return true;
    const checks = (this.#checks ??= new Map()).get(subject) ?? new Set();
    return !checks.has(check) && !!this.#checks.set(subject, checks.add(check));
  }
}

/** The types under which a holder has the instance or Date that changed. */
function checkInside(effect: Effect, inside: object, done: Done): Refusal | undefined {
  const { state, field, node } = effect;
  const above = node && standingAt(node);
  if (!done.isFirst(inside, node ?? state[EXTRAS]?.tracked?.[field.slot])) return undefined;
  // An object can hold one instance under several keys, each with a type of its own.
  const keys =
    above?.type.kind === 'object'
      ? Object.keys(node!.raw).filter((key) => Reflect.get(node!.raw, key) === inside)
      : undefined;
  for (const key of keys ?? [effect.key]) {
    const type = above ? entryType(above.type, key) : (field.type ?? anyType);
    const standing = standingOf(type, inside, state, above);
    const refusal = recheck(standing, inside, state);
    // It may have left since it was written to.
    if (refusal && (node ? valueAt(node.raw, keyIn(node.raw, inside, key)) : held(state, field)) === inside)
      return refusalAt(field, refusal, keys ? [...pathTo(node!), key as string] : localPath(effect));
  }
  return undefined;
}

function checkContainers({ state, field, node, left }: Effect, done: Done): Refusal | undefined {
  for (let at: Node | undefined = node; at; at = at.parent) {
    const unchecked = at === node && left === 'type' && done.isFirst(at, left);
    if (!unchecked && (at.standing?.free || !done.isFirst(at, 'standing'))) break;
    const standing = standingAt(at);
    const refusal =
      (unchecked && standing.decisive && verify(standing.type, at.raw, state)) || recheck(standing, at.raw, state);
    if (refusal) return refusalAt(field, refusal, pathTo(at));
  }
  return undefined;
}

/** Whether it is known that neither its field nor anything in there has a rule that the effect could break. */
export function isFree({ field, node, inside, left }: Effect): boolean {
  if (left || (!node && !inside)) return !left;
  if (field.checks.length > 0) return false;
  return node
    ? (node.standing ?? (node.type && standingAt(node)))?.free === true && (!inside || node.holdsInstances)
    : field.type!.kind === 'made';
}

function checkEffect(effect: Effect, effects: Effect[], done: Done): Refusal | undefined {
  const { state, field, node, inside, left } = effect;
  if (isFree(effect) || (node && !isLive(node))) return undefined;
  const inner = (inside && checkInside(effect, inside, done)) ?? checkContainers(effect, done);
  const unchecked = !node && left === 'type';
  if (inner || !(field.checks.length > 0 || unchecked || left instanceof Refusal)) return inner;
  if (!done.isFirst(state, `${left instanceof Refusal ? 'missing' : unchecked} ${field.name}`)) return undefined;
  // A custom group's value is not ours to read.
  const value =
    field.home === 'handler'
      ? effects.findLast((each) => each.state === state && each.field === field)?.values?.()[0]
      : held(state, field);
  if (left instanceof Refusal) return value === undefined ? left : undefined;
  if (value === undefined) return undefined;
  const refusal =
    (unchecked && field.type && verify(field.type, value, state)) || checkConstraints(state, field, value);
  return refusal && refusalAt(field, refusal);
}

/** A container and one inside it may both have been checked whole. */
function withoutRepeats({ problems, fatal }: Refusal): Refusal {
  const byText = new Map(problems.map((problem) => [JSON.stringify([problem.path, problem.text]), problem]));
  return new Refusal([...byText.values()], fatal);
}

/** Throws unless all that the effects from `start` on have touched is valid. */
export function checkEffects(effects: Effect[], start: number): void {
  // The user's functions may write, and add to the list.
  const end = effects.length;
  const done = new Done(end === start + 1);
  let refused: [State, Refusal] | undefined;
  // The instances that have rules of the whole. There is seldom more than one.
  let first: State | undefined;
  let others: Map<State, Effect[]> | undefined;
  for (let index = start; index < end; index++) {
    const effect = effects[index];
    const { state } = effect;
    const refusal = refused && refused[0] !== state ? undefined : checkEffect(effect, effects, done);
    if (refusal) refused = [state, gather(refused?.[1], refusal)];
    if (!state[MODEL].checksWhole || typeof state[SELF] === 'function' || (first ??= state) === state) continue;
    if (!(others ??= new Map()).get(state)?.push(effect)) others.set(state, [effect]);
  }
  if (refused) orThrow(refused[0], withoutRepeats(refused[1]));
  if (first) checkWhole(first, first[MODEL].data ? effects.slice(start, end) : effects);
  if (others) for (const [state, own] of others) checkWhole(state, own);
}

function checkWhole(state: State, effects: Effect[]): void {
  orThrow(state, checkInvariants(state, effects));
}
