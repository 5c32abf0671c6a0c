// Which values an error must not show.
import type { Path } from '../errors/show.js';
import { alternatives, closure, possibleAt, type SchemaNode } from './node.js';

/** Whether any of these nodes, or any branch of one, marks its value `writeOnly`. */
export function isWriteOnly(nodes: SchemaNode[]): boolean {
  return closure(nodes, alternatives).some((node) => node.written.writeOnly === true);
}

/** Whether showing the value at a path might show something `writeOnly`, under whichever branch. */
export function isSecret(root: SchemaNode, path: Path, value?: unknown): boolean {
  let nodes = [root];
  for (const key of path) {
    if (isWriteOnly(nodes)) return true;
    nodes = possibleAt(nodes, key);
  }
  // An array is shown with its first items, an object only with its keys.
  return (
    isWriteOnly(nodes) || (Array.isArray(value) && value.some((_, index) => isWriteOnly(possibleAt(nodes, index))))
  );
}
