// The fixtures state types with expect-type and @ts-expect-error, so each passes by compiling. They are compiled as a
// user's project would be: against the package's declarations, which are built here into a temporary folder.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import ts from 'typescript5';

const here = fileURLToPath(new URL('.', import.meta.url));
const root = join(here, '..', '..');

const COMPILERS = { 'TypeScript 7': 'typescript', 'TypeScript 5.9': 'typescript5' };
const DEPENDENCIES = ['@standard-schema', 'expect-type', 'fp-ts', 'io-ts', 'io-ts-types', 'zod', 'valibot', 'arktype'];

const BEHAVIOURS = {
  'opening.ts': "types a class's fields and its constructor's argument",
  'type-names.ts': "reads type names, those in types, and the schema's own",
  'rules.ts': 'reads lists, groups, codecs, classes, constraints, coerce and unknown',
  'callbacks.ts': 'types self, value and this in the functions of a schema',
  'inheritance.ts': 'follows extends, roles and handles',
  'accessors.ts': 'types generated methods and groups',
  'operations.ts': 'types the operations and the statics',
  'files.ts': 'types what openFile gives',
  'run-time.ts': 'gives unknown fields where it cannot see a schema',
  'mistakes.ts': 'refuses a mistake in a schema',
  'saying-more.ts': 'types tuples, Sets, Maps, inline schemas, inherit and the newer keys',
  'standard.ts': 'types the schemas of zod, valibot and ArkType',
  'changes.ts': 'types transactions, merge, patches, and guards as arguments',
  'wide.ts': 'types a class of 200 fields',
  '-example.ts': 'compiles the examples in docs/typescript.md',
};

/** A schema with one mistake, the key that the error must be at, and what it must say. */
const BLUNDERS = [
  ["rw: { a: { isa: 'Str', defualt: 'x' } }", 'defualt', "write 'default'"],
  ["rw: { a: { isa: 'Str', mim: 1, validation: (text) => text > '' } }", 'mim', "'mim' does not exist"],
  ["rw: { a: 'Strr' }", 'a:', 'a known type name, not Strr'],
  ["rw: { a: { isa: 'Set<Integer>' } }", 'isa', 'a known type name, not Integer'],
  ["rw: { a: { isa: 'Int', optional: true, default: 'x' } }", 'default', "to type 'number"],
  ["rw: { a: { rw: { b: 'Strr' } } }", 'b:', 'a known type name, not Strr'],
  ["rw: { a: { type: 'Int' } }", 'type', 'write isa'],
  ["rw: { a: { isa: 'Int', required: false } }", 'required', 'optional: true'],
  ["rw: { a: { city: 'Str' } }", 'city', 'a section, such as rw'],
  ["rw: { a: { rw: { b: 'Str' }, optional: true } }", 'optional', 'write { isa: { rw }'],
  ["age: 'Int'", 'age', 'a section, such as rw'],
  ['invariant: {}', 'invariant', "write 'invariants'"],
];
// Each class is used, to show that one mistake leads to no further errors.
const BLUNDER_LINES = BLUNDERS.map(
  ([keys], n) => `class C${n} extends makeClass({ ${keys}, ro: { id: 'Int' } }) { next = this.id + 1; }`,
);

/** A schema with a cursor in it, and a name that an editor must offer there. */
const CURSORS = [
  ['¦', 'extends'],
  ["rw: { a: { isa: 'Str', ¦ } }", 'default'],
  ["rw: { a: { isa: 'Str', validation: (text) => text.¦ } }", 'trim'],
  ["rw: { a: 'Int', b: { default: (self) => self.¦ } }", 'a'],
  ["rw: ['a', { names: ['b'], trigger: (self) => self.¦ }]", 'a'],
  ["rw: { a: { rw: { b: { isa: 'Num', transform: (n) => n.¦ } } } }", 'toFixed'],
  ["rw: { a: 'Int' }, roLazy: { b: (self) => self.¦ }", 'a'],
  ["rw: { a: 'Int' }, invariants: { fine: (self) => self.¦ }", 'a'],
];

/** What the language service offers at each cursor, in a file that it has not checked yet. */
function completions(folder) {
  const file = join(folder, 'editing.ts');
  const text = ["import { makeClass } from 'makeclass';", ...CURSORS.map(([keys]) => `makeClass({ ${keys} });`)].join(
    '\n',
  );
  writeFileSync(file, text.replaceAll('¦', ' '));
  const { options } = ts.convertCompilerOptionsFromJson(
    { strict: true, module: 'nodenext', lib: ['es2022'], types: [] },
    '.',
  );
  const service = ts.createLanguageService({
    ...ts.createCompilerHost(options),
    getCompilationSettings: () => options,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFileSync(name, 'utf8')),
  });
  return Array.from(
    text.matchAll(/¦/g),
    ({ index }) => service.getCompletionsAtPosition(file, index, {})?.entries.map(({ name }) => name) ?? [],
  );
}

/** The compiler's errors, each with its continuation lines. */
function compile(compiler, ...options) {
  const tsc = join(root, 'node_modules', compiler, 'bin', 'tsc');
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [tsc, '--pretty', 'false', ...options], (failure, output) => {
      if (failure && !output) reject(failure);
      else resolve(output.split(/\n(?! )/).filter(Boolean));
    });
  });
}

