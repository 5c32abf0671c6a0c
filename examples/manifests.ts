// Makes an instance from every package.json under node_modules, with a class whose schema is loaded from YAML.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MakeClassError, reset } from 'makeclass';
import { loadClasses, readData } from 'makeclass/node';

class Manifest extends loadClasses(new URL('manifest.yaml', import.meta.url)).Manifest {
  // TypeScript cannot see into a YAML file. `makeclass types examples/manifest.yaml` prints these for you.
  declare readonly name: string;
  declare version: string;
  declare license: string;
  declare keywords: string[];
  declare dependencies: Record<string, string>;
  declare releases: number;
  declare readonly dependencyCount: number;

  _build_dependencyCount(): number {
    return Object.keys(this.dependencies).length;
  }

  release(version: string): void {
    this.version = version;
    this.releases += 1;
  }
}

/** The package.json of each package in a node_modules folder, and of the packages nested in those. */
function* manifestsIn(folder: string): Generator<string> {
  const isPackage = basename(folder) !== 'node_modules' && !basename(folder).startsWith('@');
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (isPackage && entry.name === 'package.json') yield path;
    else if (entry.isDirectory() && (!isPackage || entry.name === 'node_modules')) yield* manifestsIn(path);
  }
}

/** Prints a step, then what it gave or why it was refused. */
function attempt(title: string, step: () => unknown): void {
  console.log(`\n${title}`);
  try {
    console.log('  now', step());
  } catch (error) {
    if (!(error instanceof MakeClassError)) throw error;
    console.log(`  ${error.name}: ${error.message}`);
  }
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const manifests: Manifest[] = [];
const refusals: string[] = [];
for (const file of manifestsIn('node_modules')) {
  const result = Manifest.decode(readData(file));
  if ('right' in result) manifests.push(result.right);
  else refusals.push(`  ${file}\n    ${result.left.message.replaceAll('\n', '\n    ')}`);
}
console.log([`${manifests.length} manifests accepted, ${refusals.length} refused`, ...refusals].join('\n'));

manifests.sort((a, b) => b.dependencyCount - a.dependencyCount);
console.log('\nThe most dependencies, from a lazy field');
for (const { name, version, dependencyCount } of manifests.slice(0, 5)) {
  console.log(`  ${String(dependencyCount).padStart(3)}  ${name}@${version}`);
}

const [manifest] = manifests;
attempt(`A write to ${manifest.name}: version = 'latest'`, () => (manifest.version = 'latest'));
attempt('A nested write: keywords.push(7)', () => (manifest.keywords as unknown[]).push(7));
attempt(`A reset of license, which is ${manifest.license}`, () => reset(manifest, 'license').license);
attempt('A protected write from outside: releases = 100', () => (manifest.releases = 100));
attempt("A protected write by the class's own method: release('99.0.0')", () => {
  manifest.release('99.0.0');
  return { version: manifest.version, releases: manifest.releases };
});
