// What becomes of a key that is no field.
import { refuse, type Refusal } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { warnOnce } from '../errors/warn.js';
import type { Model } from '../model/model.js';

export function notAField(model: Model, key: string): Refusal {
  return refuse('unknown', `is not a field${suggest(key, Object.keys(model.named))}`).under(key);
}

/** Applies `unknown` to a key that will not be kept: a refusal, a warning or nothing. */
export function turnAway(model: Model, key: string): Refusal | undefined {
  const { unknown } = model.options;
  if (unknown === 'error') return notAField(model, key);
  if (unknown === 'warn')
    warnOnce(
      model.ownFields,
      key,
      () => `${showPath([key], model.name)}: ignored, as it ${notAField(model, key).problems[0].text}`,
    );
  return undefined;
}
