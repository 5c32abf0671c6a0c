// What a schema says of each kind of JSON value, reduced to what a static type can say. A part may take more than
// its schema does, and never less.
import { isObject } from '../../values/kinds.js';
import { typeOf } from '../json.js';
import { binding, cached, closure, typesOf, type Condition, type SchemaNode } from '../node.js';
import { takesAll } from './definitions.js';

export const KINDS = ['object', 'array', 'string', 'number', 'boolean', 'null'] as const;

/** A type of JSON value, as TypeScript tells them apart. */
export type Kind = (typeof KINDS)[number];

/** Some of the values of one kind. */
export type Part =
  | { is: 'any' }
  | { is: 'values'; values: unknown[] }
  | { is: 'definition'; node: SchemaNode; kind: Kind }
  // The properties or the items that these nodes give together.
  | { is: 'shape'; nodes: SchemaNode[] }
  // An object whose key has one of these values.
  | { is: 'tag'; key: string; values: unknown[]; optional: boolean }
  | { is: 'union' | 'intersection'; members: Part[] };

export const ANY: Part = { is: 'any' };
const NEVER: Part = { is: 'union', members: [] };

/** The compiler multiplies out an intersection of unions, slowly, and gives up at 100,000 members. */
const MOST_FORMS = 200;

function kindOf(type: string): string {
  return type === 'integer' ? 'number' : type;
}

/** The kinds that a valid value might have. */
export const kindsOf: (node: SchemaNode) => Kind[] = cached((node) =>
  KINDS.filter((kind) => typesOf(node).some((type) => kindOf(type) === kind)),
);

export function isContainer(kind: Kind): boolean {
  return kind === 'object' || kind === 'array';
}

/** The members of a union, or else the part itself. */
export function choicesOf(part: Part): Part[] {
  return part.is === 'union' ? part.members : [part];
}

/** What is known of a part once its definitions are looked into. */
interface Summary {
  /** It has nothing to say of its kind. */
  blank: boolean;
  /** How many members it has when it is multiplied out. */
  forms: number;
  /** All its values, if they are listed. */
  values?: unknown[];
}

export const summaryOf: (part: Part) => Summary = cached((part): Summary => {
  if (part.is === 'definition') return summaryOf(bodyOf(part.node, part.kind));
  if (part.is === 'values') return { blank: false, forms: part.values.length, values: part.values };
  if (!('members' in part)) return { blank: part.is === 'any', forms: 1 };
  const members = part.members.map(summaryOf);
  if (part.is === 'intersection') return { blank: false, forms: members.reduce((all, { forms }) => all * forms, 1) };
  return {
    blank: members.length > 0 && members.every(({ blank }) => blank),
    forms: members.reduce((all, { forms }) => all + forms, 0),
    values: members.every(({ values }) => values) ? [...new Set(members.flatMap(({ values }) => values))] : undefined,
  };
});

function union(parts: Part[]): Part {
  const all = [...new Set(parts.flatMap(choicesOf))];
  const members = all.includes(ANY) ? all.filter((part) => part.is !== 'values') : all;
  return members.length === 1 ? members[0] : { is: 'union', members };
}

function commonValues(parts: Part[]): Part {
  const lists = parts.map((part) => new Set(summaryOf(part).values));
  const values = [...lists[0]].filter((value) => lists.every((list) => list.has(value)));
  // One of the parts may be just that, and have a name.
  return parts[lists.findIndex(({ size }) => size === values.length)] ?? listing(values);
}

/** The last unions, which must be joined into one for the whole intersection to have few enough forms. */
function excessAmong(unions: Part[]): Part[] {
  const counts = unions.map((part) => summaryOf(part).forms);
  let [product, sum] = [1, counts.reduce((all, count) => all + count, 0)];
  const first = counts.findIndex((count) => (product *= count) * Math.max(1, (sum -= count)) > MOST_FORMS);
  return first < 0 ? [] : unions.slice(first);
}

function intersection(parts: Part[], kind: Kind): Part {
  if (parts.some((part) => summaryOf(part).forms === 0)) return NEVER;
  const telling = [...new Set(parts)].filter((part) =>
    isContainer(kind) ? !summaryOf(part).blank : summaryOf(part).values,
  );
  if (telling.length < 2) return telling[0] ?? parts.find((part) => part !== ANY) ?? ANY;
  if (!isContainer(kind)) return commonValues(telling);
  const excess = excessAmong(telling.filter((part) => summaryOf(part).forms > 1));
  // What passes all of some parts passes any of them.
  const members = [...telling.filter((part) => !excess.includes(part)), ...(excess.length > 0 ? [union(excess)] : [])];
  return { is: 'intersection', members };
}

function listing(values: unknown[]): Part {
  return values.length > 0 ? { is: 'values', values } : NEVER;
}

