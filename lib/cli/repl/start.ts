import { once } from 'node:events';
import { start } from 'node:repl';
import * as t from 'io-ts';
import * as api from '../../index.js';
import { loadClasses } from '../../node/index.js';

/** The `repl` command. It resolves when the user leaves. */
export async function startRepl(files: string[]): Promise<void> {
  const classes = files.map((file) => loadClasses(file));
  Object.assign(globalThis, api, { t }, ...classes);
  await once(start({ useGlobal: true }), 'exit');
}
