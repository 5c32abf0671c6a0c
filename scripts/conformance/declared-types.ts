// Shows that the types which `declarations` writes for real schemas take those schemas' valid files.
import { declarations } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { complaintsAbout } from '../../spec/support/compile.js';
import type { Sample } from './labelled-files.js';
import type { Outcome } from './outcome.js';

/** Each `.d.ts` compiles, and each valid file can be written as the constructor's argument. */
export function declaredTypes(samples: Sample[]): Outcome {
  const faults: string[] = [];
  const totals = { compiled: 0, valid: 0, assignable: 0, bytes: 0 };
  for (const { schema, files } of samples) {
    const types = declarations({ Data: fromJsonSchema(schema) });
    const valid = files.filter((file) => file.valid);
    const programs = valid.map(({ data }, index) => [
      `file${index}.ts`,
      `import { Data } from './types.js';\nnew Data(${JSON.stringify(data, undefined, 1)});`,
    ]);
    const complaints = complaintsAbout({ 'types.d.ts': types, ...Object.fromEntries(programs) });
    const passes = (file: string, name: string): boolean => {
      const complaint = complaints.find((each) => each.includes(`/${file}(`));
      if (complaint) faults.push(`${name}: ${complaint.split('\n')[0].slice(0, 200)}`);
      return !complaint;
    };
    totals.bytes += Buffer.byteLength(types);
    totals.valid += valid.length;
    totals.compiled += Number(passes('types.d.ts', `the schema of ${files[0]?.name}`));
    totals.assignable += valid.filter(({ name }, index) => passes(`file${index}.ts`, name)).length;
    if (complaints.length > 0 && faults.length === 0) faults.push(complaints[0]);
  }
  return {
    summary:
      `${totals.compiled} of ${samples.length} .d.ts files compile (${Math.round(totals.bytes / 1000)} kB in all); ` +
      `${totals.assignable} of ${totals.valid} valid files are assignable`,
    passed: totals.valid > 0 && faults.length === 0,
    faults,
  };
}
