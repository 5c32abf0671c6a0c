// Adds to document.schema.json each rule key that it lacks. Run it with `npx tsx scripts/document-schema.ts`.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript5';
import { ANYTHING, type Expectation } from '../lib/schema/place.js';
import { RULE_KEYS } from '../lib/schema/rule.js';

const [FILE, DECLARATIONS] = ['document.schema.json', 'lib/typing/schema.ts'];

/** A sample of each kind of value, and how a document spells that kind. */
const KINDS: [sample: unknown, schema: object][] = [
  [true, { type: 'boolean' }],
  ['text', { type: 'string' }],
  [1, { type: 'number' }],
  [['name'], { type: 'array' }],
  [{}, { type: 'object' }],
  [() => {}, { $ref: '#/definitions/function' }],
];

function shapeOf(takes: Expectation): object {
  if (takes === ANYTHING) return {};
  const anyOf = KINDS.filter(([sample]) => takes[1](sample)).map(([, schema]) => schema);
  return anyOf.length === 1 && 'type' in anyOf[0] ? anyOf[0] : { anyOf };
}

/** The doc comment of a key of `RuleObject`. */
function descriptionOf(key: string): string | undefined {
  const { statements } = ts.createSourceFile(DECLARATIONS, readFileSync(DECLARATIONS, 'utf8'), 99, true);
  const rule = statements.filter(ts.isInterfaceDeclaration).find(({ name }) => name.text === 'RuleObject')!;
  const member = rule.members.find(({ name }) => name?.getText() === key)!;
  return ts.getTextOfJSDocComment(ts.getJSDocCommentsAndTags(member)[0]?.comment);
}

const schema = JSON.parse(readFileSync(FILE, 'utf8'));
const { ruleKeys, rule, group } = schema.definitions;
for (const [key, takes] of Object.entries(RULE_KEYS)) {
  ruleKeys.properties[key] ??= { description: descriptionOf(key), ...shapeOf(takes) };
}
rule.anyOf[1].propertyNames.enum = Object.keys(RULE_KEYS);
group.propertyNames.enum = ['names', ...Object.keys(RULE_KEYS)];
writeFileSync(FILE, await format(JSON.stringify(schema), { ...(await resolveConfig(FILE)), filepath: FILE }));
