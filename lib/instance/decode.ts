// A made class as a decoder: `decode`, `is` and `codec`.
import * as t from 'io-ts';
import { expected, messageOf, Refusal } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { registerClassCodec } from '../schema/codecs.js';
import { hasTag } from '../values/kinds.js';
import { construct } from '../check/instances.js';
import { encodeState } from './snapshot.js';
import type { CodedFailure } from '../check/codec.js';
import { underWay } from '../model/under-way.js';
import { change } from '../change/change.js';
import type { Model } from '../model/model.js';
import { findState, stateOf } from '../model/state.js';
import { orThrow } from '../change/store.js';

export function isInstance(model: Model, value: unknown): value is object {
  return value instanceof model.type && findState(value) !== undefined;
}

/** An instance made from data, or a `Refusal`. An instance of the class is valid already, and is returned. */
export function decodeData(model: Model, data: unknown, mode: 'nested' | 'decode' | 'restore'): object {
  if (isInstance(model, data)) return data;
  if (!hasTag(data, 'Object')) return expected('an object', data);
  try {
    // What a refused instance's constructors wrote elsewhere is taken back too.
    return change(() => {
      const result = construct(model.type, data, mode, 0);
      if (result instanceof Refusal) throw result;
      return result;
    });
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

function failuresOf(refusal: Refusal, model: Model, data: unknown, context: t.Context): CodedFailure[] {
  return refusal.problems.map((problem) => {
    // The values inside are left out of the context: one of them may be write-only.
    const inside = problem.path.map((key) => ({ key: String(key), type: t.unknown, actual: undefined }));
    const message = `${showPath(problem.path, model.name)}: ${messageOf(problem)}`;
    return {
      value: inside.length > 0 || model.fields.some(({ access }) => access === 'wo') ? undefined : data,
      context: [...context, ...inside],
      message,
      problem,
    };
  });
}

export function codecOf(model: Model): t.Type<object, unknown> {
  const codec = new t.Type<object, unknown>(
    model.name,
    (value): value is object => isInstance(model, value),
    (data, context) => {
      const mode = underWay.codec?.mode ?? 'decode';
      const result = decodeData(model, data, mode === 'decode' || mode === 'restore' ? mode : 'nested');
      return result instanceof Refusal ? t.failures(failuresOf(result, model, data, context)) : t.success(result);
    },
    // Inside a field, the field's own encoder takes over from here, and knows what the snapshot is for.
    (instance) => {
      underWay.classes?.declared.set(instance, model.type);
      return underWay.codec ? instance : orThrow(stateOf(instance), encodeState(stateOf(instance), 'snapshot'));
    },
  );
  registerClassCodec(codec as t.Mixed, model.type);
  return codec;
}
