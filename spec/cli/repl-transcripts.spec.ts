import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { pipeInto, root } from './repl-process.js';

const TRANSCRIPT = /^```console\n\$ npx makeclass (repl.*)\n([^]*?)^```$/gm;
/** A prompt, or the prompt for a statement's next line. */
const PROMPT = /^(?:>|\.\.\.) (.*)\n/gm;

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const transcripts = pages
  .filter((page) => page.endsWith('.md') && existsSync(join(root, page)))
  .flatMap((page) => {
    const text = readFileSync(join(root, page), 'utf8').replaceAll('\r\n', '\n');
    return [...text.matchAll(TRANSCRIPT)].map(([, command, body]) => ({ page, command, body }));
  });

describe('the REPL transcripts in the manual', () => {
  it('are found', () => {
    expect(transcripts.map(({ page }) => page)).to.include('docs/repl.md');
  });

  for (const { page, command, body } of transcripts) {
    it(`${page} shows what "makeclass ${command}" prints`, async () => {
      // Piped input is not echoed, so each statement is printed first, which puts every answer in its place.
      const script = [...body.matchAll(/^> .*\n(?:\.\.\. .*\n)*/gm)].flatMap(([typed]) => [
        `void process.stdout.write(${JSON.stringify(typed)})`,
        typed.replace(PROMPT, '$1\n').trimEnd(),
      ]);
      const { out, err } = await pipeInto(command.split(' '), ...script);
      expect(out + err).to.equal(body);
    });
  }
});
