// The TypeScript types of objects and arrays.
import { keyOf, member, OTHER_KEYS, quote } from '../../export/syntax.js';
import { inPlace, isFalse, type SchemaNode } from '../node.js';

/** What a shape needs of the file that it is written into. */
export interface Entries {
  /** The members of the union that holds whatever passes all these nodes. */
  typeOf(nodes: SchemaNode[]): string[];
  /** The same, by a name if it is long, since it will be written twice. */
  shortTypeOf(nodes: SchemaNode[], key: string): string[];
  /** A property's doc comment. */
  commentOn(nodes: SchemaNode[]): string;
}

const WIDTH = 100;

/** Unlike `unknown`, this does not swallow the other members of a union, and is not `undefined`. */
const ANY_VALUE = ['{}', 'null'];

const EVERY_KEY = /^(\^?\(?\.[*+]\)?\$?|\^?\.?)$/;
const PREFIX = /^\^([\w-]+)(?:\.\*\$?)?$/;

/** A union of these types, in lines that an editor can show. */
export function unionText(types: string[]): string {
  if (types.includes('unknown')) return 'unknown';
  let column = 0;
  const pieces = [...new Set(types)].map((type, index) => {
    const lastLine = type.lastIndexOf('\n') + 1;
    const wraps = index > 0 && !lastLine && column + type.length > WIDTH;
    column = (wraps || lastLine ? 0 : column) + type.length - lastLine + 3;
    return index === 0 ? type : `${wraps ? '\n ' : ''} | ${type}`;
  });
  return pieces.join('') || 'never';
}

/** A union that can stand before `[]` or `?`, or beside `&`. */
export function operand(types: string[]): string {
  const text = unionText(types);
  return text !== 'unknown' && (new Set(types).size > 1 || text.includes(' & ')) ? `(${text})` : text;
}

/** The schema of the properties that a node neither names nor matches, where that does not depend on the value. */
function restOf(node: SchemaNode): SchemaNode | undefined {
  return node.additionalProperties ?? (inPlace(node).length === 0 ? node.unevaluatedProperties : undefined);
}

/** Whether a node takes only the keys that it names. */
export function isClosed(node: SchemaNode): boolean {
  const rest = restOf(node);
  return node.patternProperties.length === 0 && rest !== undefined && isFalse(rest);
}

/** The types of the properties that have no name. `open`: there may also be ones of any type. */
function othersOf(nodes: SchemaNode[], entries: Entries): { types: string[]; open: boolean; prefixes?: string[] } {
  const ruler = nodes.find(isClosed) ?? nodes.find(restOf) ?? nodes.find((node) => node.patternProperties.length > 0);
  if (!ruler) return { types: [], open: true };
  const { patternProperties: patterns } = ruler;
  const rest = restOf(ruler);
  const coversAll = patterns.some(({ source }) => EVERY_KEY.test(source));
  const typed = [...patterns.map(({ node }) => node), ...(rest && !coversAll ? [rest] : [])];
  const types = typed.flatMap((node) => entries.typeOf([node]));
  const prefixes = patterns.flatMap(({ source }) => PREFIX.exec(source)?.[1] ?? []);
  const byPrefix = rest && isFalse(rest) && prefixes.length === patterns.length;
  return { types, open: !rest && !coversAll, prefixes: byPrefix ? [...new Set(prefixes)] : undefined };
}

/** An object type. `joined`: it is intersected with one that settles whether other keys may come. */
export function objectText(nodes: SchemaNode[], entries: Entries, joined: boolean): string {
  const names = new Set(nodes.flatMap(({ properties }) => [...properties.keys()]));
  const required = new Set(nodes.flatMap(({ assertions }) => assertions.required ?? []));
  const { types, open, prefixes } = othersOf(nodes, entries);
  const apart = names.size > 0 && prefixes?.every((prefix) => ![...names].some((name) => name.startsWith(prefix)));
  const indexed = !open && !apart && types.length > 0 && !types.includes('unknown');
  // An index signature must admit the named properties too.
  const admitted = [...types];
  const members = [...names].map((name) => {
    const children = nodes.flatMap(({ properties }) => properties.get(name) ?? []);
    const optional = !required.has(name);
    const type = indexed ? entries.shortTypeOf(children, name) : entries.typeOf(children);
    // An object that lacks `constructor` or `toString` inherits one.
    if (optional && name in Object.prototype) type.push('Function');
    admitted.push(...type, ...(optional ? ['undefined'] : []));
    return `${entries.commentOn(children)}${keyOf(name)}${optional ? '?' : ''}: ${unionText(type)}`;
  });
  if (open) for (const name of required) if (!names.has(name)) members.push(`${keyOf(name)}: ${unionText(ANY_VALUE)}`);

  if (apart) {
    const keys = prefixes!.map((prefix) => `\`${prefix}\${string}\``);
    if (keys.length > 0) members.push(`[key: ${keys.join(' | ')}]: ${unionText(types)}`);
  } else if (indexed) members.push(`[key: string]: ${unionText(admitted)}`);
  else if (open && types.some((type) => !/^[a-z]+$/.test(type))) {
    members.push(`[key: string]: ${unionText([...types, ...ANY_VALUE, 'undefined'])}`);
  } else if (open ? !joined : types.length > 0) members.push(OTHER_KEYS);
  else if (!open && names.size === 0) members.push('[key: string]: never');
  return blockText(members);
}

/** An object type of these members, on one line if they fit. */
export function blockText(members: string[]): string {
  const line = members.join('; ');
  if (line.length > WIDTH / 2 || line.includes('\n')) return `{\n${members.map((each) => member(each)).join('')}}`;
  return line ? `{ ${line} }` : '{}';
}

/** An object type that only has one of some values under a key. */
export function tagText(key: string, values: unknown[], optional: boolean): string {
  return blockText([`${keyOf(key)}${optional ? '?' : ''}: ${unionText(values.map(quote))}`]);
}

/** An array or a tuple type. */
export function arrayText(nodes: SchemaNode[], entries: Entries): string {
  const itemsOf = (node: SchemaNode): SchemaNode[] =>
    [node.items ?? (inPlace(node).length === 0 && !node.contains ? (node.unevaluatedItems ?? []) : [])].flat();
  const tuple = nodes.find(({ prefixItems }) => prefixItems.length > 0);
  const rest = entries.typeOf(tuple ? itemsOf(tuple) : nodes.flatMap(itemsOf));
  if (!tuple) return `${operand(rest)}[]`;
  const { minItems = 0, maxItems = Infinity } = tuple.assertions;
  const items = tuple.prefixItems.slice(0, maxItems).map((node, index) => {
    const type = entries.typeOf([node]);
    return index < minItems ? unionText(type) : `${operand(type)}?`;
  });
  if (rest.length > 0 && maxItems > items.length) items.push(`...${operand(rest)}[]`);
  return `[${items.join(', ')}]`;
}
