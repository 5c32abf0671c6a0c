// Edits a configuration file's object under its JSON Schema. Run it with `npx tsx examples/edit-config.ts`.
import { MakeClassError, snapshot, update } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { readData } from 'makeclass/node';
import { stringify } from 'yaml';

// The schema is known only at run time, so the compiler cannot know the data's shape.
const read = (name: string): any => readData(new URL(name, import.meta.url));

const Deployment = fromJsonSchema(read('deploy.schema.json'));
const config: Record<string, any> = new Deployment(read('deploy.yaml'));
const { web } = config.services;

function attempt(title: string, edit: () => unknown): void {
  try {
    edit();
    console.log(`done     ${title}`);
  } catch (error) {
    if (!(error instanceof MakeClassError)) throw error;
    console.log(`refused  ${title}\n         ${error.message}`);
  }
}

attempt('scale the web service', () => (web.replicas = 3));
attempt('misspell a key', () => (web.replica = 4));
attempt('open a port twice', () => web.ports.push(8080));
attempt('break one branch of a oneOf', () => (web.health.path = 'ready'));
attempt('rename the deployment', () => (config.name = 'shop'));
attempt('go to production', () => (config.stage = 'production'));
attempt('go to production with a pager', () => update(config, { stage: 'production', pager: 'ops@example.com' }));

console.log(`\n${stringify(snapshot(config))}`);
