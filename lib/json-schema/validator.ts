import type { Changed, DataView, Finding } from '../schema/data-spec.js';
import { TextTooLong } from '../values/pattern.js';
import type { Draft } from './drafts.js';
import { distinct, Explainer } from './explain.js';
import { pathOfText } from './json.js';
import { Judge } from './judge.js';
import { link } from './link.js';
import { annotation, binding, type SchemaNode } from './node.js';
import { checkOptions, type JsonSchemaOptions, type Origin } from './options.js';
import { messageOf, type Problem } from './problem.js';
import { recheck } from './recheck.js';
import { Resolver } from './resolver.js';
import { isSecret } from './secrets.js';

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
  readonly #judge: Judge;

  constructor(schema: unknown, options: JsonSchemaOptions, origin: Origin = {}) {
    checkOptions(options);
    const resolver = new Resolver(schema, options, origin);
    this.root = link(resolver);
    this.source = resolver.root.schema;
    this.draft = resolver.root.resource.dialect.draft;
    this.selfContained = resolver.documents === 1;
    this.formats = options.formats ?? true;
    this.name = options.name ?? nameFrom(annotation(binding([this.root]), 'title'));
    this.#judge = new Judge(this.formats);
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
      () => value,
    );
  }

  /** What is wrong with a document that was valid before these changes. */
  recheck(data: DataView, changed: Changed[]): Finding[] {
    return this.#findings(
      (explain) => distinct(changed.flatMap((each) => recheck(explain, this.root, data, each))),
      () => data.all(),
    );
  }

  #findings(find: (explain: Explainer) => Problem[], whole: () => unknown): Finding[] {
    try {
      return find(new Explainer(this.#judge.passes)).map((problem) => {
        const { path, code, value } = problem;
        const finding = { path, code, message: messageOf(problem) };
        return value === undefined || isSecret(this.root, path, value) ? finding : { ...finding, value };
      });
    } catch (error) {
      if (error instanceof TextTooLong) {
        return [{ path: pathOfText(whole(), error.text) ?? [], code: 'constraint', message: error.message }];
      }
      // Deep data under long chains of references can exhaust the stack, though each is within its own limit.
      if (!(error instanceof RangeError)) throw error;
      return [{ path: [], code: 'constraint', message: 'is nested too deeply to be checked against this schema' }];
    } finally {
      this.#judge.forget();
    }
  }
}
