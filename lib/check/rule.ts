// A field's rule: the one path that every value takes on its way in, whoever brings it.
import { Refusal, required } from '../errors/refusal.js';
import { exposeField } from '../model/expose.js';
import type { Field } from '../model/model.js';
import { MODEL, SELF, type State } from '../model/state.js';
import { underWay } from '../model/under-way.js';
import { isFunction, isString } from '../values/kinds.js';
import { primitiveFromText } from '../values/text.js';
import { resolveComponent } from './components.js';
import { runChecks, runTransform } from './constraints.js';
import type { Context } from './context.js';
import { checkIncoming, checkValue, verify } from './type.js';

function checkFieldType(field: Field, value: unknown, context: Context, depth: number): unknown {
  const { type } = field;
  if (!type || (!field.guarded && typeof value === 'object' && !verify(type, value, context.state))) return value;
  return (context.waits ? checkIncoming : checkValue)(type, value, context, depth);
}

/** The first of a field's constraints and `validation` that the value fails. */
export function checkConstraints(state: State, field: Field, value: unknown): Refusal | undefined {
  if (field.checks.length === 0) return undefined;
  if (underWay.filling?.state === state) underWay.filling.validating(field, value);
  // The user's function gets the guard, so that it cannot keep a way around it.
  return runChecks(
    field.checks,
    value,
    state,
    isFunction(field.rule.validation) ? exposeField(state, field, value) : value,
  );
}

/** Puts a refusal in its place under a field, without the value if that is write-only. */
export function refusalAt(field: Field, refusal: Refusal, path: (string | number)[] = [field.name]): Refusal {
  refusal.worded(field.rule.message, path.length > 1);
  return (field.access === 'wo' ? refusal.hidden() : refusal).under(...path);
}

/** The value to store, or a `Refusal` whose paths start at the field. */
export function applyRule(state: State, field: Field, given: unknown, context: Context, depth = 1): unknown {
  const { group, transform, enum: choices } = field.rule;
  let value = given;
  if (group === 'component_class') {
    value = resolveComponent(state[MODEL], field.name, given, context.mode === 'assign');
    if (value instanceof Refusal) return refusalAt(field, value);
  }
  // An enum may have no type to tell that its text should be a number.
  if (
    context.coerce &&
    choices &&
    isString(value) &&
    !choices.includes(value) &&
    choices.includes(primitiveFromText(value))
  ) {
    value = primitiveFromText(value);
  }
  value = checkFieldType(field, value, context, depth);
  if (transform && context.transforms && !(value instanceof Refusal)) {
    value = runTransform(transform, value, state);
    context.decoded = true;
    // No value at all would be a reset that no rule has seen.
    value =
      value === undefined && field.missing !== 'absent'
        ? required(`a value from its transform`)
        : value instanceof Refusal
          ? value
          : checkFieldType(field, value, context, depth);
  }
  const refusal = value instanceof Refusal ? value : !context.waits && checkConstraints(state, field, value);
  return refusal ? refusalAt(field, refusal) : value;
}

/** What a field holds when it is given nothing, at construction and on a reset, or a `Refusal`. */
export function missingValue(state: State, field: Field, context: Context, depth = 1): unknown {
  // An inherited field's default is its declaring class's value. Every other level just has none of its own.
  if (field.home === 'inherited' && state[SELF] !== field.owner.type) return undefined;
  const value = field.makeDefault?.(state[SELF]);
  if (value !== undefined) return applyRule(state, field, value, context, depth);
  if (field.missing === 'absent' || field.rule.optional || field.rule.group) return undefined;
  return field.type ? required(field.type.name).under(field.name) : '';
}
