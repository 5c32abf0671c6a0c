// Asks the reader what a piece of new text would mean, so that no rule of a format is written twice.
import { SchemaError } from '../../errors/errors.js';
import type { Format } from '../formats/format.js';
import { documentsIn } from '../read-data.js';
import { Source } from '../source.js';
import { valueAt } from './data.js';

/** What a value's text reads as, or `undefined` if it is none. */
export function readFragment(format: Extract<Format, 'yaml' | 'toml'>, text: string): unknown {
  try {
    const [document] = documentsIn(new Source('', `a${format === 'yaml' ? ':' : '='} ${text}\n`), format);
    return valueAt(document.data, 'a');
  } catch (error) {
    if (error instanceof SchemaError) return undefined;
    throw error;
  }
}
