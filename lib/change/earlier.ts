// What a container was before an edit, for a listener. A copy of a large one would cost more than the edit, so that is
// worked out only if the listener asks, by undoing the edits since on a copy.
import { exposeEntry } from '../model/expose.js';
import type { Node, Past } from '../model/node.js';
import { mapContainer, replaceItems, type Container } from '../values/containers.js';
import { inOrder, ranksOf, sizeOf } from '../values/key-order.js';

const LARGEST_COPY = 100;

/** From now on, each edit of an array or a Set is linked to the result. */
export function startPast(node: Node): Past {
  return ((node.extras ??= {}).past ??= { key: 0, removed: [], added: 0, rank: 0, next: undefined });
}

export class Earlier {
  readonly #node: Node;
  /** The last edit before the moment. */
  readonly #last: Past;

  constructor(node: Node) {
    this.#node = node;
    this.#last = startPast(node);
  }

  read(): Container {
    const { raw } = this.#node;
    const edits: Past[] = [];
    for (let edit = this.#last.next; edit; edit = edit.next) edits.push(edit);
    edits.reverse();
    if (Array.isArray(raw)) {
      const items = raw.slice();
      for (const { key, added, removed } of edits) replaceItems(items, key as number, added, removed);
      return exposeAll(this.#node, items);
    }
    const ranks = new Map(ranksOf(raw));
    for (const { key, added, rank } of edits) {
      if (added) ranks.delete(key);
      else ranks.set(key, rank!);
    }
    return exposeAll(this.#node, new Set(inOrder(ranks)));
  }
}

function exposeAll(node: Node, container: Container): Container {
  return mapContainer(container, (value) => exposeEntry(node, undefined, value));
}

/** Call before an edit. The function gives the container as it was then, or an `Earlier` that can. */
export function remember(node: Node): () => unknown {
  const { raw } = node;
  const earlier = sizeOf(raw) > LARGEST_COPY && !(raw instanceof Map) && new Earlier(node);
  if (earlier) return () => earlier;
  const copy = Array.isArray(raw) ? raw.slice() : mapContainer(raw, (value) => value);
  return () => exposeAll(node, copy);
}
