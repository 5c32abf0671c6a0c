// Turns the value of a component field into the class that it names.
import { BuildError } from '../errors/errors.js';
import { expected } from '../errors/refusal.js';
import { printable, show, showPath } from '../errors/show.js';
import { isClass, isString } from '../values/kinds.js';
import type { Model } from '../model/model.js';

/**
 * The class that a value of a `component_class` field stands for, or a `Refusal`. `mayLoad` is false for a name that
 * came as data: loading a module runs its code.
 */
export function resolveComponent(model: Model, name: string, value: unknown, mayLoad: boolean): unknown {
  if (!isString(value)) return isClass(value) ? value : expected('a class, or the name of one', value);
  const known = model.scope.classNamed(value);
  if (known) return known;
  if (!mayLoad) return expected("a class, or the name of one in the schema's types", value);
  const failure = (reason: string, cause?: unknown): BuildError =>
    new BuildError(
      `${showPath([name], model.name)}: cannot load ${show(value)}: ${reason}`,
      cause ? { cause } : undefined,
    );
  const load = model.options.componentLoader;
  if (!load) throw failure("it is not in the schema's types, and there is no componentLoader");
  let loaded: unknown;
  try {
    loaded = load(value);
  } catch (error) {
    throw failure(error instanceof Error ? printable(error.message.split('\n')[0]) : show(error), error);
  }
  if (!isClass(loaded)) throw failure(`expected a class, got ${show(loaded)}`);
  return loaded;
}
