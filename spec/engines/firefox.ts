// Runs a module in headless Firefox, which is kept off the network.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

const OFFLINE = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'extensions.update.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'browser.safebrowsing.update.enabled': false,
  'browser.region.network.url': '',
  'browser.newtabpage.enabled': false,
  'browser.topsites.contile.enabled': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'toolkit.telemetry.enabled': false,
  'dom.push.connection.enabled': false,
};

const PAGE = `<!doctype html><script type="module">
  console.log = (body) => fetch('/printed', { method: 'POST', body });
  import('/main.js').catch((error) => console.log(error + '\\n' + error.stack));
</script>`;

/** The first text that the module prints, or the error that stops it. */
export async function runInFirefox(code: string): Promise<string> {
  const profile = mkdtempSync(join(tmpdir(), 'makeclass-firefox-'));
  const settings = Object.entries(OFFLINE).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`);
  writeFileSync(join(profile, 'user.js'), settings.join('\n'));
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') server.emit('printed', await text(request));
    const [type, body] = request.url === '/main.js' ? ['javascript', code] : ['html', PAGE];
    response.writeHead(200, { 'Content-Type': `text/${type}; charset=utf-8` }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as { port: number }).port}/`;
  const firefox = spawn(
    process.env.FIREFOX || 'firefox-esr',
    ['--headless', '--no-remote', '--profile', profile, url],
    {
      env: { ...process.env, HOME: profile, MOZ_CRASHREPORTER_DISABLE: '1', MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
      stdio: 'ignore',
    },
  );
  const closed = new Promise((resolve) => firefox.on('close', resolve));
  firefox.on('error', (error) => server.emit('error', error));
  try {
    return (await once(server, 'printed', { signal: AbortSignal.timeout(180_000) }))[0];
  } finally {
    firefox.kill();
    await closed;
    server.close().closeAllConnections();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
