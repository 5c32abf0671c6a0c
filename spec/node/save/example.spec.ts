import { expect } from 'chai';
import sinon from 'sinon';

describe('the example that edits a file', () => {
  it('shows refused edits, accepted ones, and their diff', async () => {
    const log = sinon.stub(console, 'log');
    await import('../../../examples/edit-config.js').finally(() => log.restore());
    const output = log.args.join('\n');
    expect(output.match(/(?<=^ {2})(?:done|refused)/gm).join()).to.equal('done,refused,refused,done,refused,done');
    expect(output.match(/^\+(?!\+).+/gm)).to.deep.equal([
      '+    replicas: 3 # one for each zone',
      '+    ports: [8080, 8443]',
      '+stage: production',
      '+pager: ops@example.com',
    ]);
  });
});
