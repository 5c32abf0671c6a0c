// Prints what the built package adds to a browser bundle, and fails if `makeClass` alone is over its limit, or
// brings code that only other functions need.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const MOST_GZIPPED_BYTES = 60_000;

/** Texts from `transaction`, `applyPatch` and `onPatch`. */
const OPTIONAL = ['a transaction cannot wait', 'JSON Pointer', '~1'];

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

function measure(title, contents) {
  const [{ contents: code, text }] = buildSync({
    stdin: { contents, resolveDir: '.' },
    // Without this, `makeclass` would mean the sources, and not what users install.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    external: ['io-ts', 'fp-ts'],
    logLevel: 'error',
    write: false,
  }).outputFiles;
  const gzipped = gzipSync(code, { level: 9 }).length;
  console.log(`${title}: ${kilobytes(code.length)} minified, ${kilobytes(gzipped)} gzipped`);
  return { gzipped, optional: OPTIONAL.filter((each) => text.includes(each)) };
}

const { gzipped: alone, optional } = measure('only makeClass', "export { makeClass } from 'makeclass';");
const all = measure('all of makeclass', "export * from 'makeclass';");
measure('all of makeclass/json-schema', "export * from 'makeclass/json-schema';");
if (alone > MOST_GZIPPED_BYTES) {
  console.log(
    `makeClass alone is ${alone - MOST_GZIPPED_BYTES} bytes over its limit of ${kilobytes(MOST_GZIPPED_BYTES)}`,
  );
  process.exitCode = 1;
}
if (optional.length > 0 || all.optional.length < OPTIONAL.length) {
  console.log(
    `only the whole package should hold ${JSON.stringify(OPTIONAL)}; makeClass holds ${JSON.stringify(optional)}`,
  );
  process.exitCode = 1;
}
