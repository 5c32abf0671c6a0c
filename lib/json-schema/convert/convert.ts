// Gives a schema back as one document, in the draft that is asked for.
import { SchemaError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { draftNamed, isBefore, uriOf, type Draft } from '../drafts.js';
import { isJsonObject, type JsonObject } from '../json.js';
import type { SchemaNode } from '../node.js';
import { withoutKeys } from './output.js';
import { spell, WRITABLE } from './spell.js';
import type { Validator } from '../validator.js';

const ANNOTATIONS = ['title', 'description', 'default', 'examples', 'readOnly', 'writeOnly', 'deprecated'];
const BEYOND_DRAFT_7 = ['unevaluatedProperties', 'unevaluatedItems', 'minContains', 'maxContains'];

function targetOf(draft: Draft): string {
  return isBefore(draft, '2019-09') ? `draft-0${draft}` : `draft-${draft}`;
}

/** The source, if it says all that there is to say without the options that it was given with. */
function asWritten({ source, draft, selfContained, formats }: Validator): JsonObject | undefined {
  if (!isJsonObject(source) || !selfContained || !formats) return undefined;
  if (typeof source.$schema === 'string') return draftNamed(source.$schema) && source;
  return draft === '2020-12' ? source : { $schema: uriOf(draft), ...source };
}

function rewritten({ name, formats }: Validator, root: SchemaNode, draft: (typeof WRITABLE)[number]): JsonObject {
  const shelf = draft === '7' ? 'definitions' : '$defs';
  const names = new Map<SchemaNode, string>();

  function refer(node: SchemaNode): JsonObject {
    if (node === root) return { $ref: '#' };
    if (!node.shared) return write(node);
    if (!names.has(node)) names.set(node, `schema${names.size + 1}`);
    return { $ref: `#/${shelf}/${names.get(node)}` };
  }

  function write(node: SchemaNode): JsonObject {
    const [only] = Object.keys(node.written).length === 1 && '$ref' in node.written ? node.allOf : [];
    if (only) return refer(only);
    const schema = spell(node, draft, refer);
    const beyond = draft === '7' && BEYOND_DRAFT_7.find((keyword) => keyword in schema);
    if (beyond) throw new SchemaError([], `draft 7 has no ${beyond}`, { root: name });
    if (!formats) delete schema.format;
    for (const keyword of ANNOTATIONS) if (keyword in node.written) schema[keyword] = node.written[keyword];
    return schema;
  }

  const schema = { $schema: uriOf(draft), ...write(root) };
  const definitions: JsonObject = {};
  // Writing one definition can add more, which this loop then meets.
  for (const [node, key] of names) definitions[key] = write(node);
  return names.size > 0 ? { ...schema, [shelf]: definitions } : schema;
}

/**
 * The schema as one document, in the draft that a Standard Schema target names or else in its own. With `hidden`, it
 * describes the objects that are left once those keys are gone.
 */
export function convert(validator: Validator, target: string | undefined, hidden: string[] = []): JsonObject {
  const root = hidden.length > 0 ? withoutKeys(validator.root, hidden) : validator.root;
  const own = targetOf(validator.draft);
  const source = (target ?? own) === own && root === validator.root && asWritten(validator);
  if (source) return structuredClone(source);
  const draft = WRITABLE.find((each) => targetOf(each) === (target ?? own)) ?? (target === undefined && '7');
  if (draft) return structuredClone(rewritten(validator, root, draft));
  const known = WRITABLE.map((each) => show(targetOf(each))).join(', ');
  throw new SchemaError([], `cannot be rewritten as ${show(target)}, only as ${known}`, { root: validator.name });
}
