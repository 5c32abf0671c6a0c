// Prints the problems that a command finds in data.
import type { IssueCode, Position, SchemaError } from '../../errors/errors.js';
import { printable, showPath, type Path } from '../../errors/show.js';
import { UnreadableFile } from '../../node/text.js';
import { EXIT, write, type Terminal } from '../terminal.js';

const PROGRESS_INTERVAL_MS = 100;
const LONGEST_QUEUE = 2 ** 16;
const CLEAR_LINE = '\r\x1b[K';

/** One thing that is wrong with a data file. */
export interface Problem extends Position {
  path: Path;
  /** An issue's code; `syntax` for text that is not data; `unreadable` for a file that cannot be opened. */
  code: IssueCode | 'syntax' | 'unreadable';
  message: string;
}

/** The problem of a file, or a row, that cannot be read as data. */
export function readingProblem(error: SchemaError): Problem {
  const code = error instanceof UnreadableFile ? 'unreadable' : 'syntax';
  return { file: error.file ?? '', line: error.line, column: error.column, path: [], code, message: error.reason };
}

function asText({ file, line, column, path, code, message }: Problem): string {
  const place = line === undefined ? file : `${file}:${line}:${column}`;
  const subject = code === 'syntax' || code === 'unreadable' ? '' : `${showPath(path) || '(root)'}: `;
  return `${printable(`${place}: ${subject}${message}`)}\n`;
}

function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** Prints problems as they are found. On a terminal it also shows progress, and ends with a summary. */
export class Report {
  /** The exit code that the problems so far have earned. */
  exitCode = EXIT.valid;
  #documents = 0;
  #problems = 0;
  #pending = '';
  #progressShown = false;
  #progressDue = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly json: boolean,
  ) {}

  /** Whether so much is queued that it is time to `flush`. */
  get full(): boolean {
    return this.#pending.length > LONGEST_QUEUE;
  }

  /** Counts one document as checked. */
  countDocument(): void {
    this.#documents++;
  }

  /** Queues a problem for the next `flush`. */
  add(problem: Problem): void {
    this.exitCode = Math.max(this.exitCode, problem.code === 'unreadable' ? EXIT.badCall : EXIT.invalid);
    const before = this.#problems++ === 0 ? '[' : ',';
    if (this.json) this.#pending += `${before}\n  ${printable(JSON.stringify(problem))}`;
    else if (problem.code !== 'unreadable') this.#pending += asText(problem);
    if (problem.code === 'unreadable') this.#say(asText(problem));
  }

  /** Prints what is queued. Gives `false` if nobody reads the output any more. */
  async flush(): Promise<boolean> {
    const text = this.#pending;
    this.#pending = '';
    if (!text) return true;
    this.#say('');
    return write(this.terminal.stdout, text);
  }

  /** Shows the counts so far, in place. */
  progress(): void {
    // With --json the last line is unfinished, and clearing the progress would erase it.
    if (!this.terminal.stderr.isTTY || (this.json && this.terminal.stdout.isTTY)) return;
    if (Date.now() < this.#progressDue) return;
    this.#progressDue = Date.now() + PROGRESS_INTERVAL_MS;
    this.#say(`${this.#counts()}…`);
    this.#progressShown = true;
  }

  /** Ends the output, so that it is whole JSON even when the run was cut short. */
  async end(): Promise<void> {
    if (this.json) this.#pending += this.#problems === 0 ? '[]\n' : '\n]\n';
    const read = await this.flush();
    this.#say(read && this.terminal.stderr.isTTY ? `${this.#counts()}\n` : '');
  }

  #counts(): string {
    return `${count(this.#documents, 'document')} checked, ${count(this.#problems, 'problem')}`;
  }

  /** Writes to standard error, over the progress line if one is showing. */
  #say(text: string): void {
    if (this.#progressShown || text) this.terminal.stderr.write(`${this.#progressShown ? CLEAR_LINE : ''}${text}`);
    this.#progressShown = false;
  }
}
