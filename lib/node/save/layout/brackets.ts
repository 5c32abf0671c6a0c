// Entries between brackets, with commas between them: all of JSON, YAML's flow style, and TOML's inline values.
import { growth } from '../../../limits.js';
import { arrangeGaps, hasComment, isSpaced } from './gaps.js';
import type { Row } from './lines.js';
import { indentAt, lineStart, matchAt, reindent, spliced, type Span, type Splice } from './text.js';

/** A list or an object, from its opening bracket to past its closing one. */
export interface Bracketed extends Span {
  entries: Span[];
}

/** The comments that an entry owns, with their space. */
export interface Comments {
  lead: string;
  beforeComma: string;
  afterComma: string;
}

export interface Item extends Row {
  /** For an entry that comes from other brackets. */
  comments?: Comments;
}

/** What a format or a file prefers, where the brackets themselves show nothing. */
export interface Habits {
  /** One step of indentation. */
  step: string;
  /** What follows a comma within a line. */
  space: string;
  /** What stands inside the brackets of a one-line value. */
  padding: string;
  /** Whether the first entries of an empty value each get a line. */
  opensUp?: boolean;
}

const TOKEN = /\/\*[^]*?\*\/|(?:\/\/|#)[^\n]*|[ \t]+|[^]/g;
/** How many entries on each side of a change show the layout. */
const NEIGHBOURS = 16;
const NONE: Comments = { lead: '', beforeComma: '', afterComma: '' };

function tokensOf(gap: string): string[] {
  return gap.match(TOKEN) ?? [];
}

function endsInLineComment(text: string): boolean {
  return /^(?:\/\/|#)/.test(tokensOf(text).at(-1) ?? '');
}

/** The indentation of the entry that a line starts. In YAML, the dashes before it count. */
function outerIndent(text: string, offset: number): string {
  return matchAt(/[ \t]*(?:[-:] +)*/y, text, lineStart(text, offset)).replace(/\S/g, ' ');
}

/** How many of a gap's first tokens go with the entry before it. */
function trailLength(tokens: string[]): number {
  if (tokens.includes('\n')) return tokens.indexOf('\n');
  return (tokens.includes(',') ? tokens.indexOf(',') : tokens.findLastIndex(hasComment)) + 1;
}

/** Where the comments start that go with the entry after a gap: those on its line, and directly above. */
function leadStart(tokens: string[]): number {
  let start = tokens.length;
  for (let at = start - 1, breaks = 0; at > tokens.indexOf('\n') && tokens[at] !== ',' && breaks < 2; at--) {
    if (tokens[at] === '\n') breaks++;
    else if (hasComment(tokens[at])) [start, breaks] = [at, 0];
  }
  return start;
}

/** Takes the text around entries apart, and puts it together again around others. */
export class Brackets {
  /** The indentation of an entry that starts a line, if any does. */
  readonly indent: string | undefined;
  #parts?: { gaps: string[]; comments: Comments[]; trailingComma: boolean };

  constructor(
    private readonly text: string,
    private readonly node: Bracketed,
    private readonly habits: Habits,
  ) {
    const { entries } = node;
    const first = entries.find((_, index) => this.#gap(index).includes('\n'));
    const opensUp = entries.length === 0 && (habits.opensUp || this.#gap(0).includes('\n'));
    if (first) this.indent = indentAt(text, first.start);
    else if (opensUp) this.indent = outerIndent(text, node.start) + habits.step;
  }

  get hasTrailingComma(): boolean {
    return tokensOf(this.#gap(this.node.entries.length)).includes(',');
  }

  /** An entry's text and comments, for brackets whose entries have this indentation. */
  lend(index: number, text: string, indent = ''): Item {
    const comments = this.#split().comments[index];
    return { text, comments: { ...comments, lead: reindent(comments.lead, this.indent ?? '', indent) } };
  }

  /** The whole value, brackets and all, with these entries. */
  write(items: Item[]): string {
    const { text, node } = this;
    const { entries } = node;
    const most = Math.min(items.length, entries.length);
    let [head, tail] = [0, 0];
    while (head < most && items[head].index === head) head++;
    if (head === items.length && head === entries.length) return this.#run(node, items);
    while (head + tail < most && items[items.length - 1 - tail].index === entries.length - 1 - tail) tail++;
    [head, tail] = [Math.max(head - NEIGHBOURS, 0), Math.max(tail - NEIGHBOURS, 0)];
    if (head + tail === 0) return this.#arrange(items);
    // Far from the change, a run of entries is taken as one, so that a long list costs little.
    const runs = [items.slice(0, head), items.slice(items.length - tail)].map((run) =>
      run.length === 0 ? [] : [{ start: entries[run[0].index!].start, end: entries[run.at(-1)!.index!].end, run }],
    );
    const spans = [...runs[0], ...entries.slice(head, entries.length - tail), ...runs[1]];
    const near = items
      .slice(head, items.length - tail)
      .map((item) => ({ ...item, index: item.index === undefined ? undefined : item.index - head + runs[0].length }));
    const [first, last] = runs.map((side, at) =>
      side.map((span) => ({ index: at * (spans.length - 1), text: this.#run(span, span.run) })),
    );
    return new Brackets(text, { ...node, entries: spans }, this.habits).#arrange([...first, ...near, ...last]);
  }

  /** A span whose entries have kept their places. */
  #run(span: Span, items: Item[]): string {
    const { text, node } = this;
    const splices: Splice[] = [];
    for (const item of items) {
      const { start, end } = node.entries[item.index!];
      if (item.text.length !== end - start || !text.startsWith(item.text, start))
        splices.push({ start, end, text: item.text });
    }
    return spliced(text, span, splices);
  }

  #arrange(items: Item[]): string {
    const { text, node } = this;
    const { gaps, comments, trailingComma } = this.#split();
    const order = items.map(({ index }) => index);
    const arranged = arrangeGaps(gaps, order, this.#separator(gaps));
    const indent = (): string => this.indent ?? ' '.repeat(node.start - lineStart(text, node.start) + 1);
    let result = text[node.start];
    let inComment = false;
    for (const [at, written] of arranged.entries()) {
      growth.watch?.(1);
      const item: Item | undefined = items[at];
      const own = item?.comments ?? comments[item?.index ?? -1] ?? NONE;
      // Where commas start lines, they are part of the gaps.
      const tokens = tokensOf(written);
      const wanted = at > 0 && (!!item || trailingComma);
      const comma = wanted ? tokens.indexOf(',') : -1;
      let gap = tokens.filter((token, place) => token !== ',' || place === comma).join('');
      if (items.length === 0 && !hasComment(gap)) gap = '';
      if (at > 0) {
        const previous = items[at - 1].comments ?? comments[items[at - 1].index ?? -1] ?? NONE;
        result += previous.beforeComma + (wanted && comma < 0 ? ',' : '') + previous.afterComma;
        inComment = endsInLineComment(previous.afterComma);
      }
      const needsBreak = inComment ? !/^[ \t]*\n/.test(gap) : own.lead.includes('\n') && !gap.includes('\n');
      result += (needsBreak ? `\n${indent()}${gap.trimStart()}` : gap) + own.lead + (item?.text ?? '');
    }
    return result + text[node.end - 1];
  }

  #gap(index: number): string {
    const { start, end, entries } = this.node;
    return this.text.slice(entries[index - 1]?.end ?? start + 1, entries[index]?.start ?? end - 1);
  }

  #separator(gaps: string[]): (near: number) => string {
    const spaced = isSpaced(gaps);
    return (near) => {
      const model = gaps[Math.min(Math.max(near, 1), gaps.length - 2)];
      if (!model.includes('\n')) return spaced && !hasComment(model) ? model : this.habits.space;
      const line = model.slice(model.lastIndexOf('\n'));
      return (spaced?.(near) ? '\n' : '') + (hasComment(line) ? `\n${this.indent}` : line);
    };
  }

  #split(): { gaps: string[]; comments: Comments[]; trailingComma: boolean } {
    const count = this.node.entries.length;
    if (count === 0) return { gaps: this.#gapsOfEmpty(), comments: [], trailingComma: false };
    if (this.#parts) return this.#parts;
    const comments = this.node.entries.map(() => ({ ...NONE }));
    const gaps = Array.from({ length: count + 1 }, (_, index) => {
      growth.watch?.(1);
      const tokens = tokensOf(this.#gap(index));
      if (index > 0) {
        const endsLine = tokens.includes('\n');
        const trail = tokens.splice(0, trailLength(tokens));
        const comma = trail.includes(',') ? trail.indexOf(',') : endsLine ? -1 : trail.length;
        comments[index - 1].beforeComma = trail.slice(0, Math.max(comma, 0)).join('');
        comments[index - 1].afterComma = trail.slice(comma + 1).join('');
      }
      if (index < count) comments[index].lead = tokens.splice(leadStart(tokens)).join('');
      return tokens.join('');
    });
    return (this.#parts = { gaps, comments, trailingComma: this.hasTrailingComma });
  }

  /** The gaps around a first entry, as if there were one. */
  #gapsOfEmpty(): string[] {
    const inside = this.#gap(0);
    if (this.indent === undefined)
      return [(inside.trim() && `${inside.trimEnd()} `) || this.habits.padding, this.habits.padding];
    const closing = inside.includes('\n')
      ? indentAt(this.text, this.node.end - 1)
      : outerIndent(this.text, this.node.start);
    return [`${inside.trimEnd()}\n${this.indent}`, `\n${closing}`];
  }
}
