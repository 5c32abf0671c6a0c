// Carries out a plan on what stands right of an `=`.
import { hasEntries } from '../data.js';
import type { Item } from '../layout/brackets.js';
import { entriesOf, type Entry, type Plan } from '../plan.js';
import type { TomlDraft } from './draft.js';
import { isFloat, keyText, valueText } from './fresh.js';
import { findAt, type Table, type TomlValue } from './tree.js';

export class TomlValues {
  constructor(
    private readonly draft: TomlDraft,
    /** An inline table's pairs are changed as any table's are. */
    private readonly editPairs: (table: Table, plan: Plan) => void,
  ) {}

  edit(old: TomlValue, plan: Plan): string {
    if (!plan.changed) return this.#written(old);
    if (!plan.entries) return valueText(this.draft.text, plan.value, old);
    if (!old.table) return this.#list(old, plan.entries);
    this.editPairs(old.table, plan);
    return this.draft.inline(old);
  }

  /** The value of a new key. A neighbour lends its quotes and brackets, but makes no float, date or long string of it. */
  fresh(value: unknown, neighbour: TomlValue | undefined): string {
    const lends = neighbour && typeof value !== 'number' && !/^(?:'''|"""|\d)/.test(this.#written(neighbour));
    return valueText(this.draft.text, value, lends ? neighbour : undefined);
  }

  /** A table's text as one value, for a place that can have no headers. Its values keep their spelling. */
  inlined(old: Table, plan: Plan, withComments = false): string {
    const { draft } = this;
    if (old.value) return this.edit(old.value, plan);
    if (!hasEntries(plan.value) || (plan.changed && !plan.entries)) return valueText(draft.text, plan.value);
    const parts = entriesOf(plan).map((entry) => {
      const part = old.elements?.[entry.from as number] ?? old.children?.get(entry.from as string);
      const text = part ? this.inlined(part, entry) : valueText(draft.text, entry.value);
      if (!old.elements) return `${keyText(entry.key)} = ${text}`;
      return `${part && withComments ? draft.notesIn(part).above : ''}  ${text},\n`;
    });
    return old.elements ? `[\n${parts.join('')}]` : `{ ${parts.join(', ')} }`;
  }

  #list(old: TomlValue, entries: Entry[]): string {
    const { draft } = this;
    const items = old.items!;
    const brackets = draft.brackets(old);
    const hasIntegers = items.some((item) => /^[+-]?\d/.test(this.#written(item)) && !isFloat(this.#written(item)));
    let neighbour = items.at(0);
    const write = ({ from, donor, ...plan }: Entry): Item => {
      if (typeof from === 'number') return { index: from, text: this.edit((neighbour = items[from]), plan) };
      const { list, value, table } = findAt(draft.tree, donor);
      if (table) return { text: this.inlined(table, { ...plan, changed: false }) };
      if (list && value) return draft.brackets(list).lend(Number(donor!.at(-1)), this.#written(value), brackets.indent);
      // Only among floats alone is a whole number one.
      const misleads = hasIntegers && isFloat(this.#written(neighbour!));
      return { text: valueText(draft.text, plan.value, misleads ? undefined : neighbour) };
    };
    return brackets.write(entries.map(write));
  }

  #written({ start, end }: TomlValue): string {
    return this.draft.text.slice(start, end);
  }
}
