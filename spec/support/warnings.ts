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

/** The same, with those that come once its job is over. */
export async function laterWarningsOf(action: () => unknown): Promise<string[]> {
  const warn = sinon.stub(console, 'warn');
  try {
    action();
    await new Promise((resolve) => setImmediate(resolve));
    return warn.args.map(([text]) => text);
  } finally {
    warn.restore();
  }
}
