// Finds a schema's definitions, which are the subschemas that a reference points to, and what to call them.
import { titleFrom } from '../../export/syntax.js';
import { isString } from '../../values/kinds.js';
import { inPlace, type SchemaNode } from '../node.js';

/** The steps of a pointer that say nothing of what is there. */
const STRUCTURE = /^(\d*|items|(all|any|one)Of|(additional)?properties|schema|then|else)$/i;

function subschemas(node: SchemaNode): SchemaNode[] {
  return [
    ...inPlace(node),
    ...node.properties.values(),
    ...node.patternProperties.map((each) => each.node),
    ...node.prefixItems,
    node.additionalProperties,
    node.unevaluatedProperties,
    node.propertyNames,
    node.items,
    node.unevaluatedItems,
    node.contains?.node,
  ].filter((each) => each !== undefined);
}

/** Whether a node puts no limit on its value. */
export function takesAll(node: SchemaNode): boolean {
  return Object.keys(node.assertions).length === 0 && subschemas(node).length === 0;
}

function lastWords(reference: string): string | undefined {
  return reference
    .replace(/(\.schema)?\.(json|ya?ml)(?=#|$)/, '')
    .replace(/%[\dA-F]{2}|~[01]/gi, ' ')
    .split(/[#/:]/)
    .findLast((step) => !STRUCTURE.test(step));
}

/** The titles of the definitions that some roots lead to. */
export class Titles {
  readonly #seen = new Set<SchemaNode>();
  readonly #titles = new Map<SchemaNode, string>();

  /** Takes in a class's schema. */
  add(root: SchemaNode, name: string): void {
    this.#titles.set(root, name);
    const pending = this.#seen.has(root) ? [] : [root];
    for (const node of pending) {
      const { $ref, $dynamicRef } = node.written;
      const [target] = node.allOf;
      const words = lastWords([$ref, $dynamicRef].find(isString) ?? '');
      if (target && words && !target.name && !this.#titles.has(target)) this.#titles.set(target, titleFrom(words));
      for (const each of subschemas(node)) {
        if (!this.#seen.has(each)) pending.push(each);
        this.#seen.add(each);
      }
    }
  }

  of(node: SchemaNode): string {
    const { title } = node.written;
    return this.#titles.get(node) ?? titleFrom(node.name ?? (isString(title) ? title : ''));
  }
}
