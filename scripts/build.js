// Builds a fresh dist/: ES modules in a few files, which load in half the time of many, and in dist/cjs/ the same
// files as CommonJS, for loaders such as Jest's that cannot require an ES module.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { build } from 'esbuild';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.keys(exports)
  .filter((name) => !name.endsWith('.json'))
  .map((name) => posix.join(name, 'index'))
  .filter((name) => existsSync(`lib/${name}.ts`));
const target = 'node20.19';

/** Dependencies that have no CommonJS build, so that dist/cjs/ must carry them. */
const MODULES_ONLY = ['import-meta-resolve'];

/**
 * Properties that a user's minifier could not shorten, so the build does. List only a name that no object of a user's,
 * of a dependency's or of the API has, and that no code spells as a string.
 */
const INTERNAL = `
  allMethods asRecord byKey bySlot checkClass checkInstance checkOpen checksWhole classFields classNamed classState
  closedBy dataKeys dataMask decisive dependents descendsFrom directFields exposesSelf extras familySlots fieldNames
  firstValue forgetType frameName fromDocument handlers hasTriggers hasTwins heldBy holdsInstances inOrder inUse
  judgesNested judging keptField lastSteps lenient lineage listens locked mayHold mayLeak nesting nests offsetOf
  openMask origins ownFields ownInvariants ownMethods ownRequires ownRoles plainInput plainRead plainWrite prepared
  pushing quickFields revision secretText selfConstructing shares showKept sweepAt toError trackedAt
  underData unfinished unstored validating writesLeft`;

/** Makes every outer entry point import all of the core, which then stays one file. In ten, it takes a fifth longer to load. */
const wholeCore = {
  name: 'whole-core',
  setup(plugin) {
    plugin.onResolve({ filter: /^whole-core$/ }, () => ({ path: resolve('lib/index.ts') }));
    plugin.onLoad({ filter: /[\\/]lib[\\/]([\w-]+[\\/]index|cli[\\/](describe|\w+[\\/].*))\.ts$/ }, ({ path }) => ({
      contents: `${readFileSync(path, 'utf8')}\nimport 'whole-core';`,
      loader: 'ts',
    }));
  },
};

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: [...entries, 'cli/main'].map((name) => `lib/${name}.ts`),
  outdir: 'dist',
  // As deep as lib/cli, whose code finds package.json by a relative path.
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  // Writes constants, such as the positions in a state, in place. As variables they would slow every read and write.
  minifySyntax: true,
  mangleProps: RegExp(`^(${INTERNAL.trim().split(/\s+/).join('|')})$`),
  format: 'esm',
  packages: 'external',
  external: ['makeclass'],
  target,
  metafile: true,
  plugins: [wholeCore],
  // That import is dropped, but only after it has decided the files.
  logOverride: { 'ignored-bare-import': 'silent' },
});
chmodSync('dist/cli/main.js', 0o755);

// Each file is converted by itself, so the entry points still share one core.
const files = new Set(entries.map((name) => `dist/${name}.js`));
for (const file of files)
  for (const { path, external } of metafile.outputs[file].imports) if (!external) files.add(path);
const keepImports = ({ path, importer }) =>
  importer && !importer.includes('node_modules') && !MODULES_ONLY.includes(path) ? { external: true } : undefined;
await build({
  entryPoints: [...files],
  outdir: 'dist/cjs',
  outbase: 'dist',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target,
  plugins: [{ name: 'keep-imports', setup: (plugin) => plugin.onResolve({ filter: /./ }, keepImports) }],
});
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');

// By path, because two versions of TypeScript are installed and either may own the `tsc` link.
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly', '--outDir', 'dist/cjs'], {
  stdio: 'inherit',
});
// There is one set of declarations, so a class has the same type under `import` and `require`.
for (const name of entries) {
  const folder = posix.dirname(name);
  const moved = (path) => `./${posix.relative(folder, posix.join('cjs', folder, path))}`;
  const text = readFileSync(`dist/cjs/${name}.d.ts`, 'utf8');
  writeFileSync(`dist/${name}.d.ts`, text.replace(/(?<=(?:from |import\()['"])\.[^'"]+/g, moved));
}
