import { show, type Path } from '../errors/show.js';
import type { Type } from '../schema/type.js';
import { entriesOf, isContainer, type Container } from '../values/containers.js';
import { isObject, isString, ownValue } from '../values/kinds.js';
import type { Field } from './model.js';
import { held, MODEL, type Holder, type State } from './state.js';

/**
 * A container inside a field. A field holds a tree of plain containers that no user's code can reach. Readers get a
 * Proxy for each instead; it and this record are made when first needed.
 */
export interface Node extends Holder {
  readonly raw: Container;
  /** Absent for a field's outermost container, and for one that has been removed. */
  parent: Node | undefined;
  /** Where it was last seen in its parent. An array may have moved it since. */
  key: unknown;
  proxy: object | undefined;
  /** Counts its edits, so that an edit can tell if another slipped in while it was being prepared. */
  edits: number;
  /** Its type, if that alone judges its entries; false if not. Unknown until asked, and again after a move. */
  plainType: Type | false | undefined;
}

/** By container, and by Proxy. */
const nodes = new WeakMap<object, Node>();

export function findNode(value: unknown): Node | undefined {
  return nodes.get(value as object);
}

/** The container behind a guard; any other value as it is. */
export function unguarded(value: unknown): unknown {
  return isObject(value) ? (nodes.get(value)?.raw ?? value) : value;
}

export function nodeOf(raw: Container, { state, field }: Holder, parent: Node | undefined, key: unknown): Node {
  let node = nodes.get(raw);
  if (!node)
    nodes.set(
      raw,
      (node = { state, field, raw, parent, key, proxy: undefined, edits: 0, plainType: undefined, weak: undefined }),
    );
  return node;
}

export function exposeNode(node: Node): object {
  if (!node.proxy) nodes.set((node.proxy = node.state[MODEL].storage.guard(node.raw)), node);
  return node.proxy;
}

/** A field's value as a reader may have it. */
export function exposeField(state: State, field: Field, value: unknown): unknown {
  if (!field.guarded || !isObject(value)) return value;
  const node = nodes.get(value) ?? (isContainer(value) && nodeOf(value, { state, field }, undefined, undefined));
  return node ? exposeNode(node) : value;
}

/** An entry of a guarded container as a reader may have it. */
export function exposeEntry(parent: Node, key: unknown, value: unknown): unknown {
  if (!isObject(value)) return value;
  const node = nodes.get(value) ?? (isContainer(value) && nodeOf(value, parent, parent, key));
  if (!node) return value;
  if (node.parent === parent && key !== undefined) node.key = key;
  return exposeNode(node);
}

/** The containers from the outermost down to this one. */
export function chainTo(node: Node): Node[] {
  const chain = [node];
  for (let above = node.parent; above; above = above.parent) chain.push(above);
  return chain.reverse();
}

/** Whether a container is still part of its field. */
export function isLive(node: Node): boolean {
  return node.parent ? isLive(node.parent) : held(node.state, node.field) === node.raw;
}

/** Where a value stands in a container. `hint` is tried first, and is the answer if the value is no longer there. */
export function keyIn(container: Container, value: unknown, hint: unknown): unknown {
  const hinted = container instanceof Map ? container.get(hint) : ownValue(container, hint as string);
  if (unguarded(hinted) === value) return hint;
  const index = Array.isArray(container) ? container.indexOf(value) : -1;
  if (index >= 0) return index;
  for (const [key, each] of entriesOf(container)) if (unguarded(each) === value) return key;
  return hint;
}

/** A key as a step of a path. A Map's key can be any value. */
export function pathKey(key: unknown): string | number {
  return isString(key) || typeof key === 'number' ? key : show(key);
}

/** The path from the instance to a container, as it stands now. */
export function pathTo(node: Node): Path {
  const { parent } = node;
  if (!parent) return [node.field.name];
  node.key = keyIn(parent.raw, node.raw, node.key);
  return [...pathTo(parent), pathKey(node.key)];
}
