import { execFileSync } from 'node:child_process';
import { expect } from 'chai';

describe('the undo example', () => {
  it('makes a change that is valid only as a whole, prints its patch, and undoes it', () => {
    const cwd = new URL('../..', import.meta.url);
    const output = execFileSync(process.execPath, ['--import', 'tsx', 'examples/undo.ts'], { cwd, encoding: 'utf8' });
    const [before, refused, ...rest] = output.trim().split('\n');
    expect(before).to.equal('before   {"kind":"http","path":"/ready"}');
    expect(refused).to.include('refused  Deployment.services.web.health');
    expect(rest).to.deep.equal([
      'patch    {"op":"replace","path":"/services/web/health/kind","value":"command"}',
      'patch    {"op":"remove","path":"/services/web/health/path"}',
      'patch    {"op":"add","path":"/services/web/health/run","value":"web ping"}',
      'after    {"kind":"command","run":"web ping"}',
      'undone   {"kind":"http","path":"/ready"}',
    ]);
  });
});
