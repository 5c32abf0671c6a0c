// A block scalar has no closing mark, so it swallows a deep comment or, under `+`, a blank line that comes to follow
// it. While a text is put together, a line after each such scalar says where it ends.
import type { YamlNode } from './tree.js';

// No YAML text may hold U+FFFF.
const BLOCK_END = /^( *)\uffff([+-]?)\n((?:[ \t]*\n)*)( *(?=#))?/gm;

/** The line that follows a block scalar with this header, whose own lines are in this column. */
export function blockEnd(header: string, column: number): string {
  return `\n${' '.repeat(column)}\uffff${/[+-]/.exec(header)?.[0] ?? ''}`;
}

/** The same for the block scalar that a node's text ends in, if it does. */
export function blockEndOf(node: YamlNode, end = node.end): string {
  if (!node.block || node.end !== end) return '';
  return node.kind === 'scalar' ? blockEnd(node.source, node.column) : blockEndOf(node.entries.at(-1)!.value, end);
}

/** Takes the lines out again, and keeps what follows each out of its scalar. */
export function closeBlocks(text: string): string {
  return text.replace(BLOCK_END, (_, { length: column }: string, chomping: string, blanks: string, comment = '') => {
    const spaces = chomping === '+' ? '' : blanks.replace(/^[ \t]+$/gm, (line) => (line.length > column ? '' : line));
    return spaces + (comment.length < column ? comment : ' '.repeat(Math.max(column - 2, 0)));
  });
}

/** Whether the last `\n` of a text that still has the lines is part of a value. */
export function needsLastNewline(text: string): boolean {
  return text.endsWith('\uffff\n') || text.endsWith('\uffff+\n');
}
