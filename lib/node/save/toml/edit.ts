// Carries out a plan on TOML.
import type { Path } from '../../../errors/show.js';
import type { Token } from '../../formats/toml-outline.js';
import type { Source } from '../../source.js';
import { hasEntries, isRecord } from '../data.js';
import type { Item } from '../layout/brackets.js';
import { collationOf, placeKeys } from '../layout/order.js';
import { indentAt, type Splice } from '../layout/text.js';
import { unmoved } from '../match.js';
import { entriesOf, type Entry, type Plan } from '../plan.js';
import { byRank, TomlDraft, type Notes, type RankedSection } from './draft.js';
import { isFloat, keyText, valueText } from './fresh.js';
import { tomlTree, type Section, type Table, type TomlTree, type TomlValue } from './tree.js';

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

const isTableList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.length > 0 && value.every(isRecord);
const ranked = (sections: Section[]): RankedSection[] => sections.map((section) => ({ section, rank: section.index! }));
const at = (rank: number, sections: RankedSection[]): RankedSection[] =>
  sections.map(({ section }) => ({ section, rank }));
const overwrite = (first: Token, last: Token, text: string): Splice => ({
  start: first.offset,
  end: last.offset + last.text.length,
  text,
});

/** Whether the text that a key has can be made to hold the plan's value. */
function canStay(old: Table, { changed, entries, value }: Plan): boolean {
  if (!changed || old.value) return true;
  return !!entries && (old.elements ? isTableList(value) : entries.length > 0 || !!old.section);
}

class TomlEditor {
  readonly #draft: TomlDraft;

  constructor(
    private readonly text: string,
    private readonly tree: TomlTree,
  ) {
    this.#draft = new TomlDraft(text, tree);
  }

