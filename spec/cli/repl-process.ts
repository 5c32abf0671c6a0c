import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const AS_TERMINAL = new URL('repl-terminal.ts', import.meta.url).href;

function startNode(args, env = {}, cwd = root) {
  const child = spawn(process.execPath, ['--import', 'tsx', ...args], {
    cwd,
    env: { ...process.env, MAKECLASS_HISTORY: '', NODE_REPL_HISTORY: '', TERM: 'xterm', ...env },
    timeout: 50_000,
  });
  const seen = { out: '', err: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (seen.out += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (seen.err += text));
  const finished = once(child, 'close').then(([code]) => ({ code, ...seen }));
  return { child, seen, finished };
}

/** Runs the real command with these lines on its standard input. */
export function pipeInto(args, ...lines) {
  return pipeIn({}, args, lines);
}

/** The same, in another folder or environment. */
export function pipeIn({ cwd = root, env = {} }, args, lines) {
  const { child, finished } = startNode([join(root, 'lib/cli/main.ts'), ...args], env, cwd);
  child.stdin.end(lines.join('\n'));
  return finished;
}

/** Starts Node as if on a terminal. */
export function onTerminal(args, env = {}) {
  const { child, seen, finished } = startNode(['--import', AS_TERMINAL, ...args], env);
  let turn = 0;
  async function until(text, from = 0) {
    while (!seen.out.includes(text, from)) {
      if ('code' in (await Promise.race([once(child.stdout, 'data'), finished]))) {
        throw new Error(`it ended before printing ${text}:\n${seen.out}${seen.err}`);
      }
    }
  }
  return {
    seen,
    /** Sends keys, and gives what was printed, without escape codes. */
    async type(keys) {
      await until('> ');
      const from = seen.out.length;
      child.stdin.write(keys);
      // Ctrl+U drops what is left on the line, and the sum shows that all before it has been dealt with.
      child.stdin.write(`\x15${++turn} + 9000000\r`);
      await until(String(turn + 9_000_000), from);
      return stripVTControlCharacters(seen.out.slice(from));
    },
    /** Presses Ctrl+D. The input stays open, as a terminal's does. */
    leave() {
      child.stdin.write('\x04');
      return finished;
    },
  };
}
