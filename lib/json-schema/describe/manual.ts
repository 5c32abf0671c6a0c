// What the Markdown pages say of a schema: an entry for each place in the data, and a section for each definition.
import { showPath } from '../../errors/show.js';
import type { DataField } from '../../schema/data-spec.js';
import type { Entry, Outline, Output, Section } from '../../schema/describer.js';
import { isString } from '../../values/kinds.js';
import { member, TYPES } from '../json.js';
import { alternatives, annotation, binding, closure, isFalse, typesOf, type SchemaNode } from '../node.js';
import { isWriteOnly } from '../secrets.js';
import { typeNames } from '../type-text.js';
import { takesAll, Titles } from './definitions.js';
import { limitsOf } from './limits.js';

/** A place in the data. Each of `nodes` describes it, under some branch; `rules` are those that always do. */
interface Spot {
  path: string;
  nodes: SchemaNode[];
  rules: SchemaNode[];
  required?: boolean;
  /** For a named property. */
  key?: string;
  /** It is inside a write-only value. */
  secret?: boolean;
}

const MOST_VALUES_IN_A_NAME = 10;

function distinct<T>(items: T[]): T[] {
  return [...new Set(items)];
}

/** The places one step under some nodes. `always` are those of the nodes that bind. */
function spotsUnder(path: string, nodes: SchemaNode[], always: SchemaNode[]): Spot[] {
  const spots = new Map<string, Spot>();
  const binds = new Set(always);
  const required = new Set(always.flatMap(({ assertions }) => assertions.required ?? []));
  for (const node of nodes) {
    const add = (step: string, child: SchemaNode | undefined, key?: string): void => {
      if (!child || (key === undefined && (isFalse(child) || (takesAll(child) && !child.written.description)))) return;
      const spot = spots.get(step) ?? { path: (path + step).replace(/^\./, ''), nodes: [], rules: [], key };
      spots.set(step, spot);
      spot.nodes.push(child);
      if (binds.has(node)) spot.rules.push(child);
      spot.required = key !== undefined && required.has(key);
    };
    for (const [key, child] of node.properties) {
      add(showPath([key], '_').startsWith('_.') ? `.${key}` : `[${JSON.stringify(key)}]`, child, key);
    }
    for (const { source, node: child } of node.patternProperties) add(`[/${source}/]`, child);
    add('.*', node.additionalProperties ?? node.unevaluatedProperties);
    for (const [index, child] of node.prefixItems.entries()) add(`[${index}]`, child);
    add('[]', node.items ?? node.unevaluatedItems);
    add('[]', node.contains?.node);
  }
  return [...spots.values()].map((spot) => (spot.nodes.length === 1 ? { ...spot, rules: spot.nodes } : spot));
}

/** The keys of each branch, for the unions that have several objects. */
function formsOf(nodes: SchemaNode[]): string[][] {
  return nodes
    .flatMap(({ unions }) => unions)
    .flatMap(({ branches }) => {
      const forms = branches
        .map(({ properties, assertions }) => distinct([...(assertions.required ?? []), ...properties.keys()]))
        .filter((keys) => keys.length > 0);
      return distinct(forms.map(String)).length > 1 ? forms : [];
    });
}

/** A place's type, and the values that it lists where the type does not show them. */
function typeOf({ nodes, rules }: Spot, here: SchemaNode[]): [name: string, values: string[]] {
  const listed = distinct(here.flatMap(({ assertions }) => assertions.enum ?? []));
  const values = listed.map((value) => JSON.stringify(value));
  const names = rules.length > 0 ? typeNames(rules) : distinct(nodes.flatMap((node) => typeNames([node])));
  const literals = names.filter((name) => !TYPES.includes(name) && name !== 'never');
  if (names.includes('unknown')) return ['unknown', values];
  // Any other value is a definition's, and is listed there.
  if (literals.length <= MOST_VALUES_IN_A_NAME && literals.every((name) => values.includes(name))) {
    return [names.join(' | '), values.every((value) => names.includes(value)) ? [] : values];
  }
  const types = TYPES.filter((type) =>
    rules.length > 0 ? rules.every((node) => typesOf(node).includes(type)) : nodes.flatMap(typesOf).includes(type),
  );
  return [types.filter((type) => type !== 'integer' || !types.includes('number')).join(' | '), values];
}