  write(plan: Plan): string {
    return this.#draft.write(
      this.#table(this.tree.top, plan, { path: [], section: () => this.tree.sections[0], prefix: '' }),
    );
  }

  /** Changes a table's pairs, and gives the sections that it then has, in order. */
  #table(table: Table, plan: Plan, home: Home): RankedSection[] {
    const children = table.children ?? new Map<string, Table>();
    const entries = entriesOf(plan);
    const oldOf = ({ from }: Entry): Table | undefined => children.get(from as string);
    const staying = new Set(entries.map((entry) => oldOf(entry) && canStay(oldOf(entry)!, entry) && oldOf(entry)));
    for (const child of children.values())
      if (!staying.has(child)) for (const pair of child.pairs) this.#draft.rank(pair);
    const wantsHeader = this.#headerRule(table, home);
    const hasHeader = (entry: Entry): boolean => {
      const old = oldOf(entry);
      return staying.has(old) && old ? old.pairs.length === 0 : !old?.pairs.length && wantsHeader(entry);
    };
    const parts: RankedSection[][] = [ranked(table.section ? [table.section] : [])];
    // Pairs come before headers, so each kind has an order of its own.
    for (const headed of [false, true]) {
      const written = [...children].filter(([, child]) => (child.pairs.length === 0) === headed);
      const ranksOf = (child: Table): number[] => (headed ? child.sections : child.pairs).map(({ index }) => index!);
      const placed = placeKeys(
        written.map(([name]) => name),
        entries.filter((entry) => hasHeader(entry) === headed),
      );
      const stays = unmoved(placed.map(({ index }) => index));
      let rank =
        written.length > 0
          ? ranksOf(written[0][1])[0] - BEFORE
          : headed
            ? (table.sections.at(-1)?.index ?? 0)
            : -BEFORE;
      let like = written[0]?.[1];
      for (const { index, entry } of placed) {
        const old = oldOf(entry);
        if (index !== undefined) like = old!;
        if (stays.has(index!)) rank = ranksOf(old!).reduce((a, b) => Math.max(a, b), rank);
        else if (staying.has(old) && old) for (const pair of old.pairs) this.#draft.rank(pair, rank);
        const sections =
          staying.has(old) && old ? this.#child(old, entry, home) : this.#add(entry, home, { rank, headed, like, old });
        parts.push(headed && !stays.has(index!) ? at(rank, sections) : sections);
      }
    }
    return byRank(parts.flat());
  }

  /** Which new tables get a header: all but those among inline tables, and those that have a place among sorted pairs. */
  #headerRule({ children, section }: Table, { path, prefix }: Home): (entry: Entry) => boolean {
    const siblings = [...(children?.values() ?? [])];
    const hasInline = siblings.some(({ value }) => value?.table ?? value?.items?.[0]?.table);
    const isSorted = (): unknown =>
      collationOf([...(children ?? [])].flatMap(([name, { value }]) => (value ? name : [])));
    const hasHeaders = siblings.some(({ pairs }) => pairs.length === 0);
    return ({ value, donor }) => {
      if (!path || prefix || !(isTableList(value) || isRecord(value))) return false;
      if (!hasEntries(value)) return !section && !!children;
      const given = this.#find(donor)?.table;
      if (given) return given.pairs.length === 0;
      return path.length === 0 ? !hasInline || hasHeaders : !hasInline && (hasHeaders || !isSorted());
    };
  }

  #child(old: Table, entry: Entry, home: Home): RankedSection[] {
    const name = entry.key === entry.from ? old.mentions[0].text : keyText(entry.key);
    if (entry.key !== entry.from) {
      const mentions = new Set(old.mentions);
      for (const owner of [...old.pairs, ...old.sections]) {
        const part = ('key' in owner ? owner : owner.header!).key.find((each) => mentions.has(each))!;
        this.#draft.splice(owner, overwrite(part, part, name));
      }
    }
    if (!entry.changed) return ranked(old.sections);
    if (old.value) {
      this.#draft.splice(old.pairs[0], {
        start: old.value.start,
        end: old.value.end,
        text: this.#value(old.value, entry),
      });
      return [];
    }
    const path = home.path && [...home.path, name];
    if (old.elements) return this.#elements(old, entry, path!);
    if (old.section) return this.#table(old, entry, { path, section: () => old.section!, prefix: '' });
    if (old.pairs.length > 0)
      return this.#table(old, entry, { path, section: () => old.pairs[0].section, prefix: `${home.prefix}${name}.` });
    // Only its children have headers, so a pair needs a new one.
    let section: Section | undefined;
    const sections = this.#table(old, entry, {
      path,
      section: () => (section ??= this.#draft.addSection(`[${path!.join('.')}]`)),
      prefix: '',
    });
    return section ? [{ section, rank: old.sections[0].index! - BEFORE }, ...sections] : sections;
  }

  /** A header belongs to the last element above it, so an element that moves takes all its sections along. */
  #elements({ elements = [], sections }: Table, plan: Plan, path: string[]): RankedSection[] {
    const stays = unmoved(plan.entries!.map(({ from }) => from as number | undefined));
    let rank = sections[0].index! - BEFORE;
    let [like] = elements;
    return plan.entries!.flatMap((entry) => {
      const old = elements[entry.from as number];
      if (!old) return at(rank, this.#newTable(entry, path, { like }));
      like = old;
      const own = entry.changed
        ? this.#table(old, entry, { path, section: () => old.section!, prefix: '' })
        : ranked(old.sections);
      if (!stays.has(entry.from as number)) return at(rank, own);
      rank = own.at(-1)!.rank;
      return own;
    });
  }

  /** Writes a new key, or one whose old text cannot serve. That leaves it its comments if its value was replaced. */
  #add(
    entry: Entry,
    home: Home,
    { rank, headed, like, old }: { rank: number; headed: boolean; like?: Table; old?: Table },
  ): RankedSection[] {
    const owner = old && !entry.entries ? (old.section ?? old.elements?.[0].section ?? old.pairs[0]) : undefined;
    const notes = owner && this.#draft.notesOf(owner);
    const name = keyText(entry.key);
    if (headed) return at(rank, this.#newTable(entry, [...home.path!, name], { like, notes }));
    const given = this.#find(entry.donor)?.table;
    // Under another key, only a neighbour's quotes and brackets say anything; `1.5` does not make `2` a float.
    const model =
      like?.value && (typeof entry.value === 'number' || /^(?:'''|"""|\d)/.test(this.#written(like.value)))
        ? undefined
        : like?.value;
    const source = given ?? (entry.entries && old);
    const value = source
      ? this.#inlined(source, given ? { ...entry, changed: false } : entry, !given)
      : valueText(this.text, entry.value, model);
    this.#draft.addPair(home.section(), {
      rank,
      key: home.prefix + name,
      value,
      notes: given ? this.#notesIn(given) : notes,
    });
    return [];
  }

  /** The sections of a new table, list of tables or element. Their rank is the caller's to give. */
  #newTable(entry: Entry, path: string[], { like, notes }: { like?: Table; notes?: Notes }): RankedSection[] {
    const isElement = typeof entry.key === 'number';
    const given = this.#find(entry.donor);
    if (given?.table && given.table.pairs.length === 0) {
      for (const section of given.table.sections) {
        const { key } = section.header!;
        this.#draft.splice(section, overwrite(key[0], key[given.depth - 1], path.join('.')));
      }
      return ranked(given.table.sections);
    }
    const entries = entriesOf({ value: entry.value, changed: true });
    if (Array.isArray(entry.value)) {
      return entries.flatMap((each, index) =>
        this.#newTable(each, path, { like: like?.elements?.[0], notes: index === 0 ? notes : undefined }),
      );
    }
    const likeOf = ({ key }: Entry): Table | undefined => like?.children?.get(key as string);
    const nested = new Set(
      entries.filter(
        (each) => !likeOf(each)?.value && hasEntries(each.value) && (isRecord(each.value) || isTableList(each.value)),
      ),
    );
    const inner = [...nested].flatMap((each) =>
      this.#newTable(each, [...path, keyText(each.key)], { like: likeOf(each) }),
    );
    if (!isElement && !notes && nested.size === entries.length && nested.size > 0) return inner;
    const indent = like?.section?.header ? indentAt(this.text, like.section.header.start) : '';
    const section = this.#draft.addSection(
      indent + (isElement ? `[[${path.join('.')}]]` : `[${path.join('.')}]`),
      notes,
    );
    for (const each of entries) {
      if (nested.has(each)) continue;
      this.#draft.addPair(section, {
        rank: 0,
        key: keyText(each.key),
        value: valueText(this.text, each.value, likeOf(each)?.value),
      });
    }
    return [{ section, rank: 0 }, ...inner];
  }

  /** A table's text as one value, for a place that can have no headers. Its values keep their spelling. */
  #inlined(old: Table, plan: Plan, withNotes = false): string {
    if (old.value) return this.#value(old.value, plan);
    if (!hasEntries(plan.value) || (plan.changed && !plan.entries)) return valueText(this.text, plan.value);
    const parts = entriesOf(plan).map((entry) => {
      const part = old.elements?.[entry.from as number] ?? old.children?.get(entry.from as string);
      const text = part ? this.#inlined(part, entry) : valueText(this.text, entry.value);
      return old.elements
        ? `${part && withNotes ? this.#notesIn(part).above : ''}  ${text},\n`
        : `${keyText(entry.key)} = ${text}`;
    });
    return old.elements ? `[\n${parts.join('')}]` : `{ ${parts.join(', ')} }`;
  }

  /** The comments of a pair, or all those of a table, as lines to put above it. */
  #notesIn({ value, pairs, sections }: Table): Notes {
    const all = [...pairs, ...sections.flatMap((section) => [section, ...section.pairs])].flatMap(
      (owner) => this.#draft.notesOf(owner) ?? [],
    );
    return (
      (value && all[0]) ?? {
        above: all.map(({ above, beside }) => above + (beside.trim() && `${beside.trim()}\n`)).join(''),
        beside: '',
      }
    );
  }

  #value(old: TomlValue, plan: Plan): string {
    if (!plan.changed) return this.#written(old);
    if (!plan.entries) return valueText(this.text, plan.value, old);
    if (old.table) {
      this.#table(old.table, plan, { section: () => old.table!.section!, prefix: '' });
      return this.#draft.inline(old);
    }
    const items = old.items!;
    const brackets = this.#draft.brackets(old);
    const hasIntegers = items.some(
      (item) => /^[+-]?\d/.test(this.text.slice(item.start, item.start + 2)) && !isFloat(this.#written(item)),
    );
    let like: TomlValue | undefined = items[0];
    return brackets.write(
      plan.entries.map((entry): Item => {
        const index = entry.from as number | undefined;
        if (index !== undefined) return { index, text: this.#value((like = items[index]), entry) };
        const { list, value, table } = this.#find(entry.donor) ?? {};
        if (table) return { text: this.#inlined(table, { ...entry, changed: false }) };
        if (list && value)
          return this.#draft.brackets(list).lend(entry.donor!.at(-1) as number, this.#written(value), brackets.indent);
        return {
          text: valueText(
            this.text,
            entry.value,
            hasIntegers && like && isFloat(this.#written(like)) ? undefined : like,
          ),
        };
      }),
    );
  }

  #written({ start, end }: TomlValue): string {
    return this.text.slice(start, end);
  }

  /** What stands at a path: a key's or an element's table, or an item of an inline list. `depth` counts the keys. */
  #find(path: Path | undefined): { table?: Table; value?: TomlValue; list?: TomlValue; depth: number } | undefined {
    if (!path) return undefined;
    let found: { table?: Table; value?: TomlValue; list?: TomlValue } = { table: this.tree.top };
    for (const step of path) {
      const { value } = found;
      const table =
        typeof step === 'number' ? found.table?.elements?.[step] : (value?.table ?? found.table)?.children?.get(step);
      found = table ? { table, value: table.value } : { list: value, value: value?.items?.[step as number] };
    }
    return { ...found, depth: path.filter((step) => typeof step === 'string').length };
  }
}

export function editToml(source: Source, plan: Plan): string {
  return new TomlEditor(source.text, tomlTree(source)).write(plan);
}
