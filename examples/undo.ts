// Makes a change that is valid only as a whole, prints its patch, and undoes it. Run it with `npx tsx examples/undo.ts`.
import { applyPatch, onPatch, snapshot, transaction, ValidationError, type PatchOperation } from 'makeclass';
import { loadClasses, readData } from 'makeclass/node';

const { Deployment } = loadClasses(new URL('deploy.schema.json', import.meta.url));
// The schema is known only at run time, so the compiler cannot know the data's shape.
const config: Record<string, any> = new Deployment(readData(new URL('deploy.yaml', import.meta.url)) as object);
const { health } = config.services.web;
const show = (title: string, data: unknown): void => console.log(`${title.padEnd(8)} ${JSON.stringify(data)}`);

const undoStack: PatchOperation[][] = [];
const stop = onPatch(config, (patches, inverse) => {
  for (const operation of patches) show('patch', operation);
  undoStack.push(inverse);
});

show('before', snapshot(health));
try {
  health.kind = 'command';
} catch (error) {
  if (!(error instanceof ValidationError)) throw error;
  console.log(`refused  ${error.message.split('\n')[0]}`);
}

transaction(() => {
  health.kind = 'command';
  delete health.path;
  health.run = 'web ping';
});
show('after', snapshot(health));

stop();
applyPatch(config, undoStack.pop()!, { trusted: true });
show('undone', snapshot(health));
