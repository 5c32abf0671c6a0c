// Functions that count as a class's own code for as long as they run.
import type { Model } from '../model/model.js';
import { expectInterrupt, underWay, within } from '../model/under-way.js';
import type { Callable } from '../values/kinds.js';

/** Calls a function as the class's own code, which it stays until it returns or first awaits. */
export function runAsOwn(model: Model, code: Callable, self: unknown, args: unknown[]): unknown {
  expectInterrupt();
  const stack = underWay.ownCode;
  stack.push(model);
  try {
    return Reflect.apply(code, self, args);
  } finally {
    stack.pop();
  }
}

/** The same for a function that only judges. */
export function runRule(
  kind: 'validation' | 'invariant',
  model: Model,
  code: Callable,
  self: unknown,
  args: unknown[],
): unknown {
  const { judging } = underWay;
  underWay.judging = kind;
  try {
    return runAsOwn(model, code, self, args);
  } finally {
    underWay.judging = judging;
  }
}

/** Runs `work` as no class's own code, whoever is running. */
export function runAsOutsider(work: () => void): void {
  within('ownCode', [], work);
}

/** A method that runs `code` as the class's own, under the same name and length. */
export function ownMethod(model: Model, code: Callable): Callable {
  // A method, so that it has no `prototype` and is not taken for a class.
  // oxlint-disable-next-line typescript/unbound-method
  const { method } = {
    method(this: unknown, ...args: unknown[]): unknown {
      // `runAsOwn`, written out: here the engine can tell which function `code` is, and inline it.
      expectInterrupt();
      const stack = underWay.ownCode;
      stack.push(model);
      try {
        return Reflect.apply(code, this, args);
      } finally {
        stack.pop();
      }
    },
  };
  return Object.defineProperties(method, { name: { value: code.name }, length: { value: code.length } });
}

/** Whether a function that was granted the class's rights is running. It costs no look at the stack. */
export function isInScope(model: Model, declaring: Model): boolean {
  const running = underWay.ownCode;
  for (let index = running.length - 1; index >= 0; index--) {
    if (model.descendsFrom(running[index]) || running[index].descendsFrom(declaring)) return true;
  }
  return false;
}
