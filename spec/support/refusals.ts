import { expect } from 'chai';
import { AccessError, SchemaError, ValidationError } from 'makeclass';

/** The error that `action` throws, which must be of the given class. */
export function thrown<T extends Error>(type: new (...args: any[]) => T, action: () => unknown): T {
  try {
    action();
  } catch (error) {
    if (error instanceof type) return error;
    throw error;
  }
  return expect.fail(`expected ${type.name} to be thrown`);
}

/** The error that a promise rejects with. */
export function rejection(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    () => expect.fail('expected a rejection'),
    (error) => error,
  );
}

/** An error's issues, each as `code at dotted.path`, or as the code alone for the instance as a whole. */
export function summary({ issues }: ValidationError): string[] {
  return issues.map(({ path, code }) => (path.length > 0 ? `${code} at ${path.join('.')}` : code));
}

/** Expects a `ValidationError` with exactly these issues, spelled as `summary` spells them. */
export function expectIssues(action: () => unknown, ...issues: string[]): ValidationError {
  const error = thrown(ValidationError, action);
  expect(summary(error), error.message).to.deep.equal(issues);
  return error;
}

/** Expects an `AccessError` with this code, for this field. */
export function expectDenied(action: () => unknown, code: AccessError['code'], field: string): AccessError {
  const error = thrown(AccessError, action);
  expect([error.code, error.field], error.message).to.deep.equal([code, field]);
  return error;
}

/** Expects a `SchemaError` at this dotted path, whose message includes `text`. */
export function expectMistake(action: () => unknown, path: string, text: string): SchemaError {
  const error = thrown(SchemaError, action);
  expect(error.path.join('.'), error.message).to.equal(path);
  expect(error.message).to.include(text);
  return error;
}
