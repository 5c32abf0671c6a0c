// The assertions of a schema, as a reader is shown them.
import type { SchemaNode } from '../node.js';

/** What a type's name, or the word "required", says already. */
const SAID_ELSEWHERE = ['type', 'enum', 'required'];

/** Each keyword that limits a value, with its settings in these nodes: `['maximum', [65535]]`. */
export function limitsOf(nodes: SchemaNode[]): [keyword: string, settings: unknown[]][] {
  const limits = new Map<string, Set<unknown>>();
  for (const [keyword, setting] of nodes.flatMap(({ assertions }) => Object.entries(assertions))) {
    if (setting === undefined || SAID_ELSEWHERE.includes(keyword)) continue;
    limits.set(keyword, (limits.get(keyword) ?? new Set()).add(setting));
  }
  return [...limits].map(([keyword, settings]) => [keyword, [...settings]]);
}
