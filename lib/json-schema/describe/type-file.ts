// The named types of one `.d.ts`: one for each class's data, and one for each definition.
import { comment, OTHER_KEYS, quote, titleFrom } from '../../export/syntax.js';
import type { Output } from '../../schema/describer.js';
import { isString } from '../../values/kinds.js';
import { alternatives, annotation, binding, closure, type SchemaNode } from '../node.js';
import { Titles } from './definitions.js';
import { ANY, bodyOf, choicesOf, definitionOf, isContainer, KINDS, kindsOf, partOf, summaryOf } from './parts.js';
import type { Kind, Part } from './parts.js';
import { arrayText, objectText, operand, tagText, unionText, type Entries } from './shapes.js';

/** A named type: all that a node takes, or only one kind where that is needed apart. */
interface Named {
  node: SchemaNode;
  kind?: Kind;
  title?: string;
  name?: string;
}

const WHOLE_KINDS = { object: `{ ${OTHER_KEYS} }`, array: 'unknown[]' } as Partial<Record<Kind, string>>;
const LONGEST_REPEATED = 60;

const HELPERS = {
  // `Exclude` keeps the mapping from being applied to each member of a union, which no interface could extend.
  Fields:
    '<Data, Filled = never> = {\n  [Key in keyof Required<Exclude<Data, null>> as string extends Key ? never : Key]:\n' +
    '    Exclude<Data[Key & keyof Data], Key extends Filled ? undefined : never>;\n}',
  At: '<Data, Key> = Data extends unknown ? (Key extends keyof Data ? Data[Key] : undefined) : never',
  NotObject: ' = unknown[] | string | number | boolean | null',
};

function describedAmong(nodes: SchemaNode[]): SchemaNode | undefined {
  return nodes.find(({ written }) => isString(written.description));
}

/** Some nodes, and those that are written as a part of their type. */
function withinType(nodes: SchemaNode[]): SchemaNode[] {
  return closure(nodes, (node) => [...alternatives(node), node.items ?? []].flat().filter(({ shared }) => !shared));
}

export class TypeFile implements Entries {
  readonly #titles = new Titles();
  readonly #named = new Map<SchemaNode | Part, Named>();
  readonly #classes = new Set<SchemaNode>();
  readonly #short = new Set<SchemaNode>();
  readonly #helpers = new Map<keyof typeof HELPERS, string>();
  /** For a definition's description, the properties that have none of their own. */
  readonly #borrowers = new Map<SchemaNode, Set<SchemaNode>>();

  constructor(private readonly output: Output) {}

