// What the commands write to, and how they end.
import type { Readable, Writable } from 'node:stream';
import { printable } from '../errors/show.js';

/** The three standard streams. */
export interface Terminal {
  stdin: Readable;
  stdout: Writable & { isTTY?: boolean };
  stderr: Writable & { isTTY?: boolean };
}

/** The command's exit codes. A run's code is the highest that any of its files earned. */
export const EXIT = { valid: 0, invalid: 1, badCall: 2 };

/** A call that cannot be carried out. Its message is all that the user needs to see. */
export class UsageError extends Error {}

/** Text of several lines, with nothing in it that a terminal would obey. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/**
 * Writes, and waits until the reader has taken it, so that output never piles up in memory.
 * Gives `false` if the reader has gone, as `head` does when it has enough.
 */
export function write(stream: Writable, text: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    stream.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === 'EPIPE') resolve(!error);
      else reject(new UsageError(`cannot write the output: ${error.message}`));
    });
  });
}
