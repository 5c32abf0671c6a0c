import { createRequire } from 'node:module';
import { Command } from 'commander';

const { version }: { version: string } = createRequire(import.meta.url)('../../package.json');

/** Runs the command line, and gives its exit code. */
export async function run(args: string[]): Promise<number> {
  await new Command('makeclass').version(version).parseAsync(args, { from: 'user' });
  return 0;
}
