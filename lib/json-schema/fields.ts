// The fields of a class from a JSON Schema.
import { SchemaError } from '../errors/errors.js';
import { MAX_FIELDS, TOO_MANY_FIELDS } from '../limits.js';
import type { DataField } from '../schema/data-spec.js';
import { defaultUnder } from './defaults.js';
import { member } from './json.js';
import { alternatives, annotation, binding, childrenAt, closure, hasWildcard, type SchemaNode } from './node.js';
import { isWriteOnly } from './secrets.js';
import { typeName } from './type-text.js';
import type { Validator } from './validator.js';

/** The `description` of the nearest node that has one. */
export function purposeOf(nodes: SchemaNode[]): string | undefined {
  const description = annotation(binding(nodes), 'description');
  return typeof description === 'string' ? description : undefined;
}

/** Holds a class to the limit on its fields. */
export function refuseTooManyFields(count: number): void {
  if (count <= MAX_FIELDS) return;
  throw new SchemaError(['properties'], TOO_MANY_FIELDS);
}

/** A field for each top-level property that the schema names, under any branch. */
export function fieldsOf(validator: Validator): DataField[] {
  const always = binding([validator.root], 'object');
  const required = new Set(always.flatMap(({ assertions }) => assertions.required ?? []));
  const mentions = new Map<string, SchemaNode[]>();
  for (const { properties } of closure([validator.root], alternatives)) {
    for (const [name, node] of properties) if (!mentions.get(name)?.push(node)) mentions.set(name, [node]);
  }
  refuseTooManyFields(mentions.size);
  const rulesFor = new Map([...mentions.keys()].map((name): [string, SchemaNode[]] => [name, []]));
  for (const node of always) {
    for (const name of (hasWildcard(node) ? mentions : node.properties).keys()) {
      rulesFor.get(name)!.push(...childrenAt(node, name));
    }
  }
  return [...mentions].map(([name, mentioned]) => {
    // What only one branch says of a field does not hold for every instance, but a secret is kept under all of them.
    const rules = rulesFor.get(name)!;
    const annotated = binding(rules);
    const readOnly = annotated.some((node) => node.written.readOnly === true);
    return {
      name,
      access: isWriteOnly([...rules, ...mentioned]) ? 'wo' : readOnly ? 'ro' : 'rw',
      required: required.has(name),
      get typeName() {
        return typeName(rules);
      },
      fallback: defaultUnder(validator, rules),
      purpose: purposeOf([...rules, ...mentioned]),
      example: member(annotation(annotated, 'examples'), 0),
    };
  });
}
