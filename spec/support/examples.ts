import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect } from 'chai';
import sinon from 'sinon';

/** A fenced block of a Markdown page. */
interface Block {
  language: string;
  file?: string;
  /** The page's line number of the opening fence. */
  line: number;
  text: string;
}

/** A block to run, with the files that its page has given up to there. */
export interface Example extends Block {
  files: Block[];
}

const FENCE = /^( *)(`{3,}|~{3,})(.*)\n([^]*?)^ *\2[`~]* *$/gm;
const CLAIM = /^(.*?)\/\/ ?(=>|throws\b) *(.*)$/;
const EXTENSIONS = { js: 'mjs', javascript: 'mjs', ts: 'mts', typescript: 'mts' };
const NODE_MODULES = fileURLToPath(new URL('../../node_modules', import.meta.url));

/** The `js` and `ts` blocks of a page. */
export function examplesOf(markdown: string): Example[] {
  const page = markdown.replaceAll('\r\n', '\n');
  const blocks = [...page.matchAll(FENCE)].map(({ 1: indent, 3: info, 4: text, index }) => ({
    language: info.trim().split(' ')[0],
    file: /\bfile=(\S+)/.exec(info)?.[1],
    line: page.slice(0, index).split('\n').length,
    text: text.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
  return blocks
    .map((block, index) => ({ ...block, files: blocks.slice(0, index + 1).filter((each) => each.file) }))
    .filter((block) => Object.hasOwn(EXTENSIONS, block.language));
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

/** Runs an example as a module of its own, in a folder that holds only its page's files. */
export async function runExample(example: Example): Promise<void> {
  const { source, claimed } = instrument(example);
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'makeclass-docs-')));
  const folder = join(root, 'example');
  const module = join(folder, `example.${EXTENSIONS[example.language]}`);
  const reached = new Set<number>();
  const home = process.cwd();
  const sandbox = sinon.createSandbox();
  try {
    symlinkSync(NODE_MODULES, join(root, 'node_modules'), 'junction');
    writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
    mkdirSync(folder);
    for (const { file = '', text } of example.files) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), text);
    }
    writeFileSync(module, source);
    sandbox.define(globalThis, '$claims', makeClaims(reached));
    // An example of a spec runs its tests at once.
    sandbox.stub(globalThis, 'it').callsFake((_, body) => body());
    sandbox.stub(console, 'log');
    sandbox.stub(console, 'warn');
    process.chdir(folder);
    await import(pathToFileURL(module).href);
  } finally {
    process.chdir(home);
    sandbox.restore();
    rmSync(root, { recursive: true });
  }
  const missed = claimed.filter((line) => !reached.has(line));
  if (missed.length > 0) expect.fail(`line ${missed.join(', ')}: never reached, or failed unseen`);
}
