import { refuse, type Refusal } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import type { Model } from './model.js';

/** Keys can come from untrusted data without end, and each one that is remembered costs memory. */
const MOST_WARNINGS = 1000;

export function notAField(model: Model, key: string): Refusal {
  return refuse('unknown', `is not a field${suggest(key, Object.keys(model.named))}`).under(key);
}

/** Applies `unknown` to a key that will not be kept: a refusal, a warning or nothing. */
export function turnAway(model: Model, key: string): Refusal | undefined {
  const { unknown } = model.options;
  if (unknown !== 'error' && (unknown !== 'warn' || model.warned.has(key) || model.warned.size >= MOST_WARNINGS))
    return undefined;
  const refusal = notAField(model, key);
  if (unknown === 'error') return refusal;
  model.warned.add(key);
  console.warn(`${showPath([key], model.name)}: ignored, as it ${refusal.problems[0].text}`);
  return undefined;
}
