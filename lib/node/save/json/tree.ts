// Where the entries of a JSON text stand. Only what a plan goes into is opened up, so a large file costs one scan.
import { parse } from 'jsonc-parser';
import { heapWatch } from '../../heap.js';
import type { Source } from '../../source.js';
import type { Key } from '../data.js';
import type { Span } from '../layout/text.js';
import type { Entry, Plan } from '../plan.js';

export interface JsonNode extends Span {
  /** Empty where the plan does not go in. */
  entries: JsonEntry[];
}

export interface JsonEntry extends Span {
  key: Key;
  keyEnd: number;
  value: JsonNode;
}

const SPACE_OR_COMMENT = /[\s,:]+|\/\/[^\n]*|\/\*[^]*?\*\//y;
const WORD = /[^\s,\]}/]+/y;
const UP_TO_LANDMARK = /[^"[\]{}/]*/y;
const NO_ENTRIES: JsonEntry[] = [];

function nameOf(quoted: string): string {
  return quoted.includes('\\') ? String(parse(quoted)) : quoted.slice(1, -1);
}

/** The text is valid, so it need only be stepped through. jsonc-parser's scanner takes longer than opening the file. */
class Scanner {
  at = 0;

  constructor(private readonly text: string) {}

  /** Goes to the next key, value or closing bracket, and gives its first character. */
  next(): string {
    while (/[\s,:/]/.test(this.text.charAt(this.at))) this.#pass(SPACE_OR_COMMENT);
    return this.text.charAt(this.at);
  }

  passValue(): void {
    const first = this.text[this.at];
    if (first === '"') return this.#passString();
    if (first !== '[' && first !== '{') return this.#pass(WORD);
    let depth = 0;
    do {
      this.#pass(UP_TO_LANDMARK);
      const landmark = this.text[this.at];
      if (landmark === '"') this.#passString();
      else if (landmark === '/') this.#pass(SPACE_OR_COMMENT);
      else depth += '[{'.includes(this.text[this.at++]) ? 1 : -1;
    } while (depth > 0);
  }

  #passString(): void {
    const { text } = this;
    for (this.at++; text[this.at] !== '"'; this.at++) if (text[this.at] === '\\') this.at++;
    this.at++;
  }

  #pass(pattern: RegExp): void {
    pattern.lastIndex = this.at;
    pattern.test(this.text);
    this.at = pattern.lastIndex;
  }
}

/** The top value of a text that the reader has accepted, if it has one. */
export function jsonTree({ file, text }: Source, top: Plan): JsonNode | undefined {
  const scanner = new Scanner(text);
  const watch = heapWatch(file);

  function readEntries(planned: Entry[]): JsonEntry[] {
    const inner = new Map(planned.filter((each) => each.entries).map((each) => [each.from, each.entries]));
    const keyed = text[scanner.at++] === '{';
    const entries: JsonEntry[] = [];
    while (scanner.next() !== (keyed ? '}' : ']')) {
      const start = scanner.at;
      if (keyed) scanner.passValue();
      const keyEnd = scanner.at;
      const key = keyed ? nameOf(text.slice(start, keyEnd)) : entries.length;
      const value = read(inner.get(key));
      entries.push({ start, end: value.end, key, keyEnd, value });
      watch();
    }
    scanner.at++;
    return entries;
  }

  function read(planned: Entry[] | undefined): JsonNode {
    scanner.next();
    const start = scanner.at;
    const entries = planned ? readEntries(planned) : NO_ENTRIES;
    if (!planned) scanner.passValue();
    return { start, end: scanner.at, entries };
  }

  return scanner.next() ? read(top.entries) : undefined;
}
