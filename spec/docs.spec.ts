import { expect } from 'chai';
import { examplesOf, manual, runExample } from './support/examples.js';

for (const [page, text] of manual()) {
  describe(page, () => {
    for (const example of examplesOf(text)) {
      it(`does what the example at line ${example.line} shows`, () => runExample(example));
    }
  });
}

describe('the runner of the examples', () => {
  const block = (info, ...lines) => ['```' + info, ...lines, '```', ''].join('\n');
  const outcome = (...blocks) =>
    runExample(examplesOf(blocks.join('\n')).at(-1)!).then(
      () => 'passed',
      (error) => error.message,
    );

  it('runs js and ts blocks, and no others', () => {
    const page = ['js', 'sh', 'ts', 'json', 'text', ''].map((language) => block(language, 'x')).join('\n');
    expect(examplesOf(page).map(({ language, line }) => [language, line])).to.deep.equal([
      ['js', 1],
      ['ts', 9],
    ]);
  });

  it('passes true claims, awaited and spread over lines too', async () => {
    const lines = [
      'const one: number = 1;',
      '[one, { two: 2 }]; // => [1, { two: 2 }]',
      'await Promise.resolve(3); // => 3',
      "await Promise.reject(new RangeError('too far')); // throws RangeError: too",
      'Object.keys({',
      '  a: 1,',
      "}); // => ['a']",
    ];
    expect(await outcome(block('ts', ...lines))).to.equal('passed');
  });

  for (const [fault, line, message] of [
    ['a wrong value', '[1]; // => [2]', 'line 2: expected [ 1 ] to deeply equal [ 2 ]'],
    ['a statement that does not throw', '1; // throws TypeError', 'line 2: nothing was thrown'],
    ['a wrong error name', 'null.a; // throws RangeError', 'but got TypeError'],
    ['a wrong message', 'null.a; // throws TypeError: Could not', 'but got TypeError: Cannot'],
    ['a throw that no comment claims', 'null.a;', 'Cannot read'],
    ['a claim with no statement', '// => 1', 'on one line'],
    ['a claim that is never reached', 'if (false) {\n  1; // => 1\n}', 'line 3: never reached'],
  ]) {
    it(`fails on ${fault}`, async () => {
      expect(await outcome(block('js', line))).to.include(message);
    });
  }

  it("gives a block its page's earlier files, and the installed packages", async () => {
    const reader = block(
      'js',
      "import { readFileSync } from 'node:fs';",
      "import * as t from 'io-ts';",
      "t.string.is(readFileSync('a.txt', 'utf8')); // => true",
    );
    expect(await outcome(block('text file=a.txt', 'hello'), reader)).to.equal('passed');
    expect(await outcome(reader, block('text file=a.txt', 'hello'))).to.include('ENOENT');
  });

  it('compares a file with the result that is shown for it', async () => {
    const writer = block('js', "import { writeFileSync } from 'node:fs';", "writeFileSync('a.txt', 'one\\n');");
    expect(await outcome(writer, block('text result=a.txt', 'one'))).to.equal('passed');
    expect(await outcome(writer, block('text result=a.txt', 'two'))).to.include("to equal 'two");
  });

  it('fails on a spec file that fails in mocha', async () => {
    const spec = block('ts file=a.spec.ts', "it('waits', () => Promise.reject(new Error('late')));");
    expect(await outcome(spec)).to.include('1 failing');
  });
});
