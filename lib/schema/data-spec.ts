// What the core needs from an outside validator, such as a JSON Schema's, to make a class of it.
import type { Issue } from '../errors/errors.js';
import type { Path } from '../errors/show.js';
import type { Describer } from './describer.js';

/** An instance's stored data, as plain JSON values that must not be changed or kept. */
export interface DataView {
  /** One top-level value, or `undefined` when it is absent. Costs nothing. */
  get(key: string): unknown;
  /** The whole document. Costs one step for each top-level key. */
  all(): Record<string, unknown>;
}

/** A place in the data that a write has touched. */
export interface Changed {
  /** The value that was set or removed, or the array whose items came, left or moved. */
  path: Path;
  /** For such an array, where its new items are. All its other items were in it before. */
  added?: number[];
}

/** An issue that an outside validator found. The core adds ", got …" from `value`, unless that is write-only. */
export interface Finding extends Issue {
  value?: unknown;
  /** Follows the value, and shows only if it does: `; did you mean "nuget"?`. */
  hint?: string;
}

/** A named property of a data class. Any name will do, `toJSON` and `constructor` included. */
export interface DataField {
  name: string;
  access: 'rw' | 'ro' | 'wo';
  /** For `meta` and generated docs; only `check` enforces it. */
  required: boolean;
  /** For `meta` and generated docs: `string`, `integer | null`. */
  typeName: string;
  /** What the field reads as while it is absent. It is stored once something writes into it. */
  fallback?: unknown;
  purpose?: string;
  example?: unknown;
}

/**
 * A class of JSON data whose rules an outside validator holds. The core keeps each value JSON, copies and guards it,
 * keeps undeclared keys as state, and undoes any change for which `check` has a finding.
 */
export interface DataSpec {
  name: string;
  purpose?: string;
  fields: DataField[];
  describer: Describer;
  /** Judges data that was valid before these changes. `changed` is `undefined` for a new instance. */
  check(data: DataView, changed: Changed[] | undefined): Finding[];
  /**
   * Only under `defaults: 'deep'`: the valid default of the absent key at the end of a path of two or more steps, if
   * it has one. The object that lacks the key is there, or is itself a default. The result is shared, so copy it.
   */
  fallbackAt?(data: DataView, path: Path): unknown;
  /**
   * The class's JSON Schema for a Standard Schema target, or its own when none is given. Throws if it has none.
   * With `output` it describes an instance's JSON, which lacks the write-only fields.
   */
  jsonSchema(target: string | undefined, output?: boolean): Record<string, unknown>;
}

/** What marks a codec from a JSON Schema, whose values are JSON data too. */
export interface DataCodec {
  /** As `DataSpec.fallbackAt`, for a path of one or more steps from the codec's value. */
  fallbackAt(path: Path): unknown;
}
