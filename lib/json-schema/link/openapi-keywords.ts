// What `nullable` and `required` mean in OpenAPI, put in terms of ordinary nodes.
import { asserting, cached, closure, SchemaNode } from '../node.js';

/** For a nullable node, the one that holds the subschemas that `null` is excused from. */
const nonNull = new WeakMap<SchemaNode, SchemaNode>();

/** Lets `null` past a node's references and branches, which is what `nullable` beside them is written for. */
export function admitNull(node: SchemaNode): void {
  const { allOf, unions, written } = node;
  if (allOf.length === 0 && unions.length === 0) return;
  const inner = Object.assign(new SchemaNode(), { allOf, unions });
  if ('$ref' in written) inner.written = { $ref: written.$ref };
  nonNull.set(node, inner);
  node.allOf = [];
  node.unions = [{ keyword: 'anyOf', branches: [inner, asserting({ type: ['null'] })] }];
}

const holderOf = (node: SchemaNode): SchemaNode => nonNull.get(node) ?? node;
const withParts = (nodes: SchemaNode[]): SchemaNode[] => closure(nodes, (node) => holderOf(node).allOf);

/** Makes the test of whether a node's property goes only one way: in a response, or in a request. */
function oneWayUnder(node: SchemaNode): (key: string) => boolean {
  const parts = withParts([node]);
  return (key) =>
    withParts(parts.flatMap(({ properties }) => properties.get(key) ?? [])).some(
      ({ written }) => written.readOnly === true || written.writeOnly === true,
    );
}

/** Before OpenAPI 3.1, `required` does not bind a `readOnly` or `writeOnly` property. */
export function excuseOneWayProperties(nodes: SchemaNode[]): void {
  for (const node of nodes) {
    const { required } = node.assertions;
    const isOneWay = required && oneWayUnder(node);
    if (isOneWay) node.assertions.required = required.filter((key) => !isOneWay(key));
  }
  // One part of an `allOf` may require what another marks. Other schemas may share that part, so it is copied.
  for (const node of nodes) {
    const holder = holderOf(node);
    if (holder.allOf.length + node.properties.size < 2) continue;
    const isOneWay = oneWayUnder(node);
    const excused: (part: SchemaNode) => SchemaNode = cached((part) => {
      const required = part.assertions.required?.filter((key) => !isOneWay(key));
      const allOf = part.allOf.map(excused);
      const same = required?.length === part.assertions.required?.length;
      if (same && allOf.every((each, index) => each === part.allOf[index])) return part;
      const assertions = { ...part.assertions, ...(required && { required }) };
      return part.with({ assertions, allOf });
    });
    holder.allOf = holder.allOf.map(excused);
  }
}
