// Tells those who write a schema as they would elsewhere how it is spelled here.
import type { Habits, StrayField } from '../typing/mistakes.js';
import { isFunction, isObject, isString, ownValue } from '../values/kinds.js';
import type { Hint } from './place.js';

/** Its type holds it to what the compiler says of the same keys. */
const HABITS: Habits = {
  type: 'write isa',
  required: 'a typed field is required unless it has a default or optional: true',
  nullable: 'write Maybe[T] as the type',
  items: 'write T[] as the type',
  properties: 'write the fields in a section, such as rw',
  readonly: 'put the field in the section ro',
  readOnly: 'put the field in the section ro',
  immutable: 'put the field in the section ro',
  is: 'put the field in the section ro or rw',
  lazy: 'put the field in the section roLazy or rwLazy',
  description: 'write purpose',
  minimum: 'write min',
  minLength: 'write min',
  minItems: 'write min',
  maximum: 'write max',
  maxLength: 'write max',
  maxItems: 'write max',
  regex: 'write pattern',
  match: 'write pattern',
  validate: 'write validation',
  validator: 'write validation',
  refine: 'write validation',
  set: 'write transform',
  choices: 'write enum',
  defaultValue: 'write default',
};

export const STRAY_FIELD: StrayField = 'a field goes in a section, such as rw';

/** For a key of a schema. One that has a type for its value may be a field, even if it resembles another key. */
export const schemaHint: Hint = (key, value, nearMiss) => {
  if (key === 'optional' || key === 'default') return `; for a nested class, write { isa: { rw }, ${key} }`;
  if (nearMiss) return isString(value) && /^\p{Lu}/u.test(value) ? `${nearMiss} Otherwise, ${STRAY_FIELD}` : nearMiss;
  return isString(value) || isFunction(value) || isObject(value) ? `; ${STRAY_FIELD}` : '';
};

/** For a key of a rule, which may have been meant as an inline schema. */
export const ruleHint: Hint = (key, value, nearMiss) => {
  const habit = ownValue(HABITS, key);
  return isString(habit) ? `; ${habit}` : nearMiss || schemaHint(key, value, '');
};
