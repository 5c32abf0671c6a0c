import { printable, show } from '../errors/show.js';
import { isAmong } from './exact.js';
import { TYPES } from './json.js';
import { binding, cached, childrenAt, isFalse, typesOf, type SchemaNode } from './node.js';
import { either } from './problem.js';

/** The most levels, and the most properties, that one field's TypeScript type spells out. */
const MOST_LEVELS = 4;
const MOST_PROPERTIES = 200;

/** Every value that passes all these nodes is among the result, if they list their values at all. */
function valuesUnder(nodes: SchemaNode[]): unknown[] | undefined {
  return common(nodes.map((node) => valuesOf(node).values));
}

function common(lists: (unknown[] | undefined)[]): unknown[] | undefined {
  const [first, ...rest] = lists.filter((list) => list !== undefined);
  return first && rest.reduce((values, list) => values.filter(isAmong(list)), first);
}

const valuesOf: (node: SchemaNode) => { values?: unknown[] } = cached((node) => {
  const fromUnions = node.unions.map(({ branches }) => {
    const lists = branches.map((branch) => valuesOf(branch).values);
    return lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : undefined;
  });
  return { values: common([node.assertions.enum, valuesUnder(node.allOf), ...fromUnions]) };
});

/** The listed values if they are all simple, or else the types. */
function kindsOf(nodes: SchemaNode[], literal: (value: unknown) => string, type: (name: string) => string): string[] {
  const values = valuesUnder(nodes);
  const types = TYPES.filter((name) => nodes.every((node) => typesOf(node).includes(name)));
  if (types.length === TYPES.length) return ['unknown'];
  const kinds = values?.every((value) => typeof value !== 'object' || value === null)
    ? values.map((value) => literal(value))
    : types.filter((name) => name !== 'integer' || !types.includes('number')).map((name) => type(name));
  return kinds.length > 0 ? [...new Set(kinds)] : ['never'];
}

/** A short name for what passes all these nodes: `integer | null`. */
export function typeName(nodes: SchemaNode[]): string {
  return either(kindsOf(nodes, show, (name) => name));
}

/** JSON, which is also a TypeScript literal once the line separators that it leaves bare are escaped. */
function quote(value: unknown): string {
  return printable(JSON.stringify(value));
}

/** A TypeScript type that holds everything that passes all these nodes, and needs no other declaration. */
export function typeScript(start: SchemaNode[]): string {
  let budget = MOST_PROPERTIES;

  function write(nodes: SchemaNode[], level: number): string {
    return kindsOf(nodes, quote, (name) => {
      if (name === 'array') return array(binding(nodes, name), level + 1);
      if (name === 'object') return object(binding(nodes, name), level + 1);
      return name === 'integer' ? 'number' : name;
    }).join(' | ');
  }

  function array(nodes: SchemaNode[], level: number): string {
    const items = nodes.flatMap((node) => (node.prefixItems.length === 0 && node.items) || []);
    const item = level > MOST_LEVELS ? 'unknown' : write(items, level);
    return /^\w+$/.test(item) ? `${item}[]` : `(${item})[]`;
  }

  function object(nodes: SchemaNode[], level: number): string {
    const names = new Set(nodes.flatMap(({ properties }) => [...properties.keys()]));
    if (level > MOST_LEVELS || names.size > budget) return '{ [key: string]: unknown }';
    budget -= names.size;
    const members = [...names].map((name) => {
      const required = nodes.some(({ assertions }) => assertions.required?.includes(name));
      return `${quote(name)}${required ? '' : '?'}: ${write(
        nodes.flatMap((node) => childrenAt(node, name)),
        level,
      )}`;
    });
    const others = nodes.flatMap((node) => (node.patternProperties.length === 0 && node.additionalProperties) || []);
    // An index signature must admit the named properties too.
    if (names.size === 0) members.push(`[key: string]: ${write(others, level)}`);
    else if (!others.some(isFalse)) members.push('[key: string]: unknown');
    return `{ ${members.join('; ')} }`;
  }

  return write(start, 0);
}
