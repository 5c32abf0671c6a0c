import type { Path } from '../errors/show.js';
import { alternatives, childrenAt, closure, unevaluatedAt, type SchemaNode } from './node.js';

/** Whether any of these nodes, or any branch of one, marks its value `writeOnly`. */
export function isWriteOnly(nodes: SchemaNode[]): boolean {
  return closure(nodes, alternatives).some((node) => node.written.writeOnly === true);
}

function step(nodes: SchemaNode[], key: string | number): SchemaNode[] {
  return closure(nodes, alternatives).flatMap((node) => {
    const children = childrenAt(node, key);
    const contained = typeof key === 'number' ? node.contains?.node : undefined;
    const unevaluated = children.length === 0 ? unevaluatedAt(node, key) : undefined;
    return [...children, contained, unevaluated].filter((each) => each !== undefined);
  });
}

/** Whether showing the value at a path might show something `writeOnly`, under whichever branch. */
export function isSecret(root: SchemaNode, path: Path, value?: unknown): boolean {
  let nodes = [root];
  for (const key of path) {
    if (isWriteOnly(nodes)) return true;
    nodes = step(nodes, key);
  }
  // An array is shown with its first items, an object only with its keys.
  return isWriteOnly(nodes) || (Array.isArray(value) && value.some((_, index) => isWriteOnly(step(nodes, index))));
}
