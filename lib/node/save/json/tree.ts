// Where the entries of a JSON text stand. Only what a plan goes into is opened up, so a large file costs one scan.
import { createScanner } from 'jsonc-parser';
import { heapWatch } from '../../heap.js';
import type { Source } from '../../source.js';
import type { Key } from '../data.js';
import type { Span } from '../layout/text.js';
import type { Plan } from '../plan.js';

export interface JsonNode extends Span {
  /** Empty where the plan does not go in. */
  entries: JsonEntry[];
}

export interface JsonEntry extends Span {
  key: Key;
  keyEnd: number;
  value: JsonNode;
}

/** The top value of a text that the reader has accepted, if it has one. */
export function jsonTree({ file, text }: Source, top: Plan): JsonNode | undefined {
  const scanner = createScanner(text, true);
  const watch = heapWatch(file);
  let [first, end] = ['', 0];
  const next = (): void => {
    end = scanner.getPosition();
    scanner.scan();
    first = text.charAt(scanner.getTokenOffset());
  };
  const closes = (): boolean => first === '}' || first === ']';

  function readEntries({ entries: planned = [] }: Plan): JsonEntry[] {
    const inner = new Map(planned.filter((each) => each.entries).map((each) => [each.from, each]));
    const keyed = first === '{';
    const entries: JsonEntry[] = [];
    for (next(); !closes(); first === ',' && next()) {
      const [start, keyEnd] = [scanner.getTokenOffset(), scanner.getPosition()];
      const key = keyed ? scanner.getTokenValue() : entries.length;
      if (keyed) for (let skipped = 0; skipped < 2; skipped++) next();
      const value = read(inner.get(key));
      entries.push({ start, end, key, keyEnd, value });
      watch();
    }
    next();
    return entries;
  }

  function read(plan: Plan | undefined): JsonNode {
    const start = scanner.getTokenOffset();
    const entries = plan ? readEntries(plan) : [];
    for (let depth = 0; !plan && (depth > 0 || end <= start); next()) {
      if (first === '{' || first === '[') depth++;
      else if (closes()) depth--;
    }
    return { start, end, entries };
  }

  next();
  return first ? read(top.entries && top) : undefined;
}
