import { SchemaError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { draftNamed, type Draft } from './drafts.js';
import { copyJson, isObject, member, type JsonObject } from './json.js';
import type { SchemaNode } from './node.js';
import { spell } from './spell.js';
import type { Validator } from './validator.js';

const TARGETS = new Map<string, { draft: '7' | '2020-12'; uri: string; definitions: string }>([
  ['draft-07', { draft: '7', uri: 'http://json-schema.org/draft-07/schema#', definitions: 'definitions' }],
  ['draft-2020-12', { draft: '2020-12', uri: 'https://json-schema.org/draft/2020-12/schema', definitions: '$defs' }],
]);
const ANNOTATIONS = ['title', 'description', 'default', 'examples', 'readOnly', 'writeOnly', 'deprecated'];
const BEYOND_DRAFT_7 = ['unevaluatedProperties', 'unevaluatedItems', 'minContains', 'maxContains'];

function targetOf(draft: Draft): string {
  return draft.length === 1 ? `draft-0${draft}` : `draft-${draft}`;
}

/** The schema in one document, for a Standard Schema target. It is the source itself wherever that will do. */
export function convert(validator: Validator, target: string | undefined): JsonObject {
  const { source, root, name } = validator;
  const declared = member(source, '$schema');
  const draft = typeof declared === 'string' ? draftNamed(declared) : validator.draft;
  const asWritten = target === undefined || (draft && target === targetOf(draft));
  const copy = asWritten && validator.selfContained && validator.formats && copyJson(source);
  if (isObject(copy)) return copy;

  const form = TARGETS.get(target ?? (draft === '7' ? 'draft-07' : 'draft-2020-12'));
  if (!form) {
    throw new SchemaError([], `cannot be written as ${show(target)}; use "draft-07" or "draft-2020-12"`, {
      root: name,
    });
  }
  const names = new Map<SchemaNode, string>();
  const refer = (node: SchemaNode): JsonObject => {
    if (node === root) return { $ref: '#' };
    if (!node.shared) return write(node);
    if (!names.has(node)) names.set(node, `schema${names.size + 1}`);
    return { $ref: `#/${form.definitions}/${names.get(node)}` };
  };
  const write = (node: SchemaNode): JsonObject => {
    const schema = spell(node, form.draft, refer);
    const beyond = form.draft === '7' && BEYOND_DRAFT_7.find((keyword) => keyword in schema);
    if (beyond) throw new SchemaError([], `draft 7 has no ${beyond}`, { root: name });
    if (!validator.formats) delete schema.format;
    for (const keyword of ANNOTATIONS) if (keyword in node.written) schema[keyword] = node.written[keyword];
    return schema;
  };
  const schema: JsonObject = { $schema: form.uri, ...write(root) };
  const definitions: JsonObject = {};
  // Writing one definition can add more, which this loop then meets.
  for (const [node, key] of names) definitions[key] = write(node);
  return structuredClone(names.size > 0 ? { ...schema, [form.definitions]: definitions } : schema);
}
