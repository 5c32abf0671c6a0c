// Checks a value against a Standard Schema, whose output is stored and never run through it again.
import { Refusal, refuse } from '../errors/refusal.js';
import { held } from '../model/state.js';
import { runStandard } from '../schema/standard.js';
import type { StandardSchema } from '../schema/type.js';
import { isAlike } from '../values/containers.js';
import { converted, findBox, inputOf } from '../values/outputs.js';
import { contextFor, type Context } from './context.js';

/** Copies a value, or refuses one that is too deep. */
type Copier = (value: unknown, context: Context) => unknown;

export function cannotWriteInside(): Refusal {
  return refuse(
    'type',
    'is converted by its schema, so nothing can be written inside it; assign a whole value',
  ).final();
}

export function checkStandard(schema: StandardSchema, value: unknown, context: Context, copy: Copier): unknown {
  const { mode, state, field } = context;
  const current = field && held(state!, field);
  if (value !== undefined && inputOf(current, schema)?.[0] === value) return current;
  const input = copy(value, context);
  if (input instanceof Refusal || inputOf(input, schema)) return input;
  // A schema may change what it is given, and may give out what it shares.
  const apart = (each: unknown): unknown => copy(each, contextFor('new'));
  const scratch = apart(input);
  const output = scratch instanceof Refusal ? scratch : runStandard(schema, scratch);
  if (output instanceof Refusal) {
    // It may be an output that was read from this field, as in `x.list = x.list.filter(…)`.
    const own = findBox(current, (box) => box.value === value && inputOf(box, schema));
    return own ?? output;
  }
  if (isAlike(input, output)) return input;
  if (mode === 'verify') return cannotWriteInside();
  context.shares = true;
  const stored = apart(output);
  return stored instanceof Refusal ? stored : converted(stored, [schema, input]);
}
