// Other libraries' schemas, through Standard Schema v1.
import { Refusal, refuse } from '../errors/refusal.js';
import { printable } from '../errors/show.js';
import { isAlike } from '../values/containers.js';
import { isFunction, isObject, isThenable } from '../values/kinds.js';
import { converted } from '../values/outputs.js';
import type { RuleKeys } from './rule.js';
import { makeType, type StandardSchema, type Type } from './type.js';

export function isStandard(value: unknown): value is StandardSchema {
  return isFunction((value as Partial<StandardSchema> | undefined)?.['~standard']?.validate);
}

export function typeOfStandard(schema: StandardSchema): Type {
  return makeType(printable(`a value of its ${schema['~standard'].vendor} schema`), { kind: 'standard', schema });
}

/** The schema's output, or a `Refusal` with its messages and paths. */
export function runStandard(schema: StandardSchema, value: unknown): unknown {
  const result = schema['~standard'].validate(value);
  if (isThenable(result)) {
    // Nobody is left to hear of a rejection.
    result.then(undefined, () => {});
    return refuse('type', 'its schema is async, but must answer at once').final();
  }
  if (!result.issues) return result.value;
  const secretText = 'is refused by its schema';
  return new Refusal(
    Array.from(result.issues.length > 0 ? result.issues : [{ message: secretText }], ({ message, path = [] }) => ({
      path: Array.from(path, (step) => {
        const key = isObject(step) ? step.key : step;
        return typeof key === 'number' ? key : String(key);
      }),
      code: 'type',
      text: printable(message),
      secretText,
      voice: 'schema',
      dataKeys: path.length,
    })),
  );
}

/** The keys that a rule gains from a schema that is optional, or has a default. */
export function whenMissing(schema: StandardSchema): RuleKeys | undefined {
  const tried = (value: unknown): unknown => {
    try {
      return runStandard(schema, value);
    } catch {
      return refuse('type', '');
    }
  };
  const output = tried(undefined);
  // One that takes anything, as `z.coerce.string()` does, has not been told what to do without a value.
  if (output instanceof Refusal || !(tried(Symbol()) instanceof Refusal)) return undefined;
  if (output === undefined) return { optional: true };
  // A default that is a valid input is state like any other. Snapshots leave out any other.
  const isInput = isAlike(output, tried(output));
  return { default: () => (isInput ? tried(undefined) : converted(tried(undefined), [schema, undefined])) };
}
