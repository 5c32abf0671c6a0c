// Runs numbered random programs until they have made enough operations, or runs one again and shrinks it.
import { Dice } from '../../spec/properties/dice.js';
import { KINDS } from '../../spec/properties/kinds.js';

export type Tally = Record<string, { accepted: number; refused: number }>;

export interface Report {
  /** By kind of program. */
  tallies: Record<string, Tally>;
  failures: number;
}

interface Program {
  start: number;
  fields: number[];
  steps: number[];
}

/** Long programs spend less of their time on making classes. */
const STEPS = 300;

/** The kinds take turns in these shares. Their count is odd, so that each meets both storages. */
const TURNS = Object.entries({
  model: 4,
  plain: 2,
  json: 3,
  wild: 1,
  async: 1,
  general: 5,
  'json-general': 1,
  storages: 1,
  opaque: 1,
}).flatMap(([kind, share]) => Array<keyof typeof KINDS>(share).fill(kind as keyof typeof KINDS));

const kindOf = (number: number): keyof typeof KINDS => TURNS[number % TURNS.length];
const storageOf = (number: number): string => (number % 2 === 0 ? 'proxy' : 'array');

function programOf(seed: number, number: number): Program {
  const dice = new Dice(new Dice(seed).roll() ^ new Dice(~number).roll());
  const rolls = (length: number): number[] => Array.from({ length }, () => dice.roll());
  return { start: dice.roll(), fields: rolls(1 + dice.below(4)), steps: rolls(STEPS) };
}

async function failureOf(number: number, program: Program, tally: Tally = {}): Promise<Error | undefined> {
  const warnings: string[] = [];
  console.warn = (text) => warnings.push(text);
  let failure: Error | undefined;
  try {
    await KINDS[kindOf(number)](program, tally, storageOf(number));
  } catch (error) {
    failure = error as Error;
  }
  // Some warnings come when the job ends, and what a WeakRef points to is kept until then.
  await new Promise(setImmediate);
  return (
    failure ??
    (warnings.length > 0 ? new Error(`no write was lost, but there is a warning: ${warnings[0]}`) : undefined)
  );
}

const countOf = (tally: Tally): number =>
  Object.values(tally).reduce((sum, { accepted, refused }) => sum + accepted + refused, 0);

/** Runs the programs `first`, `first + stride` and so on. It prints how to replay each failure, and stops at `most`. */
export async function run(job: {
  seed: number;
  count: number;
  first: number;
  stride: number;
  most: number;
  kinds: string[];
}): Promise<Report> {
  const report: Report = { tallies: {}, failures: 0 };
  // A refusal's stack would take longer than the rest of its step. A replay shows it.
  Error.stackTraceLimit = 0;
  let done = 0;
  for (let number = job.first; done < job.count && report.failures < job.most; number += job.stride) {
    const kind = kindOf(number);
    if (job.kinds.length > 0 && !job.kinds.includes(kind)) continue;
    const tally = (report.tallies[kind] ??= {});
    const before = countOf(tally);
    const failure = await failureOf(number, programOf(job.seed, number), tally);
    if (failure) {
      const [complaint] = ((failure.cause ?? failure) as Error).message.split('\n');
      console.log(`npm run random -- --seed ${job.seed} --replay ${number}  # ${kind}: ${complaint.slice(0, 120)}`);
      report.failures++;
    }
    done += countOf(tally) - before;
  }
  return report;
}

function framesOf({ cause }: Error): string[] {
  return (cause as Error | undefined)?.stack?.split('\n').filter((line) => line.startsWith('    at ')) ?? [];
}

/** The failure of one program, with as many of its steps left out as it can spare and still fail the same check. */
export async function replay(seed: number, number: number): Promise<string | undefined> {
  let program = programOf(seed, number);
  let failure = await failureOf(number, program);
  if (!failure) return undefined;
  for (const size of [128, 64, 32, 16, 8, 4, 2, 1, 3, 2, 1]) {
    for (let end = program.steps.length; end > 0; end -= size) {
      const shorter = { ...program, steps: program.steps.toSpliced(Math.max(0, end - size), Math.min(size, end)) };
      const found = await failureOf(number, shorter);
      if (found && framesOf(found)[1] === framesOf(failure)[1]) [program, failure] = [shorter, found];
    }
  }
  return [`${kindOf(number)}, on ${storageOf(number)} storage`, failure.message, ...framesOf(failure).slice(0, 5)].join(
    '\n',
  );
}
