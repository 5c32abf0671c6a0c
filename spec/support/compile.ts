// Runs the TypeScript compiler on files that are held in memory.
import { fileURLToPath } from 'node:url';
import ts from 'typescript5';

const pathOf = (name: string) => fileURLToPath(new URL(name, import.meta.url)).replaceAll('\\', '/');
const options = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: [],
  lib: ['lib.es2023.d.ts'],
  paths: { makeclass: [pathOf('../../lib/typing/index.ts')] },
};
const parsed = new Map<string, ts.SourceFile | undefined>();

/** The compiler's complaints about some files, by name. They can import each other, and makeclass's types. */
export function complaintsAbout(texts: Record<string, string>): string[] {
  const files = new Map(Object.entries(texts).map(([name, text]) => [pathOf(name), text]));
  const host = ts.createCompilerHost(options);
  const read = host.getSourceFile.bind(host);
  host.fileExists = (path) => files.has(path) || ts.sys.fileExists(path);
  host.getSourceFile = (path, version) => {
    if (files.has(path)) return ts.createSourceFile(path, files.get(path)!, version);
    if (!parsed.has(path)) parsed.set(path, read(path, version));
    return parsed.get(path);
  };
  const compiled = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()]
    .map((path) => compiled.getSourceFile(path))
    .flatMap((file) => [...compiled.getSyntacticDiagnostics(file), ...compiled.getSemanticDiagnostics(file)])
    .map((each) => ts.formatDiagnostic(each, host));
}