/** Whether a node says what the entries of a container are. */
function hasEntries(node: SchemaNode, kind: Kind): boolean {
  if (kind === 'array') return node.prefixItems.length > 0 || !!(node.items ?? node.unevaluatedItems);
  const rest = node.additionalProperties ?? node.unevaluatedProperties;
  return (
    kind === 'object' && (node.properties.size > 0 || node.patternProperties.length > 0 || (!!rest && !takesAll(rest)))
  );
}

/** A branch that only requires some keys would multiply the forms, and give none of them a type. */
function branch(node: SchemaNode, kind: Kind): Part {
  const part = partOf([node], kind);
  return part.is === 'shape' && !part.nodes.some((each) => hasEntries(each, kind)) ? ANY : part;
}

/** The key and the values that an `if` looks for, if that is all it does. */
function tagOf({ written, properties, assertions }: SchemaNode): (Part & { is: 'tag' }) | undefined {
  const statesOnly = (schema: object, ...keywords: string[]): boolean =>
    Object.keys(schema).every((keyword) => [...keywords, 'type', 'description', '$comment'].includes(keyword));
  const { type = ['object'], required = [] } = assertions;
  if (properties.size !== 1 || !statesOnly(written, 'properties', 'required') || !type.includes('object')) return;
  const [[key, child]] = properties;
  const values = child.assertions.enum?.filter((value) => !isObject(value) && typesOf(child).includes(typeOf(value)));
  const exact = statesOnly(child.written, 'const', 'enum') && required.every((name) => name === key);
  return values?.length && exact ? { is: 'tag', key, values, optional: false } : undefined;
}

/** Conditions on a tag make a tagged union. Any other outcome is offered beside `ANY`, so that an editor knows it. */
function oneSided(conditions: Condition[], owner: SchemaNode): Part[] {
  const offered: Part[] = [];
  const tagged = new Map<string, [Part & { is: 'tag' }, Part][]>();
  for (const { test, whenMet, otherwise } of conditions) {
    const outcome = branch((whenMet ?? otherwise)!, 'object');
    const tag = whenMet && outcome !== ANY && tagOf(test);
    if (tag) tagged.set(tag.key, [...(tagged.get(tag.key) ?? []), [tag, outcome]]);
    else offered.push(outcome);
  }
  const always = binding([owner], 'object');
  const unions = [...tagged].map(([key, cases]) => {
    const taken = new Set(cases.flatMap(([{ values }]) => values));
    const rules = binding(always.flatMap(({ properties }) => properties.get(key) ?? []));
    const values = rules
      .find(({ assertions }) => assertions.enum)
      ?.assertions.enum?.filter((value) => !taken.has(value));
    const optional = !always.some(({ assertions }) => assertions.required?.includes(key));
    const rest: Part = !values ? ANY : values.length > 0 || optional ? { is: 'tag', key, values, optional } : NEVER;
    return union([...cases.map((each) => intersection(each, 'object')), rest]);
  });
  return [...unions, union([...offered, ANY])];
}

function read(node: SchemaNode, kind: Kind): Part {
  if (!kindsOf(node).includes(kind)) return NEVER;
  const nodes = closure([node], ({ allOf }) => allOf.filter(({ shared }) => !shared));
  const shaped = nodes.some(
    (each) => hasEntries(each, kind) || (kind === 'object' && each.assertions.required?.length),
  );
  const parts: Part[] = shaped ? [{ is: 'shape', nodes }] : [];
  const lopsided: Condition[] = [];
  for (const { assertions, allOf, unions, conditions } of nodes) {
    if (assertions.enum) parts.push(listing(assertions.enum.filter((value) => kindOf(typeOf(value)) === kind)));
    for (const each of allOf) if (each.shared) parts.push(partOf([each], kind));
    for (const { branches } of unions) parts.push(union(branches.map((each) => branch(each, kind))));
    for (const condition of conditions) {
      const { whenMet, otherwise } = condition;
      if (whenMet && otherwise) parts.push(union([branch(whenMet, kind), branch(otherwise, kind)]));
      else if (whenMet ?? otherwise) lopsided.push(condition);
    }
  }
  return intersection(kind === 'object' ? [...parts, ...oneSided(lopsided, node)] : parts, kind);
}

function perKind(make: (node: SchemaNode, kind: Kind) => Part): (node: SchemaNode, kind: Kind) => Part {
  const partsOf = cached<SchemaNode, Partial<Record<Kind, Part>>>(() => ({}));
  return (node, kind) => (partsOf(node)[kind] ??= make(node, kind));
}

/** What a node says of one kind, spelled out even if the node is a definition. */
export const bodyOf: (node: SchemaNode, kind: Kind) => Part = perKind(read);

/** The same by the node's name. */
export const definitionOf: (node: SchemaNode, kind: Kind) => Part = perKind((node, kind) =>
  kindsOf(node).includes(kind) ? { is: 'definition', node, kind } : NEVER,
);

/** The values of one kind that pass all these nodes. */
export function partOf(nodes: SchemaNode[], kind: Kind): Part {
  const parts = nodes.map((node) => (node.shared ? definitionOf : bodyOf)(node, kind));
  return parts.length === 1 ? parts[0] : intersection(parts, kind);
}
