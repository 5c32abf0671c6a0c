import { createInterface } from 'node:readline';
import { Recoverable, type REPLEval, type REPLServer } from 'node:repl';
import type { Readable } from 'node:stream';

/**
 * Runs a script's lines with no prompts, each after the one before has finished. Left to read a pipe itself, Node's
 * REPL starts the next line while one still awaits.
 */
export async function runPiped(server: REPLServer, input: Readable): Promise<void> {
  let ready = (): void => {};
  let [closed, unfinished] = [false, false];
  const evaluate = server.eval;
  const watched: REPLEval = (code, context, file, finish) => {
    unfinished = false;
    evaluate.call(server, code, context, file, (...outcome) => {
      unfinished = outcome[0] instanceof Recoverable;
      finish(...outcome);
    });
  };
  // A prompt is the one sign that a line is done, whether it was a command, gave a value or threw.
  Object.assign(server, { eval: watched, displayPrompt: () => ready() });
  server.once('exit', () => {
    closed = true;
    ready();
  });
  const lines = createInterface({ input, crlfDelay: Infinity });
  for await (const line of lines) {
    await new Promise<void>((resolve) => {
      ready = resolve;
      server.write(`${line}\n`);
    });
    if (closed) break;
  }
  input.destroy();
  // Node would drop an unfinished statement without a word.
  if (unfinished) {
    server.clearBufferedCommand();
    server.write("throw new SyntaxError('Unexpected end of input')\n");
  }
}
