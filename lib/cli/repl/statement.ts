// Follows each statement through Node's REPL, which has no events for that.
import { Recoverable, type REPLEval, type REPLServer } from 'node:repl';
import { show } from '../../errors/show.js';
import { growth } from '../../limits.js';
import { abandon } from '../../model/under-way.js';

/** How things stand with the latest statement. */
export interface Statement {
  running: boolean;
  /** Its lines so far, if more must follow. */
  unfinished: string;
  /** Something has gone uncaught, in this statement or before it. */
  failed: boolean;
}

/** Gives a record that is kept up to date. */
export function watchStatements(server: REPLServer): Statement {
  const statement = { running: false, unfinished: '', failed: false };
  const [evaluate, clear] = [server.eval.bind(server), server.clearBufferedCommand.bind(server)];
  const watched: REPLEval = (code, context, file, finish) => {
    // Ctrl+C ends a statement without running any `finally`, and may have left a change half made.
    abandon();
    growth.watch = undefined;
    statement.running = true;
    evaluate(code, context, file, (error, ...result) => {
      statement.running = false;
      statement.unfinished = error instanceof Recoverable ? code : '';
      // Node takes a falsy reason for no error.
      finish(error || error === null ? error : new Error(`a promise was rejected with ${show(error)}`), ...result);
    });
  };
  Object.assign(server, {
    eval: watched,
    // A statement that throws never calls back, but its text is cleared.
    clearBufferedCommand() {
      Object.assign(statement, { running: false, unfinished: '' });
      clear();
    },
  });
  // Its value, which is `_error`, cannot tell `throw undefined` from no error.
  let lastError: unknown;
  Object.defineProperty(server, 'lastError', {
    get: () => lastError,
    set(error: unknown) {
      [lastError, statement.failed] = [error, true];
    },
  });
  return statement;
}
