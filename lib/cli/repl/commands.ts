// The REPL's own commands.
import type { REPLServer } from 'node:repl';
import { MakeClassError } from '../../errors/errors.js';
import { show, showPath } from '../../errors/show.js';
import { suggest } from '../../errors/suggest.js';
import { printableLines, UsageError } from '../terminal.js';
import { describe, listClasses, summarise } from './describe.js';
import { find, parsePath, stepInto } from './look-up.js';
import type { Workspace } from './workspace.js';

const NO_FILES = 'No schema is loaded. Name one when you start: makeclass repl SCHEMA';

/** An answer, or the mistake in a schema that stood in its way. */
function orMistake(answer: () => string, outcome = ''): string {
  try {
    return answer();
  } catch (error) {
    if (!(error instanceof MakeClassError || error instanceof UsageError)) throw error;
    return printableLines(error.message) + outcome;
  }
}

/** Why a path leads nowhere, by the first of its steps that does. */
function missing({ loaded }: Workspace, text: string): string {
  const [name, ...keys] = parsePath(text) ?? [text];
  let found = find(name);
  for (const [index, key] of keys.entries()) {
    const next = stepInto(found, key);
    if (found.shape && !next.shape) {
      const hint = suggest(String(key), found.shape.names());
      return `The schema names no ${show(key)} in ${showPath(keys.slice(0, index), name)}${hint}`;
    }
    found = next;
  }
  const names = loaded.map((each) => each.name);
  return `${show(text)} is not a made class or an instance of one${suggest(text, names)}`;
}

function describePath(workspace: Workspace, text: string, width: number): string {
  const { loaded } = workspace;
  if (!text && loaded.length !== 1) return 'Name a class or an instance: .describe PATH';
  // A class such as `Map` is not in the variable of its name.
  const listed = loaded.find(({ name }) => !text || text === name || name === parsePath(text)?.[0]);
  const viaList = listed && `classes[${JSON.stringify(listed.name)}]${text.slice(listed.name.length)}`;
  const { value, shape } = [find(text), find(viaList ?? '')].find((each) => each.shape) ?? {};
  return shape ? describe(text, value, shape, width) : missing(workspace, text);
}

function reload(workspace: Workspace): string {
  if (workspace.files.length === 0) return NO_FILES;
  return orMistake(() => {
    workspace.load();
    return `${summarise(workspace.loaded)}\nInstances made before keep their old classes.`;
  }, '\nNothing was reloaded.');
}

/** Adds `.classes`, `.describe` and `.reload`. */
export function defineCommands(server: REPLServer, workspace: Workspace): void {
  function define(keyword: string, help: string, answer: (argument: string) => string): void {
    function action(argument: string): void {
      server.clearBufferedCommand();
      server.output.write(`${orMistake(() => answer(argument.trim()))}\n`);
      server.displayPrompt();
    }
    server.defineCommand(keyword, { help, action });
  }
  define('classes', 'List the loaded classes', () =>
    workspace.loaded.length > 0 ? listClasses(workspace.loaded) : NO_FILES,
  );
  define('describe', 'Show the keys of a class, an instance or a path inside one', (path) =>
    describePath(workspace, path, (server.terminal && process.stdout.columns) || Infinity),
  );
  define('reload', 'Read the schema files again', () => reload(workspace));
}
