// The sections of a table, a list of tables or an element that is new in its place.
import { hasEntries, isRecord } from '../data.js';
import { indentAt } from '../layout/text.js';
import { entriesOf, type Entry } from '../plan.js';
import type { Notes, TomlDraft } from './draft.js';
import { keyText, valueText } from './fresh.js';
import { findAt, hasHeaders, type Section, type Table } from './tree.js';

export function isTableList(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0 && value.every(isRecord);
}

/** `like` is a neighbour to take the style from, and `notes` are comments for the first header. */
export function newSections(draft: TomlDraft, entry: Entry, path: string[], like?: Table, notes?: Notes): Section[] {
  const name = path.join('.');
  const { table: moved } = findAt(draft.tree, entry.donor);
  if (moved && hasHeaders(moved)) {
    const depth = entry.donor!.filter((step) => typeof step === 'string').length;
    for (const section of moved.sections) draft.respell(section, section.header!.key.slice(0, depth), name);
    return moved.sections;
  }
  const entries = entriesOf({ value: entry.value, changed: true });
  if (Array.isArray(entry.value)) {
    return entries.flatMap((each, at) => newSections(draft, each, path, like?.elements?.[0], at ? undefined : notes));
  }
  const likeOf = ({ key }: Entry): Table | undefined => like?.children?.get(String(key));
  const getsHeader = (each: Entry): boolean =>
    !likeOf(each)?.value && hasEntries(each.value) && (isRecord(each.value) || isTableList(each.value));
  const pairs = entries.filter((each) => !getsHeader(each));
  const inner = entries
    .filter(getsHeader)
    .flatMap((each) => newSections(draft, each, [...path, keyText(each.key)], likeOf(each)));
  const isElement = typeof entry.key === 'number';
  if (!isElement && !notes && pairs.length === 0 && inner.length > 0) return inner;
  const indent = like?.section?.header ? indentAt(draft.text, like.section.header.start) : '';
  const section = draft.addSection(indent + (isElement ? `[[${name}]]` : `[${name}]`), notes);
  for (const each of pairs) {
    const value = valueText(draft.text, each.value, likeOf(each)?.value);
    draft.addPair(section, { rank: 0, key: keyText(each.key), value });
  }
  return [section, ...inner];
}
