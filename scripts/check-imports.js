// Fails if lib/ has an import cycle, if a folder imports one above it, or if the core imports anything but its peers.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript5';

/** Lowest first. A file may import from its own layer and from those before it. */
const LAYERS = [
  'limits.ts',
  'values',
  'errors',
  'typing',
  'schema',
  'model',
  'protection',
  'check',
  'change',
  'fields',
  'instance',
  'patches',
  'storage',
  'meta',
  'export',
  'operations.ts',
  'changes.ts',
  'root.ts',
  'define.ts',
  'document',
  'index.ts',
  'formats',
  'json-schema',
  'fast-check',
  'node',
  'chai',
  'cli',
];
const layerOf = (file) => LAYERS.indexOf(file.split('/')[0]);

const files = readdirSync('lib', { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll('\\', '/'));
const problems = [];
const imports = new Map();
for (const file of files) {
  const specifiers = ts
    .preProcessFile(readFileSync(`lib/${file}`, 'utf8'))
    .importedFiles.map(({ fileName }) => fileName);
  const local = specifiers
    .filter((name) => name.startsWith('.'))
    .map((name) => posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts'));
  imports.set(file, local);
  if (layerOf(file) < 0) problems.push(`${file} is in no layer`);
  for (const other of local)
    if (layerOf(other) > layerOf(file)) problems.push(`${file} imports ${other}, which is above it`);
  if (layerOf(file) > layerOf('index.ts')) continue;
  for (const name of specifiers)
    if (!/^(\.|io-ts$|fp-ts\/)/.test(name)) problems.push(`${file} is in the core, and imports ${name}`);
}

const cleared = new Set();
function visit(file, trail) {
  if (trail.includes(file)) problems.push(`cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' → ')}`);
  if (trail.includes(file) || cleared.has(file)) return;
  for (const other of imports.get(file) ?? []) visit(other, [...trail, file]);
  cleared.add(file);
}
for (const file of files) visit(file, []);

console.log(problems.join('\n') || `${files.length} files, and every import goes one way`);
process.exitCode = problems.length > 0 ? 1 : 0;
