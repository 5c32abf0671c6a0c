import { SchemaError, type Issue } from '../../errors/errors.js';
import type { Format } from '../../node/formats/format.js';
import type { Parsed } from '../../node/source.js';
import { UnreadableFile } from '../../node/text.js';
import type { SchemaOptions } from '../schema-options.js';
import { UsageError, type Terminal } from '../terminal.js';
import { readInput, STANDARD_INPUT } from './input.js';
import { loadJudge } from './judge.js';
import { Report, type Problem } from './report.js';

interface CheckOptions extends SchemaOptions {
  format?: Format;
  json?: boolean;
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
