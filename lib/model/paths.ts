// Where things stand inside an instance.
import { MakeClassError } from '../errors/errors.js';
import { show, showPath, type Path } from '../errors/show.js';
import { entriesOf, valueAt, type Container } from '../values/containers.js';
import { isString } from '../values/kinds.js';
import type { Node } from './node.js';
import { MODEL } from './state.js';

/** Where a value stands in a container. `hint` is tried first, and is the answer if the value is no longer there. */
export function keyIn(container: Container, value: unknown, hint: unknown): unknown {
  if (Array.isArray(container)) {
    // It has most likely shifted a little.
    const from = Math.min(typeof hint === 'number' ? hint : 0, container.length);
    for (let step = 0; step <= from || from + step < container.length; step++) {
      if (container[from + step] === value) return from + step;
      if (step <= from && container[from - step] === value) return from - step;
    }
  } else if (valueAt(container, hint) !== value || container instanceof Set) {
    for (const [key, each] of entriesOf(container)) if (each === value) return key;
  }
  return hint;
}

/** A key as a step of a path. A Map's key can be any value. */
export function pathKey(key: unknown): string | number {
  return isString(key) || typeof key === 'number' ? key : show(key);
}

/** The path from the instance to a container, as it stands now, with room for `spare` more keys. */
export function pathTo(node: Node, spare = 0): Path {
  let depth = 1;
  for (let at = node.parent; at; at = at.parent) depth++;
  const path: Path = Array(depth + spare);
  for (let at = node; at.parent; at = at.parent) {
    if (!at.removed) at.key = keyIn(at.parent.raw, at.raw, at.key);
    path[--depth] = pathKey(at.key);
  }
  path[0] = node.field.name;
  return path;
}

/** A container's place as a message spells it. The keys of a write-only value are as secret as the value. */
export function placeOf(node: Node, ...keys: Path): string {
  return showPath(node.field.access === 'wo' ? [node.field.name] : [...pathTo(node), ...keys], node.state[MODEL].name);
}

export function misuse(node: Node, reason: string): MakeClassError {
  return new MakeClassError(`${placeOf(node)}: ${reason}`);
}
