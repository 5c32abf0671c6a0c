// Makes the judge of documents for `check`, from either kind of schema.
import type { Issue } from '../../errors/errors.js';
import { issuesIn } from '../../json-schema/codec.js';
import { Validator } from '../../json-schema/validator.js';
import { loadDefinitions } from '../../node/load-classes.js';
import type { MadeClass } from '../../typing/index.js';
import { chooseClass, loadOptions, type SchemaOptions } from '../schema-options.js';

export type Judge = (data: unknown) => Issue[];

function decoding(Class: MadeClass, withStacks: boolean): Judge {
  return (data) => {
    const { stackTraceLimit } = Error;
    // Not by assignment, which throws under --frozen-intrinsics.
    if (!withStacks) Reflect.set(Error, 'stackTraceLimit', 0);
    try {
      const result = Class.decode(data);
      return 'left' in result ? result.left.issues : [];
    } finally {
      Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    }
  };
}

/** The function that says what is wrong with one document, under the schema in a file. */
export async function loadJudge(file: string, options: SchemaOptions): Promise<Judge> {
  const definition = chooseClass(file, loadDefinitions(file, await loadOptions(options)), options);
  // Not through a class, which would refuse every array and string that the schema allows at the top.
  if (definition instanceof Validator) return (data) => issuesIn(definition, data);
  // A stack trace is most of the cost of a bad row, and is wanted only for a fault in the user's own code.
  return decoding(definition, options.host !== undefined);
}
