// Finds the name that a misspelt one stands for.
import { show } from './show.js';

const LONGEST_NAME = 64;

/** Edit distance, with a swap of two neighbours counted as one edit. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1], (rows[i] = [i])];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** `; did you mean "owner"?` when one of the known names is a near miss, or else nothing. */
export function suggest(name: string, known: Iterable<string>): string {
  if (name.length > LONGEST_NAME) return '';
  let nearest: string | undefined;
  let limit = Math.min(name.length, Math.max(2, Math.min(4, name.length / 3 + 1)));
  for (const candidate of known) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= limit) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < limit) [nearest, limit] = [candidate, edits];
  }
  return nearest === undefined ? '' : `; did you mean ${show(nearest)}?`;
}
