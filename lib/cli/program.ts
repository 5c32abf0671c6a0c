// The commands and their options.
import { createRequire } from 'node:module';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { MakeClassError } from '../errors/errors.js';
import { FORMATS } from '../node/formats/format.js';
import { EXIT, printableLines, UsageError, type Terminal } from './terminal.js';

const { version }: { version: string } = createRequire(import.meta.url)('../../package.json');

const SCHEMA = 'a schema document or a JSON Schema, in JSON, YAML or TOML';
const HOST = 'your own module, which exports the `functions` and `types` that the schema names';
const FORMAT = 'read the data as this, whatever its name';
const EXIT_CODES = '\nExit code: 0 valid, 1 invalid data, 2 bad call or schema.';
const REF = 'the local file that a $ref to this URI means; may be repeated';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Expected a whole number, from 0.');
  return Number(text);
}

/** Each command is imported when it runs, so that `--help` loads no parser and no validator. */
function createProgram(terminal: Terminal, finish: (code: number) => void): Command {
  const program = new Command('makeclass')
    .description('Check or edit data under a schema, describe its classes, or try them out.')
    .version(version)
    .showHelpAfterError('Add --help for usage.')
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(printableLines(text)),
    });
  const schemaCommand = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<schema>', SCHEMA)
      .option('-c, --class <name>', 'the class to use, when the schema has several')
      .option('--host <module>', HOST)
      .option('--ref <uri=file>', REF, collect);
  const describe = () => import('./describe.js');

  schemaCommand('check', 'print file:line:column: path: message for each problem in the data')
    .argument('<file...>', 'JSON, JSON Lines, YAML or TOML; - is standard input')
    .addOption(new Option('--format <format>', FORMAT).choices(FORMATS))
    .option('--json', 'print the problems as a JSON array')
    .addHelpText('after', EXIT_CODES)
    .action(async (schema, files, options) => {
      const { check } = await import('./check/check.js');
      finish(await check(schema, files, options, terminal));
    });
  schemaCommand('set', 'change values in a file, if it is valid after, and leave the rest of its text as it is')
    .argument('<file>', 'JSON, YAML or TOML')
    .argument('[path=value...]', 'such as jobs.test.steps[0].run=make, or tags[]=new to append')
    .option('--unset <path>', 'remove a key or an item; may be repeated', collect)
    .option('--dry-run', 'print a unified diff, and write nothing')
    .addOption(new Option('--format <format>', FORMAT).choices(FORMATS.filter((format) => format !== 'jsonl')))
    .option('--document <number>', 'which of several YAML documents, from 0', wholeNumber)
    .addHelpText('after', EXIT_CODES)
    .action(async (schema, file, assignments, options) => {
      const { set } = await import('./set/set.js');
      finish(await set(schema, file, assignments, options, terminal));
    });
  schemaCommand('docs', 'print Markdown that documents the classes').action(async (schema, options) =>
    (await describe()).printDocs(schema, options, terminal),
  );
  schemaCommand('types', 'print a .d.ts that declares the classes').action(async (schema, options) =>
    (await describe()).printTypes(schema, options, terminal),
  );
  schemaCommand('json-schema', 'print the JSON Schema of the data that a class accepts')
    .option('--target <draft>', 'the draft to write, such as draft-07')
    .addOption(
      new Option('--unrepresentable <action>', 'what to do with a rule that JSON Schema cannot state')
        .choices(['throw', 'any'])
        .default('throw'),
    )
    .action(async (schema, options) => (await describe()).printJsonSchema(schema, options, terminal));
  program
    .command('repl')
    .description("open Node's REPL with the classes and the library at hand")
    .argument('[schema...]', SCHEMA)
    .option('--host <module>', HOST)
    .option('--ref <uri=file>', REF, collect)
    .action(async (files, options) => (await import('./repl/start.js')).startRepl(files, options));
  return program;
}

/** Runs the command line, and gives its exit code. */
export async function run(args: string[], terminal: Terminal): Promise<number> {
  // Each write hears of its own failure. Unheard here, the same failure would end the process with a stack trace.
  for (const stream of [terminal.stdout, terminal.stderr]) stream.on('error', () => {});
  let exitCode = EXIT.valid;
  try {
    await createProgram(terminal, (code) => (exitCode = code)).parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.valid : EXIT.badCall;
    // Anything else came from the user's host module, or is a fault of ours: either way its stack is wanted.
    const expected = error instanceof MakeClassError || error instanceof UsageError;
    const text = expected ? error.message : String(error instanceof Error ? error.stack : error);
    terminal.stderr.write(`${printableLines(text)}\n`);
    return EXIT.badCall;
  }
}
