// A file as an instance that can be saved.
import type { Mixed, TypeOf } from 'io-ts';
import { enter } from '../../errors/entry.js';
import { MakeClassError, ValidationError } from '../../errors/errors.js';
import { printable, show } from '../../errors/show.js';
import { isCodec } from '../../schema/codecs.js';
import { FLAG, oneOf, Place } from '../../schema/place.js';
import type { AnyMadeClass } from '../../typing/index.js';
import { watchingHeap } from '../heap.js';
import { locateIssues } from '../located-issues.js';
import { toFileName } from '../read-data.js';
import { capture } from './capture.js';
import { isMadeClass } from './core.js';
import { readDataFile, type ReadFile } from './data-file.js';
import { classMaker, codecMaker, setBelonging, type Maker } from './subject.js';

export interface OpenOptions {
  /** Read the file as `restore` does: protected values are taken, and `transform` does not run. */
  trusted?: boolean;
  /** Which of a YAML file's documents to open, from 0. */
  document?: number;
  /** The file's format, whatever its name says. */
  format?: 'json' | 'jsonc' | 'yaml' | 'toml';
}

const OPTION_KEYS = {
  trusted: FLAG,
  document: ['a whole number from 0', (value: unknown) => Number.isInteger(value) && Number(value) >= 0] as const,
  format: oneOf('json', 'jsonc', 'yaml', 'toml'),
};

function makerFor(type: unknown, trusted: boolean): Maker {
  if (isMadeClass(type)) return classMaker(type, trusted);
  if (isCodec(type)) return codecMaker(type, trusted);
  throw new MakeClassError(`expected a class from makeClass, or a codec, got ${show(type)}`);
}

/** The same error, with each issue's place in the file. Its message has a line for each of the first issues. */
function located(error: ValidationError, { locate }: ReadFile): ValidationError {
  const issues = locateIssues(locate, error.issues);
  const lines = error.message.split('\n').map((text, index) => {
    const { file, line, column } = issues[index] ?? {};
    return !file || /^and \d+ more$/.test(text) ? text : `${printable(file)}:${line}:${column}: ${text}`;
  });
  const result = Object.assign(new ValidationError('', issues), { message: lines.join('\n') });
  Error.captureStackTrace(result, openFile);
  return result;
}

function open(read: ReadFile, make: Maker): object {
  let subject: object;
  try {
    subject = make(read.file);
  } catch (error) {
    throw error instanceof ValidationError ? located(error, read) : error;
  }
  setBelonging(subject, { file: read.file, state: capture(subject), time: Date.now(), makers: [make] });
  return subject;
}

/**
 * Reads a JSON, JSONC, YAML or TOML file as an instance, which `saveFile` can write back. Invalid data throws a
 * `ValidationError` whose issues have a `file`, `line` and `column`.
 *
 * @example
 * const config = openFile('config.yaml', Config);
 */
export function openFile<Class extends AnyMadeClass>(
  path: string | URL,
  type: Class,
  options?: OpenOptions,
): Class['prototype'];
/** With a codec, such as one for a list, it gives the codec's value, guarded. */
export function openFile<Codec extends Mixed>(
  path: string | URL,
  type: Codec,
  options?: OpenOptions,
): unknown extends TypeOf<Codec> ? object : TypeOf<Codec>;
export function openFile(path: string | URL, type: unknown, options: OpenOptions = {}): object {
  return enter(openFile, () => {
    const { trusted = false, document, format } = new Place('options').read<OpenOptions>(options, OPTION_KEYS);
    const make = makerFor(type, trusted);
    const read = readDataFile(toFileName(path), { document, format: format === 'jsonc' ? 'json' : format });
    return watchingHeap(read.file.name, () => open(read, make));
  });
}
