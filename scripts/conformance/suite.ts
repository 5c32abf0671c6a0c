import { makeClass } from 'makeclass';
import { codecFromJsonSchema, type JsonSchema, type JsonSchemaOptions } from 'makeclass/json-schema';
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { isAccepted, type Outcome } from './outcome.js';

interface Group {
  description: string;
  schema: JsonSchema;
  tests: { description: string; data: unknown; valid: boolean }[];
}

/** `ajv` is the number of cases that ajv 8.20 passes with its defaults, and `least` the number that must pass here. */
const DRAFTS: { folder: string; ajv: number; least: number; options: JsonSchemaOptions }[] = [
  { folder: 'draft4', ajv: 610, least: 617, options: { draft: '4' } },
  { folder: 'draft7', ajv: 919, least: 926, options: { draft: '7' } },
  // In this draft the suite wants `format` to be a mere annotation.
  { folder: 'draft2020-12', ajv: 1237, least: 1299, options: { draft: '2020-12', formats: false } },
];

function readAll<T>(folder: string): [name: string, content: T][] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.json'))
    .toSorted()
    .map((name) => [name.replaceAll(sep, '/'), JSON.parse(readFileSync(join(folder, name), 'utf8'))]);
}

/** The cases of a group that are judged wrongly when each is given to a field of a made class. */
function misjudged({ schema, tests }: Group, options: JsonSchemaOptions): string[] {
  try {
    const Holder = makeClass({ rw: { value: codecFromJsonSchema(schema, options) } });
    const wrong = tests.filter(({ data, valid }) => isAccepted(() => new Holder({ value: data })) !== valid);
    return wrong.map(({ description }) => description);
  } catch (error) {
    return tests.map(({ description }) => `${description} (${String(error)})`);
  }
}

/** Runs the JSON Schema Test Suite. Its remote schemas are passed as `refs`, so nothing is served or fetched. */
export function officialSuite(root: string): Outcome[] {
  const remotes = readAll<JsonSchema>(join(root, 'remotes'));
  const refs = Object.fromEntries(remotes.map(([name, schema]) => [`http://localhost:1234/${name}`, schema]));
  return DRAFTS.map(({ folder, ajv, least, options }) => {
    const groups = readAll<Group[]>(join(root, folder)).flatMap(([file, all]) => all.map((group) => ({ file, group })));
    const total = groups.reduce((sum, { group }) => sum + group.tests.length, 0);
    const faults = groups.flatMap(({ file, group }) =>
      misjudged(group, { ...options, refs }).map((test) => `${file}: ${group.description}: ${test}`),
    );
    const right = total - faults.length;
    return {
      summary: `test suite, ${folder}: ${right} of ${total} (ajv alone: ${ajv})`,
      passed: right >= least,
      faults,
    };
  });
}
