// What new YAML text takes its style from.
import { isObject } from '../../../values/kinds.js';
import type { Entry } from '../plan.js';
import { isPlain } from './scalars.js';
import { membersOf, scalarValue, type YamlNode } from './tree.js';

export interface Model {
  like?: YamlNode;
  /** Whether that is the value's own old text, and not a neighbour's. */
  own?: boolean;
  /** The quotes that the neighbours' values and keys have by choice. */
  quote?: string;
  keyQuote?: string;
}

/** How many entries on each side of a new one are asked. */
const NEIGHBOURS = 3;

export function quoteOf(node: YamlNode | undefined): string | undefined {
  return node?.kind === 'scalar' ? /^["']/.exec(node.source)?.[0] : undefined;
}

/** The quote that these scalars have, if those that are text all have one and some have no need of it. */
export function chosenQuote(nodes: (YamlNode | undefined)[]): string | undefined {
  const texts = nodes.filter((node) => node?.kind === 'scalar' && !node.block) as YamlNode[];
  if (texts.some((node) => !quoteOf(node) && isPlain(node.source))) return undefined;
  return quoteOf(texts.findLast((node) => quoteOf(node) && isPlain(scalarValue(node))));
}

/** The model for an entry that a collection does not spell out yet, and that follows the one of this index. */
export function modelIn(holder: YamlNode, near: number, { from, value }: Entry): Model {
  const neighbours = holder.entries.slice(Math.max(near - NEIGHBOURS, 0), near + NEIGHBOURS + 1);
  const keyQuote = chosenQuote(neighbours.map(({ key }) => key));
  if (from !== undefined) return { like: membersOf(holder).get(from), own: true, keyQuote };
  const values = neighbours.map((each) => each.value);
  // Quoted keys between brackets are likely JSON, which should stay so.
  const quote = chosenQuote(values) ?? (holder.block ? undefined : keyQuote);
  const nearest = holder.entries.at(near)?.value;
  if (!isObject(value)) return { like: holder.kind === 'seq' ? nearest : undefined, quote, keyQuote };
  const kind = Array.isArray(value) ? 'seq' : 'map';
  return { like: [...values, nearest].findLast((each) => each?.kind === kind), quote, keyQuote };
}
