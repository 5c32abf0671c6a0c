// Draws numbers within bounds. They are finite and never -0, so that they come back from JSON as they went.
import fc from 'fast-check';
import type { Bounds, Dice } from './dice.js';
import type { Draft } from './draft.js';

function nearestToZero(min: number, max: number): number {
  return Math.min(Math.max(min, 0), max);
}

/** Small numbers are drawn as often as large ones, since they pass far more of users' own rules. */
function multiple(dice: Dice, { min = -Infinity, max = Infinity }: Bounds, step: number): Draft | undefined {
  // Rounding undoes the error of a decimal step, as in 3 * 0.1.
  const rounded = (value: number): number => (Number.isInteger(step) ? value : Number(value.toPrecision(15)));
  const [least, most] = [Math.ceil(rounded(min / step)), Math.floor(rounded(max / step))];
  const centre = nearestToZero(least, most);
  if (least > most || !Number.isSafeInteger(centre)) return undefined;
  const reach = dice.pick([20, 1000, Number.isSafeInteger(most - least) ? Infinity : 2 ** 31]);
  const counts = fc.integer({
    min: Math.max(least, centre - reach, Number.MIN_SAFE_INTEGER) + 0,
    max: Math.min(most, centre + reach, Number.MAX_SAFE_INTEGER) + 0,
  });
  return dice.from(counts.map((count) => rounded(count * step)));
}

/** With a `step`, a multiple of it. */
export function drawNumber(dice: Dice, bounds: Bounds, step?: number): Draft | undefined {
  const [min, max] = [
    Math.max(bounds.min ?? -Infinity, -Number.MAX_VALUE),
    Math.min(bounds.max ?? Infinity, Number.MAX_VALUE),
  ];
  if (min > max) return undefined;
  const unit = step ?? dice.pick([1, 1, 0.01, 0.01, 0.25, undefined]);
  const draft = unit === undefined ? undefined : multiple(dice, bounds, unit);
  // Past the safe integers, every number is a whole one.
  if (draft || (step && Math.abs(nearestToZero(min, max)) <= Number.MAX_SAFE_INTEGER)) return draft;
  return dice.from(fc.double({ min: min + 0, max: max + 0, noNaN: true }).map((value) => value + 0));
}

export function drawBigint(dice: Dice, min: bigint | undefined, max: bigint | undefined): Draft | undefined {
  const reach = dice.pick([20n, 2n ** 70n]);
  const least = min ?? (max !== undefined && max < 0n ? max : 0n) - reach;
  const most = max ?? (least > 0n ? least : 0n) + reach;
  return least <= most ? dice.from(fc.bigInt(least, most)) : undefined;
}
