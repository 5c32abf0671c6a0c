// A file's bytes after a plan, proved by reading them.
import { SchemaError } from '../../errors/errors.js';
import { show, type Path } from '../../errors/show.js';
import { isObject, isString } from '../../values/kinds.js';
import { TooLargeForHeap } from '../heap.js';
import { Source } from '../source.js';
import { decodeText, encodeText, MAX_BYTES, sourceOf, TOO_LARGE } from '../text.js';
import { parseDataFile, type DataFile, type FileFormat, type ReadFile } from './data-file.js';
import { differences, isRecord, keysOf, valueAt } from './data.js';
import { editJson } from './json/edit.js';
import { restoreLineEnds } from './layout/line-ends.js';
import type { Plan } from './plan.js';
import { editToml } from './toml/edit.js';
import { editYaml } from './yaml/edit.js';

/** Takes and gives a text whose lines all end in `\n`. */
type Editor = (source: Source, plan: Plan, document: number, endsInNewline: boolean) => string;

const EDITORS: Record<FileFormat, Editor> = { json: editJson, yaml: editYaml, toml: editToml };

/** Data that a file cannot be made to hold. */
export class Unwritable extends SchemaError {}

export function unwritable({ name }: DataFile, path: Path, reason: string): Unwritable {
  return new Unwritable(path, reason, { file: name });
}

/** What a value is, if the format has no way to write it. It never shows text, which may be write-only. */
function alien(format: FileFormat, value: unknown): string | undefined {
  if (isString(value)) return format === 'toml' && /\p{Cs}/u.test(value) ? 'half of a surrogate pair' : undefined;
  if (typeof value === 'number') return format === 'json' && !Number.isFinite(value) ? show(value) : undefined;
  if (typeof value === 'bigint')
    return format === 'toml' && BigInt.asIntN(64, value) !== value ? 'an integer of over 64 bits' : undefined;
  if (value === null) return format === 'toml' ? 'null' : undefined;
  return typeof value === 'boolean' || isObject(value) ? undefined : show(value);
}

function refuseAliens(file: DataFile, { value, changed, entries }: Plan, path: Path): void {
  if (!changed) return;
  const what = alien(file.format, value) ?? alien(file.format, path.at(-1) ?? '');
  if (what) throw unwritable(file, path, `${file.format.toUpperCase()} cannot hold ${what}`);
  for (const entry of entries ?? keysOf(value).map((key) => ({ key, value: valueAt(value, key), changed }))) {
    if (entry.changed) refuseAliens(file, entry, [...path, entry.key]);
  }
}

function editedBytes(file: DataFile, plan: Plan): Buffer {
  const form = decodeText(file.name, file.bytes);
  const { text } = sourceOf(file.name, form.text);
  const endsInNewline = text === '' || text.endsWith('\n');
  const source = new Source(file.name, endsInNewline ? text : `${text}\n`);
  const edited = EDITORS[file.format](source, plan, file.document, endsInNewline);
  return encodeText({ ...form, text: restoreLineEnds(form.text, endsInNewline ? edited : edited.slice(0, -1)) });
}

/** The file as it would be. Nothing is written. */
export function rewrite(file: DataFile, plan: Plan): ReadFile {
  if (file.format === 'toml' && !isRecord(plan.value)) throw unwritable(file, [], 'TOML cannot hold a list at the top');
  refuseAliens(file, plan, []);
  const bytes = plan.changed ? editedBytes(file, plan) : file.bytes;
  if (bytes.length > MAX_BYTES) throw unwritable(file, [], `would be ${TOO_LARGE}`);
  let read: ReadFile;
  try {
    read = parseDataFile(file, bytes, file);
  } catch (error) {
    if (!(error instanceof SchemaError) || error instanceof TooLargeForHeap) throw error;
    throw unwritable(file, [], `the new text would not read back: ${error.reason}`);
  }
  const [wrong] = plan.changed ? differences(plan.value, read.file.data) : [];
  if (wrong) throw unwritable(file, wrong, `would read back from ${file.format.toUpperCase()} as another value`);
  return read;
}
