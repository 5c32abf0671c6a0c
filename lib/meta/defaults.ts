// Makes and checks a field's default.
import { MakeClassError } from '../errors/errors.js';
import { messageOf, Refusal } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { applyRule, missingValue } from '../check/rule.js';
import { cloneValue } from '../instance/clone.js';
import { resolveComponent } from '../check/components.js';
import { contextFor } from '../check/context.js';
import type { Field, Model } from '../model/model.js';
import { runAsOwn } from '../protection/scope.js';
import { classStateOf, type State } from '../model/state.js';
import { store } from '../change/store.js';
import { factoryOf } from '../schema/classes.js';
import type { FieldRule } from '../schema/field.js';
import { someType } from '../schema/type.js';
import { sourceOf } from '../values/class-source.js';
import { isFunction, isObject, isString } from '../values/kinds.js';

/** What gives a field a fresh default, if it has one. */
export function defaultMaker({ name, rule, missing }: FieldRule, model: Model): Field['makeDefault'] {
  const { default: given, group } = rule;
  if (missing !== 'default') return undefined;
  // A class is a function too, and there it is the value.
  if (isFunction(given) && !(given.prototype && (group === 'component_class' || sourceOf(given).startsWith('class')))) {
    const factory = factoryOf(given);
    return (self) => runAsOwn(model, factory, self, [self]);
  }
  if (group === 'component_class' && isString(given) && !model.settings.fromDocument && model.options.componentLoader) {
    return () => resolveComponent(model, name, given, true);
  }
  if (!isObject(given)) return () => given;
  const original = cloneValue(given);
  return () => cloneValue(original);
}

function complain(field: Field, { problems: [problem] }: Refusal): never {
  const inside = showPath(problem.path.slice(1));
  return field.place
    .at('default')
    .fail(`the default fails its own rule: ${inside && `${inside}: `}${messageOf(problem)}`);
}

/** Throws a `SchemaError` if a field's default value fails the field's rule. */
export function checkDefault(field: Field): void {
  const { makeDefault, rule, type, owner } = field;
  if (!makeDefault || isFunction(rule.default)) return;
  // Data for the class itself cannot be built before the user's subclass exists.
  if (
    isObject(rule.default) &&
    Object.keys(rule.default).length > 0 &&
    type &&
    someType(type, (each) => each.kind === 'made' && !!each.own)
  )
    return;
  const nobody = [owner, undefined, undefined] as unknown as State;
  let result: unknown;
  try {
    result = applyRule(nobody, field, makeDefault(nobody), contextFor('new', nobody));
  } catch (error) {
    // A function that needs its instance cannot judge the default yet; it will for each instance.
    if (error instanceof TypeError && !(error instanceof MakeClassError)) return;
    field.place
      .at('default')
      .fail(`the default fails its own rule: ${error instanceof Error ? error.message : 'it threw'}`);
  }
  if (result instanceof Refusal) complain(field, result);
}

/** Gives the declaring class its value of an inherited field. */
export function setClassDefault(field: Field): void {
  const state = classStateOf(field.owner);
  const value = missingValue(state, field, contextFor('new', state));
  if (value instanceof Refusal) complain(field, value);
  store(state, field, value);
}
