// Writes an instance's changes into its file.
import { resolve } from 'node:path';
import { unknown as anything } from 'io-ts';
import { enter } from '../../errors/entry.js';
import { MakeClassError, SchemaError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { FLAG, Place } from '../../schema/place.js';
import { isPlainObject } from '../../values/kinds.js';
import { formatOfName } from '../formats/format.js';
import { watchingHeap } from '../heap.js';
import { toFileName } from '../read-data.js';
import { capture, type Capture } from './capture.js';
import { classOfInstance, identityOf, isChanging } from './core.js';
import { editableFormat, type DataFile } from './data-file.js';
import { provenFile } from './prove.js';
import { holds, realFile, replaceFile } from './replace-file.js';
import { belongingOf, classMaker, codecMaker, setBelonging, type Belonging } from './subject.js';

export interface SaveOptions {
  /** Overwrite a file that has changed since it was read, or that the instance was not opened from. */
  force?: boolean;
}

const NO_STATE: Capture = { data: undefined, lists: new Map(), classes: new Map() };

/** The file to write, with the content that the changes are made to. */
function targetOf(name: string, old: DataFile | undefined): DataFile {
  const path = resolve(name);
  if (old && realFile(path) === realFile(old.path)) return old;
  const format = editableFormat(name, formatOfName(name) ?? old?.format ?? 'json');
  if (old?.format === format) return { ...old, name, path };
  if (old && old.documents > 1) {
    const reason = `would lose the other documents of ${show(old.name)}, since ${format.toUpperCase()} holds only one`;
    throw new SchemaError([], reason, { file: name });
  }
  return { name, path, format, bytes: Buffer.alloc(0), document: 0, documents: 0, data: undefined };
}

/** Nobody has said how such a file will be opened, so it is enough that one of the two ways gives the state back. */
function neverOpened(subject: object, file: DataFile): Belonging {
  const Class = classOfInstance(subject);
  const makers = Class ? [classMaker(Class, false), classMaker(Class, true)] : [codecMaker(anything, false)];
  return { file, state: NO_STATE, time: 0, makers };
}

/**
 * Writes what has changed since `openFile`, or since the last save, and leaves every other byte of the file as it is.
 * With a `path`, it writes there instead, and the instance belongs to that file from then on.
 * If it throws, the file is as it was.
 *
 * @example
 * config.port = 8080;
 * saveFile(config);
 */
export function saveFile(instance: object, path?: string | URL, options?: SaveOptions): void;
export function saveFile(instance: object, options: SaveOptions): void;
export function saveFile(instance: object, second?: string | URL | SaveOptions, third?: SaveOptions): void {
  enter(saveFile, () => {
    const [path, options = {}] =
      isPlainObject(second) && !third ? [undefined, second] : [second as string | URL | undefined, third];
    const { force } = new Place('options').read<SaveOptions>(options, { force: FLAG });
    if (!identityOf(instance)) {
      throw new MakeClassError(
        `expected an instance of a class from makeClass, or a list from openFile, got ${show(instance)}`,
      );
    }
    if (isChanging())
      throw new MakeClassError(
        'cannot save inside a transaction or a write, which may yet be taken back; save after it',
      );
    const old = belongingOf(instance);
    const target = path === undefined ? old?.file : targetOf(toFileName(path), old?.file);
    if (!target)
      throw new MakeClassError('this was not opened from a file: give saveFile a path, or what openFile returned');
    const belonging = old ?? neverOpened(instance, target);
    const state = watchingHeap(target.name, () => capture(instance));
    const file = watchingHeap(target.name, () => provenFile(instance, state, belonging, target));
    const own = target === old?.file ? target.bytes : null;
    const isDone = own?.equals(file.bytes) && (!force || holds(file.path, own));
    if (!isDone) replaceFile({ ...file, expected: force ? undefined : own, original: old?.file.path });
    setBelonging(instance, { ...belonging, file, state });
  });
}
