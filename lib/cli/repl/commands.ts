import type { REPLServer } from 'node:repl';
import { MakeClassError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { suggest } from '../../errors/suggest.js';
import { findState, MODEL } from '../../model/state.js';
import { factsOf } from '../../schema/registry.js';
import type { AnyMadeClass } from '../../typing/index.js';
import { printableLines, UsageError } from '../terminal.js';
import { describeClass, listClasses, summarise } from './describe.js';
import { variable } from './look-up.js';
import type { Workspace } from './workspace.js';

const NO_FILES = 'No schema is loaded. Name one when you start: makeclass repl SCHEMA';

/** The made class that a value is, or is an instance of. */
function classOf(value: unknown): AnyMadeClass | undefined {
  const type = findState(value)?.[MODEL].type ?? value;
  return factsOf(type) && (type as AnyMadeClass); // Only a made class has facts.
}

function describe({ loaded }: Workspace, name: string): string {
  if (!name && loaded.length !== 1) return 'Name a class or an instance: .describe NAME';
  const listed = loaded.find((each) => !name || each.name === name || each.expression === name);
  const Class = classOf(variable(name)) ?? listed?.Class;
  if (Class) return describeClass(Class);
  const names = loaded.map((each) => each.name);
  return `${show(name)} is not a made class or an instance of one${suggest(name, names)}`;
}

function reload(workspace: Workspace): string {
  if (workspace.files.length === 0) return NO_FILES;
  try {
    workspace.load();
    return `${summarise(workspace.loaded)}\nInstances made before keep their old classes.`;
  } catch (error) {
    if (!(error instanceof MakeClassError || error instanceof UsageError)) throw error;
    return `${printableLines(error.message)}\nNothing was reloaded.`;
  }
}

/** Adds `.classes`, `.describe` and `.reload`. */
export function defineCommands(server: REPLServer, workspace: Workspace): void {
  function define(keyword: string, help: string, answer: (argument: string) => string): void {
    function action(argument: string): void {
      server.clearBufferedCommand();
      server.output.write(`${answer(argument.trim())}\n`);
      server.displayPrompt();
    }
    server.defineCommand(keyword, { help, action });
  }
  define('classes', 'List the loaded classes', () =>
    workspace.loaded.length > 0 ? listClasses(workspace.loaded) : NO_FILES,
  );
  define('describe', 'Show the fields of a class or an instance', (name) => describe(workspace, name));
  define('reload', 'Read the schema files again', () => reload(workspace));
}
