// What an absent key reads as.
import type { Path } from '../errors/show.js';
import { alternatives, annotation, binding, cached, childrenAt, closure, type SchemaNode } from './node.js';
import type { Validator } from './validator.js';

/** The `default` of a place that has these rules, unless it breaks one of them. */
export function defaultUnder(validator: Validator, rules: SchemaNode[]): unknown {
  const fallback = annotation(binding(rules), 'default');
  return fallback !== undefined && rules.every((node) => validator.passes(node, fallback)) ? fallback : undefined;
}

const objectRules = cached((node: SchemaNode) => binding([node], 'object'));
const arrayRules = cached((node: SchemaNode) => binding([node], 'array'));
const namesUnder = cached(
  (node: SchemaNode) => new Set(closure([node], alternatives).flatMap(({ properties }) => [...properties.keys()])),
);

/** The rules that hold at one key of every value that passes these nodes. */
function rulesAt(nodes: SchemaNode[], key: string | number): SchemaNode[] {
  const holders = nodes.flatMap(typeof key === 'number' ? arrayRules : objectRules);
  return [...new Set(holders.flatMap((node) => childrenAt(node, key)))];
}

/** The default of a nested key. As at the top, the schema must name the key, and a branch's default does not count. */
export function defaultAt(validator: Validator, path: Path): unknown {
  const key = path.at(-1);
  const holders = path.slice(0, -1).reduce(rulesAt, [validator.root]);
  if (typeof key !== 'string' || !holders.some((node) => namesUnder(node).has(key))) return undefined;
  return defaultUnder(validator, rulesAt(holders, key));
}
