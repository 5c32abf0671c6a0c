import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Bundles a program with the library, runs it in a new Node process, and parses the JSON that it prints. */
export function runProgram(contents: string, { minify = false, flags = [] as string[], prelude = '' } = {}) {
  const [{ text }] = buildSync({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    banner: { js: prelude },
    write: false,
    minify,
  }).outputFiles;
  const output = execFileSync(process.execPath, [...flags, '--input-type=module'], { input: text, encoding: 'utf8' });
  return JSON.parse(output);
}
