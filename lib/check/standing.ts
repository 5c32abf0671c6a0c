// Follows a field's type down to a value inside it, to learn how little a change there needs to have checked.
import type { Refusal } from '../errors/refusal.js';
import type { Node, Standing } from '../model/node.js';
import { keyIn } from '../model/paths.js';
import type { State } from '../model/state.js';
import { entryType, mayHold } from '../schema/entries.js';
import { anyType, type Type } from '../schema/type.js';
import { isPlainObject } from '../values/kinds.js';
import { inputOf } from '../values/outputs.js';
import { runChecks } from './constraints.js';
import { cannotWriteInside } from './standard.js';
import { verify } from './type.js';
import { wrongTag } from './unions.js';

const NONE: readonly Type[] = [];

/** That of a value which no rule binds. */
export const UNBOUND: Standing = { type: anyType, decisive: true, checks: NONE, free: true, lasting: true };

/** The standing of a value of a type, inside a container that has the standing `above`. */
export function standingOf(declared: Type, value: object, state: State, above = UNBOUND): Standing {
  let { decisive, lasting } = above;
  let checks = NONE;
  let type = declared;
  for (;;) {
    const outer = type;
    let whole = false;
    if (type.kind === 'alias') {
      type = type.target();
      continue;
    } else if (type.kind === 'checked') {
      type = type.base;
    } else if (type.kind === 'union') {
      const fitting = type.members.filter((member) => mayHold(member, value));
      whole = fitting.length !== 1;
      lasting &&= !whole;
      // In a transaction no branch may take the value yet, and its tag is the best guess.
      type = whole
        ? (fitting.find((each) => !verify(each, value, state)) ??
          fitting.find((each) => !wrongTag(each, value)) ??
          anyType)
        : fitting[0];
      if (!whole) continue;
    } else if (type.kind === 'test' && !type.inspects) {
      type = anyType;
      break;
    } else if (type.kind === 'codec' && type.asRecord) {
      type = type.asRecord;
      break;
    } else if (type.kind === 'tuple') {
      // Its items have their types by position, which an edit can shift.
      if (decisive) checks = [...checks, outer];
      lasting = false;
      break;
    } else if (isJudgedWhole(type, value)) {
      // No enclosing check can tell that a converted value has changed.
      decisive ||= isConverted(type, value);
      whole = true;
      type = anyType;
    } else break;
    if (decisive) checks = [...checks, outer];
    decisive &&= !whole;
  }
  return { type, decisive, checks, free: above.free && checks === NONE, lasting };
}

function isJudgedWhole({ kind }: Type, value: object): boolean {
  return kind === 'object'
    ? !isPlainObject(value)
    : kind === 'test' || kind === 'codec' || kind === 'date' || kind === 'standard';
}

function isConverted(type: Type, value: object): boolean {
  return type.kind === 'standard' && !!inputOf(value, type.schema);
}

export function standingAt(node: Node): Standing {
  if (node.standing) return node.standing;
  const above = node.parent && standingAt(node.parent);
  // A node may have been made without its key, on which its type can depend.
  if (above && !('item' in above.type) && above.type !== anyType)
    node.key = keyIn(node.parent!.raw, node.raw, node.key);
  const type = above ? entryType(above.type, node.key) : (node.field.type ?? anyType);
  const standing = standingOf(type, node.raw, node.state, above);
  if (standing.lasting) node.standing = standing;
  return standing;
}

/** The first of a standing's checks that its value fails now, innermost first. */
export function recheck({ checks }: Standing, value: object, state: State): Refusal | undefined {
  for (let index = checks.length - 1; index >= 0; index--) {
    const type = checks[index];
    if (isConverted(type, value)) return cannotWriteInside();
    const refusal =
      type.kind === 'checked' ? runChecks(type.checks, value, state)?.worded(type.message) : verify(type, value, state);
    if (refusal) return refusal;
  }
  return undefined;
}
