import { createInterface } from 'node:readline';
import { Recoverable, type REPLEval, type REPLServer } from 'node:repl';
import type { Readable } from 'node:stream';

/**
 * Runs a script's lines with no prompts, each after the one before has finished. Left to read a pipe itself, Node's
 * REPL starts the next line while one still awaits.
 */
export async function runPiped(server: REPLServer, input: Readable): Promise<void> {
  let statement: 'none' | 'running' | 'incomplete' = 'none';
  let closed = false;
  let next = (): void => {};

  const [evaluate, clear] = [server.eval.bind(server), server.clearBufferedCommand.bind(server)];
  const watched: REPLEval = (code, context, file, finish) => {
    statement = 'running';
    evaluate(code, context, file, (...outcome) => {
      statement = outcome[0] instanceof Recoverable ? 'incomplete' : 'none';
      finish(...outcome);
    });
  };
  Object.assign(server, {
    eval: watched,
    // A statement that throws never calls back, but its text is cleared.
    clearBufferedCommand() {
      statement = 'none';
      clear();
    },
    // `.load` prompts while its file still awaits.
    displayPrompt() {
      if (statement !== 'running') next();
    },
  });
  server.once('exit', () => {
    closed = true;
    next();
  });

  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    await new Promise<void>((resolve) => {
      next = resolve;
      server.write(`${line}\n`);
    });
    if (closed) break;
  }
  input.destroy();
  // Node would drop an incomplete statement without a word.
  if (statement !== 'none' && !closed) {
    clear();
    server.write("throw new SyntaxError('Unexpected end of input')\n");
  }
}
