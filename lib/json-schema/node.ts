// A subschema as a node of a graph, and the questions that can be asked of it.
import { matches } from '../values/pattern.js';
import { typeOf, TYPES, type JsonObject } from './json.js';

/** The keywords that judge a value without a subschema, as draft 2020-12 spells them. */
export interface Assertions {
  type?: string[];
  /** A `const` is an `enum` of one. */
  enum?: unknown[];
  multipleOf?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  format?: string;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: true;
  minProperties?: number;
  maxProperties?: number;
  required?: string[];
}

/** Says whether a value passes. */
export type Test = (value: unknown) => boolean;

/** An `if`, or a dependency, which is an `if` on the presence of a property. */
export interface Condition {
  test: SchemaNode;
  whenMet?: SchemaNode;
  otherwise?: SchemaNode;
}

/** An `anyOf` or a `oneOf`. */
export interface Union {
  keyword: 'anyOf' | 'oneOf';
  branches: SchemaNode[];
  /** The property of an OpenAPI `discriminator`. Each branch for objects then requires its own values of it. */
  tag?: string;
}

// Most nodes have few parts, and share these in the place of the rest. So a part is replaced, and never added to.
const NONE: never[] = [];
const NO_PROPERTIES: ReadonlyMap<string, SchemaNode> = new Map();

/** A subschema with its references followed and its draft's spelling removed. Nodes form a graph, with cycles. */
export class SchemaNode {
  /** The schema as it was written, for its annotations. */
  written: JsonObject = {};
  /** Whether a reference points here, so that one value may reach it along several routes. */
  shared = false;
  /** The name of the definition or component that a reference points to. */
  name?: string;
  /** The judge's compiled form, once a value has come here. */
  test?: Test;
  assertions: Assertions = {};

  /** The targets of references, and then `allOf`. */
  allOf: SchemaNode[] = NONE;
  unions: Union[] = NONE;
  conditions: Condition[] = NONE;
  not?: SchemaNode;

  properties = NO_PROPERTIES;
  patternProperties: { source: string; pattern: RegExp; node: SchemaNode }[] = NONE;
  additionalProperties?: SchemaNode;
  unevaluatedProperties?: SchemaNode;
  propertyNames?: SchemaNode;

  prefixItems: SchemaNode[] = NONE;
  items?: SchemaNode;
  unevaluatedItems?: SchemaNode;
  contains?: { node: SchemaNode; min: number; max?: number; evaluates: boolean };

  /** A copy that differs in some parts. */
  with(parts: Partial<SchemaNode>): SchemaNode {
    return Object.assign(new SchemaNode(), this, { test: undefined }, parts);
  }
}

/** A node that only asserts. */
export function asserting(assertions: Assertions): SchemaNode {
  return Object.assign(new SchemaNode(), { assertions });
}

/** Whether this is the schema `false`, which is held as a `type` that lists nothing. */
export function isFalse(node: SchemaNode): boolean {
  return node.assertions.type?.length === 0;
}

/** Remembers a function's result for as long as its argument lives. */
export function cached<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) results.set(key, (result = compute(key)));
    return result;
  };
}

/** The subschemas that may describe the same value as their parent. */
export function alternatives({ allOf, unions, conditions }: SchemaNode): SchemaNode[] {
  let found = allOf;
  for (const { branches } of unions) found = found.concat(branches);
  if (conditions.length === 0) return found;
  return found.concat(conditions.flatMap(({ whenMet, otherwise }) => [whenMet ?? [], otherwise ?? []].flat()));
}

/** The subschemas that judge the same value as their parent. */
export function inPlace(node: SchemaNode): SchemaNode[] {
  return alternatives(node).concat(
    node.conditions.map(({ test }) => test),
    node.not ?? NONE,
  );
}

/** Some nodes and all that `next` leads to from them, each once, nearest first. */
export function closure<T = SchemaNode>(start: T[], next: (node: T) => T[]): T[] {
  const found = new Set(start);
  for (const node of found) for (const each of next(node)) found.add(each);
  return [...found];
}

/** The subschemas that a node's own keywords give to one property, or to one item, `unevaluated…` aside. */
export function childrenAt(node: SchemaNode, key: string | number): SchemaNode[] {
  if (typeof key === 'number') {
    const child = node.prefixItems[key] ?? node.items;
    return child ? [child] : [];
  }
  const named = node.properties.get(key);
  const children = named ? [named] : [];
  for (const each of node.patternProperties) if (matches(each.pattern, key)) children.push(each.node);
  return children.length === 0 && node.additionalProperties ? [node.additionalProperties] : children;
}

/** Whether a node has rules for keys that it does not name. */
export function hasWildcard({ patternProperties, additionalProperties }: SchemaNode): boolean {
  return patternProperties.length > 0 || additionalProperties !== undefined;
}

/** The node's `unevaluatedItems` or `unevaluatedProperties`, whichever such a key falls under. */
export function unevaluatedAt(node: SchemaNode, key: string | number): SchemaNode | undefined {
  return typeof key === 'number' ? node.unevaluatedItems : node.unevaluatedProperties;
}

/** Every subschema that one key of a value may meet under these nodes, in whichever branch. */
export function possibleAt(nodes: SchemaNode[], key: string | number): SchemaNode[] {
  return closure(nodes, alternatives).flatMap((node) => {
    const children = childrenAt(node, key);
    const contained = typeof key === 'number' ? node.contains?.node : undefined;
    const unevaluated = children.length === 0 ? unevaluatedAt(node, key) : undefined;
    return [...children, contained, unevaluated].filter((each) => each !== undefined);
  });
}

/** The first value that any of the nodes gives to an annotation such as `description`. */
export function annotation(nodes: SchemaNode[], keyword: string): unknown {
  return nodes.find(({ written }) => Object.hasOwn(written, keyword))?.written[keyword];
}

/** The types that a valid value might have. Every number's type is listed as `integer` too. */
export const typesOf: (node: SchemaNode) => string[] = cached((node) => {
  const { type: named, enum: values } = node.assertions;
  const admits = (each: SchemaNode, type: string): boolean => typesOf(each).includes(type);
  return TYPES.filter(
    (type) =>
      (!named || named.includes(type) || (type === 'integer' && named.includes('number'))) &&
      (!values || values.some((value) => typeOf(value) === type)) &&
      node.allOf.every((each) => admits(each, type)) &&
      node.unions.every(({ branches }) => branches.some((each) => admits(each, type))),
  );
});

/** The one branch that a value of this type can match, if the others are all for other types. */
export function soleBranch({ branches }: Union, type: string): SchemaNode | undefined {
  const open = branches.filter((branch) => typesOf(branch).includes(type));
  return open.length === 1 ? open[0] : undefined;
}

/** The nodes that a valid value must pass along with these. More are known when its type is. */
export function binding(nodes: SchemaNode[], type?: string): SchemaNode[] {
  return closure(nodes, ({ allOf, unions }) =>
    type && unions.length > 0 ? allOf.concat(unions.flatMap((union) => soleBranch(union, type) ?? [])) : allOf,
  );
}
