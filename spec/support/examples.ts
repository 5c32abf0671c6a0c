import { execFile } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'chai';
import sinon from 'sinon';

/** A fenced block of a Markdown page. */
interface Block {
  language: string;
  /** The file that the reader is to save it as. */
  file?: string;
  /** The file that has this text once the example before it has run. */
  result?: string;
  /** The page's line number of the opening fence. */
  line: number;
  text: string;
}

/** A block to run, with the files that its page has given up to there. */
export interface Example extends Block {
  files: Block[];
  results: Block[];
}

const FENCE = /^( *)(`{3,}|~{3,})(.*)\n([^]*?)^ *\2[`~]* *$/gm;
const CLAIM = /^(.*?)\/\/ ?(=>|throws\b) *(.*)$/;
const EXTENSIONS = { js: 'mjs', javascript: 'mjs', ts: 'mts', typescript: 'mts' };
const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const NODE_MODULES = join(ROOT, 'node_modules');

/** Lets a process in another folder import `makeclass` from lib/. */
export const FROM_SOURCE = { TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.json') };

/** The text of each page of the manual, by its path. */
export function manual(): Map<string, string> {
  const docs = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).sort();
  const pages = ['README.md', ...docs.map((name) => `docs/${name.replaceAll('\\', '/')}`), 'CONTRIBUTING.md'];
  return new Map(
    pages.filter((page) => page.endsWith('.md')).map((page) => [page, readFileSync(join(ROOT, page), 'utf8')]),
  );
}

export function withoutBlocks(markdown: string): string {
  return markdown.replaceAll('\r\n', '\n').replace(FENCE, '');
}

/** A page's blocks in these languages. */
export function examplesOf(markdown: string, languages = Object.keys(EXTENSIONS)): Example[] {
  const page = markdown.replaceAll('\r\n', '\n');
  const blocks = [...page.matchAll(FENCE)].map(({ 1: indent, 3: info, 4: text, index }) => ({
    language: info.trim().split(' ')[0],
    file: /\bfile=(\S+)/.exec(info)?.[1],
    result: /\bresult=(\S+)/.exec(info)?.[1],
    line: page.slice(0, index).split('\n').length,
    text: text.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
  return blocks
    .map((block, index) => ({
      ...block,
      files: blocks.slice(0, index + 1).filter((each) => each.file),
      results: blocks.slice(index + 1, index + 2).filter((each) => each.result),
    }))
    .filter((block) => languages.includes(block.language));
}

/** Where the statement that ends on a line begins: the formatter may have spread it over several. */
function startOfStatement(lines: string[], end: number): number {
  const indent = lines[end].search(/\S/);
  const continues = (line: string) => /^\s*([.)\]}]|$)/.test(line) || line.search(/\S/) > indent;
  let start = end;
  while (start > 0 && continues(lines[start])) start--;
  return start;
}

/** Turns each `// =>` and `// throws` into a call on `claims`, and keeps every line where it was. */
function instrument({ text, line: fence }: Example): { source: string; claimed: number[] } {
  const lines = text.split('\n');
  const claimed: number[] = [];
  for (const [index, line] of lines.entries()) {
    const [, before, kind, claim] = CLAIM.exec(line) ?? [];
    if (!kind) continue;
    const at = fence + 1 + index;
    const code = before.trimEnd();
    if (!code.endsWith(';') || !claim) throw new Error(`line ${at}: write "statement; // ${kind} …" on one line`);
    const [opening, closing] =
      kind === '=>'
        ? [`$claims.equal(${at}, (`, `${code.slice(0, -1)}), (${claim}));`]
        : [
            '{ const $thrown = []; try { ',
            `${code} } catch (error) { $thrown.push(error); } $claims.threw(${at}, $thrown, ${JSON.stringify(claim)}); }`,
          ];
    const start = startOfStatement(lines, index);
    lines[index] = closing;
    lines[start] = lines[start].replace(/^\s*/, (indent) => indent + opening);
    claimed.push(at);
  }
  return { source: '\n'.repeat(fence) + lines.join('\n'), claimed };
}

function makeClaims(reached: Set<number>) {
  return {
    equal(line: number, actual: unknown, expected: unknown) {
      expect(actual, `line ${line}`).to.deep.equal(expected);
      reached.add(line);
    },
    threw(line: number, thrown: Error[], claim: string) {
      if (thrown.length === 0) expect.fail(`line ${line}: nothing was thrown`);
      const { name, message } = thrown[0];
      const seen = `${name}: ${message}`;
      if (claim.includes(':') ? !seen.startsWith(claim) : name !== claim) {
        expect.fail(`line ${line}: expected ${claim}\n but got ${seen}`);
      }
      reached.add(line);
    },
  };
}

/** Does `work` in a folder that holds only the example's files, and then checks the results that its page shows. */
export async function inFolder({ files, results }: Example, work: (folder: string) => Promise<void>): Promise<void> {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'makeclass-docs-')));
  const folder = join(root, 'example');
  try {
    symlinkSync(NODE_MODULES, join(root, 'node_modules'), 'junction');
    writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
    mkdirSync(folder);
    for (const { file = '', text } of files) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), text);
    }
    await work(folder);
    for (const { result = '', text, line } of results)
      expect(readFileSync(join(folder, result), 'utf8'), `line ${line}`).to.equal(text);
  } finally {
    rmSync(root, { recursive: true });
  }
}

async function runModule(example: Example, folder: string): Promise<void> {
  const { source, claimed } = instrument(example);
  const module = join(folder, `example.${EXTENSIONS[example.language]}`);
  const reached = new Set<number>();
  const home = process.cwd();
  const sandbox = sinon.createSandbox();
  try {
    writeFileSync(module, source);
    sandbox.define(globalThis, '$claims', makeClaims(reached));
    sandbox.stub(console, 'log');
    sandbox.stub(console, 'warn');
    process.chdir(folder);
    await import(pathToFileURL(module).href);
  } finally {
    process.chdir(home);
    sandbox.restore();
  }
  const missed = claimed.filter((line) => !reached.has(line));
  if (missed.length > 0) expect.fail(`line ${missed.join(', ')}: never reached, or failed unseen`);
}

async function runSpec(file: string, cwd: string): Promise<void> {
  const args = [join(NODE_MODULES, 'mocha/bin/mocha.js'), '-n', 'import=tsx', '--no-color', file];
  // There lib/ is compiled to other offsets, which would spoil the counts of coverage that are merged with them.
  const env = { ...process.env, ...FROM_SOURCE, NODE_V8_COVERAGE: '' };
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd, env }).catch((error) =>
    expect.fail(error.stdout + error.stderr),
  );
  expect(stdout).to.match(/^ *[1-9]\d* passing/m);
}

/** Runs an example as a module of its own or, if it is a spec file, in mocha. */
export function runExample(example: Example): Promise<void> {
  const { file } = example;
  return inFolder(example, (folder) =>
    file?.endsWith('.spec.ts') ? runSpec(file, folder) : runModule(example, folder),
  );
}
