import { execFileSync } from 'node:child_process';
import { expect } from 'chai';

describe('the example that edits a file', () => {
  it('shows refused edits, accepted ones, and their diff', () => {
    const options = { cwd: new URL('../../..', import.meta.url), encoding: 'utf8' };
    const output = execFileSync(process.execPath, ['--import', 'tsx', 'examples/edit-config.ts'], options);
    expect(output.match(/(?<=^ {2})(?:done|refused)/gm).join()).to.equal('done,refused,refused,done,refused,done');
    expect(output.match(/^\+(?!\+).+/gm)).to.deep.equal([
      '+    replicas: 3 # one for each zone',
      '+    ports: [8080, 8443]',
      '+stage: production',
      '+pager: ops@example.com',
    ]);
  });
});
