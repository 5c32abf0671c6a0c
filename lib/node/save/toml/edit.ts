// Carries out a plan on the tables of a TOML text.
import type { Source } from '../../source.js';
import { hasEntries, isRecord } from '../data.js';
import { collationOf, placeKeys } from '../layout/order.js';
import { unmoved } from '../match.js';
import { entriesOf, type Entry, type Plan } from '../plan.js';
import { byRank, TomlDraft, type Notes, type RankedSection } from './draft.js';
import { keyText } from './fresh.js';
import { isTableList, newSections } from './new-tables.js';
import { findAt, hasHeaders, tomlTree, type Section, type Table } from './tree.js';
import { TomlValues } from './values.js';

/** Where a table's new text goes. */
interface Home {
  /** The parts of its header's key. An inline table, and all in it, can have no header. */
  path?: string[];
  /** The section for its pairs, and what their keys start with. */
  section: () => Section;
  prefix: string;
}

/** Just before the item of that rank, and after all that is before it. */
const BEFORE = 0.5;

const inPlace = (sections: Section[]): RankedSection[] =>
  sections.map((section) => ({ section, rank: section.index! }));
const atRank = (rank: number, sections: Section[]): RankedSection[] => sections.map((section) => ({ section, rank }));
const unranked = (ranked: RankedSection[]): Section[] => ranked.map(({ section }) => section);
const ownHome = ({ section }: Table, path?: string[]): Home => ({ path, section: () => section!, prefix: '' });

/** Whether the text that a key has can be made to hold the plan's value. */
function canStay(old: Table | undefined, { changed, entries, value }: Plan): old is Table {
  if (!old || !changed || old.value) return !!old;
  return !!entries && (old.elements ? isTableList(value) : entries.length > 0 || !!old.section);
}

class TomlEditor {
  readonly #values: TomlValues;

  constructor(private readonly draft: TomlDraft) {
    this.#values = new TomlValues(draft, (table, plan) => this.table(table, plan, ownHome(table)));
  }

  /** Changes a table's pairs, and gives the sections that it then has, in order. */
  table(table: Table, plan: Plan, home: Home): RankedSection[] {
    const leaving = new Set(table.children?.values());
    const getsHeader = this.#headerRule(table, home);
    const [paired, headed]: Entry[][] = [[], []];
    for (const entry of entriesOf(plan)) {
      const old = table.children?.get(entry.from as string);
      const hadHeaders = !old || hasHeaders(old);
      const stays = canStay(old, entry) && leaving.delete(old);
      (hadHeaders && (stays || getsHeader(entry)) ? headed : paired).push(entry);
    }
    for (const child of leaving) for (const pair of child.pairs) this.draft.rank(pair);
    const own = inPlace(table.section ? [table.section] : []);
    return byRank([...own, ...this.#group(table, paired, home, false), ...this.#group(table, headed, home, true)]);
  }

  /** The children that are written as pairs, or those that have headers. Each kind has an order of its own. */
  #group(table: Table, entries: Entry[], home: Home, headed: boolean): RankedSection[] {
    const written = [...(table.children ?? [])].filter(([, child]) => hasHeaders(child) === headed);
    const ranksOf = (child: Table): number[] => (headed ? child.sections : child.pairs).map(({ index }) => index!);
    const names = written.map(([name]) => name);
    const placed = placeKeys(names, entries);
    const stays = unmoved(placed.map(({ index }) => index));
    let neighbour = written.at(0)?.[1];
    let rank = neighbour ? ranksOf(neighbour)[0] - BEFORE : headed ? (table.sections.at(-1)?.index ?? 0) : 0;
    return placed.flatMap(({ index, entry }) => {
      const old = table.children?.get(entry.from as string);
      const hasMoved = !stays.has(index!);
      if (index !== undefined) neighbour = old;
      if (!hasMoved) rank = ranksOf(old!).reduce((a, b) => Math.max(a, b), rank);
      if (canStay(old, entry)) {
        if (hasMoved) for (const pair of old.pairs) this.draft.rank(pair, rank);
        const sections = this.#child(old, entry, home);
        return headed && hasMoved ? atRank(rank, unranked(sections)) : sections;
      }
      const notes = this.#notesLeft(old, entry);
      const name = keyText(entry.key);
      if (headed) return atRank(rank, newSections(this.draft, entry, [...home.path!, name], neighbour, notes));
      this.draft.addPair(home.section(), {
        rank,
        key: home.prefix + name,
        notes,
        ...this.#newValue(entry, old, neighbour),
      });
      return [];
    });
  }

  /** Which new tables get a header: all but those among inline tables, and those that have a place among sorted pairs. */
  #headerRule({ children, section }: Table, { path, prefix }: Home): (entry: Entry) => boolean {
    let prefersHeaders: boolean | undefined;
    const askSiblings = (): boolean => {
      const siblings = [...(children?.values() ?? [])];
      const hasInline = siblings.some(({ value }) => value?.table ?? value?.items?.[0]?.table);
      if (path?.length === 0) return !hasInline || siblings.some(hasHeaders);
      return !hasInline && (siblings.some(hasHeaders) || !collationOf([...(children?.keys() ?? [])]));
    };
    return ({ value, donor }) => {
      if (!path || prefix || !(isTableList(value) || isRecord(value))) return false;
      // A pair would need a header for its parent instead.
      if (!hasEntries(value)) return !section && !!children;
      const { table: moved } = findAt(this.draft.tree, donor);
      return moved ? hasHeaders(moved) : (prefersHeaders ??= askSiblings());
    };
  }

