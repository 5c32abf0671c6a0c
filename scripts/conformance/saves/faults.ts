// What is wrong with a file's text after one edit was saved.
import { isDeepStrictEqual } from 'node:util';
import type { FileEdit } from './edits.js';
import type { Path, Reader, Span, Written } from './readers.js';

const startsWith = (path: Path, start: Path): boolean => start.every((step, depth) => path[depth] === step);

/** Items shift, so any index is as good as another. */
const nameOf = (text: string, { path, start, end }: Written): string =>
  JSON.stringify([path.map((step) => (typeof step === 'number' ? 0 : step)), text.slice(start, end)]);

function firstMissing(wanted: string[], found: string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const each of found) counts.set(each, (counts.get(each) ?? 0) + 1);
  return wanted.find((each) => counts.set(each, (counts.get(each) ?? 0) - 1).get(each)! < 0);
}

function linesOf(text: string, { start, end }: Span): Span {
  return { start: text.lastIndexOf('\n', start - 1) + 1, end: `${text}\n`.indexOf('\n', end) };
}

/** An entry's lines, with the comments directly above them and those that hang deeper below. */
function withComments(text: string, entry: Span): Span {
  const { start, end } = linesOf(text, entry);
  const above = /(?:^[ \t]*(?:#|\/[/*]).*\r?\n)*(?![^])/m.exec(text.slice(0, start))![0];
  const below = /^(?:\n[ \t]+#.*\r?)*/.exec(text.slice(end))![0];
  return { start: start - above.length, end: end + below.length };
}

export function faultAfter(
  edit: FileEdit,
  [before, after]: string[],
  data: unknown,
  reader: Reader,
): string | undefined {
  if (!isDeepStrictEqual(structuredClone(reader.read(after)), data)) return 'the second reader gets other data';
  const [old, now] = [reader.outline(before), reader.outline(after)];
  const isTarget = ({ path }: Written): boolean => edit.targets.some((target) => startsWith(path, target));
  const holdsEdit = ({ path }: Written): boolean =>
    [...edit.targets, edit.list ?? []].some((each) => startsWith(each, path));
  // A change to an anchor may rightly spell out its aliases.
  const hasAlias = (span: Span): boolean => /(?:^|[\s[,])\*\w|<<:/.test(before.slice(span.start, span.end));
  // A TOML list of tables that gains another kind of item cannot keep its headers.
  const lists = [edit.list ?? [], ...edit.targets.map((target) => target.slice(0, -1))].filter((list) => {
    const items: unknown = list.reduce((holder: any, key) => holder?.[key], data);
    const isMixed = Array.isArray(items) && items.some((item) => item?.constructor !== Object);
    return (
      isMixed &&
      old.entries.some(
        ({ path, start }) =>
          path.length === list.length + 1 &&
          startsWith(path, list) &&
          /^\[\[ *[\w"']/.test(before.slice(start, start + 9)),
      )
    );
  });
  const isInlined = ({ path }: Written): boolean => lists.some((list) => startsWith(path, list));
  const untouched = old.entries.filter(
    (entry) =>
      !isTarget(entry) &&
      !holdsEdit(entry) &&
      !hasAlias(entry) &&
      !entry.path.includes('<<') &&
      !isInlined(entry) &&
      // A TOML table's span holds its pairs.
      !edit.targets.some((target) => before[entry.start] === '[' && startsWith(target, entry.path)),
  );
  const lost = firstMissing(
    untouched.map((entry) => nameOf(before, entry)),
    now.entries.map((entry) => nameOf(after, entry)),
  );
  if (lost) return `an untouched entry has changed: ${lost}`;

  const targets = old.entries.filter(isTarget);
  const free = [
    ...(edit.kind === 'set' ? [] : targets.map((entry) => withComments(before, entry))),
    ...old.entries.filter(isInlined),
  ];
  const staying = old.comments.filter(({ start }) => !free.some((span) => span.start <= start && start <= span.end));
  const texts = (text: string, spans: Span[]): string[] =>
    spans.map(({ start, end }) => text.slice(start, end).trimEnd());
  const gone = firstMissing(texts(before, staying), texts(after, now.comments));
  if (gone) return `the comment ${gone} is gone`;

  if (edit.kind !== 'set' || targets.length !== 1 || /[\s[]&\w/.test(before)) return undefined;
  const { start, end } = linesOf(before, targets[0]);
  const rest = before.slice(end).trimStart();
  return after.startsWith(before.slice(0, start)) && after.endsWith(rest)
    ? undefined
    : 'a scalar has changed other lines';
}
