// The globals at the prompt.
import { runInNewContext } from 'node:vm';
import * as t from 'io-ts';
import { printable, show, showPath } from '../../errors/show.js';
// By name, since a namespace that the build made would keep all of the core in every user's bundle.
import * as core from 'makeclass';
import * as jsonSchema from '../../json-schema/index.js';
import { onDemand } from '../../json-schema/on-demand.js';
import * as node from '../../node/index.js';
import type { MadeClass } from '../../typing/index.js';
import { findProperty } from '../../values/kinds.js';
import { UsageError } from '../terminal.js';
import { isName } from './look-up.js';

const API = { ...core, ...jsonSchema, ...node, t };

/** The prompt shares its globals with the library, so a class must not replace one that the library stands on. */
const RESERVED = new Set<string>([
  ...runInNewContext('Object.getOwnPropertyNames(globalThis)'),
  ...'Buffer TextDecoder URL classes process require setTimeout util'.split(' '),
  ...Object.keys(API),
]);

/** A class from a schema file. */
export interface Loaded {
  name: string;
  readonly Class: MadeClass;
  /** It is one of a large document's, and is made when it is first read. */
  lazy?: true;
  file: string;
  /** What to type for it: its name or, if that cannot be a variable, `classes.Name`. */
  expression: string;
}

function defineGlobal(name: string, value: unknown): void {
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
}

function defineClass(loaded: Loaded): void {
  const { name } = loaded;
  if (!loaded.lazy) return defineGlobal(name, loaded.Class);
  const set = (value: unknown): void => defineGlobal(name, value);
  Object.defineProperty(globalThis, name, { get: () => loaded.Class, set, configurable: true });
}

function expressionFor(name: string): string {
  if (!isName(name)) return `classes[${show(name)}]`;
  return RESERVED.has(name) ? showPath([name], 'classes') : name;
}

/** What is at hand at the prompt: the API, and the classes of the schema files. */
export class Workspace {
  loaded: Loaded[] = [];

  constructor(
    readonly files: string[],
    readonly options: node.LoadOptions,
  ) {
    for (const [name, value] of Object.entries(API)) defineGlobal(name, value);
    this.load();
  }

  /** Reads every file afresh. If one is broken it throws, and the classes stay as they were. */
  load(): void {
    const next = new Map<string, Loaded>();
    for (const file of new Set(this.files)) {
      const classes = node.loadClasses(file, { ...this.options, defaults: 'deep' });
      for (const name of Object.keys(classes)) {
        const rival = next.get(name)?.file;
        if (rival) throw new UsageError(printable(`${file}: the class ${show(name)} is also in ${rival}`));
        next.set(name, {
          name,
          file,
          lazy: findProperty(classes, name)?.get && true,
          expression: expressionFor(name),
          get Class() {
            return classes[name];
          },
        });
      }
    }
    for (const { name, expression } of this.loaded) if (expression === name) Reflect.deleteProperty(globalThis, name);
    this.loaded = [...next.values()];
    for (const each of this.loaded) if (each.expression === each.name) defineClass(each);
    defineGlobal(
      'classes',
      onDemand(this.loaded.map((each) => ({ name: each.name, make: () => each.Class, lazy: each.lazy }))),
    );
  }
}
