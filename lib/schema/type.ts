// The tree of types that names, codecs and inline schemas all become.
import type { Mixed } from 'io-ts';
import { show } from '../errors/show.js';
import type { Callable, Class } from '../values/kinds.js';
import { PRIMITIVE } from '../values/primitives.js';

/** A condition beyond a type's shape: a constraint, a `validation` or an io-ts refinement. */
export interface Check {
  /** The rule key that it came from, or `refinement`. */
  source: 'pattern' | 'min' | 'max' | 'enum' | 'validation' | 'refinement';
  /** That key's value in the rule. `pattern` is always a RegExp here. */
  setting: unknown;
  /** What a message says was expected. */
  expected: string;
  /** A string is a refusal in the user's own words. */
  test: (value: unknown, self: unknown) => unknown;
}

/** A named key of an object type. */
export interface Property {
  type: Type;
  optional: boolean;
}

interface StandardIssue {
  message: string;
  path?: readonly (PropertyKey | { key: unknown })[];
}

/** As much of Standard Schema v1 as a type needs. */
export interface StandardSchema {
  '~standard': {
    vendor: string;
    validate: (value: unknown) => { value?: unknown; issues?: readonly StandardIssue[] } | PromiseLike<unknown>;
  };
}

type Shape =
  | { kind: 'any' }
  | { kind: 'primitive' }
  | { kind: 'literal'; values: readonly unknown[] }
  // The type names Date and bigint, whose encoded form is a string.
  | { kind: 'date' | 'bigint' }
  // `dropsUndefined`: as in JSON, a key that holds `undefined` is absent.
  | { kind: 'array' | 'record'; item: Type; dropsUndefined?: true; keys?: Type }
  | { kind: 'set'; item: Type }
  | { kind: 'map'; key: Type; item: Type }
  | { kind: 'tuple'; members: Type[] }
  | {
      kind: 'object';
      properties: Map<string, Property>;
      inOrder: (Property & { key: string })[];
      exact: boolean;
      codec: Mixed;
    }
  | { kind: 'union'; members: Type[] }
  // A named type's `transform` runs after `base` and before the checks; its `message` is the text for either's refusal.
  | { kind: 'checked'; base: Type; checks: Check[]; transform?: Callable; message?: string }
  // `own`: the schema's own name, which stands for the user's subclass of the target. `inline`: an inline schema.
  | { kind: 'made'; target(): Class; own?: boolean; inline?: boolean }
  // A type that may refer to itself, so it is looked up late. `local`: from `types`, not from `t.recursion`.
  | { kind: 'alias'; target(): Type; local?: boolean }
  // Known only by a test: `instanceof`, `does`, CodeRef. `typeScript` is its nearest static type.
  // `inspects`: the test looks inside the value, so a write there can break it.
  | { kind: 'test'; test(value: unknown): boolean; typeScript: string; class?: Class; inspects?: boolean }
  // An io-ts codec whose inside is not known: only the codec itself can judge a value.
  // `asRecord`: it is a record with refined `keys`, so a write inside needs only its own entry checked.
  | { kind: 'codec'; codec: Mixed; asRecord?: Type }
  // Likewise a Standard Schema, whose output need not be valid as its input.
  | { kind: 'standard'; schema: StandardSchema };

/**
 * What a field holds, as a tree that can be walked. Type names, codecs and classes all become one, so each rule of
 * checking, guarding, encoding and exporting is written once.
 */
export type Type = Shape & {
  name: string;
  /** The primitives that pass as they are, with no further check. */
  mask: number;
};

const types = new WeakSet<object>();

export function makeType(name: string, shape: Shape, mask = 0): Type {
  const type = { name, mask, ...shape };
  types.add(type);
  return type;
}

export function isType(value: unknown): value is Type {
  return types.has(value as object);
}

export const anyType: Type = makeType('Any', { kind: 'any' }, PRIMITIVE);

export function objectType(name: string, properties: Map<string, Property>, exact: boolean, codec: Mixed): Type {
  const inOrder = Array.from(properties, ([key, { type, optional }]) => ({ key, type, optional }));
  return makeType(name, { kind: 'object', properties, inOrder, exact, codec });
}

export function primitiveType(name: string, mask: number): Type {
  return makeType(name, { kind: 'primitive' }, mask);
}

export function literalType(values: readonly unknown[], name = values.map((value) => show(value)).join(' | ')): Type {
  return makeType(name, { kind: 'literal', values });
}

export function testType(name: string, typeScript: string, test: (value: unknown) => boolean, type?: Class): Type {
  return makeType(name, { kind: 'test', test, typeScript, class: type });
}

/** Whether the type might turn a primitive into something else. */
function mayDecode(type: Type): boolean {
  return someType(
    type,
    (each) => ['codec', 'standard', 'alias', 'date', 'bigint'].includes(each.kind) || 'transform' in each,
  );
}

export function unionType(name: string, members: Type[]): Type {
  let mask = 0;
  // The first member that takes a value decides what it becomes.
  for (const member of members) {
    mask |= member.mask;
    if (mayDecode(member)) break;
  }
  return makeType(name, { kind: 'union', members }, mask);
}

/** A made class that need not exist yet. */
export function forwardClass(name: string, target: () => Class, inline?: boolean): Type {
  return makeType(name, { kind: 'made', target, inline });
}

/** Whether the test holds for a type or for any type inside it. An alias is not looked into. */
export function someType(root: Type, test: (type: Type) => boolean): boolean {
  const found = new Set([root]);
  for (const type of found) {
    if (test(type)) return true;
    if ('item' in type) found.add(type.item);
    if (type.kind === 'map') found.add(type.key);
    if (type.kind === 'checked') found.add(type.base);
    if ('members' in type) for (const member of type.members) found.add(member);
    if (type.kind === 'object') for (const property of type.properties.values()) found.add(property.type);
  }
  return false;
}
