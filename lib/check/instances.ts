// Checks a value for a made class, and makes an instance from data.
import { AccessError, ValidationError } from '../errors/errors.js';
import { expected, Refusal, refusalOf, refuse, tooDeep } from '../errors/refusal.js';
import { beforeCopying, MAX_DEPTH } from '../limits.js';
import { modelOf } from '../model/model.js';
import { findState, MODEL } from '../model/state.js';
import { underWay } from '../model/under-way.js';
import type { Type } from '../schema/type.js';
import { isPlainObject, type Class, type Dictionary } from '../values/kinds.js';
import type { Context } from './context.js';
import { instantiate, requestFor } from './request.js';
import { classFor, classNamed } from './subclasses.js';

export function checkInstance(type: Type & { kind: 'made' }, value: unknown, context: Context, depth: number): unknown {
  context.nests = true;
  if (!isPlainObject(value)) {
    context.shares = true;
    return value instanceof type.target() && findState(value) ? value : expected(type.name, value);
  }
  const { mode } = context;
  if (mode === 'verify') return expected(type.name, value);
  if (depth >= MAX_DEPTH) return tooDeep();
  const holder = context.state?.[MODEL];
  if (type.inline) modelOf(type.target()).heldBy = holder?.heldBy ?? holder;
  return construct(classFor(type, holder), value, mode === 'decode' || mode === 'restore' ? mode : 'nested', depth);
}

/** An instance made from data for the library, or a `Refusal`. */
export function construct(type: Class, data: unknown, mode: 'nested' | 'decode' | 'restore', depth: number): object {
  if (mode === 'restore' && underWay.classes && Object.hasOwn(data as object, '$class')) {
    const { $class: name, ...rest } = data as Dictionary;
    const named = classNamed(name, underWay.classes.byName, type);
    return named instanceof Refusal ? named.final() : construct(named, rest, mode, depth);
  }
  beforeCopying(data as object);
  try {
    const argument = mode === 'restore' ? { ...(data as object) } : data;
    const request = requestFor(type, mode, depth, mode === 'restore' ? data : undefined);
    return instantiate(request, argument);
  } catch (error) {
    if (error instanceof AccessError) return refuse('protected', error.message).final();
    if (!(error instanceof ValidationError)) throw error;
    const refusal = refusalOf(error);
    if (mode === 'restore' && depth > 0 && !underWay.classes)
      for (const problem of refusal.problems)
        if (problem.code === 'unknown' && problem.path.length === 1)
          problem.text += '; for an instance of a subclass, give snapshot and restore { classes }';
    return depth > 0 ? refusal.final() : refusal;
  }
}
