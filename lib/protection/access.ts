// Who may read and write a field.
import { AccessError } from '../errors/errors.js';
import type { Field, Model } from '../model/model.js';
import { isOwnCode, locate, loweringHint } from './own-code.js';
import { holderOf, Holdings } from '../model/links.js';
import { Built, MODEL, OWNERS, peek, SELF, type State } from '../model/state.js';

function mayUse(state: State, field: Field): boolean {
  // A class can use its inherited fields before it was ever constructed, which is when its body is usually found.
  if (typeof state[SELF] === 'function') for (const model of state[MODEL].lineage()) locate(model);
  return isOwnCode(state[MODEL], field.owner);
}

/** The class that a message names as a field's owner: the user's, rather than the made class that it extends. */
export function ownerName(model: Model, field: Field): string {
  const heir = field.owner.made ? model.lineage().find((each) => each.parent === field.owner && !each.made) : undefined;
  return (heir ?? field.owner).name;
}

export function protectedError(model: Model, field: Field): AccessError {
  const reason = `is protected: only ${ownerName(model, field)} and its subclasses may set it${loweringHint(model)}`;
  return new AccessError(model.name, field.name, 'protected', reason);
}

export function checkRead(state: State, field: Field): void {
  if (field.access !== 'wo' || mayUse(state, field)) return;
  const reason = `is write-only: only ${ownerName(state[MODEL], field)} and its subclasses may read it${loweringHint(state[MODEL])}`;
  throw new AccessError(state[MODEL].name, field.name, 'write-only', reason);
}

/** Throws unless the library's caller may change the field, or anything inside it. A `trusted` one may write any. */
export function checkWrite(state: State, field: Field, trusted = false, seen?: Set<State>): void {
  const model = state[MODEL];
  const self = state[SELF];
  if (field.access === 'ro' && !trusted) throw new AccessError(model.name, field.name, 'read-only', 'is read-only');
  // Freezing a class is a way to keep its methods fixed; it says nothing of the values behind its accessors.
  if (typeof self !== 'function' && model.storage.isFrozen(self, state, field.name)) {
    throw new AccessError(model.name, field.name, 'read-only', 'cannot change, because the instance is frozen');
  }
  if (field.rule.protected && !trusted && !mayUse(state, field)) throw protectedError(model, field);
  if (state[OWNERS] && model.settings.inline) checkHolders(state, trusted, seen);
}

/** An inline class's instance is part of the field that holds it. A built value that shows it elsewhere has no say. */
function checkHolders(state: State, trusted: boolean, seen = new Set<State>()): void {
  if (seen.has(state)) return;
  seen.add(state);
  const owners = state[OWNERS]!;
  const holders = (owners instanceof Holdings ? [...owners.values()] : [owners]).flatMap(
    ({ link }) => holderOf(link) ?? [],
  );
  const storing = holders.filter((holder) => !(peek(holder.state, holder.field) instanceof Built));
  for (const holder of storing.length > 0 ? storing : holders) checkWrite(holder.state, holder.field, trusted, seen);
}
