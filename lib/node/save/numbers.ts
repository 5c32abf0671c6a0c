// The spelling of a number that all three formats read back as it is.

/** A finite number. A float has a point, which YAML 1.1 needs even before an exponent. */
export function numberText(value: number | bigint, asFloat = false): string {
  const text = String(value);
  // Past this size a number prints other digits than it holds, and an integer's digits are read exactly.
  if (typeof value === 'bigint' || (!asFloat && Number.isSafeInteger(value)) || text.includes('.')) return text;
  return text.replace(/(?=e)|$/, '.0');
}
