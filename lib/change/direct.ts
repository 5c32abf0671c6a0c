// The commonest change that is heard of: one valid primitive takes the place of another, and either invariants or
// watchers care, but nothing else. One walk up through the owners serves it, with no record of effects.
import { enter } from '../errors/entry.js';
import type { Path } from '../errors/show.js';
import { clock } from '../model/clock.js';
import { holderOf, type Holding } from '../model/links.js';
import type { Node } from '../model/node.js';
import { keyIn } from '../model/paths.js';
import { EXTRAS, MODEL, OWNERS, SELF, type Holder, type State } from '../model/state.js';
import { expectInterrupt, type Step } from '../model/under-way.js';
import type { Dictionary } from '../values/kinds.js';
import { deliver, whileListening, type Listener } from './announce.js';
import { change } from './change.js';
import { checkInvariants } from './invariants.js';
import { orThrow } from './store.js';
import { onUndo } from './undo.js';

/** A walk gives up here, since owners can form a cycle. */
const MOST_KEYS = 32;

/** The path so far, from its end. No user's code runs during a walk, so one list serves all. */
const keys: unknown[] = [];

function pathOf(size: number): Path {
  const path: Path = Array(size);
  for (let index = 0; index < size; index++) path[index] = keys[size - 1 - index] as string;
  return path;
}

function append<T>(list: T[] | undefined, item: T): T[] {
  if (!list) return [item];
  list.push(item);
  return list;
}

/**
 * Adds the keys of a container and of those around it, and gives the new size. Gives 0 if it may have a rule, has left
 * its field, or is in a Map or a Set, whose keys take work to find and spell.
 */
function addKeys(node: Node, from: number): number {
  if (!node.standing?.free) return 0;
  let size = from;
  let at = node;
  for (; at.parent; at = at.parent) {
    const { raw, type } = at.parent;
    if (at.removed || at.extras?.unstored || (!type && (raw instanceof Map || raw instanceof Set))) return 0;
    keys[size++] = at.key = keyIn(raw, at.raw, at.key);
  }
  return at.state[at.field.slot] === at.raw ? size : 0;
}

function isOpen({ state, field }: Holder): boolean {
  const isFrozen = state[MODEL].storage.isFrozen(state[SELF], state, field.name);
  return field.access === 'rw' && !field.rule.protected && !isFrozen;
}

/**
 * Stores a primitive that the type at its place takes, where another one is: under a key of a container, or in the
 * slot `key` of a state. Either does exactly what the general path would, or does nothing and gives false.
 */
export function changeDirectly(entry: object, first: Holder, key: string | number, value: unknown): boolean {
  let node = 'raw' in first ? (first as Node) : undefined;
  const cells = (node ? node.raw : first.state) as Dictionary;
  const previous = cells[key];
  if (Object.is(previous, value)) return false;
  let ruled: State[] | undefined;
  let calls: Step[] | undefined;
  let size = 0;
  let needsAccess = true;
  if (node) keys[size++] = key;
  for (let holder = first; ;) {
    const { state, field } = holder;
    const model = state[MODEL];
    if (model.revision !== clock.quick || model.directFields[field.slot] !== field) return false;
    if ((needsAccess && !isOpen(holder)) || (node && !(size = addKeys(node, size))) || size > MOST_KEYS) return false;
    keys[size++] = field.name;
    if (model.checksWhole) ruled = append(ruled, state);
    const listeners = state[EXTRAS]?.listeners as Set<Listener> | undefined;
    // What an invariant writes must be announced together with this.
    if (ruled && (calls || listeners?.size)) return false;
    if (listeners)
      for (const listener of listeners) {
        if (!listener.tell) return false;
        const told = { path: pathOf(size), value, previous };
        calls = append(calls, whileListening(listeners, listener, listener.tell, told));
      }
    // `Holdings`, for several owners, have no count.
    const owners = state[OWNERS] as Holding<Holder> | undefined;
    if (!owners) break;
    const above = owners.count === 1 && holderOf(owners.link);
    if (!above) return false;
    node = 'raw' in above ? (above as Node) : undefined;
    if (node ? !node.holdsInstances : above.field.type!.kind !== 'made') return false;
    if (node) keys[size++] = owners.key = keyIn(node.raw, owners.value, owners.key);
    // An inline class's instance is part of the field that holds it.
    needsAccess &&= !!model.settings.inline;
    holder = above;
  }
  if ('raw' in first) (first as Node).edits++;
  if (ruled) storeAndJudge(entry, ruled, cells, key, value);
  else cells[key] = value;
  if (calls) tell(entry, calls);
  return true;
}

function storeAndJudge(entry: object, ruled: State[], cells: Dictionary, key: string | number, value: unknown): void {
  const previous = cells[key];
  enter(entry, () =>
    change(() => {
      onUndo(undefined, () => (cells[key] = previous));
      cells[key] = value;
      for (let index = 0; index < ruled.length; index++) orThrow(ruled[index], checkInvariants(ruled[index]));
    }),
  );
}

function tell(entry: object, calls: Step[]): void {
  expectInterrupt();
  enter(entry, () => deliver(undefined, calls));
}
