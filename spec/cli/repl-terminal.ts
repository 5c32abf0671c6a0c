// Preloaded into a child, so that it takes its pipes for a terminal and runs the line editor, completer and preview.
import { Transform } from 'node:stream';

// Node takes several keys in one chunk for a paste, and then neither completes nor previews.
const keys = new Transform({
  readableObjectMode: true,
  transform(chunk, _, done) {
    for (const key of String(chunk)) this.push(key);
    done();
  },
});
process.stdin.pipe(keys);
Object.defineProperty(process, 'stdin', { value: Object.assign(keys, { isTTY: true }) });
Object.assign(process.stdout, { isTTY: true, columns: 120, getColorDepth: () => 8 });
