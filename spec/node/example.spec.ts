import { execFileSync } from 'node:child_process';
import { expect } from 'chai';

describe('the manifests example', () => {
  it('reads the installed packages, and shows each kind of write', () => {
    const cwd = new URL('../..', import.meta.url);
    const output = execFileSync(process.execPath, ['--import', 'tsx', 'examples/manifests.ts'], {
      cwd,
      encoding: 'utf8',
    });
    expect(output).to.match(/^\d{2,} manifests accepted/);
    expect(output.match(/^ {2}(\w+Error: Manifest\.\w+|now .*)/gm).map((line) => line.trim())).to.deep.equal([
      'ValidationError: Manifest.version',
      'ValidationError: Manifest.keywords',
      'now UNLICENSED',
      'AccessError: Manifest.releases',
      "now { version: '99.0.0', releases: 1 }",
    ]);
  });
});
