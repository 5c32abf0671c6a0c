// Writes one node back as a schema.
import type { JsonObject } from '../json.js';
import { isFalse, type SchemaNode } from '../node.js';

/** The drafts that a node can be written in. */
export const WRITABLE = ['7', '2019-09', '2020-12'] as const;

/** Writes a node back as a schema of one draft. `child` writes each of its subschemas. */
export function spell(
  node: SchemaNode,
  draft: (typeof WRITABLE)[number],
  child: (node: SchemaNode) => unknown,
): JsonObject {
  if (isFalse(node) || node.assertions.enum?.length === 0) return { not: {} };
  const optional = (each: SchemaNode | undefined): unknown => each && child(each);
  const list = (nodes: SchemaNode[]): unknown[] | undefined =>
    nodes.length > 0 ? nodes.map((each) => child(each)) : undefined;
  const map = (entries: [string, SchemaNode][]): JsonObject | undefined =>
    entries.length > 0 ? Object.fromEntries(entries.map(([key, each]) => [key, child(each)])) : undefined;
  const conditions = node.conditions.map(({ test, whenMet, otherwise }) =>
    // oxlint-disable-next-line unicorn/no-thenable -- JSON Schema names the keyword.
    defined({ if: child(test), then: optional(whenMet), else: optional(otherwise) }),
  );
  const allOf = [...(list(node.allOf) ?? []), ...conditions];
  const [prefix, rest] =
    draft !== '2020-12' && node.prefixItems.length > 0 ? ['items', 'additionalItems'] : ['prefixItems', 'items'];
  return defined({
    ...node.assertions,
    allOf: allOf.length > 0 ? allOf : undefined,
    ...Object.fromEntries(node.unions.map(({ keyword, branches }) => [keyword, list(branches)])),
    not: optional(node.not),
    properties: map([...node.properties]),
    patternProperties: map(node.patternProperties.map((each) => [each.source, each.node])),
    additionalProperties: optional(node.additionalProperties),
    unevaluatedProperties: optional(node.unevaluatedProperties),
    propertyNames: optional(node.propertyNames),
    [prefix]: list(node.prefixItems),
    [rest]: optional(node.items),
    unevaluatedItems: optional(node.unevaluatedItems),
    contains: optional(node.contains?.node),
    minContains: node.contains?.min === 1 ? undefined : node.contains?.min,
    maxContains: node.contains?.max,
  });
}

function defined(schema: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}
