// Which keys are left to `unevaluatedProperties` and `unevaluatedItems`.
import { growth, GROWTH_PER_KEY } from '../../limits.js';
import { isJsonObject, member } from '../json.js';
import { childrenAt, closure, hasWildcard, unevaluatedAt, type SchemaNode } from '../node.js';

/** The judge's verdict on a value under a node. */
export type Passes = (node: SchemaNode, value: unknown) => boolean;

/** An object's keys, an array's indexes, or nothing. */
export function keysOf(value: unknown): (string | number)[] {
  if (!Array.isArray(value)) return isJsonObject(value) ? Object.keys(value) : [];
  growth.watch?.(2 * value.length);
  return [...value.keys()];
}

/**
 * The keys of a value that are left to the node's `unevaluatedProperties` or `unevaluatedItems`. A subschema that must
 * pass is taken to, since its failure fails the node anyway. A union with no passing branch is taken the same way, so
 * that its keys are not reported as unknown on top of the real problem.
 */
export function unevaluatedKeys(node: SchemaNode, value: unknown, passes: Passes): (string | number)[] {
  const keys = unevaluatedAt(node, Array.isArray(value) ? 0 : '') ? keysOf(value) : [];
  if (keys.length === 0) return keys;
  const applied = closure([node], (each) => [
    ...each.allOf,
    ...each.unions.flatMap(({ branches }) => {
      const passing = branches.filter((branch) => passes(branch, value));
      return passing.length > 0 ? passing : branches;
    }),
    ...each.conditions.flatMap(({ test, whenMet, otherwise }) =>
      (passes(test, value) ? [test, whenMet ?? []] : [otherwise ?? []]).flat(),
    ),
  ]);
  const evaluates = (each: SchemaNode, key: string | number): unknown =>
    childrenAt(each, key).length > 0 ||
    (each !== node && unevaluatedAt(each, key)) ||
    (typeof key === 'number' && each.contains?.evaluates && passes(each.contains.node, member(value, key)));
  growth.watch?.(keys.length, 2 * keys.length * GROWTH_PER_KEY);
  const left = new Set(keys);
  for (const each of applied) {
    const goesByName = !Array.isArray(value) && !hasWildcard(each) && (each === node || !each.unevaluatedProperties);
    const tried = goesByName && each.properties.size < left.size ? each.properties.keys() : left;
    for (const key of tried) if (evaluates(each, key)) left.delete(key);
  }
  return [...left];
}
