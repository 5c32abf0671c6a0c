// Makes what a user edits from a file's data, and remembers which file it belongs to.
import type { Mixed } from 'io-ts';
import { MakeClassError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { restore } from '../../operations.js';
import type { MadeClass } from '../../typing/index.js';
import type { Capture } from './capture.js';
import { holderClass, identityOf } from './core.js';
import type { DataFile } from './data-file.js';
import { copyOf, isEqual } from './data.js';

/** Gives an instance or a guarded container, or throws a `ValidationError`. */
export type Maker = (file: DataFile) => object;

export interface Belonging {
  file: DataFile;
  /** The state when the file was opened or last saved. */
  state: Capture;
  /** When it was opened. */
  time: number;
  /** The ways that it may be opened. */
  makers: Maker[];
}

const belongings = new WeakMap<object, Belonging>();

export function belongingOf(subject: object): Belonging | undefined {
  return belongings.get(identityOf(subject)!);
}

export function setBelonging(subject: object, belonging: Belonging): void {
  const { file, state } = belonging;
  // Most files hold just their state, and one copy will do for both.
  const data = isEqual(file.data, state.data) ? state.data : file.data;
  belongings.set(identityOf(subject)!, { ...belonging, file: { ...file, data } });
}

function construct(Class: MadeClass, data: unknown, trusted: boolean): object {
  if (trusted) return restore(Class, data);
  const result = Class.decode(data);
  if ('left' in result) throw result.left;
  return result.right;
}

// The data is copied because a field with no type holds its value by reference, and a constructor may change its argument.
export function classMaker(Class: MadeClass, trusted: boolean): Maker {
  return ({ data }) => construct(Class, data === undefined ? {} : copyOf(data), trusted);
}

export function codecMaker(codec: Mixed, trusted: boolean): Maker {
  const make = classMaker(holderClass(codec), trusted);
  return (file) => {
    const data = file.data !== undefined ? file.data : codec.decode({})._tag === 'Right' ? {} : [];
    const value: unknown = Reflect.get(make({ ...file, data: { value: data } }), 'value');
    if (identityOf(value)) return value as object;
    throw new MakeClassError(
      `${show(file.name)} holds neither an object nor a list, so there is nothing to edit; use readData`,
    );
  };
}
