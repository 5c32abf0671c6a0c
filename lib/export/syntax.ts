// The pieces of a `.d.ts`. Whatever a user wrote stays text in each.
import { printable } from '../errors/show.js';

/** The member that lets an object have any other key. */
export const OTHER_KEYS = '[key: string]: unknown';

/** JSON, which is also a TypeScript type once the line separators that it leaves bare are escaped. */
export function quote(value: unknown): string {
  return printable(JSON.stringify(value));
}

/** A bare `new(…)` would be a construct signature. */
export function keyOf(name: string): string {
  return /^(?!new$)[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

/** A doc comment. An `@` in the text is escaped, since the compiler obeys some tags. */
export function comment(text = '', tag?: string): string {
  const lines = (text.trim() ? text.trim().split(/\r?\n/) : []).map((line) =>
    printable(line.replaceAll('\t', '  ')).replace(/@|(?<=\*)\/|^\//g, '\\$&'),
  );
  if (tag) lines.push(tag);
  if (lines.length < 2) return lines.length > 0 ? `/** ${lines[0]} */\n` : '';
  return `/**${lines.map((line) => `\n * ${line}`.trimEnd()).join('')}\n */\n`;
}

/** The lines of one member of an interface or an object type. */
export function member(text: string, purpose?: string): string {
  return `  ${(comment(purpose) + text).replaceAll('\n', '\n  ')};\n`;
}

/** A union of these types, on one line. */
export function union(members: string[]): string {
  return members.includes('unknown') ? 'unknown' : [...new Set(members)].join(' | ') || 'never';
}

/** A type that can stand before `[]`, or beside `|` or `&`. */
export function operand(type: string, loose = /[|&]|=>/): string {
  return loose.test(type) ? `(${type})` : type;
}

/** Words as a type's name: `normal-job` gives `NormalJob`. */
export function titleFrom(text: string): string {
  const words = text.match(/[A-Za-z\d]+/g) ?? ['Definition'];
  return words.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
}
