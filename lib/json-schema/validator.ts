// Judges values under one JSON Schema, and reports what it finds.
import type { Path } from '../errors/show.js';
import type { Changed, DataView, Finding } from '../schema/data-spec.js';
import { TextTooLong } from '../values/pattern.js';
import type { Draft } from './drafts.js';
import { Explainer } from './explain/explain.js';
import { Component, Graph } from './link/graph.js';
import { member, pathWhere } from './json.js';
import type { Judge } from './judge/judge.js';
import type { Linker } from './link/link.js';
import { withMisspellings } from './explain/misspelt.js';
import { annotation, binding, type SchemaNode } from './node.js';
import type { JsonSchemaOptions, Origin } from './options.js';
import { distinct, type Problem } from './problem.js';
import { recheck } from './explain/recheck.js';
import { isSecret } from './secrets.js';
import { findingsOf } from './explain/wording.js';

/** A title as a class's name: "build settings" gives `BuildSettings`. */
function nameFrom(title: unknown): string {
  const words = typeof title === 'string' ? (title.match(/[\p{L}\d_$]+/gu) ?? []) : [];
  const name = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
  return name.replace(/^\d/, '_$&') || 'Data';
}

/** A JSON Schema, ready to judge JSON values. */
export class Validator {
  readonly name: string;
  readonly root: SchemaNode;
  /** A copy of the schema as it was given. */
  readonly source: unknown;
  readonly draft: Draft;
  /** Whether `source` is complete without `refs` or files. */
  readonly selfContained: boolean;
  readonly formats: boolean;
  readonly deepDefaults: boolean;
  /** Where the schema stands in its document. */
  readonly path: Path;
  readonly #judge: Judge;
  readonly #linker: Linker;

  constructor(schema: unknown, options: JsonSchemaOptions, origin: Origin = {}) {
    const graph = schema instanceof Component ? schema.graph : new Graph(schema, options, origin);
    const place = schema instanceof Component ? schema.place : graph.resolver.root;
    const { dialect } = place.resource;
    this.root = graph.linker.link(place);
    // Components that are linked later may refer to this one.
    this.root.shared ||= schema instanceof Component;
    this.path = place.path;
    this.source = place.schema;
    this.draft = dialect.draft;
    this.selfContained = graph.resolver.documents === 1 && !dialect.openApi;
    this.formats = options.formats ?? true;
    this.deepDefaults = options.defaults === 'deep';
    this.name = options.name ?? nameFrom(annotation(binding([this.root]), 'title'));
    this.#judge = graph.judge;
    this.#linker = graph.linker;
  }

  /** Whether a value passes one of the schema's nodes. One that cannot be checked does not. */
  passes(node: SchemaNode, value: unknown): boolean {
    try {
      return this.#judge.passes(node, value);
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    } finally {
      this.#judge.forget();
    }
  }

  /** What is wrong with a value. */
  check(value: unknown): Finding[] {
    if (this.passes(this.root, value)) return [];
    return this.#findings(
      (explain) => explain.node(this.root, value),
      (path) => path.reduce(member, value),
    );
  }

  /** What is wrong with a document that was valid before these changes. */
  recheck(data: DataView, changed: Changed[]): Finding[] {
    return this.#findings(
      (explain) => distinct(recheck(explain, this.root, data, changed)),
      ([key, ...rest]) => (key === undefined ? data.all() : rest.reduce(member, data.get(String(key)))),
    );
  }

  /** Whether an error must not show the value at a path. */
  isSecret(path: Path, value?: unknown): boolean {
    return this.#linker.hasSecrets && isSecret(this.root, path, value);
  }

  #findings(find: (explain: Explainer) => Problem[], valueAt: (path: Path) => unknown): Finding[] {
    try {
      const problems = find(new Explainer(this.#judge.passes));
      if (problems.length === 0) return [];
      const readable = (path: Path): unknown => (this.isSecret(path) ? undefined : valueAt(path));
      const discreet = (each: Problem): Problem =>
        this.isSecret(each.path, each.value) ? { ...each, value: undefined } : each;
      return findingsOf(withMisspellings(problems, this.root, readable).map(discreet));
    } catch (error) {
      if (error instanceof TextTooLong) {
        return [
          {
            path: pathWhere(valueAt([]), (each) => each === error.text) ?? [],
            code: 'constraint',
            message: error.message,
          },
        ];
      }
      // Deep data under long chains of references can exhaust the stack, though each is within its own limit.
      if (!(error instanceof RangeError)) throw error;
      return [{ path: [], code: 'constraint', message: 'is nested too deeply to be checked against this schema' }];
    } finally {
      this.#judge.forget();
    }
  }
}

/** The validator behind each data class's `DataSpec` and each codec, for the tools that explore a schema. */
export const validators = new WeakMap<object, Validator>();
