// Where a class's body stands in its script, and whether a frame's code is written in it.
import { constructorRanges, sourceOf } from '../values/class-source.js';
import type { Class } from '../values/kinds.js';
import { estimate, type Estimate } from './estimate.js';
import { constructorFrames, isMapped, placeOf, scriptOf, type Frame } from './frames.js';

export interface Body {
  /** The same for each class that this text defines. */
  readonly key: string;
  readonly source: string;
  readonly script: string | undefined;
  /** The start and the end of its constructor in `source`. */
  readonly constructs: [number, number] | undefined;
  /** How far into `source` a frame of the same script stands, or `undefined` where its place does not tell. */
  offsetOf(frame: Frame): number | undefined;
  /** The test for a frame that has no offset. */
  readonly mayHold: Estimate | undefined;
}

/** Offsets by line and column, if the constructor's frame can be matched to one point of the class's text. */
function measure(source: string, ranges: [number, number][], anchor: Frame): Body['offsetOf'] | undefined {
  const lineStarts = [
    0,
    ...Array.from(source.matchAll(/\r\n|[\n\r\u2028\u2029]/g), (end) => end.index + end[0].length),
  ];
  const lineAt = (offset: number): number => lineStarts.findLastIndex((start) => start <= offset);
  const line = anchor.getEnclosingLineNumber?.() ?? anchor.getLineNumber()!;
  const column = anchor.getEnclosingColumnNumber?.() ?? anchor.getColumnNumber();
  // A default constructor stands at the `class` keyword. V8 tells where a written one starts; the rest, its `super`.
  const position = anchor.getPosition?.();
  const written = position !== undefined ? placeOf(anchor) !== line * 1e8 + column : ranges.length > 0;
  const points = ranges.flatMap(([start, end]) => {
    const text = source.slice(start, end);
    if (position !== undefined) return start;
    // A `super` in an arrow function has a frame of its own.
    return /=>\W*super\b/.test(text) ? [] : Array.from(text.matchAll(/\bsuper\s*\(/g), ({ index }) => start + index);
  });
  // On the class's first line, columns also count whatever stands before the class.
  const [point, ...rivals] = written
    ? points.filter((at) => !lineAt(at) || at - lineStarts[lineAt(at)] + 1 === column)
    : [0];
  if (point === undefined || rivals.length > 0) return undefined;
  const firstLine = line - lineAt(point);
  const byLine = (frame: Frame): number | undefined => {
    const down = frame.getLineNumber()! - firstLine;
    if (down === 0) return firstLine === line ? frame.getColumnNumber() - column + point : undefined;
    // Outside the class a line's length is not known, and only a hint depends on it.
    return down < 0
      ? -1
      : (lineStarts[down] ?? source.length + 40 * (down - lineStarts.length + 1)) + frame.getColumnNumber() - 1;
  };
  if (position === undefined) return byLine;
  const start = position - byLine(anchor)!;
  return (frame) => frame.getPosition!() - start;
}

/** A script, and a place in it. No frame is kept, since one keeps its function and its `this` alive. */
export type Spot = [script?: string, place?: number];

export const spotOf = (frame?: Frame): Spot => (frame && scriptOf(frame) ? [scriptOf(frame), placeOf(frame)] : []);

const unknown = (): undefined => undefined;

/** `base` is the root constructor, if it is running. `origin` is where the class's parent was made. */
export function findBody(type: Class, base?: object, origin: Spot = []): Body | undefined {
  const [anchor, maker] = constructorFrames(type, base) ?? [];
  if (!anchor) return undefined;
  const source = sourceOf(type);
  const ranges = constructorRanges(source);
  // Only a call that stands in the `extends` clause tells where the class is.
  const [script, place] = scriptOf(anchor) || !/^[^{]*\bmakeClass\d*\)?\(/.test(source) ? spotOf(anchor) : origin;
  const offsetOf = isMapped(anchor) ? undefined : measure(source, ranges, anchor);
  return {
    key: `${script} ${place} ${source}`,
    source,
    script,
    constructs: ranges[0],
    offsetOf: offsetOf ?? unknown,
    mayHold:
      offsetOf && anchor.getPosition ? undefined : estimate(source, type.name, [script, place, !ranges[0]], maker),
  };
}

export function isInScript({ script }: Body, frame: Frame): boolean {
  return !script || (scriptOf(frame) ?? script) === script;
}

/** Whether the frame's code is written in the body. Without `stack`, the frames around it, only an exact answer counts. */
export function holds(body: Body, frame: Frame, stack?: Frame[]): boolean {
  const offset = body.offsetOf(frame);
  if (offset === undefined) return !!stack && isInScript(body, frame) && body.mayHold!(frame, stack);
  return offset >= 0 && offset < body.source.length && isInScript(body, frame);
}