  /** Takes in a class, and gives the name of its data's type: `dataName`, unless that has one already. */
  add(root: SchemaNode, name: string, dataName: string): string {
    this.#titles.add(root, name);
    this.#classes.add(root);
    return (this.#declare(root, 'object').name ??= dataName);
  }

  /** The name of a type that is written at the end of the file. */
  helper(title: keyof typeof HELPERS): string {
    if (!this.#helpers.has(title)) this.#helpers.set(title, this.output.nameFor(title));
    return this.#helpers.get(title)!;
  }

  readonly ending = (): string => {
    // Writing a type can show that a part of an earlier one needs a name, so names wait until nothing changes.
    for (let known = 0; known < this.#named.size;) {
      known = this.#named.size;
      for (const named of this.#named.values()) this.#body(named);
    }
    const all = [...this.#named.values()];
    for (const named of all) {
      const { node, kind, title = this.#titles.of(node) } = named;
      const qualified = kind && (this.#named.has(node) || this.#classes.has(node));
      named.name ??= this.output.nameFor(qualified ? title + titleFrom(kind) : title);
    }
    const types = all.map((named) => `${this.#about(named)}export type ${named.name} = ${this.#body(named)};\n`);
    return [...types, ...[...this.#helpers].map(([title, name]) => `type ${name}${HELPERS[title]};\n`)].join('\n');
  };

  typeOf(nodes: SchemaNode[]): string[] {
    return this.#union(KINDS.map((kind) => [kind, partOf(nodes, kind)]));
  }

  shortTypeOf(nodes: SchemaNode[], key: string): string[] {
    const [node] = nodes;
    if (nodes.length > 1 || node.shared) return this.typeOf(nodes);
    if (!this.#short.has(node) && !this.#named.has(node)) {
      if (unionText(this.typeOf(nodes)).length <= LONGEST_REPEATED) this.#short.add(node);
      else this.#declare(node).title = titleFrom(key);
    }
    return this.#short.has(node) ? this.typeOf(nodes) : [this.#nameOf(node)];
  }

  commentOn(nodes: SchemaNode[]): string {
    const bound = binding(nodes);
    const described = describedAmong(bound) ?? describedAmong(withinType(nodes));
    if (described?.shared) this.#borrowers.set(described, (this.#borrowers.get(described) ?? new Set()).add(nodes[0]));
    const shown = described && (!described.shared || this.#isLent(described));
    const tag = annotation(bound, 'deprecated') === true ? '@deprecated' : undefined;
    return comment(shown ? (described.written.description as string) : '', tag);
  }

  /** A description is written once: on the one property that it describes, or else on its definition. */
  #isLent(node: SchemaNode): boolean {
    return this.#borrowers.get(node)?.size === 1;
  }

  #about({ node, kind, title }: Named): string {
    if (title || this.#isLent(node) || this.#classes.has(node) || (kind && this.#named.has(node))) return '';
    return comment(describedAmong(withinType([node]))?.written.description as string | undefined);
  }

  #declare(node: SchemaNode, kind?: Kind): Named {
    const key = kind ? definitionOf(node, kind) : node;
    if (!this.#named.has(key)) this.#named.set(key, { node, kind });
    return this.#named.get(key)!;
  }

  #nameOf(node: SchemaNode, kind?: Kind): string {
    return this.#declare(node, kind).name ?? this.#titles.of(node);
  }

  #body({ node, kind }: Named): string {
    if (kind) return unionText(this.#union([[kind, bodyOf(node, kind)]]));
    const parts = KINDS.map((each): [Kind, Part] => {
      const apart = definitionOf(node, each);
      return [each, this.#named.has(apart) ? apart : bodyOf(node, each)];
    });
    return unionText(this.#union(parts, { owner: node }));
  }

  /** The members of a union of parts. A definition all of whose kinds are among them goes by its name. */
  #union(parts: [Kind, Part][], { owner, joined = false }: { owner?: SchemaNode; joined?: boolean } = {}): string[] {
    const choices = parts.flatMap(([kind, part]) => choicesOf(part).map((choice) => [kind, choice] as const));
    const present = new Set(choices.map(([, choice]) => choice));
    const isWhole = (node: SchemaNode): boolean =>
      node !== owner &&
      !this.#classes.has(node) &&
      kindsOf(node).every((kind) => present.has(definitionOf(node, kind)));
    const types = choices.flatMap(([kind, choice]) =>
      choice.is === 'definition' && isWhole(choice.node)
        ? this.#nameOf(choice.node)
        : this.#members(choice, kind, joined),
    );
    const open = KINDS.map((kind) => WHOLE_KINDS[kind] ?? kind);
    if (!open.slice(1).every((type) => types.includes(type))) return types;
    const named = types.filter((type) => !open.includes(type));
    if (named.length === 0 && types.includes(open[0])) return ['unknown'];
    return [...types.filter((type) => !open.includes(type, 1)), this.helper('NotObject')];
  }

  #members(part: Part, kind: Kind, joined: boolean): string[] {
    switch (part.is) {
      case 'any':
        return [joined && kind === 'object' ? '{}' : (WHOLE_KINDS[kind] ?? kind)];
      case 'values':
        return part.values.map(quote);
      case 'tag':
        return [tagText(part.key, part.values, part.optional)];
      case 'shape':
        return [kind === 'array' ? arrayText(part.nodes, this) : objectText(part.nodes, this, joined)];
      case 'definition': {
        const { blank, values } = summaryOf(part);
        if (!this.#named.has(part) && blank) return this.#members(ANY, kind, joined);
        if (!this.#named.has(part) && !isContainer(kind) && (values?.length ?? 0) < 2) {
          return values?.map(quote) ?? [kind];
        }
        return [this.#nameOf(part.node, kind)];
      }
      default: {
        const settled = part.members[0].is === 'shape';
        const operands = part.members.map((each, index) =>
          operand(this.#union([[kind, each]], { joined: joined || (settled && index > 0) })),
        );
        return [operands.join(' & ')];
      }
    }
  }
}
