// What `set` asks of a schema: whether data is valid, what a class forbids to change, and what a missing key reads as.
import type { Issue } from '../../errors/errors.js';
import type { Path } from '../../errors/show.js';
import { classOf } from '../../json-schema/class.js';
import { issuesIn } from '../../json-schema/codec.js';
import { typesOf } from '../../json-schema/node.js';
import { Validator } from '../../json-schema/validator.js';
import { classOfInstance, dataOf, isReadOnly, partsOf, unstoredDefault } from '../../node/save/core.js';
import { copyOf, keysOf, valueAt } from '../../node/save/data.js';
import { planChange, type Plan } from '../../node/save/plan.js';
import type { Definition } from '../../node/schema-file.js';
import type { MadeClass } from '../../typing/index.js';

/** The read-only fields that a plan changes. A write inside a nested instance follows that one's own rules. */
function* readOnlyPaths(plan: Plan, old: unknown, live: unknown, path: Path, lockedAt?: Path): Generator<Path> {
  const isInstance = classOfInstance(live) !== undefined;
  const lock = isInstance && plan.entries ? undefined : lockedAt;
  if (!plan.entries) return yield* plan.changed && lock ? [lock] : [];
  const lockOf = (key: Path[number]): Path | undefined => (isReadOnly(live, key) ? [...path, key] : lock);
  const kept = new Set(plan.entries.filter(({ key, from }) => key === from).map(({ key }) => key));
  const parts = partsOf(live, plan.value);
  for (const key of keysOf(old)) if (!kept.has(key) && lockOf(key)) yield lockOf(key)!;
  for (const entry of plan.entries) {
    const { key, from } = entry;
    if (key !== from && lockOf(key)) yield lockOf(key)!;
    else if (entry.changed)
      yield* readOnlyPaths(entry, valueAt(old, from ?? key), valueAt(parts, key), [...path, key], lockOf(key));
  }
}

export class Rules {
  readonly #Class?: MadeClass;

  constructor(private readonly definition: Definition) {
    if (!(definition instanceof Validator)) this.#Class = definition;
    else if (typesOf(definition.root).includes('object')) this.#Class = classOf(definition);
  }

  /** What a file with no data in it starts as. */
  get empty(): object {
    return this.#Class ? {} : [];
  }

  issuesIn(data: unknown): Issue[] {
    if (this.definition instanceof Validator) return issuesIn(this.definition, data);
    const result = this.definition.decode(copyOf(data));
    return 'left' in result ? result.left.issues : [];
  }

  /** For a plan that leaves the data valid. A read-only field that was wrong before may be put right. */
  accessIssues(before: unknown, plan: Plan): Issue[] {
    const paths = new Map(
      Array.from(readOnlyPaths(plan, before, this.#instanceOf(plan.value), []), (path) => [String(path), path]),
    );
    const wrong = paths.size > 0 ? this.issuesIn(before) : [];
    return [...paths.values()]
      .filter((path) => !wrong.some((issue) => path.every((step, depth) => issue.path[depth] === step)))
      .map((path) => ({ path, code: 'protected', message: 'is read-only' }));
  }

  /** What valid data that lacks the path reads as there. */
  defaultAt(data: unknown, path: Path): unknown {
    let live = this.#instanceOf(data) as unknown;
    let value = live && dataOf(live);
    for (const key of path)
      [live, value] = [valueAt(partsOf(live, value), key), valueAt(value, key) ?? unstoredDefault(live, key)];
    return planChange({ file: undefined, before: undefined, now: value, live }).value;
  }

  #instanceOf(data: unknown): object | undefined {
    const result = this.#Class?.decode(copyOf(data));
    return result && 'right' in result ? result.right : undefined;
  }
}
