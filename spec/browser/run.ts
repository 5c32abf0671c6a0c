// `npm run test:browser`: runs behaviours.ts in headless Chromium, under a policy that forbids eval.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import type { Outcome } from './behaviours.js';

const POLICY = "default-src 'none'; script-src 'self'";
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
  if (!found) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its executable.');
  return found;
}

async function runInChromium(url: string): Promise<Outcome[]> {
  const browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE });
  try {
    console.log(`Chromium ${browser.version()}, Content-Security-Policy: ${POLICY}`);
    const page = await browser.newPage();
    const crashed = new Promise<never>((_, reject) => page.on('pageerror', reject));
    const finished = page.goto(url).then(() => page.locator('output').textContent());
    return JSON.parse((await Promise.race([finished, crashed]))!);
  } finally {
    await browser.close();
  }
}

// An import of Node's modules fails the build.
const [program] = buildSync({
  stdin: { contents: "import { runAll } from './spec/browser/behaviours.ts'; await runAll();", resolveDir: '.' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  write: false,
}).outputFiles;
const files = new Map([
  ['/', '<!doctype html><title>makeclass</title><script type="module" src="/behaviours.js"></script>'],
  ['/behaviours.js', program.text],
  ['/eval.js', "export const attempt = () => new Function('return 1')();"],
]);
const server = createServer(({ url = '' }, response) => {
  const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
  const headers = { 'Content-Type': `${type}; charset=utf-8`, 'Content-Security-Policy': POLICY };
  response.writeHead(files.has(url) ? 200 : 404, headers).end(files.get(url));
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = server.address() as AddressInfo; // It listens on a port, not on a pipe.
const outcomes = await runInChromium(`http://127.0.0.1:${port}/`).finally(() => server.close());

const failures = outcomes.filter(([, error]) => error !== undefined);
for (const [title, error] of failures) console.log(`FAILED ${title}\n  ${error}`);
console.log(`In the browser: ${outcomes.length - failures.length} passed, ${failures.length} failed`);
process.exitCode = failures.length > 0 || outcomes.length === 0 ? 1 : 0;
