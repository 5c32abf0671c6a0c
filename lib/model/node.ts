// The record of a container inside a field. A field holds a tree of plain containers that no user's code can reach.
// Readers get a guard for each instead; it and this record are made when first needed.
import { entryType } from '../schema/entries.js';
import type { Type } from '../schema/type.js';
import type { Container } from '../values/containers.js';
import { isObject } from '../values/kinds.js';
import type { Link } from './links.js';
import type { Field } from './model.js';
import { ask, held, type Holder, type State } from './state.js';

/** What a field's type says of one value in it. */
export interface Standing {
  /** The value's type, without the aliases, checks and unions around it. */
  type: Type;
  /** That type alone decides what may go in. Otherwise it only says how to decode, and an enclosing check decides. */
  decisive: boolean;
  /** The types that a change inside the value could break, outermost first. */
  checks: readonly Type[];
  /** Neither it nor anything around it has such a type. */
  free: boolean;
  /** It does not depend on which branch of a union the data is in now. */
  lasting: boolean;
}

/** One edit of an array or a Set, and the way to those after it. */
export interface Past {
  key: unknown;
  removed: readonly unknown[];
  added: number;
  rank: number | undefined;
  next: Past | undefined;
}

/** What only some containers need. */
export interface NodeExtras {
  /** The stored value for each object that was put in, so that a search finds it by the original. */
  copies?: WeakMap<object, unknown>;
  /** Its latest copy in the same instance. */
  twin?: Node;
  /** It is a default that an absent key reads as. */
  unstored?: boolean;
  /** Those of its own absent keys. */
  defaults?: Map<string, Node>;
  /** Its latest edit, once a listener may ask for what it was before one. */
  past?: Past;
  /** The writes so far of a native array method that is running on its guard. */
  draft?: {
    items: Map<number, unknown>;
    length: number;
    writesLeft: number; /** The method, if it runs through another Proxy. */
    relayed?: string;
  };
  /** The items that were assigned over since its guard was last asked for its length. */
  replaced?: [key: string, item: unknown][];
}

/** A constructor that returns its argument, so that a subclass puts its private fields on an existing object. */
// oxlint-disable-next-line typescript/no-extraneous-class
class Existing {
  constructor(object: object) {
    return object;
  }
}

/** Ties a container to its node, at a fraction of a WeakMap's cost. */
class Noted extends Existing {
  #node: Node;

  constructor(raw: object, node: Node) {
    super(raw);
    this.#node = node;
  }

  static readonly read = (raw: object): Node | undefined => (#node in raw ? raw.#node : undefined);
}

/** A guard's target, which holds nothing but the way to the node. */
export class Target extends Existing {
  #node: Node;

  constructor(target: object, node: Node) {
    super(target);
    this.#node = node;
  }

  static readonly read = (target: object): Node => (target as Target).#node;

  static readonly has = (object: object): boolean => #node in object;

  static readonly point = (target: object, node: Node): unknown => ((target as Target).#node = node);
}

/** The node of one of our own containers, if it has one yet. */
export const ownNode = Noted.read;

/** The node that a guard's target stands for now. A guard follows its element when that moves; a node never moves. */
export const { read: nodeBehind, point: pointTarget, has: isTarget } = Target;

export class Node implements Holder {
  readonly state: State;
  readonly field: Field;
  /** Absent for a field's outermost container. */
  readonly parent: Node | undefined;
  readonly raw: Container;
  /** Its declared type, if that and those around it are plainly arrays, records or objects. */
  type: Type | undefined;
  /** Its entries are all instances. Finding that out from an instance's Proxy is slow. */
  holdsInstances: boolean;
  /** Where it was last seen in its parent. An array may have shifted it since. */
  key: unknown;
  /** It has left its parent. */
  removed = false;
  /** It is frozen, sealed or not extensible. */
  fixed = false;
  guard: object | undefined = undefined;
  target: object | undefined = undefined;
  link: Link<Holder> | undefined = undefined;
  standing: Standing | undefined = undefined;
  /** Counts its edits, so that an edit can tell if another slipped in while it was being prepared. */
  edits = 0;
  /** What its guard was asked since the last write, by which a native array method gives itself away. */
  probes = 0;
  extras: NodeExtras | undefined = undefined;

  constructor(raw: Container, holder: Holder, key: unknown) {
    this.state = holder.state;
    this.field = holder.field;
    this.parent = holder instanceof Node ? holder : undefined;
    const type = this.parent ? this.parent.type && entryType(this.parent.type, key) : this.field.type;
    this.type = type?.kind === 'array' || type?.kind === 'record' || type?.kind === 'object' ? type : undefined;
    this.holdsInstances = !!this.type && entryType(this.type, undefined).kind === 'made';
    this.raw = raw;
    this.key = key;
    new Noted(raw, this);
  }

  /** Call before it takes values that no type has checked. */
  forgetType(): void {
    this.type = undefined;
    this.holdsInstances = false;
  }
}

export function nodeOf(raw: Container, holder: Holder, key: unknown): Node {
  return ownNode(raw) ?? new Node(raw, holder, key);
}

/** The node that has this one's guard now: itself, unless the element has moved. */
export function latest(node: Node): Node {
  return node.target ? nodeBehind(node.target) : node;
}

/** The node of a guard, or of someone else's Proxy around one. */
export function findNode(value: unknown): Node | undefined {
  const node = isObject(value) && ask(value);
  if (!(node instanceof Node)) return undefined;
  // An object that only inherits from a guard is no guard.
  return node.guard === value || Object.getPrototypeOf(value) === Object.getPrototypeOf(node.guard) ? node : undefined;
}

/** The container behind a guard; any other value as it is. */
export function unguarded(value: unknown): unknown {
  return findNode(value)?.raw ?? value;
}

/** The node for a guard or a stored container. One that has left its field may hold an element that has moved on. */
export function nodeNow(value: unknown): Node | undefined {
  const stored = isObject(value) && ownNode(value);
  return stored ? latest(stored) : findNode(value);
}

/** The container that a reader sees there; any other value as it is. A walk calls it at each level. */
export function dataBehind(value: unknown): unknown {
  return nodeNow(value)?.raw ?? value;
}

/** Whether a container is still part of its field. */
export function isLive(node: Node): boolean {
  let at = node;
  for (; at.parent; at = at.parent)
    if (at.removed || (at.extras?.unstored && Object.hasOwn(at.parent.raw, at.key as string))) return false;
  return held(at.state, at.field) === at.raw;
}

/** The containers from the outermost down to this one. */
export function chainTo(node: Node): Node[] {
  return node.parent ? [...chainTo(node.parent), node] : [node];
}