  #child(old: Table, entry: Entry, home: Home): RankedSection[] {
    const { draft } = this;
    const name = entry.key === entry.from ? old.mentions[0].text : this.#rename(old, keyText(entry.key));
    if (!entry.changed) return inPlace(old.sections);
    if (old.value) {
      const { start, end } = old.value;
      draft.splice(old.pairs[0], { start, end, text: this.#values.edit(old.value, entry) });
      return [];
    }
    const path = home.path && [...home.path, name];
    if (old.elements) return this.#elements(old, entry.entries!, path!);
    if (old.section) return this.table(old, entry, ownHome(old, path));
    const prefix = `${home.prefix}${name}.`;
    if (!hasHeaders(old)) return this.table(old, entry, { path, section: () => old.pairs[0].section, prefix });
    // Only its children have headers, so a pair needs a new one.
    const made: Section[] = [];
    const section = (): Section => (made[0] ??= draft.addSection(`[${path!.join('.')}]`));
    const sections = this.table(old, entry, { path, section, prefix: '' });
    return [...atRank(old.sections[0].index! - BEFORE, made), ...sections];
  }

  #rename(old: Table, name: string): string {
    const mentions = new Set(old.mentions);
    for (const owner of [...old.pairs, ...old.sections]) {
      const parts = ('key' in owner ? owner : owner.header!).key.filter((part) => mentions.has(part));
      this.draft.respell(owner, parts, name);
    }
    return name;
  }

  /** A header belongs to the last element above it, so an element that moves takes all its sections along. */
  #elements({ elements = [], sections }: Table, entries: Entry[], path: string[]): RankedSection[] {
    const stays = unmoved(entries.map(({ from }) => from as number | undefined));
    let rank = sections[0].index! - BEFORE;
    let [neighbour] = elements;
    return entries.flatMap((entry) => {
      if (typeof entry.from !== 'number') return atRank(rank, newSections(this.draft, entry, path, neighbour));
      const old = (neighbour = elements[entry.from]);
      const own = entry.changed ? this.table(old, entry, ownHome(old, path)) : inPlace(old.sections);
      if (!stays.has(entry.from)) return atRank(rank, unranked(own));
      rank = own.at(-1)!.rank;
      return own;
    });
  }

  /** A table that is replaced by another kind of value leaves that its comments. */
  #notesLeft(old: Table | undefined, { entries }: Plan): Notes | undefined {
    return old && !entries
      ? this.draft.notesOf(old.section ?? old.elements?.[0].section ?? old.pairs[0] ?? old.sections[0])
      : undefined;
  }

  #newValue(entry: Entry, old: Table | undefined, neighbour: Table | undefined): { value: string; notes?: Notes } {
    const { table: moved } = findAt(this.draft.tree, entry.donor);
    if (moved)
      return { value: this.#values.inlined(moved, { ...entry, changed: false }), notes: this.draft.notesIn(moved) };
    return {
      value:
        old && entry.entries
          ? this.#values.inlined(old, entry, true)
          : this.#values.fresh(entry.value, neighbour?.value),
    };
  }
}

export function editToml(source: Source, plan: Plan): string {
  const draft = new TomlDraft(source.text, tomlTree(source));
  const { top } = draft.tree;
  return draft.write(new TomlEditor(draft).table(top, plan, ownHome(top, [])));
}
