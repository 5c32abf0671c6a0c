// Equality and `multipleOf` as JSON Schema means them: by content, and in decimals.
import { growth, GROWTH_PER_KEY } from '../limits.js';
import { isObject } from '../values/kinds.js';
import { canonical, fingerprint } from './json.js';

/** Makes the test for an `enum`. A schema's long integers are rounded, so a bigint is too. */
export function isAmong(values: unknown[]): (value: unknown) => boolean {
  const simple = new Set(values);
  const composite = new Set(values.filter(isObject).map(fingerprint));
  return (value) => {
    if (isObject(value)) return composite.size > 0 && composite.has(fingerprint(value));
    return simple.has(typeof value === 'bigint' ? Number(value) : value);
  };
}

/** The index of the first item that repeats an earlier one, and the index of that one. */
export function findRepeat(items: unknown[]): [later: number, earlier: number] | undefined {
  if (items.length < 2) return undefined;
  const [simple, composite] = [new Map<unknown, number>(), new Map<unknown, number>()];
  for (const [index, item] of items.entries()) {
    const [seen, key] = isObject(item) ? [composite, fingerprint(item)] : [simple, canonical(item)];
    const earlier = seen.get(key);
    if (earlier !== undefined) return [index, earlier];
    growth.watch?.(1, index * GROWTH_PER_KEY);
    seen.set(key, index);
  }
  return undefined;
}

/** A number's shortest decimal spelling, as digits times a power of ten. */
function decimal(value: number | bigint): [digits: bigint, exponent: number] {
  if (typeof value === 'bigint') return [value, 0];
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** `multipleOf` as decimals mean it: 19.99 is a multiple of 0.01. */
export function isMultiple(value: number | bigint, step: number): boolean {
  if (Number.isInteger(step) && Number.isSafeInteger(value)) return Number(value) % step === 0;
  const [[digits, exponent], [stepDigits, stepExponent]] = [decimal(value), decimal(step)];
  const scale = (power: number): bigint => 10n ** BigInt(power - Math.min(exponent, stepExponent));
  return (digits * scale(exponent)) % (stepDigits * scale(stepExponent)) === 0n;
}
