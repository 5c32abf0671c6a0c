// A field as one class has it.
import type { FieldRule } from '../schema/field.js';
import { someType, type Type } from '../schema/type.js';
import { isFunction } from '../values/kinds.js';
import { BIGINT, PRIMITIVE, UNDEFINED } from '../values/primitives.js';

function mayConvertOrSeeSelf(type: Type): boolean {
  if (type.kind === 'checked') return !!type.transform || type.checks.some(({ setting }) => isFunction(setting));
  return type.kind === 'codec' || type.kind === 'standard' || type.kind === 'alias';
}

/* oxlint-disable typescript/no-unsafe-declaration-merging -- the constructor copies the rule's properties */

export interface BoundField<Owner extends { inUse: boolean }> extends FieldRule {
  /** The class that declares it. */
  readonly owner: Owner;
}

/** A rule, with its class and its slot. It is a class so that all fields have one shape, which the hot paths rely on. */
export class BoundField<Owner extends { inUse: boolean }> {
  /** Its position in a state, or -1 for a kept key, which has none. */
  readonly slot: number;
  /** The primitives that need no work beyond being stored. */
  readonly mask: number;
  /** The same for a write by anyone. */
  readonly openMask: number;
  /** The primitives that any snapshot holds as they are, under a name that needs no care. */
  readonly dataMask: number;
  /** A primitive in its slot can be handed to any reader as it is. */
  readonly plainRead: boolean;
  /** Any caller may give it to the constructor, in any mode. */
  readonly plainInput: boolean;
  /** A valid primitive is stored as it is, and judging one has no side effect. */
  readonly plainWrite: boolean;
  /** The names of its group's two handlers. */
  readonly handlers: readonly [get: string, set: string] | undefined;
  /** Gives a fresh default. */
  readonly makeDefault: ((self: object) => unknown) | undefined;
  /** It was added when instances existed, whose slots are filled when first read. */
  readonly late: boolean;

  constructor(declared: FieldRule, owner: Owner, slot: number, makeDefault?: (self: object) => unknown) {
    const { type, checks, rule, lazy, access, origin, home } = declared;
    const stored = !lazy && !rule.transform && !rule.group;
    this.slot = slot;
    this.mask = stored && checks.length === 0 ? (type?.mask ?? PRIMITIVE) & ~UNDEFINED : 0;
    this.openMask = rule.protected || rule.trigger || access === 'ro' ? 0 : this.mask;
    const plainData = access !== 'wo' && origin !== 'slot' && !['__proto__', '$class'].includes(declared.name);
    this.dataMask = plainData ? this.mask & ~BIGINT : 0;
    this.plainRead = access !== 'wo' && !rule.group && !rule.async;
    this.plainInput = origin !== 'slot' && home !== 'handler' && !rule.protected && !(lazy && access === 'ro');
    this.plainWrite = stored && !isFunction(rule.validation) && !(type && someType(type, mayConvertOrSeeSelf));
    this.handlers = rule.group === undefined ? undefined : handlersOf(rule.group);
    this.makeDefault = makeDefault;
    this.late = owner.inUse;
    Object.assign(this, declared, { owner });
  }
}

export function handlersOf(group: string): [get: string, set: string] {
  return [`get_${group}`, `set_${group}`];
}
