// Compiles the portable specs as each compiler would. Each function returns the file to run.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import ts from 'typescript5';
import { project } from './project.js';

export const MAIN = join(project, 'spec/engines/main.ts');

const load = (name: string) => import(pathToFileURL(createRequire(MAIN).resolve(name)).href);

let made = 0;

function save(code: string): string {
  const file = join(project, `compiled-${made++}.js`);
  writeFileSync(file, code);
  return file;
}

export function esbuild(options: object): string {
  const outfile = save('');
  const define = { 'process.env.NODE_ENV': '"production"' };
  buildSync({ entryPoints: [MAIN], bundle: true, format: 'esm', target: 'es2022', define, outfile, ...options });
  return outfile;
}

export async function vite(target: string, minify: boolean): Promise<string> {
  const { build } = await load('vite');
  const rollupOptions = { input: MAIN };
  const { output } = await build({
    root: project,
    logLevel: 'silent',
    build: { write: false, target, minify, rollupOptions },
  });
  return save(output[0].code);
}

/** Compiles file by file, and leaves the library as it is. */
function eachFile(compile: (code: string) => string): string {
  const folder = join(project, `compiled-${made++}`);
  const { inputs } = buildSync({
    entryPoints: [MAIN],
    absWorkingDir: project,
    bundle: true,
    packages: 'external',
    format: 'esm',
    write: false,
    metafile: true,
  }).metafile;
  for (const file of Object.keys(inputs)) {
    ts.sys.writeFile(join(folder, file.replace(/\.ts$/, '.js')), compile(ts.sys.readFile(join(project, file))!));
  }
  return join(folder, 'spec/engines/main.js');
}

const transpile = (code: string, options: object) =>
  ts.transpileModule(code, { compilerOptions: { module: 'es2020', ...options } as never }).outputText;

export const tsc = (options: object) => eachFile((code) => transpile(code, options));

export async function babel(targets: string, assumptions = {}): Promise<string> {
  const { transformSync } = await load('@babel/core');
  const options = { cwd: project, targets, assumptions, presets: [['@babel/preset-env', { modules: false }]] };
  return eachFile((code) => transformSync(transpile(code, { target: 'esnext' }), options).code);
}
