// The `check` command.
import { SchemaError } from '../../errors/errors.js';
import type { Format } from '../../node/formats/format.js';
import { TooLargeForHeap, watchingHeap } from '../../node/heap.js';
import { inFileOrder, locateIssues } from '../../node/located-issues.js';
import type { Parsed } from '../../node/source.js';
import type { SchemaOptions } from '../schema-options.js';
import { UsageError, type Terminal } from '../terminal.js';
import { nameOfInput, readInput, STANDARD_INPUT } from './input.js';
import { loadJudge, type Judge } from './judge.js';
import { readingProblem, Report, type Problem } from './report.js';

interface CheckOptions extends SchemaOptions {
  format?: Format;
  json?: boolean;
}

function problemsOf(item: Parsed | SchemaError, file: string, judge: Judge, report: Report): Problem[] {
  if (item instanceof SchemaError) return [readingProblem(item)];
  try {
    const problems = watchingHeap(file, () => inFileOrder(locateIssues(item.locate.bind(item), judge(item.data))));
    report.countDocument();
    return problems;
  } catch (error) {
    if (error instanceof TooLargeForHeap) return [readingProblem(error)];
    throw error;
  }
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
          for (const problem of problemsOf(item, nameOfInput(argument), judge, report)) {
            report.add(problem);
            if (report.full && !(await report.flush())) return report.exitCode;
          }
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
