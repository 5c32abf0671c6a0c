// How the REPL prints values, errors and tables.
import { writer as defaultWriter, type REPLServer } from 'node:repl';
import { inspect, types } from 'node:util';
import { MakeClassError } from '../../errors/errors.js';
import { printable } from '../../errors/show.js';
import { printableLines } from '../terminal.js';

function errorText({ name, message, stack = '' }: Error): string {
  // For a mistake in what was typed, Node's stack has no frames, but the line with a caret under it.
  if (name === 'SyntaxError' && /^\s*\^+$/m.test(stack)) return stack.trimEnd();
  return printableLines(message ? `${name}: ${message}` : name);
}

/** Makes the REPL print instances as objects, and errors without a stack. */
export function printPlainly(server: REPLServer): void {
  const options = { colors: server.useColors, depth: 4, showProxy: false };
  const writer = (value: unknown): string => (types.isNativeError(value) ? errorText(value) : inspect(value, options));
  // The preview takes its options from the writer.
  Object.assign(server, { writer: Object.assign(writer, { options }) });
  // Node puts "Uncaught" on a line of its own before a message that is longer than this.
  defaultWriter.options.breakLength = Infinity;
  // For an error inside a value, such as the result of `decode`.
  Object.defineProperty(MakeClassError.prototype, inspect.custom, {
    value(this: Error) {
      return `[${errorText(this)}]`;
    },
    configurable: true,
  });
}

/** Rows as aligned columns. A column in which only the first row, the heading, has text is left out. */
export function table(rows: string[][]): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell.replace(/\s*\n\s*/g, ' '))));
  const columns = cells[0]
    .map((_, index) => ({ index, width: cells.reduce((most, row) => Math.max(most, row[index].length), 0) }))
    .filter(({ index }) => cells.slice(1).some((row) => row[index]));
  const line = (row: string[]): string => columns.map(({ index, width }) => row[index].padEnd(width)).join('  ');
  return cells.map((row) => line(row).trimEnd()).join('\n');
}
