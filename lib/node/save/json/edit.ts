// Carries out a plan on JSON, with or without comments.
import type { Path } from '../../../errors/show.js';
import { isObject } from '../../../values/kinds.js';
import type { Source } from '../../source.js';
import { hasEntries } from '../data.js';
import { Brackets, type Item } from '../layout/brackets.js';
import { placeItems, placeKeys } from '../layout/order.js';
import { indentAt, isOneLine, reindent, spliced, type Span } from '../layout/text.js';
import type { Entry, Plan } from '../plan.js';
import { jsonTree, type JsonEntry, type JsonNode } from './tree.js';

/** How a new value is laid out. */
interface Layout {
  /** That of its line. Without one, it stays on the line. */
  indent?: string;
  trailingComma?: boolean;
  /** The value that it replaces or follows. */
  like?: Span;
}

class JsonEditor {
  readonly #step: string;
  readonly #colon: string;
  readonly #space: string;
  readonly #padding: string;
  /** Whether the file keeps lists of simple values on one line. */
  readonly #shortLists: boolean;
  readonly #brackets = new Map<JsonNode, Brackets>();

  constructor(
    private readonly text: string,
    private readonly top: JsonNode | undefined,
  ) {
    const first = top?.entries[0];
    const body = text.slice(top?.start ?? text.length, top?.end);
    const indents = /\n([ \t]*)["[{\w-]/.exec(body)?.[1];
    this.#step = indents?.slice(indentAt(text, top?.start ?? 0).length) ?? '  ';
    this.#colon = /"([ \t]*:[ \t]?)["[{\dtfn-]/.exec(body)?.[1] ?? ': ';
    this.#space = this.#colon === ':' && first && !body.includes('\n') ? '' : ' ';
    this.#padding = /\{( ?)"/.exec(body)?.[1] ?? this.#space;
    this.#shortLists = /:[ \t]*\[ ?["\dtf-]/.test(body);
  }

  write(node: JsonNode, plan: Plan, layout: Layout): string {
    if (!plan.entries) return this.fresh(plan.value, { ...layout, like: node });
    const isList = Array.isArray(plan.value);
    const short = isList && this.#shortLists && !plan.entries.some(({ value, donor }) => donor ?? hasEntries(value));
    const brackets = this.#open(node, layout.indent !== undefined && !short);
    const inner = { indent: brackets.indent, trailingComma: brackets.hasTrailingComma };
    const keys = isList ? [] : node.entries.map(({ key }) => String(key));
    let neighbour: JsonEntry | undefined = node.entries[0];
    const items = (isList ? placeItems(plan.entries) : placeKeys(keys, plan.entries)).map(({ index, entry }): Item => {
      if (index === undefined)
        return this.#moved(entry, inner) ?? this.#added(entry, { ...inner, like: neighbour?.value });
      neighbour = node.entries[index];
      return { index, text: this.#entry(neighbour, entry, inner) };
    });
    return brackets.write(items);
  }

  fresh(value: unknown, { indent, trailingComma, like }: Layout): string {
    if (typeof value === 'bigint') return String(value);
    if (!hasEntries(value)) return JSON.stringify(value);
    const isList = Array.isArray(value);
    const [open, close] = isList ? '[]' : '{}';
    const model = like && this.text[like.start] === open && like.end - like.start > 2 ? like : undefined;
    const short = model ? isOneLine(this.text, model) : isList && this.#shortLists && !value.some(isObject);
    const inner = indent === undefined || short ? undefined : indent + this.#step;
    const items = Object.entries(value).map(
      ([key, item]) => this.#label(isList ? 0 : key) + this.fresh(item, { indent: inner, trailingComma }),
    );
    if (inner !== undefined) {
      return `${open}\n${inner}${items.join(`,\n${inner}`)}${trailingComma ? ',' : ''}\n${indent}${close}`;
    }
    const padding = model ? (this.text[model.start + 1] === ' ' ? ' ' : '') : isList ? '' : this.#padding;
    return open + padding + items.join(`,${this.#space}`) + padding + close;
  }

  #open(node: JsonNode, opensUp = false): Brackets {
    const padding = this.text[node.start] === '{' ? this.#padding : '';
    const habits = { step: this.#step, space: this.#space, padding, opensUp };
    if (!this.#brackets.has(node)) this.#brackets.set(node, new Brackets(this.text, node, habits));
    return this.#brackets.get(node)!;
  }

  #label(key: string | number): string {
    return typeof key === 'string' ? JSON.stringify(key) + this.#colon : '';
  }

  #entry(old: JsonEntry, entry: Entry, layout: Layout): string {
    const { start, keyEnd, value } = old;
    const renamed = typeof entry.key === 'string' && entry.key !== old.key;
    if (!renamed && !entry.changed) return this.text.slice(start, old.end);
    const splices = renamed ? [{ start, end: keyEnd, text: JSON.stringify(entry.key) }] : [];
    if (entry.changed) splices.push({ start: value.start, end: value.end, text: this.write(value, entry, layout) });
    return spliced(this.text, old, splices);
  }

  #added({ key, value }: Entry, layout: Layout): Item {
    return { text: this.#label(key) + this.fresh(value, layout) };
  }

  #moved(entry: Entry, layout: Layout): Item | undefined {
    const found = entry.donor && this.#find(entry.donor);
    if (!found) return undefined;
    const [holder, index] = found;
    const brackets = this.#open(holder);
    const text = this.#entry(holder.entries[index], { ...entry, changed: false }, layout);
    return brackets.lend(index, reindent(text, brackets.indent ?? '', layout.indent ?? ''), layout.indent);
  }

  #find(path: Path): [holder: JsonNode, index: number] {
    const indexIn = (node: JsonNode, step: Path[number]): number =>
      typeof step === 'number' ? step : node.entries.findIndex(({ key }) => key === step);
    const holder = path.slice(0, -1).reduce((node, step) => node.entries[indexIn(node, step)].value, this.top!);
    return [holder, indexIn(holder, path.at(-1)!)];
  }
}

export function editJson(source: Source, plan: Plan): string {
  const { text } = source;
  const top = jsonTree(source, plan);
  const editor = new JsonEditor(text, top);
  if (!top) return `${text}${editor.fresh(plan.value, { indent: '' })}\n`;
  const written = editor.write(top, plan, { indent: indentAt(text, top.start) });
  return text.slice(0, top.start) + written + text.slice(top.end);
}
