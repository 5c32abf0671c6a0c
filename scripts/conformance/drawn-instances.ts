// Shows for how many real schemas `arbitrary` finds instances. ajv judges what it finds.
import fc from 'fast-check';
import { SchemaError, snapshot } from 'makeclass';
import { arbitrary } from 'makeclass/fast-check';
import { fromJsonSchema } from 'makeclass/json-schema';
import type { Sample } from './labelled-files.js';
import type { Outcome } from './outcome.js';
import { referee } from './random-writes.js';

const DRAWS = 100;

/** Every draw gives an instance, and ajv accepts its data. */
export function drawnInstances(samples: Sample[], seed: number): Outcome {
  const faults = samples.flatMap(({ schema, files }) => {
    const name = `the schema of ${files[0]?.name}`;
    const isValid = referee(schema);
    try {
      const drawn = fc.sample(arbitrary(fromJsonSchema(schema)), { seed, numRuns: DRAWS });
      const refused = drawn.map((each) => snapshot(each, { writeOnly: true })).find((data) => !isValid(data));
      return refused ? `${name}: ajv refuses ${JSON.stringify(refused).slice(0, 200)}` : [];
    } catch (error) {
      if (error instanceof SchemaError) return `${name}: ${error.message}`;
      throw error;
    }
  });
  return {
    summary: `arbitrary, seed ${seed}: ${DRAWS} valid instances for each of ${samples.length - faults.length} of ${samples.length} schemas`,
    passed: samples.length > 0 && faults.length === 0,
    faults,
  };
}
