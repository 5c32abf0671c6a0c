// A text that is being read, and the places in it.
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

const FENCE = /^( *)(```|~~~)/;
/** As many lines as a sentence or two before a pasted block take. */
const FENCE_REACH = 4;

/** How many times a text has this part. */
export function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

/** A file's text, or one line of it, with `\n` line ends. */
export class Source {
  #lineStarts?: Uint32Array;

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

  /** The error for a parser's complaint, which never mentions the two usual faults of pasted text. */
  syntaxError({ line, column }: { line: number; column: number }, reason: string): SchemaError {
    const hint = this.#line(line).includes('\u00a0') ? '; this line has a no-break space' : this.#fenceHint(line);
    return new SchemaError([], reason + hint, { file: this.file, line, column });
  }

  /** A parser may stop at a sentence before the fence. A fence that is further off, or further in, is part of a string. */
  #fenceHint(faulty: number): string {
    const indent = this.#line(faulty).search(/[^ ]|$/);
    for (let line = faulty; line <= faulty + FENCE_REACH; line++) {
      const [, space, fence] = FENCE.exec(this.#line(line)) ?? [];
      if (fence && space.length <= indent) return `; line ${line} is a Markdown fence (${fence}), which must go`;
    }
    return '';
  }

  #line(line: number): string {
    const starts = (this.#lineStarts ??= this.#findLineStarts());
    return this.text.slice(starts[line - this.firstLine] ?? Infinity, starts[line - this.firstLine + 1]);
  }

  #findLineStarts(): Uint32Array {
    const starts = new Uint32Array(occurrences(this.text, '\n') + 1);
    for (let line = 1; line < starts.length; line++) starts[line] = this.text.indexOf('\n', starts[line - 1]) + 1;
    return starts;
  }
}
