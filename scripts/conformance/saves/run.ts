// Edits a file at random, and saves it after each edit.
import { snapshot } from 'makeclass';
import type { fromJsonSchema } from 'makeclass/json-schema';
import { openFile, readData, saveFile } from 'makeclass/node';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { randomEdit, type Below, type FileEdit } from './edits.js';
import { faultAfter } from './faults.js';
import { readerFor } from './readers.js';

export interface Run {
  /** The kind of each edit that was saved. */
  saved: FileEdit['kind'][];
  fault?: string;
}

/** `make` makes an edit, and says whether the class took it. The run ends at its first fault. */
export function editAndSave(
  file: string,
  Class: ReturnType<typeof fromJsonSchema>,
  { edits, below, make }: { edits: number; below: Below; make: (edit: () => unknown) => boolean },
): Run {
  const instance = openFile(file, Class);
  const saved: Run['saved'] = [];
  const textOf = (): string => readFileSync(file, 'utf8').replace(/^\ufeff/, '');
  const dataOf = (): object => snapshot(instance, { writeOnly: true });
  for (let step = 0; step < edits; step++) {
    const edit = randomEdit(dataOf(), below, !file.endsWith('.toml'));
    if (!edit || !make(() => edit.make(instance))) continue;
    const [before, data] = [textOf(), dataOf()];
    let fault: string | undefined;
    try {
      saveFile(instance);
      fault = isDeepStrictEqual(readData(file), data)
        ? faultAfter(edit, [before, textOf()], data, readerFor(file))
        : 'it reads back as other data';
    } catch (error) {
      fault = String(error);
    }
    const what = `${edit.kind} of ${JSON.stringify(edit.list ?? edit.targets)}`;
    if (fault) return { saved, fault: `${what}: ${fault}\n--- before\n${before}\n--- after\n${textOf()}` };
    saved.push(edit.kind);
  }
  return { saved };
}
