// Which keys of a value can alter the verdict of a subschema.
import { matches } from '../../values/pattern.js';
import { isJsonObject } from '../json.js';
import { cached, closure, inPlace, type Condition, type SchemaNode, type Union } from '../node.js';

/** A property's name, or an item's index. */
export type Key = string | number;

/** Makes the test of whether a change at, or inside, one key can alter the verdict of any of these nodes. */
function sensitivity(start: SchemaNode[]): (key: Key) => boolean {
  const nodes = closure(start, inPlace);
  const seesAll = (node: SchemaNode): unknown =>
    node.additionalProperties ??
    node.unevaluatedProperties ??
    node.propertyNames ??
    node.assertions.minProperties ??
    node.assertions.maxProperties ??
    node.assertions.enum?.find(isJsonObject);
  if (nodes.some((node) => seesAll(node) !== undefined)) return () => true;
  const names = new Set(
    nodes.flatMap(({ properties, assertions }) => [...properties.keys(), ...(assertions.required ?? [])]),
  );
  const patterns = nodes.flatMap((node) => node.patternProperties);
  return (key) => typeof key === 'number' || names.has(key) || patterns.some(({ pattern }) => matches(pattern, key));
}

export const nodeSees = cached((node: SchemaNode) => sensitivity([node]));
export const unionSees = cached(({ branches }: Union) => sensitivity(branches));
export const conditionSees = cached(({ test, whenMet, otherwise }: Condition) =>
  sensitivity([test, whenMet, otherwise].filter((each) => each !== undefined)),
);