function compileProject(compiler, folder, options) {
  const compilerOptions = {
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    types: [],
    strict: true,
    noImplicitOverride: true,
    ...options,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['*.ts'] }));
  return compile(compiler, '--project', folder);
}

function wideClass() {
  const rules = [
    "'Str'",
    't.number',
    "{ isa: 'ArrayRef[Maybe[Int]]', default: [] }",
    "{ isa: 'Num', default: (self) => self.field1, validation: (value) => value > 0 }",
  ];
  const fields = Array.from({ length: 200 }, (_, index) => `field${index}: ${rules[index % rules.length]}`);
  return `import { expectTypeOf } from 'expect-type';
    import * as t from 'io-ts';
    import { makeClass } from 'makeclass';
    export class Wide extends makeClass({ rw: { ${fields.join(',\n')} } }) {}
    expectTypeOf<Wide['field198']>().toEqualTypeOf<(number | null)[]>();`;
}

function writeExamples(folder) {
  const page = readFileSync(join(root, 'docs', 'typescript.md'), 'utf8');
  const blocks = [...page.matchAll(/^```ts\n(.*?)^```/gms)];
  expect(blocks).to.not.have.length(0);
  for (const [index, [, code]] of blocks.entries()) writeFileSync(join(folder, `${index}-example.ts`), code);
}

describe('static types', function () {
  this.timeout(180_000);
  let folder = '';
  const results = new Map();

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'makeclass-types-'));
    const installed = join(folder, 'node_modules', 'makeclass');
    const outDir = join(installed, 'dist');
    const built = await compile('typescript', '-p', root, '--emitDeclarationOnly', '--noCheck', '--outDir', outDir);
    expect(built).to.deep.equal([]);
    cpSync(join(root, 'package.json'), join(installed, 'package.json'));
    for (const name of DEPENDENCIES) {
      symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
    }
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');

    const runs = Object.values(COMPILERS).map(async (compiler) => {
      const [library, consumer] = ['library', 'consumer'].map((name) => join(folder, compiler, name));
      const emitted = join(consumer, 'library');
      cpSync(join(here, 'fixtures'), library, { recursive: true });
      writeFileSync(join(library, 'wide.ts'), wideClass());
      writeFileSync(
        join(library, 'blunders.ts'),
        [...BLUNDER_LINES, "import { makeClass } from 'makeclass';"].join('\n'),
      );
      writeExamples(library);
      const errors = await compileProject(compiler, library, {
        declaration: true,
        emitDeclarationOnly: true,
        outDir: emitted,
        skipLibCheck: true,
      });
      cpSync(join(here, 'consumer.ts'), join(consumer, 'main.ts'));
      // Without skipLibCheck, so that the emitted declarations and the package's own are checked too.
      const consumerErrors = await compileProject(compiler, consumer, {
        noEmit: true,
        exactOptionalPropertyTypes: true,
        skipDefaultLibCheck: true,
      });
      const blunders = errors.filter((error) => error.includes('blunders.ts('));
      results.set(compiler, {
        errors: errors.filter((error) => !blunders.includes(error)),
        blunders,
        consumerErrors,
        emitted,
      });
    });
    await Promise.all(runs);
  });

  after(() => rmSync(folder, { recursive: true, force: true }));

  it("lets an editor complete a schema's keys, and the parameters of its functions", () => {
    for (const [index, names] of completions(folder).entries())
      expect(names, CURSORS[index][0]).to.include(CURSORS[index][1]);
  });

  for (const [title, compiler] of Object.entries(COMPILERS)) {
    describe(title, () => {
      const fileOf = (error) => Object.keys(BEHAVIOURS).find((file) => error.split('(')[0].endsWith(file));
      const errorsIn = (file) => results.get(compiler).errors.filter((error) => fileOf(error) === file);
      const declarationOf = (file) => readFileSync(join(results.get(compiler).emitted, file), 'utf8');

      for (const [file, behaviour] of Object.entries(BEHAVIOURS)) {
        it(behaviour, () => expect(errorsIn(file).join('\n')).to.equal(''));
      }

      it('gives one short error for a mistake, at its key', () => {
        const { blunders } = results.get(compiler);
        expect(blunders, blunders.join('\n')).to.have.length(BLUNDERS.length);
        for (const [index, [, key, text]] of BLUNDERS.entries()) {
          const [place, message] = blunders[index].split(': error ');
          expect(place).to.include(`(${index + 1},${BLUNDER_LINES[index].indexOf(` ${key}`) + 2})`);
          expect(message).to.include(text).and.have.length.below(160);
        }
      });

      it('finds no error outside those files', () => {
        expect(Object.keys(BEHAVIOURS)).to.include.members(readdirSync(join(here, 'fixtures')));
        expect(errorsIn(undefined).join('\n')).to.equal('');
      });

      it('emits declarations that a second project can use', () => {
        expect(results.get(compiler).consumerErrors.join('\n')).to.equal('');
      });

      it('prints a class as its plain fields', () => {
        const declaration = declarationOf('opening.d.ts');
        expect(declaration).to.match(/MadeClass<\{\s+readonly id: number;[^{}]+tags: string\[\];[^{}]+\}, \{/);
        expect(declaration).to.not.include('ArrayRef');
      });
    });
  }
});
