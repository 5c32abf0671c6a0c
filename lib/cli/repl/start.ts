// The `repl` command.
import { once } from 'node:events';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { AsyncCompleter } from 'node:readline';
import { start, type REPLServer } from 'node:repl';
import { PassThrough } from 'node:stream';
import { printable } from '../../errors/show.js';
import { loadOptions, type SchemaOptions } from '../schema-options.js';
import { EXIT } from '../terminal.js';
import { defineCommands } from './commands.js';
import { completer, type Prompt } from './complete.js';
import { banner } from './describe.js';
import { runPiped } from './piped.js';
import { printPlainly } from './print.js';
import { watchStatements, type Statement } from './statement.js';
import { Workspace } from './workspace.js';

async function converse(server: REPLServer, statement: Statement): Promise<void> {
  // The line editor pauses while it waits for what Tab offers.
  const prompt = (): Prompt => ({ unfinished: statement.unfinished, asked: Reflect.get(server, 'paused') === true });
  // Node's own completer always takes a callback.
  Object.assign(server, { completer: completer(server.completer.bind(server) as AsyncCompleter, prompt) });
  const history = process.env.MAKECLASS_HISTORY ?? join(homedir(), '.makeclass_history');
  if (history.trim() && server.terminal) {
    server.setupHistory(history, (error) => {
      if (error) console.error(printable(`${history}: no history is kept: ${error.message}`));
    });
  }
  await once(server, 'exit');
  // A timer or a server that was started at the prompt must not keep the user from leaving.
  setTimeout(() => process.exit(), 100).unref();
}

/** The `repl` command. It takes over the process's globals and standard streams, until the user leaves. */
export async function startRepl(files: string[], options: SchemaOptions = {}): Promise<void> {
  const workspace = new Workspace(files, await loadOptions(options));
  const { stdin, stdout } = process;
  if (stdin.isTTY) stdout.write(`${banner(workspace.loaded)}\n`);
  const server = start({
    ...(stdin.isTTY ? { input: stdin } : { input: new PassThrough(), prompt: '', terminal: false }),
    output: stdout,
    // One realm, so that `instanceof Date` in a codec holds for what is typed.
    useGlobal: true,
    ignoreUndefined: true,
    breakEvalOnSigint: stdin.isTTY,
  });
  printPlainly(server);
  defineCommands(server, workspace);
  const statement = watchStatements(server);
  if (stdin.isTTY) return converse(server, statement);
  // A timer that the script started may still throw, so the verdict waits for the process to end.
  process.once('exit', () => {
    if (statement.failed) process.exitCode = EXIT.invalid;
  });
  await runPiped(server, statement, stdin);
}
