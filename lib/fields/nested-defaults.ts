// Under `defaults: 'deep'`, what an absent key in JSON data reads as. It is stored once something writes into it.
import { dataViewOf } from '../change/data-checks.js';
import { contextFor } from '../check/context.js';
import { checkValue } from '../check/type.js';
import { guardOf } from '../model/expose.js';
import { isLive, Node } from '../model/node.js';
import { pathTo } from '../model/paths.js';
import { MODEL } from '../model/state.js';
import { dataCodecOf } from '../schema/data-fields.js';
import { anyType } from '../schema/type.js';
import { isContainer } from '../values/containers.js';

export function defaultAt(node: Node, key: string): unknown {
  const { data } = node.state[MODEL];
  const codec = dataCodecOf(node.field.type);
  if (!(codec ?? data?.fallbackAt) || !isLive(node)) return undefined;
  const known = node.extras?.defaults?.get(key);
  if (known?.extras?.unstored) return guardOf(known);
  const path = [...pathTo(node), key];
  const fallback = codec ? codec.fallbackAt(path.slice(1)) : data!.fallbackAt!(dataViewOf(node.state), path);
  const value = checkValue(anyType, fallback, contextFor('new'), 0);
  if (!isContainer(value)) return value;
  const inner = new Node(value, node, key);
  inner.extras = { unstored: true };
  ((node.extras ??= {}).defaults ??= new Map()).set(key, inner);
  return guardOf(inner);
}
