import { Ajv } from 'ajv';
import Ajv4 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { meta, snapshot, transaction } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { isDeepStrictEqual } from 'node:util';
import { apply, EditMaker } from './edits.js';
import type { Sample } from './labelled-files.js';
import { isAccepted, type Outcome } from './outcome.js';

/** Stock ajv on the whole document, which shares none of makeclass's linking or partial checking. */
export function referee(schema: Sample['schema']): (document: unknown) => boolean {
  const byDraft = Object.entries({ 'draft-04': Ajv4.default, '2019-09': Ajv2019, '2020-12': Ajv2020 });
  const Validator = byDraft.find(([draft]) => String(schema.$schema).includes(draft))?.[1] ?? Ajv;
  const ajv = new Validator({ strict: false, logger: false, validateSchema: false, ownProperties: true });
  return addFormats.default(ajv).compile(schema);
}

/**
 * Each random change is accepted exactly when the document that it would make is valid; a refused one changes nothing.
 * A change of several edits is a transaction.
 */
export function randomWrites(samples: Sample[], seed: number, writesPerFile: number, editsEach = 1): Outcome {
  const faults: string[] = [];
  const totals = { accepted: 0, refused: 0, skipped: 0 };
  for (const { schema, files } of samples) {
    const [Class, isValid] = [fromJsonSchema(schema), referee(schema)];
    const restricted = new Set(
      meta(Class)
        .fields.filter(({ access }) => access !== 'rw')
        .map(({ name }) => name),
    );
    const valid = files.filter((file) => file.valid);
    const edits = new EditMaker(
      seed,
      writesPerFile * editsEach * valid.length,
      schema,
      files.map(({ data }) => data),
    );
    for (const { name, data } of valid) {
      const instance = new Class(data);
      let document = data;
      for (let step = 0; step < writesPerFile; step++) {
        const edited = structuredClone(document);
        const change = Array.from({ length: editsEach }, () => {
          // Its value may be a part of the document, which the next edit changes.
          const edit = structuredClone(edits.next(edited));
          apply(edit, edited);
          return edit;
        });
        // `readOnly` and `writeOnly` restrict access whatever the document would be.
        if (change.some(({ path, key }) => restricted.has(String(path[0] ?? key)))) {
          totals.skipped++;
          continue;
        }
        const make = () => change.forEach((edit) => apply(edit, instance));
        const accepted = isAccepted(editsEach > 1 ? () => transaction(make) : make);
        totals[accepted ? 'accepted' : 'refused']++;
        if (accepted) document = edited;
        const right = accepted === isValid(edited);
        if (right && isDeepStrictEqual(snapshot(instance, { writeOnly: true }), document)) continue;
        const fault = right ? 'left the wrong state' : `was wrongly ${accepted ? 'accepted' : 'refused'}`;
        faults.push(`${name}, write ${step}: ${JSON.stringify(change).slice(0, 200 * editsEach)} ${fault}`);
        break;
      }
    }
  }
  const { accepted, refused, skipped } = totals;
  return {
    summary:
      `random ${editsEach > 1 ? `transactions of ${editsEach} writes` : 'writes'}, seed ${seed}: ${accepted} accepted, ${refused} refused, ${faults.length} wrong; ` +
      `${skipped} to readOnly or writeOnly fields left out`,
    passed: accepted > 0 && refused > 0 && faults.length === 0,
    faults,
  };
}
