// The static types of transactions, `merge` and `snapshot`.
import type { Carrying, Subclasses } from './api.js';
import type { Patch } from './made.js';
import type { NamedKeys } from './tools.js';

type Whole =
  | readonly unknown[]
  | Date
  | RegExp
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>
  | PromiseLike<unknown>
  | ((...args: never[]) => unknown);

/** A value, or for an object or an instance some of its keys, at any depth. */
type Merged<Value> = Value extends Whole
  ? Value
  : Value extends object
    ? '~types' extends NamedKeys<Value>
      ? Value
      : { [Key in keyof Value]?: Merged<Value[Key]> | undefined }
    : Value;

/** A read-only field is no obstacle to what is inside an instance there, so its object may be merged into. */
type Inside<Data, Writable> = {
  [Key in keyof Data as Key extends keyof Writable ? never : Key]?: Exclude<Extract<Merged<Data[Key]>, object>, Whole>;
};

export type Merge = <Instance extends object, Data = Instance, Writable = Instance>(
  instance: Carrying<Instance, { data: Data; writable: Writable }>,
  patch: NoInfer<Merged<Patch<Data, Writable>> & Inside<Data, Writable>>,
) => Instance;

export type Transaction = <Result>(work: () => Result extends PromiseLike<unknown> ? never : Result) => Result;

export interface SnapshotOptions extends Subclasses {
  /** Include the write-only values. */
  writeOnly?: boolean;
}

/** The first signature is for `any`, and the last for tools that take the function's type. */
export interface Snapshot {
  (instance: { '~types': unknown }, options?: SnapshotOptions): Record<string, unknown>;
  (list: readonly unknown[], options?: SnapshotOptions): unknown[];
  (instance: object, options?: SnapshotOptions): Record<string, unknown>;
}
