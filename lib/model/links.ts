// How a nested instance points to what holds it, without keeping that alive.
import { afterJob } from './job.js';

/**
 * A `WeakRef` keeps its target until the job ends, so a loop could drop no owner that has one. A link is therefore
 * strong for as long as only its holder can reach what it holds.
 */
export interface Link<Holder extends object> {
  /** Once the link is weak, this only saves `deref`, which is slow, for the rest of the job. */
  holder: Holder | undefined;
  weak: WeakRef<Holder> | undefined;
}

/** That a holder has a value: how many times, and where it was last seen. */
export interface Holding<Holder extends object> {
  readonly link: Link<Holder>;
  readonly value: object;
  count: number;
  key: unknown;
}

export class Holdings<Holder extends object> extends Map<Link<Holder>, Holding<Holder>> {
  /** How many there may be before those of collected holders are swept out. */
  sweepAt = 8;
}

/** Most values have one holder. */
export type Owners<Holder extends object> = Holding<Holder> | Holdings<Holder>;

const remembered: Link<object>[] = [];

function forget(): void {
  for (const link of remembered.splice(0)) link.holder = undefined;
}

/** Call when a value in the link's holder is handed to a user's code. */
export function weaken(link: Link<object>): void {
  if (link.weak) return;
  link.weak = new WeakRef(link.holder!);
  link.holder = undefined;
}

export function holderOf<Holder extends object>(link: Link<Holder>): Holder | undefined {
  if (!link.holder && (link.holder = link.weak!.deref()) && remembered.push(link) === 1) afterJob(forget);
  return link.holder;
}
