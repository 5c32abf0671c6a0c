// The `set` command.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { SchemaError } from '../../errors/errors.js';
import { printable } from '../../errors/show.js';
import type { Format } from '../../node/formats/format.js';
import { watchingHeap } from '../../node/heap.js';
import { loadDefinitions } from '../../node/load-classes.js';
import { inFileOrder, locateIssues } from '../../node/located-issues.js';
import { readDataFile, WrongDocument, type DataFile, type ReadFile } from '../../node/save/data-file.js';
import { replaceFile } from '../../node/save/replace-file.js';
import { rewrite, Unwritable } from '../../node/save/rewrite.js';
import { decodeText } from '../../node/text.js';
import { readingProblem, Report, type Problem } from '../check/report.js';
import { chooseClass, loadOptions, type SchemaOptions } from '../schema-options.js';
import { EXIT, UsageError, write, type Terminal } from '../terminal.js';
import { readAssignment, readPath, type Assignment, type Step } from './arguments.js';
import { makeChange } from './change.js';
import { bestAttempt } from './readings.js';
import { Rules } from './rules.js';

interface SetOptions extends SchemaOptions {
  format?: Format;
  document?: number;
  unset?: string[];
  dryRun?: boolean;
}

/** The file as it is to be, or what stands in the way. */
function edit(
  { file, locate }: ReadFile,
  rules: Rules,
  assignments: Assignment[],
  unset: Step[][],
): DataFile | Problem[] {
  const before = file.data === undefined ? rules.empty : file.data;
  const { plan, issues } = bestAttempt(assignments, (values) => {
    const outcome = makeChange(before, {
      unset,
      set: assignments.map(({ steps }, index) => [steps, values[index]]),
      defaultAt: (path) => rules.defaultAt(before, path),
    });
    return { ...outcome, issues: rules.issuesIn(outcome.plan.value) };
  });
  const refused = issues.length > 0 ? issues : rules.accessIssues(before, plan);
  if (refused.length > 0) return inFileOrder(locateIssues(locate, refused));
  try {
    return rewrite(file, plan).file;
  } catch (error) {
    if (!(error instanceof Unwritable)) throw error;
    return locateIssues(locate, [{ path: error.path, code: 'type', message: error.reason }]);
  }
}

/** A terminal gets nothing that it would obey. Anything else gets the bytes that `patch` needs. */
function diffOf(old: DataFile, next: DataFile, isTerminal: boolean | undefined): string {
  const [before, after] = [old, next]
    .map(({ name, bytes }) => decodeText(name, bytes))
    .map(({ mark, text }) => mark + text);
  const patch = createTwoFilesPatch(old.name, old.name, before, after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
  return isTerminal ? patch.replace(/\r$/gm, '').replace(/[^\t\n]+/g, printable) : patch;
}

/** Gives the exit code. */
export async function set(
  schema: string,
  name: string,
  given: string[],
  options: SetOptions,
  terminal: Terminal,
): Promise<number> {
  const [assignments, unset] = [given.map(readAssignment), options.unset?.map(readPath) ?? []];
  if (assignments.length + unset.length === 0)
    throw new UsageError('nothing to change: give PATH=VALUE or --unset PATH');
  if (name === '-') throw new UsageError('set changes a file in place, so it cannot take standard input');
  const rules = new Rules(chooseClass(schema, loadDefinitions(schema, await loadOptions(options)), options));
  const refuse = async (problems: Problem[]): Promise<number> => {
    const report = new Report(terminal, false);
    for (const problem of problems) report.add(problem);
    await report.flush();
    return report.exitCode;
  };
  let read: ReadFile;
  let next: DataFile | Problem[];
  try {
    read = readDataFile(name, options);
    next = watchingHeap(name, () => edit(read, rules, assignments, unset));
  } catch (error) {
    if (error instanceof WrongDocument)
      throw new UsageError(error.message.replace('the option "document"', '--document'));
    if (error instanceof SchemaError && error.file === name) return refuse([readingProblem(error)]);
    throw error;
  }
  if (Array.isArray(next)) return refuse(next);
  if (next.bytes.equals(read.file.bytes)) return EXIT.valid;
  if (options.dryRun) await write(terminal.stdout, diffOf(read.file, next, terminal.stdout.isTTY));
  else replaceFile({ ...next, expected: read.file.bytes });
  return EXIT.valid;
}
