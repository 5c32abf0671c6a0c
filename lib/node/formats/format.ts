// Tells which format a file has.
import { extname } from 'node:path';

/** The formats that a data file may have. */
export const FORMATS = ['json', 'jsonl', 'yaml', 'toml'] as const;
/** One of `FORMATS`. */
export type Format = (typeof FORMATS)[number];

const EXTENSIONS = new Map<string, Format>([
  ['.json', 'json'],
  ['.jsonc', 'json'],
  ['.jsonl', 'jsonl'],
  ['.ndjson', 'jsonl'],
  ['.yaml', 'yaml'],
  ['.yml', 'yaml'],
  ['.toml', 'toml'],
]);

const FIRST_LINE = /^[ \t]*([^\s#].{0,1000})/m;
const TOML_TABLE = /^\[\[?\s*(?!(?:true|false|null)\s*\])[A-Za-z_][^\]]*\]\]?\s*(?:#|$)/;
const TOML_ENTRY = /^(?:[\w.-]|"[^"]*"|'[^']*')+\s*=/;

/** The format that a file's extension states, if it states one. */
export function formatOfName(file: string): Format | undefined {
  return EXTENSIONS.get(extname(file).toLowerCase());
}

/** The format of a file such as `.babelrc`, by its first line that is not blank or a `#` comment. */
export function formatOfText(text: string): Exclude<Format, 'jsonl'> {
  const line = FIRST_LINE.exec(text)?.[1] ?? '';
  if (TOML_TABLE.test(line) || TOML_ENTRY.test(line)) return 'toml';
  return /^(?:[{[]|\/[/*])/.test(line) ? 'json' : 'yaml';
}
