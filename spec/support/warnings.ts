import sinon from 'sinon';

/** The warnings that `action` gives. */
export function warningsOf(action: () => unknown): string[] {
  const warn = sinon.stub(console, 'warn');
  try {
    action();
    return warn.args.map(([text]) => text);
  } finally {
    warn.restore();
  }
}
