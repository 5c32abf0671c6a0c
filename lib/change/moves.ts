// Every value is copied on its way in. An element that only moved keeps its identity all the same, because its guard
// is pointed at the copy.
import { chainTo, isLive, latest, nodeOf, ownNode, pointTarget, type Node } from '../model/node.js';
import { extrasOf, type Holder } from '../model/state.js';
import { entriesOf, isContainer, isSameData } from '../values/containers.js';
import { onUndo } from './undo.js';

function passGuard(from: Node, to: Node): void {
  const { guard, target } = to;
  // A frozen container must go on giving the guards that it gave.
  if (!from.target || from.fixed || latest(from) !== from || (guard && (to.fixed || to.parent?.fixed))) return;
  onUndo(to.state, () => {
    pointTarget(from.target!, from);
    Object.assign(to, { guard, target });
  });
  pointTarget(from.target, to);
  to.guard = from.guard;
  to.target = from.target;
}

/** Gives each copy in a value that was just stored the guard of its original, if that has left its place. */
export function passGuards(
  holder: Holder,
  key: unknown,
  value: unknown,
  origins: Map<object, Node>,
  inCopy = false,
): void {
  if (!isContainer(value)) return;
  const node = nodeOf(value, holder, key);
  const origin = origins.get(value);
  const copied = !!origin && isLive(latest(origin));
  // What is inside a copy follows only with the whole, or it would matter which parts someone had read.
  if (copied && !inCopy) {
    if (origin.state !== node.state) return;
    const extras = (latest(origin).extras ??= {});
    const { twin } = extras;
    onUndo(node.state, () => (extras.twin = twin));
    extras.twin = node;
    extrasOf(node.state).hasTwins = true;
  } else if (origin && !copied && !chainTo(node).includes(origin)) {
    passGuard(origin, node);
  }
  for (const [innerKey, entry] of entriesOf(value)) passGuards(node, innerKey, entry, origins, inCopy || copied);
}

function passAll(from: Node, to: Node): void {
  passGuard(from, to);
  const copies = [...entriesOf(to.raw)];
  for (const [index, [, entry]] of [...entriesOf(from.raw)].entries()) {
    const [inner, [key, copy]] = [isContainer(entry) && ownNode(entry), copies[index]];
    if (inner && isContainer(copy)) passAll(inner, nodeOf(copy, to, key));
  }
}

/** An element that is first put in its new place, and then taken from the old, has moved too. `value` has just left. */
export function followTwins(value: unknown): void {
  const node = isContainer(value) && ownNode(value);
  if (!node || isLive(node)) return;
  const twin = node.extras?.twin;
  if (twin && latest(node) === node && isLive(twin) && isSameData(node.raw, twin.raw)) passAll(node, twin);
  else for (const [, entry] of entriesOf(node.raw)) followTwins(entry);
}
