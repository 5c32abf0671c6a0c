// The plugin's own assertions.
import { ValidationError, type Issue } from '../errors/errors.js';
import { show, showPath } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { modelOf } from '../model/model.js';
import { Built, findState, MODEL, peek, SELF, type State } from '../model/state.js';
import { factsOf } from '../schema/registry.js';
import type { MadeClass } from '../typing/index.js';
import { isString } from '../values/kinds.js';
import { tryWrite } from './try-write.js';

/** Whether the assertion holds, and what to say if that is not what was expected. */
type Verdict = [holds: boolean, ifFalse: string, ifTrue: string];

/** An assertion that was asked of the wrong thing. It fails with `.not` too, so that a slip cannot pass. */
class Misuse extends Error {}

function indented({ message }: Error): string {
  return message.replace(/^/gm, '  ');
}

function decode(subject: unknown, data: unknown): [name: string, error?: ValidationError] {
  if (!factsOf(subject)) throw new Misuse(`expected a class from makeClass, got ${show(subject)}`);
  const result = (subject as MadeClass).decode(data); // Only a made class has facts.
  return [modelOf(subject).name, result._tag === 'Left' ? result.left : undefined];
}

function stateOfSubject(subject: unknown): State {
  const state = findState(subject);
  if (!state) throw new Misuse(`expected an instance of a class from makeClass, got ${show(subject)}`);
  return state;
}

function isAt({ path }: Issue, wanted: string | Issue['path']): boolean {
  if (isString(wanted)) return wanted === showPath(path) || wanted === path.join('.');
  return path.length === wanted.length && path.every((key, index) => String(key) === String(wanted[index]));
}

function accept(subject: unknown, data: unknown): Verdict {
  const [name, error] = decode(subject, data);
  return [
    !error,
    `expected ${name} to accept ${show(data)}, but it was refused:\n${error && indented(error)}`,
    `expected ${name} not to accept ${show(data)}`,
  ];
}

function refuse(subject: unknown, data: unknown, path?: string | Issue['path']): Verdict {
  if (path !== undefined && !isString(path) && !Array.isArray(path)) {
    throw new Misuse(`expected a path, as text or as a list of keys, got ${show(path)}`);
  }
  const [name, error] = decode(subject, data);
  const place = path === undefined ? '' : ` at ${(isString(path) ? path : showPath(path)) || 'the top'}`;
  const claim = `to refuse ${show(data)}${place}, but ${error ? `its issues are:\n${indented(error)}` : 'it was accepted'}`;
  const holds = !!error?.issues.some((issue) => path === undefined || isAt(issue, path));
  return [holds, `expected ${name} ${claim}`, `expected ${name} not ${claim}`];
}

function refuseWrite(subject: unknown, name: string, value: unknown): Verdict {
  const state = stateOfSubject(subject);
  const model = state[MODEL].refresh();
  if (!isString(name)) throw new Misuse(`expected a field's name, got ${show(name)}`);
  const error = tryWrite(state[SELF], name, value);
  const field = model.named[name] ?? model.properties[name];
  // A misspelt name is refused whatever the value is. A JSON Schema's verdict on an extra key is a real one.
  if (!field && !model.data && error instanceof ValidationError && error.issues[0].code === 'unknown') {
    throw new Misuse(error.message);
  }
  const write = `${showPath([name], model.name)} = ${field?.access === 'wo' ? '<write-only>' : show(value)}`;
  return [
    !!error,
    `expected ${write} to be refused, but it was accepted`,
    `expected ${write} to be accepted, but it was refused:\n${error && indented(error)}`,
  ];
}

function built(subject: unknown, name: string): Verdict {
  const state = stateOfSubject(subject);
  const model = state[MODEL].refresh();
  const field = model.named[name];
  if (!field?.lazy) {
    const lazy = model.fields.flatMap((each) => (each.lazy ? each.name : []));
    throw new Misuse(`${model.name} has no lazy field ${show(name)}${suggest(String(name), lazy)}`);
  }
  const slot = peek(state, field);
  const path = showPath([name], model.name);
  return [
    slot instanceof Built,
    `expected ${path} to have been built${slot === undefined ? '' : ', but its value was given'}`,
    `expected ${path} not to have been built`,
  ];
}

/** Adds `accept`, `refuse`, `refuseWrite` and `built`. */
export function addAssertions({ Assertion, AssertionError }: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  const judges: Record<string, (subject: unknown, ...args: never[]) => Verdict> = {
    accept,
    refuse,
    refuseWrite,
    built,
  };
  for (const [name, judge] of Object.entries(judges)) {
    Assertion.addMethod(name, function (this: Chai.AssertionStatic, ...args: unknown[]) {
      // Not `this.assert`, which would take a `#{this}` in the user's data for a placeholder.
      const fail = (text: string): never => {
        const message = [utils.flag(this, 'message'), text].filter(Boolean).join(': ');
        throw new AssertionError(message, undefined, utils.flag(this, 'ssfi'));
      };
      try {
        const [holds, ifFalse, ifTrue] = judge(utils.flag(this, 'object'), ...(args as never[])); // Each checks its own.
        if (holds === !!utils.flag(this, 'negate')) fail(holds ? ifTrue : ifFalse);
      } catch (error) {
        if (error instanceof Misuse) fail(error.message);
        throw error;
      }
    });
  }
}
