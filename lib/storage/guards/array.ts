// The guard of an array.
import { enter } from '../../errors/entry.js';
import { deleteProperty as deleteItem, setProperty } from '../../fields/keys.js';
import { indexOf, itemsOf } from '../../fields/lists.js';
import { setQuickly } from '../../fields/quick.js';
import { exposeEntry } from '../../model/expose.js';
import { nodeBehind, type Node } from '../../model/node.js';
import { answer, BEHIND } from '../../model/state.js';
import { expectInterrupt, underWay } from '../../model/under-way.js';
import type { Callable } from '../../values/kinds.js';
import { READERS } from './array-readers.js';
import { WRITERS } from './array-writers.js';
import { draftFor, PROBED_ITEM, PROBED_LENGTH, readDraft, setStep, writeDraft } from './borrowed.js';
import { commonTraps, isForGuard, makeGuard, printing, setOther } from './traps.js';

const METHODS = new Map<string | symbol, Callable>([
  ...Object.entries({ ...READERS, ...WRITERS }),
  [Symbol.iterator, READERS.values],
]);

function isIndex(key: string | symbol): boolean {
  return typeof key === 'string' && key.charCodeAt(0) <= 57;
}

function get(target: object, key: string | symbol): unknown {
  const node = nodeBehind(target);
  const raw = itemsOf(node);
  if (key === BEHIND) return answer(node);
  if (node.extras?.draft) return readDraft(node, key);
  if (key === 'push') {
    expectInterrupt();
    underWay.pushing = node;
    return WRITERS.push;
  }
  if (key === 'length') {
    node.probes |= PROBED_LENGTH;
    return raw.length;
  }
  if (isIndex(key)) {
    const value = raw[key as never];
    return typeof value === 'object' ? exposeEntry(node, Number(key), value) : value;
  }
  if (key === 'constructor') node.probes |= PROBED_ITEM;
  return METHODS.get(key) ?? raw[key as never];
}

function has(target: object, key: string | symbol): boolean {
  const node = nodeBehind(target);
  node.probes |= PROBED_ITEM;
  const length = node.extras?.draft?.length;
  return length !== undefined && isIndex(key) ? Number(key) < length : key in node.raw;
}

function set(target: object, key: string | symbol, value: unknown, receiver: unknown): boolean {
  const node = nodeBehind(target);
  if (typeof key !== 'string' || !isForGuard(node, receiver)) return setOther(target, key, value, receiver);
  const { probes } = node;
  const { length } = itemsOf(node);
  node.probes = 0;
  enter(set, () => {
    const index = key === 'length' ? -1 : indexOf(node, key);
    // A look at the stack is slow, so it is taken only after the reads with which a native method starts.
    const likely = index >= 0 && !!(probes & PROBED_ITEM || (probes && index >= length));
    if (draftFor(node, set, likely)) writeDraft(node, index, value);
    else if (index < 0 || index > length || !setQuickly(node, index, value)) setStep(node, set, probes, key, value);
  });
  return true;
}

const common = commonTraps({ set: setProperty, remove: deleteItem });

function deleteProperty(target: object, key: string | symbol): boolean {
  const node = nodeBehind(target);
  if (typeof key !== 'string' || !Object.hasOwn(node.raw, key)) return common.deleteProperty(target, key);
  enter(deleteProperty, () => {
    if (draftFor(node, deleteProperty, true)) writeDraft(node, indexOf(node, key), undefined);
    else deleteItem(node, key);
  });
  return true;
}

const handler = { ...common, get, has, set, deleteProperty };

class ArrayTarget extends Array {}
printing(ArrayTarget.prototype);

export function arrayGuard(node: Node): object {
  return makeGuard(node, new ArrayTarget(), handler);
}
