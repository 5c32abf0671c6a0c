// The short name of what a schema takes, for `meta`, messages and pages.
import { show } from '../errors/show.js';
import { isString } from '../values/kinds.js';
import { isAmong } from './exact.js';
import { TYPES } from './json.js';
import { cached, typesOf, type SchemaNode } from './node.js';
import { either } from './problem.js';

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

/** What passes all these nodes: the listed values if they are all simple, or else the types. */
export function typeNames(nodes: SchemaNode[]): string[] {
  const values = valuesUnder(nodes);
  const types = TYPES.filter((name) => nodes.every((node) => typesOf(node).includes(name)));
  if (types.length === TYPES.length) return ['unknown'];
  const kinds = values?.every((value) => typeof value !== 'object' || value === null)
    ? values.map((value) => show(value))
    : types
        .filter((name) => name !== 'integer' || !types.includes('number'))
        .flatMap((name) => (name === 'string' && stringsUnder(nodes)?.map((value) => show(value))) || name);
  return kinds.length > 0 ? [...new Set(kinds)] : ['never'];
}

/** A short name for what passes all these nodes: `integer | null`. */
export function typeName(nodes: SchemaNode[]): string {
  return either(typeNames(nodes));
}
