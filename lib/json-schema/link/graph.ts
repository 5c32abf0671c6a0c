// One document's subschemas as nodes, which all the classes that are made from it share.
import { Judge } from '../judge/judge.js';
import { Linker } from './link.js';
import { checkOptions, type JsonSchemaOptions, type Origin } from '../options.js';
import type { Place } from '../place.js';
import { Resolver } from './resolver.js';

/** A document, and the means to link and judge any part of it. */
export class Graph {
  readonly resolver: Resolver;
  readonly linker: Linker;
  readonly judge: Judge;

  constructor(document: unknown, options: JsonSchemaOptions, origin: Origin) {
    checkOptions(options);
    this.resolver = new Resolver(document, options, origin);
    this.linker = new Linker(this.resolver);
    this.judge = new Judge(options.formats ?? true);
  }
}

/** One of the schemas in a document that holds many. It can stand wherever a whole schema can. */
export class Component {
  constructor(
    readonly graph: Graph,
    readonly place: Place,
  ) {}
}
