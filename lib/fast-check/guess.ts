// Draws values for a type whose inside is not known. The class refuses the wrong ones, and says which keys it misses.
import type { Dice } from './dice.js';
import { Container, entryOf, type Draft, type Draw } from './draft.js';
import { drawBigint, drawNumber } from './numbers.js';
import { DATES, drawText, type TextLimits } from './text.js';

const WORD = { patterns: [/^[a-z]{1,8}$/] };
const COMMON_TEXTS: TextLimits[] = [
  WORD,
  ...[/^[A-Z]{2,3}$/, /^[1-9]\d{0,4}$/, /^(true|false)$/].map((pattern) => ({ patterns: [pattern] })),
  ...['email', 'uri', 'uuid', 'date-time', 'date', 'ipv4'].map((format) => ({ formats: [format] })),
];

/** One of the kinds of text that users' own tests most often look for. */
export function guessText(dice: Dice): TextLimits {
  return dice.pick(COMMON_TEXTS);
}

function scalars(dice: Dice): Draw[] {
  return [() => drawText(dice), () => drawNumber(dice, {}), () => dice.among([null, false, true])];
}

function containers(dice: Dice, draw: (dice: Dice) => Draft | undefined): Draw[] {
  return (['array', 'object'] as const).map((form) => () => {
    const inner = dice.inside();
    if (!inner) return undefined;
    const entry = (key?: Draft | string, optional = true) => entryOf(key, () => draw(inner), optional);
    const entries = dice.several({ max: 2 }, () => entry(form === 'object' ? drawText(inner, WORD) : undefined))!;
    // Some libraries take a list for an object, and ask it for their keys.
    const supply = (key: string) =>
      form === 'object' ? entry(key, false) : /^\d+$/.test(key) ? entry(undefined, false) : undefined;
    return new Container({ form, supply }, entries);
  });
}

/** Any JSON value. */
export function drawAnything(dice: Dice): Draft | undefined {
  return dice.anyOf([...scalars(dice), ...containers(dice, drawAnything)], (draw) => draw());
}

/** A value of one of the kinds that codecs most often take. */
export function guess(dice: Dice): Draft | undefined {
  const likely: Draw[] = [
    ...Array.from({ length: 4 }, () => () => drawText(dice, guessText(dice))),
    () => drawNumber(dice, { min: 0, max: 100 }, 1),
    () => (dice.chance(0.5) ? dice.from(DATES) : drawBigint(dice, undefined, undefined)),
  ];
  return dice.anyOf([...scalars(dice), ...likely, ...containers(dice, guess)], (draw) => draw());
}
