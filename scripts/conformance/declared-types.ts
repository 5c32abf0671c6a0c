// Shows that the types which `declarations` writes for real schemas take those schemas' valid files.
import { declarations } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { complaintsAbout } from '../../spec/support/compile.js';
import type { Sample } from './labelled-files.js';
import type { Outcome } from './outcome.js';

/** Each `.d.ts` compiles, and each valid file can be written as the constructor's argument. */
export function declaredTypes(samples: Sample[]): Outcome {
  const types = samples.map(({ schema, files }, index) => ({
    path: `types${index}.d.ts`,
    name: `the schema of ${files[0]?.name}`,
    text: declarations({ Data: fromJsonSchema(schema) }),
  }));
  const programs = samples.flatMap(({ files }, index) =>
    files
      .filter(({ valid }) => valid)
      .map(({ name, data }, number) => ({
        path: `file${index}-${number}.ts`,
        name,
        text: `import { Data } from './types${index}.js';\nnew Data(${JSON.stringify(data, undefined, 1)});`,
      })),
  );
  const all = [...types, ...programs];
  const complaints = complaintsAbout(Object.fromEntries(all.map(({ path, text }) => [path, text])));
  const complaintAbout = ({ path }: { path: string }) => complaints.find((each) => each.includes(`/${path}(`));
  const tally = (files: typeof all): string =>
    `${files.filter((file) => !complaintAbout(file)).length} of ${files.length}`;
  const kilobytes = Math.round(Buffer.byteLength(types.map(({ text }) => text).join('')) / 1000);
  return {
    summary: `${tally(types)} .d.ts files compile (${kilobytes} kB in all); ${tally(programs)} valid files are assignable`,
    passed: programs.length > 0 && complaints.length === 0,
    faults: all.filter(complaintAbout).map((file) => `${file.name}: ${complaintAbout(file)!.slice(0, 200)}`),
  };
}
