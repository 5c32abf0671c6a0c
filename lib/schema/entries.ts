// What a type says of a value that it already holds.
import { isContainer } from '../values/containers.js';
import { hasTag, isDate, isObject, isPlainObject, isString } from '../values/kinds.js';
import { bitOf, STRING } from '../values/primitives.js';
import { anyType, type Type } from './type.js';

/** The type of one entry of a container whose type is `type`. */
export function entryType(type: Type, key: unknown): Type {
  if ('item' in type) return type.item;
  if (type.kind === 'tuple') return type.members[key as number] ?? anyType;
  return (type.kind === 'object' && type.properties.get(key as string)?.type) || anyType;
}

function isText(type: Type): boolean {
  if (type.kind === 'alias') return isText(type.target());
  if (type.kind === 'checked') return isText(type.base);
  if (type.kind === 'union') return type.members.every(isText);
  return type.kind === 'literal' ? type.values.every(isString) : type.mask === STRING;
}

/** Whether a Map's keys are all strings, so that its snapshot is an object rather than a list of pairs. */
export function hasTextKeys(type: Type & { kind: 'map' }): boolean {
  return isText(type.key);
}

/** Whether a type could be the one that holds a value, judging by the value's kind alone. */
export function mayHold(type: Type, value: unknown): boolean {
  switch (type.kind) {
    case 'alias':
      return mayHold(type.target(), value);
    case 'checked':
      return mayHold(type.base, value);
    case 'union':
      return type.members.some((member) => mayHold(member, value));
    case 'primitive':
      return (type.mask & bitOf(value)) !== 0;
    case 'literal':
      return type.values.includes(value);
    case 'date':
      return isDate(value);
    case 'bigint':
      return typeof value === 'bigint';
    case 'array':
    case 'tuple':
      return Array.isArray(value);
    case 'set':
      return hasTag(value, 'Set');
    case 'map':
      return hasTag(value, 'Map');
    case 'record':
      return isPlainObject(value);
    case 'object':
      return isObject(value) && !Array.isArray(value);
    case 'made':
      return isObject(value) && !isContainer(value);
    default:
      return true;
  }
}
