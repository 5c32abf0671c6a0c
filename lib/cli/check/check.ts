import { SchemaError, type Issue } from '../../errors/errors.js';
import type { Format } from '../../node/formats/format.js';
import { roundIntegers } from '../../node/json-schema-file.js';
import { loadSchema } from '../../node/load-classes.js';
import type { Parsed } from '../../node/source.js';
import { UnreadableFile } from '../../node/text.js';
import { chooseClass, importHost, type SchemaOptions } from '../schema-file.js';
import { UsageError, type Terminal } from '../terminal.js';
import { readInput, STANDARD_INPUT } from './input.js';
import { Report, type Problem } from './report.js';

interface CheckOptions extends SchemaOptions {
  format?: Format;
  json?: boolean;
}

type Judge = (data: unknown) => Issue[];

async function loadJudge(schema: string, options: CheckOptions): Promise<Judge> {
  const { classes, isJsonSchema } = loadSchema(schema, await importHost(options));
  const Class = chooseClass(schema, classes, options);
  return (data) => {
    const { stackTraceLimit } = Error;
    // A stack trace is most of the cost of a bad row, and is wanted only for a fault in the user's own code.
    if (options.host === undefined) Error.stackTraceLimit = 0;
    try {
      const result = Class.decode(isJsonSchema ? roundIntegers(data) : data);
      return 'left' in result ? result.left.issues : [];
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  };
}

function readingProblem(error: SchemaError): Problem {
  const code = error instanceof UnreadableFile ? 'unreadable' : 'syntax';
  return { file: error.file ?? '', line: error.line, column: error.column, path: [], code, message: error.reason };
}

/** In the order of the file. */
function dataProblems(document: Parsed, issues: Issue[]): Problem[] {
  return issues
    .map(({ path, code, message }) => {
      const part = code === 'unknown' || code === 'protected' ? 'key' : 'value';
      return { ...document.locate(path, part), path, code, message };
    })
    .toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

/** The `check` command. Gives the exit code. */
export async function check(
  schema: string,
  files: string[],
  options: CheckOptions,
  terminal: Terminal,
): Promise<number> {
  if (files.indexOf(STANDARD_INPUT) !== files.lastIndexOf(STANDARD_INPUT)) {
    throw new UsageError('standard input can be read only once');
  }
  const judge = await loadJudge(schema, options);
  const report = new Report(terminal, options.json ?? false);
  try {
    for (const argument of files) {
      for await (const batch of readInput(argument, options.format, terminal.stdin)) {
        for (const item of batch) {
          if (item instanceof SchemaError) report.add(readingProblem(item));
          else report.addDocument(dataProblems(item, judge(item.data)));
        }
        if (!(await report.flush())) return report.exitCode;
        report.progress();
      }
    }
    return report.exitCode;
  } finally {
    await report.end();
  }
}
