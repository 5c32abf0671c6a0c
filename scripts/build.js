// Builds a fresh dist/: declarations from the compiler, and code in a few files, which load in half the time of many.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { buildSync } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
// By path, because two versions of TypeScript are installed and either may own the `tsc` link.
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'], { stdio: 'inherit' });
buildSync({
  entryPoints: ['index', 'json-schema/index', 'node/index', 'chai/index', 'cli/main'].map((name) => `lib/${name}.ts`),
  outdir: 'dist',
  // As deep as lib/cli, whose code finds package.json by a relative path.
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  // Writes constants, such as the positions in a state, in place. As variables they would slow every read and write.
  minifySyntax: true,
  format: 'esm',
  packages: 'external',
  target: 'node20.19',
});
chmodSync('dist/cli/main.js', 0o755);
