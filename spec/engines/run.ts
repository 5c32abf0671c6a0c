// `npm run test:engines [WORD…]`: runs the protection specs on other engines and through compilers, and loads the
// package in Jest and Vitest. It needs a build, Node 22 or later, and Firefox. With words, it runs the rows that have one.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { babel, esbuild, MAIN, tsc, vite } from './compilers.js';
import { runInFirefox } from './firefox.js';
import { project, run, setUp, tool } from './project.js';

/** The specs that must fail, and how: the limits that docs/protection.md states. */
type Limit = [title: RegExp, error: RegExp];

const LET_IN = /expected \S+ to be thrown/;
const MOVED: Limit = [/static (field|block|initialiser)/, /a compiler has moved it out of the class: set its target/];
/** Outsiders that have a name which the class's text has too, or none, and a place that could be in the class. */
const MAPPED: Limit = [/even one of the same name|only named like a trap|passes its argument on/, LET_IN];
/** Bun knows no file for a default constructor, and no name for an assigned function. */
const BUN: Limit = [
  /added to the prototype|unnamed function before|nothing through those|callback that a method runs/,
  LET_IN,
];
/** In a bundle there is no other file, and a compiler's helper in a constructor is not told from a user's. */
const BUN_BUNDLE: Limit = [/refused in another file|add a misspelt name/, LET_IN];
/** Babel's loose constructor is one that a user could have written. */
const LOOSE: Limit = [/new: false/, LET_IN];
/** tsc defines fields before a `super` that is not at the constructor's top level, and says that it is an error. */
const TSC: Limit = [/super in two places/, /Must call super/];
/** A bundler may rename a class. */
const RENAMED: Limit = [/lets anyone read/, /is protected: .* to match/];

const node = (file: string) => run(process.execPath, file);
const deno = (file: string) => tool('deno', 'run', '--allow-env', '--sloppy-imports', file);
const bun = (file: string) => tool('bun', '--no-install', file);
const firefox = (file: string) => runInFirefox(readFileSync(file, 'utf8'));

const ROWS: [title: string, run: () => string | Promise<string>, ...limits: Limit[]][] = [
  ['Deno, JavaScript', () => deno(tsc({ target: 'es2022' }))],
  ['Deno, minified', () => deno(esbuild({ minify: true }))],
  ['Deno, TypeScript', () => deno(MAIN), MAPPED],
  ['Deno, with a source map', () => deno(esbuild({ sourcemap: true })), MAPPED],
  ['Bun, TypeScript', () => bun(MAIN), MAPPED, BUN],
  // Short names collide by chance, so this shows only that own code is never refused.
  ['Bun, minified', () => bun(esbuild({ minify: true })), [/./, LET_IN]],
  ['Bun, bundled for ES2020', () => bun(esbuild({ target: 'es2020' })), MOVED, MAPPED, BUN, BUN_BUNDLE],
  ['Firefox', () => firefox(esbuild({}))],
  ['Firefox, minified', () => firefox(esbuild({ minify: true }))],
  ['Firefox, Vite for ES2020', async () => firefox(await vite('es2020', true)), MOVED],
  ['esbuild for ES2017', () => node(esbuild({ target: 'es2017' })), MOVED],
  ['esbuild for ES2020, minified', () => node(esbuild({ target: 'es2020', minify: true })), MOVED],
  ['Vite for ES2017', async () => node(await vite('es2017', false)), MOVED],
  ['Vite for ES2020, minified', async () => node(await vite('es2020', true)), MOVED],
  ['Vite for ES2022, minified', async () => node(await vite('es2022', true))],
  ['tsc for ES2017', () => node(tsc({ target: 'es2017' })), MOVED, TSC],
  ['tsc for ES2021, defining fields', () => node(tsc({ target: 'es2021', useDefineForClassFields: true })), MOVED, TSC],
  ['Babel for ES2017', async () => node(await babel('chrome 58')), MOVED],
  [
    'Babel for ES2020, loose',
    async () => node(await babel('chrome 73', { setPublicClassFields: true, privateFieldsAsProperties: true })),
    MOVED,
    LOOSE,
    [/private static method/, MOVED[1]],
  ],
  ['Jest', () => tested('jest', '--json')],
  ['Vitest', () => tested('vitest', 'run', '--reporter=json')],
];

/** A test runner's own report, as outcomes. */
function tested(runner: string, ...args: string[]): string {
  const report = join(project, `${runner}.json`);
  tool(runner, ...args, `--outputFile=${report}`, `loaders/${runner}.test`);
  const { testResults } = JSON.parse(readFileSync(report, 'utf8'));
  const results = testResults.flatMap(({ assertionResults }) => assertionResults);
  return JSON.stringify(results.map(({ title, failureMessages }) => [title, ...failureMessages]));
}

/** What is wrong with a run: a failure that is no known limit, or a limit that no longer shows. */
function faultsOf(outcomes: [string, string?][], limits: Limit[]): string[] {
  const failures = outcomes.filter(([, error]) => error !== undefined);
  const meets = ([title, error]: [string, string?], limit: Limit) => limit[0].test(title) && limit[1].test(error!);
  return [
    ...failures
      .filter((each) => ![...limits, RENAMED].some((limit) => meets(each, limit)))
      .map((each) => each.join('\n    ')),
    ...limits.filter((limit) => !failures.some((each) => meets(each, limit))).map(([title]) => `${title} now passes`),
    ...(outcomes.length === 0 ? ['nothing ran'] : []),
  ];
}

setUp();
const words = process.argv.slice(2);
for (const [title, start, ...limits] of ROWS) {
  if (words.length > 0 && !words.some((word) => title.includes(word))) continue;
  let faults: string[];
  let printed = '';
  try {
    const outcomes = JSON.parse((printed = await start()));
    faults = faultsOf(outcomes, limits);
    console.log(`${title}: ${outcomes.filter(({ length }) => length === 1).length} of ${outcomes.length} pass`);
  } catch (error) {
    faults = [`${title}: ${printed || error.stdout || ''}\n${String(error)}`];
  }
  for (const fault of faults) console.log(`  FAILED ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
