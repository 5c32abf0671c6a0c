// The errors that users catch, and the issues in them.
import { currentEntry, enter } from './entry.js';
import { printable, showPath, type Path } from './show.js';

/** The kind of rule that a value broke. */
export type IssueCode = 'type' | 'constraint' | 'required' | 'unknown' | 'invariant' | 'protected';

/** One thing that is wrong with a value. One from `openFile` also has its place in the file. */
export interface Issue extends Partial<Position> {
  /** Where, from the instance down: `['lines', 0, 'qty']`. Empty for the instance as a whole. */
  path: (string | number)[];
  code: IssueCode;
  /** What was expected and what came, without the path. */
  message: string;
}

/** A place in a file. Lines and columns count from 1, and are absent where a parser gives none. */
export interface Position {
  file: string;
  line?: number;
  column?: number;
}

const MOST_ISSUES_SHOWN = 20;

/** The base of every error that makeclass throws. Its stack trace starts at the user's line. */
export class MakeClassError extends TypeError {
  constructor(message: string, options?: ErrorOptions) {
    const entry = currentEntry();
    const { stackTraceLimit } = Error;
    // Taking a stack is most of an error's cost, and the one that `super` takes would be replaced.
    const skips = entry && stackTraceLimit && Reflect.set(Error, 'stackTraceLimit', 0);
    super(message, options);
    if (skips) Error.stackTraceLimit = stackTraceLimit;
    // V8 takes any function or class here; its declared type is narrower.
    // Bun has no frame for an entry that ended in its call of `enter`.
    if (entry) Error.captureStackTrace?.(this, 'Bun' in globalThis ? enter : (entry as () => void));
  }
}

/** A value breaks a rule. `issues` lists every problem that was found. */
export class ValidationError extends MakeClassError {
  declare readonly issues: Issue[];

  constructor(className: string, issues: Issue[]) {
    const lines = issues
      .slice(0, MOST_ISSUES_SHOWN)
      .map((each) => `${showPath(each.path, className)}: ${each.message}`);
    if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
    super(lines.join('\n'));
    this.issues = issues;
  }
}

/** A field was read or written by code that may not, or a `new: false` class was constructed from outside. */
export class AccessError extends MakeClassError {
  /** The field's name; `constructor` for `new: false`. */
  declare readonly field: string;
  declare readonly code: 'read-only' | 'write-only' | 'protected';

  constructor(className: string, field: string, code: AccessError['code'], reason: string) {
    super(`${showPath([field], className)}: ${reason}`);
    this.field = field;
    this.code = code;
  }
}

/** A mistake in a schema, or a file that cannot be read. */
export class SchemaError extends MakeClassError {
  /** Where in the schema: `['rw', 'age', 'isa']`. */
  declare readonly path: Path;
  /** The message without the place. */
  declare readonly reason: string;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly column?: number;

  constructor(path: readonly (string | number)[], reason: string, where: { root?: string } & Partial<Position> = {}) {
    const { root, ...position } = where;
    const file = [position.file, position.line, position.column].filter((part) => part !== undefined).join(':');
    super([printable(file), showPath(path, root), printable(reason)].filter(Boolean).join(': '));
    Object.assign(this, { path: [...path] }, position);
    Object.defineProperty(this, 'reason', { value: reason });
  }
}

/** A lazy value or a component class cannot be produced. */
export class BuildError extends MakeClassError {}

/** Notes where the user's code is now. The library's errors from work that runs later get that stack in place of none. */
export function keepStack(): <T>(work: () => T) => T {
  const here = new MakeClassError('');
  return (work) => {
    try {
      return work();
    } catch (error) {
      if (error instanceof MakeClassError) error.stack = here.stack?.replace(/^MakeClassError.*/, () => String(error));
      throw error;
    }
  };
}

// Spelled out, because a minifier renames the classes.
for (const [name, type] of Object.entries({ MakeClassError, ValidationError, AccessError, SchemaError, BuildError })) {
  Object.defineProperty(type.prototype, 'name', { value: name, writable: true, configurable: true });
}
