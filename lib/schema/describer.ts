// What the exporters ask of a data class. The answers come with the class, so the core holds no code for them.

/** One `.d.ts` or one run of Markdown pages, whose classes share their definitions. */
export interface Output {
  /** Turns any text into an identifier that the output does not have yet. */
  nameFor(text: string): string;
}

/** A data class's names in a `.d.ts`, and the lines of the members that were added to it. */
export interface ClassText {
  name: string;
  initName: string;
  members: string;
  init: string;
}

/** What a page says of any field, and of any place inside one. */
export interface Traits {
  typeName: string;
  access: 'rw' | 'ro' | 'wo';
  purpose?: string;
  fallback?: unknown;
  example?: unknown;
}

/** What a page says of one place in the data. */
export interface Entry extends Traits {
  /** As a heading spells it: `jobs.*.steps[]`. */
  path: string;
  required: boolean;
  deprecated: boolean;
  /** Labels, each with its values as text: `['Maximum', ['65535']]`. */
  limits: [label: string, texts: string[]][];
  /** The keys of each object that the value may be, where there are several. */
  forms: string[][];
  /** The definitions, and the other classes, that describe it further. */
  links: { name: string; isClass: boolean }[];
}

/** A place's entry, and then those of all the places under it. */
export type Section = Entry[];

/** What a data class's page holds. */
export interface Outline {
  fields: Map<string, Section>;
  /** The top-level keys that have no name. */
  others: Section[];
  definitions: Section[];
}

/** Describes one data class. */
export interface Describer {
  /** The interface of its instances, and the function that ends the file. That is the same for all its classes. */
  declare(output: Output, text: ClassText): [instance: string, ending: () => string];
  /** Announces a page. Call the result once all are announced; it leaves out what an earlier page has defined. */
  outline(output: Output, name: string): () => Outline;
}
