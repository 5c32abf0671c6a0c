import { snapshot } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { readData } from 'makeclass/node';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isAccepted, type Outcome } from './outcome.js';

/** A real schema, and the files that its contributors labelled. */
export interface Sample {
  schema: Record<string, unknown>;
  files: { name: string; valid: boolean; data: Record<string, unknown> }[];
}

/** Reads each `NAME/schema.json` with the files in `NAME/valid` and `NAME/invalid`. */
export function readSamples(folder: string): Sample[] {
  // What is not an object is refused by the class or the constructor, and so counted.
  const read = (name: string) => readData(join(folder, name)) as Record<string, unknown>;
  const list = (name: string) => (existsSync(join(folder, name)) ? readdirSync(join(folder, name)).toSorted() : []);
  return list('.')
    .filter((name) => existsSync(join(folder, name, 'schema.json')))
    .map((name) => ({
      schema: read(join(name, 'schema.json')),
      files: ['valid', 'invalid'].flatMap((label) =>
        list(join(name, label))
          .map((file) => join(name, label, file))
          .map((file) => ({ name: file, valid: label === 'valid', data: read(file) })),
      ),
    }));
}

/** Every file gets its label, and every valid one comes back from `snapshot` as it went in. */
export function labelledFiles(samples: Sample[]): Outcome {
  const faults: string[] = [];
  const totals = { files: 0, labelled: 0, valid: 0, returned: 0 };
  for (const { schema, files } of samples) {
    const Class = fromJsonSchema(schema);
    for (const { name, valid, data } of files) {
      totals.files++;
      if (valid) totals.valid++;
      if (isAccepted(() => new Class(data)) !== valid) {
        faults.push(`${name}: ${valid ? 'refused' : 'accepted'}`);
        continue;
      }
      totals.labelled++;
      if (!valid) continue;
      if (isDeepStrictEqual(snapshot(new Class(data), { writeOnly: true }), data)) totals.returned++;
      else faults.push(`${name}: its snapshot differs`);
    }
  }
  return {
    summary:
      `${samples.length} real schemas: ${totals.labelled} of ${totals.files} files get their label; ` +
      `${totals.returned} of ${totals.valid} valid ones come back unchanged`,
    passed: totals.files > 0 && faults.length === 0,
    faults,
  };
}
