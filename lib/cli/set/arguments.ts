// Reads the PATH and PATH=VALUE arguments of `set`.
import { printable, show } from '../../errors/show.js';
import { exactInteger } from '../../node/formats/entries.js';
import { parseJson } from '../../node/formats/json.js';
import { Source } from '../../node/source.js';
import { UsageError } from '../terminal.js';

/** The step `[]`, which is one past the end of a list. */
export const APPEND = Symbol('[]');

export type Step = string | number | typeof APPEND;

export interface Assignment {
  steps: Step[];
  /** What the value may mean, the likelier first. */
  readings: unknown[];
}

const STEP = /(?:^|(?!^)\.)([^.[\]=]+)|\[(\d*|"(?:[^"\\]|\\.)*"|'[^']*')\]/gy;
const SPELLING = `a path is written as jobs.test.steps[0].run, or in the shell's quotes as 'paths["a.b"]'`;

function mistake(argument: string, reason: string): UsageError {
  return new UsageError(printable(`${reason} in ${show(argument)}; ${SPELLING}`));
}

function parseOr(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The steps that an argument starts with, and the rest of it. */
function readSteps(argument: string): [steps: Step[], rest: string] {
  let end = 0;
  const steps = Array.from(argument.matchAll(STEP), ([all, name, inner]): Step => {
    end += all.length;
    if (name !== undefined) return name;
    if (!/^["']/.test(inner)) return inner ? Number(inner) : APPEND;
    const key = inner[0] === '"' ? parseOr(inner) : inner.slice(1, -1);
    if (key === undefined) throw mistake(argument, 'a key has a wrong escape');
    return key as string;
  });
  if (steps.length === 0) throw mistake(argument, 'expected a path');
  return [steps, argument.slice(end)];
}

function readingsOf(text: string): unknown[] {
  const json = parseOr(text);
  if (json === undefined || json === Infinity || json === -Infinity) return [text];
  // The reader of files refuses a repeated key and a depth past the limit.
  if (typeof json !== 'number') return [parseJson(new Source('VALUE', text))[0].data, text];
  if (String(json) === text) return [json, text];
  return [text, /^-?\d+$/.test(text) ? exactInteger(BigInt(text)) : json];
}

export function readAssignment(argument: string): Assignment {
  const [steps, rest] = readSteps(argument);
  if (rest[0] !== '=')
    throw mistake(argument, rest ? `cannot read ${show(rest)}` : 'expected PATH=VALUE, but there is no =');
  return { steps, readings: readingsOf(rest.slice(1)) };
}

export function readPath(argument: string): Step[] {
  const [steps, rest] = readSteps(argument);
  if (rest || steps.includes(APPEND)) throw mistake(argument, `--unset cannot read ${show(rest || '[]')}`);
  return steps;
}
