import { printable, show } from '../errors/show.js';
import { isString } from '../values/kinds.js';
import { isAmong } from './exact.js';
import { TYPES } from './json.js';
import { binding, cached, childrenAt, isFalse, typesOf, type SchemaNode } from './node.js';
import { either } from './problem.js';

/** The most levels, and the most properties, that one field's TypeScript type spells out. */
const MOST_LEVELS = 4;
const MOST_PROPERTIES = 200;

type Values = unknown[] | undefined;

function common(lists: Values[]): Values {
  const [first, ...rest] = lists.filter((list) => list !== undefined);
  return first && rest.reduce((values, list) => values.filter(isAmong(list)), first);
}

/** Makes the function whose result holds every value that passes all its nodes, if `listed` lets it be known. */
function lister(listed: (node: SchemaNode) => Values): (nodes: SchemaNode[]) => Values {
  const under = (nodes: SchemaNode[]): Values => common(nodes.map((node) => valuesOf(node).values));
  const valuesOf = cached((node: SchemaNode): { values: Values } => {
    const fromUnions = node.unions.map(({ branches }) => {
      const lists = branches.map((branch) => under([branch]));
      return lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : undefined;
    });
    return { values: common([listed(node), under(node.allOf), ...fromUnions]) };
  });
  return under;
}

const valuesUnder = lister((node) => node.assertions.enum);

/** Known more often, as where a union takes one of some names, or else a list of them. */
const stringsUnder = lister((node) => (typesOf(node).includes('string') ? node.assertions.enum?.filter(isString) : []));

/** The listed values if they are all simple, or else the types. */
function kindsOf(nodes: SchemaNode[], literal: (value: unknown) => string, type: (name: string) => string): string[] {
  const values = valuesUnder(nodes);
  const types = TYPES.filter((name) => nodes.every((node) => typesOf(node).includes(name)));
  if (types.length === TYPES.length) return ['unknown'];
  const kinds = values?.every((value) => typeof value !== 'object' || value === null)
    ? values.map((value) => literal(value))
    : types
        .filter((name) => name !== 'integer' || !types.includes('number'))
        .flatMap((name) => (name === 'string' && stringsUnder(nodes)?.map((value) => literal(value))) || type(name));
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

function isClosed({ patternProperties, additionalProperties }: SchemaNode): boolean {
  return patternProperties.length === 0 && additionalProperties !== undefined && isFalse(additionalProperties);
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
    // An index signature must admit the named properties too.
    if (names.size === 0) members.push(`[key: string]: ${entries(nodes, level)}`);
    else if (!nodes.some(isClosed)) members.push('[key: string]: unknown');
    return `{ ${members.join('; ')} }`;
  }

  /** The values of an object that names no property. */
  function entries(nodes: SchemaNode[], level: number): string {
    const ruled = nodes.filter((node) => node.additionalProperties);
    const plain = ruled.flatMap((node) => (node.patternProperties.length === 0 && node.additionalProperties) || []);
    if (plain.length > 0 || ruled.length === 0) return write(plain, level);
    const [{ patternProperties, additionalProperties }] = ruled;
    if (patternProperties.length > budget) return 'unknown';
    budget -= patternProperties.length;
    const choices = [...patternProperties.map(({ node }) => node), additionalProperties ?? []].flat();
    return (
      [...new Set(choices.filter((node) => !isFalse(node)).map((node) => write([node], level)))].join(' | ') || 'never'
    );
  }

  return write(start, 0);
}
