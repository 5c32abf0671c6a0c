// How long TypeScript 5 takes to check 100 classes of 15 fields, as a ratio to the same in zod. Build first.
// `node bench/types.js FOLDER` keeps the programs there, for `tsc --generateTrace`.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const [CLASSES, FIELDS] = [100, 15];
const ROUNDS = Number(process.env.ROUNDS ?? 3);
const root = fileURLToPath(new URL('..', import.meta.url));

/** Each is [our rule, zod's, a value if one is required]. `#` is the class's number. */
const NAMES = [
  ["'Str'", 'z.string()', "'a'"],
  ["'Int'", 'z.int()', '1'],
  ["'Bool'", 'z.boolean()', 'true'],
  ["'Str[]'", 'z.array(z.string())', "['a']"],
  ["'Maybe[Num]'", 'z.number().nullable()', 'null'],
];
const RULES = [
  ['t.string', 'z.string()', "'a'"],
  ["{ isa: 'Int', default: 0 }", 'z.int().default(0)'],
  ["{ isa: 'Str', optional: true }", 'z.string().optional()'],
  ["{ isa: 'Num', min: 0, max: 9 }", 'z.number().min(0).max(9)', '1'],
  ["{ isa: 'Str[]', default: [] }", 'z.array(z.string()).default([])'],
  ["{ enum: ['a', 'b#'], default: 'a' }", "z.enum(['a', 'b#']).default('a')"],
];
const FUNCTIONS = [
  ["{ isa: 'Str', validation: (text) => text.length > 0 }", 'z.string().refine((text) => text.length > 0)', "'a'"],
  ["{ isa: 'Str', transform: (text) => text.trim() }", 'z.string().transform((text) => text.trim())', "'a'"],
];
const COMPOUND = [
  [
    "{ rw: { city: 'Str', floor: 'Int' } }",
    'z.object({ city: z.string(), floor: z.int() })',
    "{ city: 'a', floor: 1 }",
  ],
  ["'Set<Str>'", 'z.set(z.string())', "new Set(['a'])"],
];
const MIXES = {
  'type names': NAMES,
  'and rule objects': [...NAMES, ...RULES],
  'and functions': [...NAMES, ...RULES, ...FUNCTIONS],
  'and inline classes': [...NAMES, ...RULES, ...FUNCTIONS, ...COMPOUND],
};

/** No two classes share a field's name, so the compiler can reuse nothing that it could not in a real project. */
function program(library, mix) {
  const classes = Array.from({ length: CLASSES }, (_, n) => {
    const fields = Array.from({ length: FIELDS }, (_, at) => [`f${n}_${at}`, ...mix[(n + at) % mix.length]]);
    const list = (column, some = fields) =>
      some.map((field) => `${field[0]}: ${field[column].replace('#', n)}`).join(', ');
    const data = list(
      3,
      fields.filter((field) => field[3]),
    );
    const read = `f${n}_5`;
    return library === 'zod'
      ? `const S${n} = z.object({ ${list(2)} });
        class C${n} { constructor(readonly data: z.output<typeof S${n}>) {} read() { return this.data.${read}; } }
        const data${n}: z.input<typeof S${n}> = { ${data} };
        export const read${n} = new C${n}(S${n}.parse(data${n})).data.${read};`
      : `class C${n} extends makeClass({ name: 'C${n}', ro: { ${list(1, fields.slice(0, 3))} }, rw: { ${list(1, fields.slice(3))} } }) {
          read() { return this.${read}; }
        }
        export const read${n} = new C${n}({ ${data} }).${read};`;
  });
  const head =
    library === 'zod'
      ? "import { z } from 'zod';"
      : "import * as t from 'io-ts'; import { makeClass } from 'makeclass';";
  return [head, ...classes].join('\n');
}

/** Checks one file in this process, which is fresh, as `tsc` would be. Parsing and binding are not counted. */
async function check(file) {
  const { default: ts } = await import('typescript5');
  const options = {
    strict: true,
    skipLibCheck: true,
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    types: [],
  };
  const compiler = ts.createProgram([file], ts.convertCompilerOptionsFromJson(options, '.').options);
  compiler.getTypeChecker();
  const before = process.cpuUsage();
  const errors = compiler.getSemanticDiagnostics();
  const { user, system } = process.cpuUsage(before);
  if (errors.length > 0) throw new Error(ts.flattenDiagnosticMessageText(errors[0].messageText, '\n'));
  return { ms: (user + system) / 1000, instantiations: compiler.getInstantiationCount() };
}

function compare(folder) {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const name of ['makeclass', 'io-ts', 'zod']) {
    symlinkSync(name === 'makeclass' ? root : join(root, 'node_modules', name), join(folder, 'node_modules', name));
  }
  console.log('| Fields | CPU ms | zod | Ratio | Instantiations | zod |\n| - | - | - | - | - | - |');
  for (const [index, [title, mix]] of Object.entries(MIXES).entries()) {
    const files = ['makeclass', 'zod'].map((library) => {
      const file = join(folder, `${library}-${index}.ts`);
      writeFileSync(file, program(library, mix));
      return file;
    });
    const run = (file) => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--check', file]));
    // In turns, so that a slow spell of the machine falls on both.
    const rounds = Array.from({ length: ROUNDS }, () => files.map(run));
    const [ours, zod] = [0, 1].map((side) => rounds.map((round) => round[side]).sort((a, b) => a.ms - b.ms)[0]);
    const times = [ours.ms.toFixed(), zod.ms.toFixed(), (ours.ms / zod.ms).toFixed(1)];
    console.log(`| ${[title, ...times, ours.instantiations, zod.instantiations].join(' | ')} |`);
  }
}

const [first, file] = process.argv.slice(2);
if (first === '--check') console.log(JSON.stringify(await check(file)));
else {
  const folder = first ?? mkdtempSync(join(tmpdir(), 'makeclass-types-'));
  try {
    compare(folder);
  } finally {
    if (!first) rmSync(folder, { recursive: true });
  }
}
