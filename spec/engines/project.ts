// A user's project in a scratch folder: the built package, the tools, and a copy of the specs.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const TOOLS = {
  '@babel/core': '8.1.9',
  '@babel/preset-env': '8.1.5',
  bun: '1.5.0',
  deno: '2.9.6',
  jest: '30.5.2',
  vite: '8.4.5',
  vitest: '5.1.2',
};

export const project = process.env.TOOLS || join(tmpdir(), 'makeclass-tools');

/** Runs a program in the project, and returns what it printed. None of the tools may report home or look for updates. */
export function run(command: string, ...args: string[]): string {
  const env = {
    ...process.env,
    NO_COLOR: '1',
    DO_NOT_TRACK: '1',
    DENO_NO_UPDATE_CHECK: '1',
    DENO_DIR: join(project, '.deno'),
  };
  return execFileSync(command, args, { cwd: project, env, encoding: 'utf8', stdio: 'pipe', timeout: 300_000 });
}

export const tool = (name: string, ...args: string[]) => run(join(project, 'node_modules/.bin', name), ...args);

/** Installs the tools unless they are there, and copies in today's build and specs. */
export function setUp() {
  const { dependencies, peerDependencies, files } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const locked = [...Object.keys({ ...dependencies, ...peerDependencies }), 'vue'].map((name) => [
    name,
    packages[`node_modules/${name}`].version,
  ]);
  const manifest = JSON.stringify({ type: 'module', dependencies: { ...TOOLS, ...Object.fromEntries(locked) } });
  const installed = join(project, 'installed.json');
  if (!existsSync(installed) || readFileSync(installed, 'utf8') !== manifest) {
    mkdirSync(project, { recursive: true });
    writeFileSync(join(project, 'package.json'), manifest);
    run('npm', 'install', '--no-audit', '--no-fund');
    writeFileSync(installed, manifest);
  }
  const copy = (from: string, to: string) => {
    rmSync(join(project, to), { recursive: true, force: true });
    cpSync(from, join(project, to), { recursive: true });
  };
  for (const name of [...files, 'package.json']) copy(name, join('node_modules/makeclass', name));
  for (const name of ['engines', 'protection', 'support']) copy(join('spec', name), join('spec', name));
}
