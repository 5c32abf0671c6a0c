// What a type says of a value that it already holds.
import { isContainer } from '../values/containers.js';
import { isDate, isObject, isPlainObject } from '../values/kinds.js';
import { bitOf } from '../values/primitives.js';
import { anyType, type Type } from './type.js';

/** The type of one entry of a container whose type is `type`. */
export function entryType(type: Type, key: unknown): Type {
  if (type.kind === 'array' || type.kind === 'record') return type.item;
  return (type.kind === 'object' && type.properties.get(key as string)?.type) || anyType;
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
      return Array.isArray(value);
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