/** `minLength` gives "Min length". */
function labelOf(keyword: string): string {
  return keyword[0].toUpperCase() + keyword.slice(1).replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

export class Manual {
  readonly #titles = new Titles();
  readonly #links = new Map<SchemaNode, Entry['links'][number]>();
  /** The definitions that an entry links to, and that have no section yet. */
  #pending: SchemaNode[] = [];

  constructor(private readonly output: Output) {}

  add(root: SchemaNode, fields: DataField[], name: string): () => Outline {
    this.#titles.add(root, name);
    this.#links.set(root, { name, isClass: true });
    // A schema that is only a reference has its target's fields.
    const [target] = root.allOf.length === 1 && root.properties.size === 0 && '$ref' in root.written ? root.allOf : [];
    if (target && !this.#links.has(target)) this.#links.set(target, { name, isClass: true });
    return () => this.#outline(root, fields);
  }

  #outline(root: SchemaNode, fields: DataField[]): Outline {
    const spots = spotsUnder('', closure([root], alternatives), binding([root], 'object'));
    const named = new Map(spots.map((spot) => [spot.key, spot]));
    const sections = fields.map(({ name, access, required, fallback, purpose }): [string, Section] => {
      const [entry, ...inner] = this.#section(named.get(name) ?? { path: name, nodes: [], rules: [] });
      return [
        name,
        [{ ...entry, path: name, access, required, fallback, purpose: entry.purpose || purpose }, ...inner],
      ];
    });
    const others = spots.filter(({ key, path }) => key === undefined && !/^\[\d*\]/.test(path));
    const outline: Outline = {
      fields: new Map(sections),
      others: others.map((spot) => this.#section(spot)),
      definitions: [],
    };
    // Writing one definition can add more, which this loop then meets.
    for (const node of this.#pending) {
      outline.definitions.push(
        this.#section({ path: this.#links.get(node)!.name, nodes: [node], rules: [node] }, node),
      );
    }
    this.#pending = [];
    return outline;
  }

  #link(node: SchemaNode): Entry['links'][number] {
    if (!this.#links.has(node)) {
      this.#links.set(node, { name: this.output.nameFor(this.#titles.of(node)), isClass: false });
      this.#pending.push(node);
    }
    return this.#links.get(node)!;
  }

  /** `owner` is the definition that the section is for. Any other is only linked to. */
  #section(spot: Spot, owner?: SchemaNode): Section {
    const isHere = (node: SchemaNode): boolean => !node.shared || node === owner;
    const reached = closure(spot.nodes, (node) => (isHere(node) ? alternatives(node) : []));
    const here = reached.filter(isHere);
    const secret = spot.secret || isWriteOnly(spot.nodes);
    const entry = this.#entry(
      { ...spot, secret },
      here,
      reached.filter((node) => !isHere(node)),
    );
    const inner = spotsUnder(spot.path, here, binding(spot.rules, 'object'));
    return [entry, ...inner.flatMap((each) => this.#section({ ...each, secret }))];
  }

  #entry(spot: Spot, here: SchemaNode[], elsewhere: SchemaNode[]): Entry {
    const { path, rules, required = false, secret } = spot;
    const bound = binding(rules);
    const own = bound.filter((node) => here.includes(node));
    const [typeName, values] = typeOf(spot, here);
    const limits: Entry['limits'] = limitsOf(here).map(([keyword, settings]) => [
      labelOf(keyword),
      settings.map(String),
    ]);
    const descriptions = here.map(({ written }) => written.description).filter(isString);
    return {
      path,
      typeName,
      access: secret ? 'wo' : annotation(bound, 'readOnly') === true ? 'ro' : 'rw',
      required,
      deprecated: annotation(bound, 'deprecated') === true,
      purpose: distinct(descriptions).join('\n\n'),
      fallback: annotation(own, 'default'),
      example: member(annotation(own, 'examples'), 0) ?? annotation(own, 'example'),
      limits: [['Values', values], ...limits],
      forms: formsOf(here),
      links: elsewhere.map((node) => this.#link(node)),
    };
  }
}
