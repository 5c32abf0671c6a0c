// Every valid sample file follows random edits, and keeps the rest of its text.
import fc from 'fast-check';
import { AccessError } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Sample } from './labelled-files.js';
import { isAccepted, type Outcome } from './outcome.js';
import { KINDS } from './saves/edits.js';
import { editAndSave } from './saves/run.js';

function make(edit: () => unknown): boolean {
  try {
    return isAccepted(() => edit());
  } catch (error) {
    if (error instanceof AccessError) return false;
    throw error;
  }
}

/** Each file is edited under its own schema and, since that refuses most edits, under one that takes any. */
export function savedEdits(store: string, samples: Sample[], seed: number, edits: number): Outcome {
  const folder = mkdtempSync(join(tmpdir(), 'makeclass-saves-'));
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 100_003 });
  let drawn = 0;
  const below = (limit: number): number => numbers[drawn++ % numbers.length] % limit;
  const Anything = fromJsonSchema({ type: 'object' });
  const [faults, saved]: string[][] = [[], []];
  let count = 0;
  try {
    for (const { schema, files } of samples) {
      const classes = [fromJsonSchema(schema), Anything];
      for (const { name } of files.filter(({ valid }) => valid)) {
        count++;
        for (const Class of classes) {
          const copy = join(folder, basename(name));
          writeFileSync(copy, readFileSync(join(store, name)));
          const run = editAndSave(copy, Class, { edits, below, make });
          saved.push(...run.saved);
          if (run.fault) faults.push(`${name}: ${run.fault.split('\n', 1)[0].slice(0, 300)}`);
        }
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  const kinds = KINDS.map((kind) => `${saved.filter((each) => each === kind).length} ${kind}`).join(', ');
  return {
    summary: `saved edits, seed ${seed}: ${saved.length} saves of ${count} files (${kinds}), ${faults.length} wrong`,
    passed: KINDS.every((kind) => saved.includes(kind)) && faults.length === 0,
    faults,
  };
}
