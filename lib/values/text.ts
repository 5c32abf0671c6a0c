// Values that text can spell without loss. The `…FromText` functions give `undefined` for any other text.

const DATE =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,3}0*)?(?:Z|[+-]\d\d:\d\d))?$/;
const DECIMAL = /^-?(0|[1-9]\d*)(?:\.(\d+))?(?:e[+-]?\d+)?$/i;

/** An ISO date and time with its zone; with `dayAlone`, also a bare day, which means midnight in UTC. */
export function dateFromText(text: string, dayAlone: boolean): Date | undefined {
  const [, day, time] = DATE.exec(text) ?? [];
  if (!day || !(time || dayAlone)) return undefined;
  const date = new Date(text);
  // The Date constructor would turn 30 February into a day of March.
  const realDay = new Date(day).getUTCDate() === Number(day.slice(-2));
  return realDay && !Number.isNaN(date.getTime()) ? date : undefined;
}

/** Whether a text is a day, or a day and a time, that lacks only what makes it an instant. */
export function isLocalDate(text: string): boolean {
  return !!(dateFromText(text, true) ?? dateFromText(`${text}Z`, false));
}

export function bigintFromText(text: string): bigint | undefined {
  return /^(0|-?[1-9]\d*)$/.test(text) ? BigInt(text) : undefined;
}

function significantDigits(text: string): string | undefined {
  const [, whole, fraction = ''] = DECIMAL.exec(text) ?? [];
  return whole && (/[1-9](?:\d*[1-9])?/.exec(whole + fraction)?.[0] ?? '');
}

/** A boolean, or a number that keeps every digit of the text. */
export function primitiveFromText(text: string): number | boolean | undefined {
  if (text === 'true' || text === 'false') return text === 'true';
  const digits = significantDigits(text);
  const number = Number(text);
  return digits !== undefined && digits === significantDigits(String(number)) ? number : undefined;
}
