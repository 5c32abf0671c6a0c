import { expect } from 'chai';
import { examplesOf, FROM_SOURCE, inFolder, manual } from '../support/examples.js';
import { pipeIn } from './repl-process.js';

const COMMAND = /^\$ npx makeclass (.*)\n/m;
/** A prompt, or the prompt for a statement's next line. */
const PROMPT = /^(?:>|\.\.\.) (.*)\n/gm;

const transcripts = [...manual()].flatMap(([page, text]) =>
  examplesOf(text, ['console']).map((example) => ({ page, example })),
);

describe('the transcripts in the manual', () => {
  it('are found', () => {
    expect(transcripts.map(({ page }) => page)).to.include.members(['docs/repl.md', 'docs/guide/at-the-prompt.md']);
  });

  for (const { page, example } of transcripts) {
    it(`${page} shows at line ${example.line} what the command prints`, () =>
      inFolder(example, async (cwd) => {
        const [before, ...parts] = example.text.split(COMMAND);
        expect(before).to.equal('');
        while (parts.length > 0) {
          const [command, body] = parts.splice(0, 2);
          // Piped input is not echoed, so each statement is printed first, which puts every answer in its place.
          const script = [...body.matchAll(/^> .*\n(?:\.\.\. .*\n)*/gm)].flatMap(([typed]) => [
            `void process.stdout.write(${JSON.stringify(typed)})`,
            typed.replace(PROMPT, '$1\n').trimEnd(),
          ]);
          const { out, err } = await pipeIn({ cwd, env: FROM_SOURCE }, command.split(' '), script);
          expect(out + err).to.equal(body);
        }
      }));
  }
});
