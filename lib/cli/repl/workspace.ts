import { runInNewContext } from 'node:vm';
import * as t from 'io-ts';
import type { Host } from '../../document/make-classes.js';
import { printable, show, showPath } from '../../errors/show.js';
import * as core from '../../index.js';
import * as jsonSchema from '../../json-schema/index.js';
import * as node from '../../node/index.js';
import type { MadeClass } from '../../typing/index.js';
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
  Class: MadeClass;
  file: string;
  /** What to type for it: its name or, if that cannot be a variable, `classes.Name`. */
  expression: string;
}

function defineGlobal(name: string, value: unknown): void {
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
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
    readonly host: Host,
  ) {
    for (const [name, value] of Object.entries(API)) defineGlobal(name, value);
    this.load();
  }

  /** Reads every file afresh. If one is broken it throws, and the classes stay as they were. */
  load(): void {
    const next = new Map<string, Loaded>();
    for (const file of new Set(this.files)) {
      for (const [name, Class] of Object.entries(node.loadClasses(file, this.host))) {
        const rival = next.get(name)?.file;
        if (rival) throw new UsageError(printable(`${file}: the class ${show(name)} is also in ${rival}`));
        next.set(name, { name, Class, file, expression: expressionFor(name) });
      }
    }
    for (const { name, expression } of this.loaded) if (expression === name) Reflect.deleteProperty(globalThis, name);
    this.loaded = [...next.values()];
    for (const { name, Class, expression } of this.loaded) if (expression === name) defineGlobal(name, Class);
    defineGlobal('classes', Object.fromEntries(this.loaded.map(({ name, Class }) => [name, Class])));
  }
}
