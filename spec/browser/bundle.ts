import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** A program and what it imports, minified for a browser. An import of Node's modules fails the build. */
export function bundle(contents: string, external: string[] = []): string {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    external,
    write: false,
  });
  return outputFiles[0].text;
}

/** The size of the core's share of a program. */
export function sizeOf(contents: string): string {
  const code = Buffer.from(bundle(contents, ['io-ts', 'fp-ts']));
  const kilobytes = ({ length }: Buffer) => `${(length / 1000).toFixed(1)} kB`;
  return `${kilobytes(code)} minified, ${kilobytes(gzipSync(code, { level: 9 }))} gzipped`;
}
