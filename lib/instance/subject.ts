// An instance, or a guarded object or array inside one, as the first argument of an operation.
import { MakeClassError } from '../errors/errors.js';
import { Refusal } from '../errors/refusal.js';
import { encode, encodeState, encodingOf, type Purpose } from './snapshot.js';
import { findNode, isLive, Node } from '../model/node.js';
import { pathTo, placeOf } from '../model/paths.js';
import { MODEL, stateOf, type State } from '../model/state.js';
import { refusalAt } from '../check/rule.js';
import { entryType } from '../schema/entries.js';
import { anyType, type Type } from '../schema/type.js';

export type Subject = State | Node;

export function subjectOf(value: unknown): Subject {
  const node = findNode(value);
  if (!node) return stateOf(value);
  if (!(node.raw instanceof Map || node.raw instanceof Set)) return node;
  throw new MakeClassError(`${placeOf(node)}: is a Map or a Set; give an instance, or an object or array inside one`);
}

export function stateBehind(subject: Subject): State {
  return subject instanceof Node ? subject.state : subject;
}

/** The type that a container's place declares. */
export function declaredType(node: Node): Type {
  const { parent, field, state } = node;
  if (!isLive(node)) return anyType;
  return parent ? entryType(encodingOf(declaredType(parent), parent.raw, state), node.key) : (field.type ?? anyType);
}

export function encodeSubject(subject: Subject, purpose: Purpose): unknown {
  const isNode = subject instanceof Node;
  const data = isNode
    ? encode(declaredType(subject), subject.raw, subject.state, purpose, 0)
    : encodeState(subject, purpose);
  if (!(data instanceof Refusal)) return data;
  throw (isNode ? refusalAt(subject.field, data, pathTo(subject)) : data).toError(stateBehind(subject)[MODEL].name);
}
