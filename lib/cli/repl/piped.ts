// The REPL on input that is no terminal.
import { createInterface } from 'node:readline';
import type { REPLServer } from 'node:repl';
import type { Readable } from 'node:stream';
import type { Statement } from './statement.js';

/**
 * Runs a script's lines with no prompts, each after the one before has finished. Left to read a pipe itself, Node's
 * REPL starts the next line while one still awaits.
 */
export async function runPiped(server: REPLServer, statement: Statement, input: Readable): Promise<void> {
  let ended = false;
  let next = (): void => {};
  const end = (): void => {
    ended = true;
    next();
  };
  // With nothing left that could end an `await`, Node would leave without a word.
  const stuck = (): void => {
    server.output.write('Uncaught Error: what this statement awaits never settles\n');
    statement.failed = true;
    end();
  };
  Object.assign(server, {
    // `.load` prompts while its file still awaits.
    displayPrompt() {
      if (!statement.running) next();
    },
  });
  server.once('exit', end);
  process.once('beforeExit', stuck);

  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    await new Promise<void>((resolve) => {
      next = resolve;
      server.write(`${line}\n`);
    });
    if (ended) break;
  }
  process.off('beforeExit', stuck);
  input.destroy();
  // Node would drop an incomplete statement without a word.
  if (statement.unfinished && !ended) {
    server.clearBufferedCommand();
    server.write("throw new SyntaxError('Unexpected end of input')\n");
  }
}
