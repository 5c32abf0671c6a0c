// Edits a copy of a commented file under its JSON Schema, saves it, and shows the diff.
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createPatch, FILE_HEADERS_ONLY } from 'diff';
import { MakeClassError, update } from 'makeclass';
import { loadClasses, openFile, saveFile } from 'makeclass/node';

function attempt(title: string, edit: () => unknown): void {
  try {
    edit();
    console.log(`  done     ${title}`);
  } catch (error) {
    if (!(error instanceof MakeClassError)) throw error;
    console.log(`  refused  ${title}\n           ${error.message}`);
  }
}

const { Deployment } = loadClasses(new URL('deploy.schema.json', import.meta.url));
const original = new URL('deploy.yaml', import.meta.url);
const folder = mkdtempSync(join(tmpdir(), 'makeclass-'));
const file = join(folder, 'deploy.yaml');
try {
  copyFileSync(original, file);
  // The schema is known only at run time, so the compiler cannot know the data's shape.
  const config: Record<string, any> = openFile(file, Deployment);
  const { web } = config.services;

  console.log('\nEdits of deploy.yaml, in a temporary folder');
  attempt('scale the web service', () => (web.replicas = 3));
  attempt('misspell a key', () => (web.replica = 4));
  attempt('open a port twice', () => web.ports.push(8080));
  attempt('open another port', () => web.ports.push(8443));
  attempt('go to production', () => (config.stage = 'production'));
  attempt('go to production with a pager', () => update(config, { stage: 'production', pager: 'ops@example.com' }));
  saveFile(config);

  const [before, after] = [original, file].map((each) => readFileSync(each, 'utf8'));
  console.log(
    `\n${createPatch('deploy.yaml', before, after, 'opened', 'saved', { headerOptions: FILE_HEADERS_ONLY })}`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
