// A process for faults to happen to: `saver.ts FAULT FILE…` adds a long value to each file, and prints what came of it.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { fromJsonSchema } from 'makeclass/json-schema';
import { openFile, saveFile } from 'makeclass/node';

const NOBODY = 65534;
const [fault, ...files] = process.argv.slice(2);

if (fault === 'unprivileged' && process.getuid() === 0) process.setuid(NOBODY);
if (fault === 'killed') {
  fs.writeFileSync = (descriptor: number, bytes: Buffer) => {
    fs.writeSync(descriptor, bytes.subarray(0, bytes.length / 2));
    process.kill(process.pid, 'SIGKILL');
  };
  syncBuiltinESMExports();
}
for (const file of files) {
  const opened = openFile(file, fromJsonSchema({ type: 'object' }));
  opened.long = 'x'.repeat(4_000_000);
  try {
    saveFile(opened);
    console.log('saved');
  } catch (error) {
    console.log(error.message);
  }
}
