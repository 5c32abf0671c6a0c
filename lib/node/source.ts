import { SchemaError, type Position } from '../errors/errors.js';
import type { Path } from '../errors/show.js';
import { MAX_DEPTH } from '../limits.js';

/** The cause given for data that is nested past the limit, in any format. */
export const TOO_DEEP = `nested deeper than the limit of ${MAX_DEPTH} levels`;

/** Which half of an entry a position points at. A list's item has only a value. */
export type Part = 'key' | 'value';

/** One document's data, and the way back from a path in it to a place in its file. */
export interface Parsed {
  data: unknown;
  /** Where `path` is written or, if it is absent, its nearest ancestor. */
  locate(path: Path, part: Part): Position;
}

/** A file's text, or one line of it, with `\n` line ends. */
export class Source {
  #lineStarts?: number[];

  constructor(
    readonly file: string,
    readonly text: string,
    readonly firstLine = 1,
  ) {}

  /** The line and column of an offset into the text. */
  position(offset: number): Required<Position> {
    const starts = (this.#lineStarts ??= this.#findLineStarts());
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: this.firstLine + low, column: Math.max(offset - starts[low], 0) + 1 };
  }

  /** The error for a fault in the text at `offset`. */
  error(offset: number, reason: string): SchemaError {
    return new SchemaError([], reason, this.position(offset));
  }

  /** The error for a parser's complaint, which never mentions a no-break space: that looks like any other. */
  syntaxError({ line, column }: { line: number; column: number }, reason: string): SchemaError {
    const text = this.text.split('\n', line - this.firstLine + 1).at(-1);
    const hint = text?.includes('\u00a0') ? '; this line has a no-break space' : '';
    return new SchemaError([], reason + hint, { file: this.file, line, column });
  }

  #findLineStarts(): number[] {
    const starts = [0];
    for (let end = this.text.indexOf('\n'); end >= 0; end = this.text.indexOf('\n', end + 1)) starts.push(end + 1);
    return starts;
  }
}
