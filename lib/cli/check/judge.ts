import { defineDocument } from '../../document/make-classes.js';
import type { Issue } from '../../errors/errors.js';
import { issuesIn } from '../../json-schema/codec.js';
import { Validator } from '../../json-schema/validator.js';
import { roundIntegers } from '../../node/json-schema-file.js';
import { withSchemaFile } from '../../node/schema-file.js';
import type { MadeClass } from '../../typing/index.js';
import { chooseClass, importHost, type SchemaOptions } from '../schema-options.js';

type Judge = (data: unknown) => Issue[];

function decoding(Class: MadeClass, withStacks: boolean): Judge {
  return (data) => {
    const { stackTraceLimit } = Error;
    if (!withStacks) Error.stackTraceLimit = 0;
    try {
      const result = Class.decode(data);
      return 'left' in result ? result.left.issues : [];
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  };
}

/** The function that says what is wrong with one document, under the schema in a file. */
export async function loadJudge(file: string, options: SchemaOptions): Promise<Judge> {
  const host = await importHost(options);
  return withSchemaFile(file, ({ schema, name, origin }): Judge => {
    if (!origin) {
      // A stack trace is most of the cost of a bad row, and is wanted only for a fault in the user's own code.
      return decoding(chooseClass(file, defineDocument(schema, host, { name }), options), options.host !== undefined);
    }
    // Not through a class, which would refuse every array and string that the schema allows at the top.
    const validator = new Validator(schema, { name }, origin);
    return chooseClass<Judge>(file, { [validator.name]: (data) => issuesIn(validator, roundIntegers(data)) }, options);
  });
}
